package classic

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"bdds/bddcore"
	"bdds/proofout"
	"bdds/proofout/cnf"
	"bdds/proofout/families"
	"bdds/proofout/fileio"
)

// triangle says that three variables all differ.
func triangle() (f cnf.Formula) {
	for _, clause := range [][]cnf.Lit{{1, 2}, {-1, -2}, {2, 3}, {-2, -3}, {1, 3}, {-1, -3}} {
		f.Add(clause)
	}
	return f
}

// prover returns a Prover whose proof is checked when the test ends.
func prover(t testing.TB, f cnf.Formula) *bddcore.Prover {
	log := proofout.NewStream(proofout.NewChecker())
	p := bddcore.New(bddcore.Options{Log: log})
	if _, err := p.AddFormula(f); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := errors.Join(p.Close(), log.Close()); err != nil {
			t.Error(err)
		}
	})
	return p
}

// run returns what the `i` lines of a schedule show.
func run(p *bddcore.Prover, schedule string) (shown []string, err error) {
	in, err := fileio.NewInput(context.Background(), "f.schedule", strings.NewReader(schedule), fileio.RoleSchedule)
	if err != nil {
		return nil, err
	}
	names := map[string]bddcore.BDD{}
	err = Run(p, in, Host{
		Store: func(name string, b bddcore.BDD) error { names[name] = b; return nil },
		Recall: func(name string) (bddcore.BDD, error) {
			if b, ok := names[name]; ok {
				return b, nil
			}
			return bddcore.False, errors.New("no such name")
		},
		Info: func(text string) error {
			top, _ := p.Top()
			nodes, err := p.Size(top)
			shown = append(shown, fmt.Sprint(text, ":", nodes))
			return err
		},
		MaybeCollect: func() error { return nil },
	})
	return shown, errors.Join(err, p.Settle())
}

func TestScheduleRuns(t *testing.T) {
	p := prover(t, triangle())
	shown, err := run(p, "i empty\r\n# a comment\nc 1 2 # another\na 0\na 1\ns first\n\n\tc 3 4\na 2\nq 2\ni two edges\nr first\nc 5 6\na 3")
	if want := []string{"empty:0", "two edges:3"}; err != nil || !slices.Equal(shown, want) || p.Verdict() != bddcore.Unsatisfiable {
		t.Errorf("got %v, %v and verdict %v", shown, err, p.Verdict())
	}
}

func TestScheduleErrors(t *testing.T) {
	for schedule, want := range map[string]string{
		"c 1 2\na 2":                 "2: `a 2` needs 3 on the stack, which has 2",
		"c 1\n\nc 7":                 "3: there is no clause 7: the formula has 6",
		"c 0":                        "1: there is no clause 0",
		"c 99999999999999999999":     `1: "99999999999999999999" is out of range`,
		"c 1\nz 1":                   `2: "z" is no command`,
		"c 1\nq 4":                   "2: there is no variable 4",
		"c 1\nq -1":                  "2: there is no variable -1",
		"q 1":                        "1: `q` needs 1 on the stack",
		"c 1\na":                     "2: the line ends where the number of conjunctions should follow",
		"c 1 2\na 1 1":               `2: expected the end of the line, found "1"`,
		"c 1 two":                    `1: expected a clause's number, found "two"`,
		"c 1\nr nothing":             "2: no such name",
		"c 1 2\na 1\n=2 0 1.1 1.2":   "3: the top of the stack does not imply this constraint: it also allows x1=1 x2=0",
		"c 1\n>= 1 1 2":              "2: expected a coefficient, a dot and a variable",
		"c 1\n=0 1 1.1":              `2: "0" is out of range for a modulus`,
		"c 1\n>= 1 1.1 1.2\ng 1 1 2": "3: elimination takes only equations modulo 2",
	} {
		if _, err := run(prover(t, triangle()), schedule); err == nil || !strings.HasPrefix(err.Error(), "f.schedule:"+want) {
			t.Errorf("%q gave %v, want %s", schedule, err, want)
		}
	}
}

func TestWrittenStrategiesReplay(t *testing.T) {
	strategies := map[string]func(*bddcore.Prover) (bddcore.Outcome, error){
		"linear": (*bddcore.Prover).Linear,
		"bucket": func(p *bddcore.Prover) (bddcore.Outcome, error) { return p.Bucket(nil) },
		"scan":   (*bddcore.Prover).Scan,
		"gauss":  (*bddcore.Prover).Gauss,
	}
	for _, f := range []cnf.Formula{triangle(), families.Mutilated(6).Formula(), families.PigeonSinz(4, 5), families.Parity(9, true, 1)} {
		for name, strategy := range strategies {
			p, names := prover(t, f), 0
			if _, err := strategy(p); err != nil {
				t.Fatal(err)
			}
			script, err := ForScript(p.Formula(), nil, nil, Derivations(p), func() string { names++; return fmt.Sprint("t", names) })
			schedule, noForm := ForTbsat(p)
			if err != nil || noForm != nil && name != "gauss" {
				t.Fatal(name, err, noForm)
			} else if noForm != nil {
				schedule = script
			}
			for _, text := range [][]byte{script, schedule} {
				again := prover(t, f)
				if err := again.Reorder(p.Order(), nil); err != nil {
					t.Fatal(err)
				}
				if _, err := run(again, string(text)); err != nil || again.Verdict() != bddcore.Unsatisfiable {
					t.Errorf("%s: %v, and verdict %v, from\n%s", name, err, again.Verdict(), text)
				}
			}
		}
	}
}

func TestForTbsat(t *testing.T) {
	for schedule, want := range map[string]string{
		"c 3 1\na 1\nq 2": "c 1 3\na 1\nq 2\n# The clauses that are left\nc 2 4 5 6\n",
		"c 1 2\na 1\n=2 -1 3.1 1.2\nc 3 4\na 1\n=2 1 1.2 1.3\ng 2 2": "c 1 2\na 1\n=2 1 1.1 1.2\nc 3 4\na 1\n=2 1 1.2 1.3\ng 2 2\n" +
			"# The clauses that are left\nc 5 6\n",
		"c 1 2\na 1\n=2 1 1.3 1.2 1.1 -1.3": "c 1 2\na 1\n=2 1 1.1 1.2\n# The clauses that are left\nc 3 4 5 6\n",
		"c 1 2\na 1\ns twice\nr twice":      "no form for the second use of clause 1",
		"c 1\n>= 1 1.1 1.2":                 "no form for a constraint with `>=`",
	} {
		p := prover(t, triangle())
		if _, err := run(p, schedule); err != nil {
			t.Fatal(err)
		}
		got, err := ForTbsat(p)
		if err != nil {
			got = []byte(err.Error())
		}
		if string(got) != want {
			t.Errorf("%q gave %q, want %q", schedule, got, want)
		}
	}
}

func TestOrderFiles(t *testing.T) {
	f := triangle()
	f.AddVars(1)
	for text, want := range map[string]string{
		"# root first\n3 4\n\n1 2 # the end": "3 1 2\n",
		"2":                                  "f.order:1: warning: the order leaves out 3 of the variables, the first of them 1; they follow the others2 1 3\n",
		"1 2\n2":                             "f.order:2: variable 2 is listed twice, first on line 1",
		"1\n5":                               "f.order:2: there is no variable 5: the formula has 4",
	} {
		var got bytes.Buffer
		p := prover(t, f)
		in, err := fileio.NewInput(context.Background(), "f.order", strings.NewReader(text), fileio.RoleOrder)
		if err != nil {
			t.Fatal(err)
		}
		vars, warning, err := ReadOrder(p, in)
		if warning != nil {
			got.WriteString(warning.Error())
		}
		if err != nil {
			got.WriteString(err.Error())
		} else if err := errors.Join(p.Reorder(vars, nil), WriteOrder(&got, p)); err != nil {
			t.Fatal(err)
		}
		if got.String() != want {
			t.Errorf("%q gave %q, want %q", text, got.String(), want)
		}
	}
}

// FuzzSchedule runs any text on a satisfiable formula: nothing may refute that, panic or hang.
func FuzzSchedule(f *testing.F) {
	f.Add("c 1 2\na 1\nq 1\ni size\ns x\nr x\nc 3 4\na 3\n")
	f.Add("c 1 2\na 1\n=2 1 1.1 1.2\nc 3 4\na 1\n= 1 1.2 1.3\ng 2 2\n")
	f.Add("c 1\n>= 1 1.1 1.2\nc 2\n>= -1 -1.1 -1.2\na 1\n=3 1 1.1 4.2\n")
	f.Fuzz(func(t *testing.T, schedule string) {
		var path cnf.Formula
		whole := triangle()
		for id := range cnf.ClauseID(4) {
			path.Add(whole.Clause(id + 1))
		}
		p := prover(t, path)
		_, _ = run(p, schedule) // most texts are faulty
		if outcome, err := p.Gauss(); err != nil || outcome.Verdict == bddcore.Unsatisfiable {
			t.Fatal(outcome, err)
		}
	})
}

func TestAPlainEqualsSignMayKeepTheLastModulus(t *testing.T) {
	const first = "c 1 2\na 1\n=2 1 1.1 1.2\nc 3 4\na 1\n"
	p := prover(t, triangle())
	if _, err := run(p, first+"= 3 1.2 1.3\nc 5 6\na 1\n= 1 3.1 -1.3\ng 3 1 2 3"); err != nil || p.Verdict() != bddcore.Unsatisfiable {
		t.Errorf("got %v and verdict %v", err, p.Verdict())
	}
	for schedule, want := range map[string]string{
		first + "= 0 1.2 1.3":     "f.schedule:6: the top of the stack does not imply this constraint, not even modulo 2",
		first + ">= 3 1.2 1.3":    "f.schedule:6: the top of the stack does not imply this constraint: ",
		"c 3 4\na 1\n= 3 1.2 1.3": "f.schedule:3: the top of the stack does not imply this constraint: ",
	} {
		if _, err := run(prover(t, triangle()), schedule); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v", schedule, err)
		}
	}
}

package bddcore

import (
	"errors"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"bdds/proofout"
)

// untidyFormula has units, repeats, tautologies and unused variables, and now and then an empty clause.
func untidyFormula(random *rand.Rand) (f proofout.Formula) {
	n := 1 + random.IntN(9)
	f.AddVars(n + random.IntN(2))
	for range random.IntN(3 * n) {
		clause := make([]Lit, []int{1, 2, 2, 3, 3, 3, 4, 5}[random.IntN(8)]*min(1, random.IntN(200)))
		for i := range clause {
			clause[i] = Var(1 + random.IntN(n)).Signed(random.IntN(2) == 0)
		}
		f.Add(clause)
	}
	return f
}

// countByTable counts the models' projections on the variables in a mask.
func countByTable(f proofout.Formula, mask int) *big.Int {
	seen := map[int]bool{}
	for x := range 1 << f.NumVars() {
		holds := true
		for id := range ClauseID(f.Len()) {
			holds = holds && slices.ContainsFunc(f.Clause(id+1), func(lit Lit) bool { return (x>>(lit.Var()-1)&1 == 1) == (lit > 0) })
		}
		if holds {
			seen[x&mask] = true
		}
	}
	return big.NewInt(int64(len(seen)))
}

func proverOf(t *testing.T, f proofout.Formula) *Prover {
	t.Helper()
	p := New(Options{TableSize: 2}) // so that nodes are collected, and defined again
	if _, err := p.AddFormula(f); err != nil {
		t.Fatal(err)
	}
	return p
}

// certified checks a count and its certificate against the truth table, and returns the certificate.
func certified(t *testing.T, f proofout.Formula, count *ModelCount, err error) string {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	c, err := proofout.WriteCertificate(t.Context(), &text, f, true, count.Prove)
	if want := countByTable(f, -1); err != nil || count.Count.Cmp(want) != 0 || c.Count.Cmp(want) != 0 {
		t.Fatalf("%v: counted %v and checked %v, %v; want %v", f, count.Count, c.Count, err, want)
	}
	return text.String()
}

func TestCountsAgreeWithTruthTables(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 14))
		f := untidyFormula(random)
		p := proverOf(t, f)
		count, err := p.CountModels(CountOptions{Certify: true})
		certified(t, f, count, err)

		mask, shown := random.IntN(1<<f.NumVars()), []Var{}
		for v := range f.NumVars() {
			if mask>>v&1 == 1 {
				shown = append(shown, Var(v+1))
			}
		}
		if count, err := p.CountModels(CountOptions{Shown: shown}); err != nil || count.Count.Cmp(countByTable(f, mask)) != 0 {
			t.Fatalf("%v on %v: got %+v, %v; want %v", f, shown, count, err, countByTable(f, mask))
		}

		if _, err := p.Linear(); err != nil {
			t.Fatal(err)
		}
		top, _ := p.Top()
		count, err = p.CountOf(top)
		certified(t, f, count, err)
	}
}

func TestOnlyTheWholeConjunctionIsCounted(t *testing.T) {
	var f proofout.Formula
	f.Add([]Lit{1, 2})
	f.Add([]Lit{-2, 3})
	p := proverOf(t, f)
	both, _ := p.And(Input(1), Input(2))
	quantified, _ := p.Exists([]Var{2}, both)
	for _, b := range []BDD{Input(1), quantified, True, False} {
		if _, err := p.CountOf(b); !errors.Is(err, ErrNotConjunction) {
			t.Errorf("got %v for %v", err, b)
		}
	}
}

// The BDD of the whole formula would have millions of nodes on the way.
func TestARefutationCountsZero(t *testing.T) {
	const n = 60
	var f proofout.Formula
	random := rand.New(rand.NewPCG(1, 14))
	for chain := range 2 { // one sums up the bits to 0, the other to 1
		sum := Lit(n + 1 + chain*(n+1))
		f.Add([]Lit{-sum})
		for _, bit := range random.Perm(n) {
			x := Lit(bit + 1)
			for _, clause := range [][]Lit{{x, sum, -sum - 1}, {x, -sum, sum + 1}, {-x, sum, sum + 1}, {-x, -sum, -sum - 1}} {
				f.Add(clause)
			}
			sum++
		}
		f.Add([]Lit{sum.Var().Signed(chain == 1)})
	}
	p := New(Options{})
	_, _ = p.AddFormula(f)
	count, err := p.CountModels(CountOptions{Certify: true})
	if err != nil || count.Finding != "a refutation" {
		t.Fatalf("got %+v, %v", count, err)
	}
	if c, err := proofout.WriteCertificate(t.Context(), io.Discard, f, true, count.Prove); err != nil || c.Count.Sign() != 0 {
		t.Errorf("got %v, %v", c.Count, err)
	}
}

// A mutant may still hold, but then it must give the right count.
func TestNoMutantCertifiesAWrongCount(t *testing.T) {
	refused := 0
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 15))
		f := untidyFormula(random)
		count, err := proverOf(t, f).CountModels(CountOptions{Certify: true})
		lines := strings.Split(certified(t, f, count, err), "\n")
		for range 40 {
			mutant, formula, at := slices.Clone(lines), f, random.IntN(len(lines)-1)
			words := strings.Fields(mutant[at])
			i := random.IntN(len(words))
			number, _ := strconv.Atoi(words[i])
			switch random.IntN(6) {
			case 0:
				words = nil
			case 1:
				words = slices.Delete(words, i, i+1)
			case 2:
				words[i] = strconv.Itoa(-number)
			case 3:
				words[i] = strconv.Itoa(number + 1 - 2*random.IntN(2))
			case 4:
				words = slices.Insert(words, i, strconv.Itoa(1+random.IntN(f.NumVars())))
			default: // the same certificate, for a formula in which a clause is shorter
				formula = proofout.Formula{}
				formula.AddVars(f.NumVars())
				for id := range f.Len() {
					clause := f.Clause(ClauseID(id + 1))
					if id == at%f.Len() {
						clause = clause[:len(clause)/2]
					}
					formula.Add(clause)
				}
			}
			mutant[at] = strings.Join(words, " ")
			in, err := proofout.NewInput(t.Context(), "mutant", strings.NewReader(strings.Join(mutant, "\n")), proofout.RoleProof)
			var c proofout.Certificate
			if err == nil {
				c, err = proofout.CheckCertificate(formula, in)
			}
			if err != nil {
				refused++
			} else if want := countByTable(formula, -1); c.Count.Cmp(want) != 0 {
				t.Fatalf("seed %d: the line %q certifies %v, and the count is %v", seed, mutant[at], c.Count, want)
			}
		}
	}
	if refused < 1000 {
		t.Errorf("only %d of 1,600 mutants were refused", refused)
	}
}

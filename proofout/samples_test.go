package proofout

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(name, content string, role Role) (*Input, error) {
	return NewInput(context.Background(), name, strings.NewReader(content), role)
}

func formulaOf(clauses ...[]Lit) (f Formula) {
	for _, clause := range clauses {
		f.Add(clause)
	}
	return f
}

func strict(f Formula) string {
	var text strings.Builder
	must(0, WriteDIMACS(&text, f, nil))
	return text.String()
}

func checkText(f Formula, proof string) (CheckResult, error) {
	in, err := open("p", proof, RoleProof)
	if err != nil {
		return CheckResult{}, err
	}
	return CheckProof(f, in)
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}

// written returns what prove writes to a streamed log, in a format.
func written(f Formula, format Format, prove func(*Log)) string {
	var out bytes.Buffer
	log := NewStream(NewWriter(&out, format))
	log.Start(f)
	prove(log)
	must(0, log.Close())
	return out.String()
}

// square is the four clauses over two variables.
func square() Formula { return formulaOf([]Lit{1, 2}, []Lit{-1, 2}, []Lit{1, -2}, []Lit{-1, -2}) }

// refuteSquare first makes rounds of steps in the shape of a BDD proof: nodes
// with four defining clauses, lemmas about them, and deletions in ranges.
func refuteSquare(log *Log, rounds int) {
	const nodes = 500
	rng := rand.New(rand.NewPCG(1, 2))
	node := Lit(2)
	for range rounds {
		first := log.Last() + 1
		for range nodes {
			node++
			hd := log.Add(1, []Lit{-node, -1, 2}, nil)
			ld := log.Add(2, []Lit{-node, 1, -2}, nil)
			log.Add(3, []Lit{node, -1, -2}, []ClauseID{-hd, -ld})
			log.Add(4, []Lit{node, 1, 2}, []ClauseID{-hd, -ld})
		}
		lemmas := log.Last() + 1
		for range 2 * nodes {
			i, j := rng.IntN(nodes), rng.IntN(nodes)
			if i == j {
				continue
			}
			u, v, hdU, hdV := node-Lit(i), node-Lit(j), lemmas-4-ClauseID(4*i), lemmas-4-ClauseID(4*j)
			high := log.Add(5, []Lit{-u, v, -1}, []ClauseID{hdU, hdV + 2})
			log.Add(6, []Lit{-u, v}, []ClauseID{high, hdU + 1, hdV + 3})
		}
		log.Delete(lemmas, int(log.Last()-lemmas)+1)
		log.Delete(first, 4*nodes)
	}
	unit := log.Add(7, []Lit{2}, []ClauseID{1, 2})
	log.Add(8, nil, []ClauseID{unit, 3, 4})
}

// refuteByCases refutes f along the tree of all assignments, if it can. The
// tree stands for the variables by copies that it defines first.
func refuteByCases(log *Log, f Formula) bool {
	vars := Lit(f.NumVars())
	copies := map[Lit]ClauseID{} // the clause that gives a literal from its copy
	for v := Lit(1); v <= vars; v++ {
		copies[v] = log.Add(0, []Lit{-(vars + v), v}, nil)
		copies[-v] = log.Add(0, []Lit{vars + v, -v}, []ClauseID{-copies[v]})
	}
	var refute func(path []Lit) ClauseID
	refute = func(path []Lit) ClauseID {
		var clause []Lit
		var units []ClauseID
		for _, l := range path {
			clause, units = append(clause, -(l+vars*l/Lit(l.Var()))), append(units, copies[l])
		}
		for id := ClauseID(1); int(id) <= f.Len(); id++ {
			if !slices.ContainsFunc(f.Clause(id), func(l Lit) bool { return !slices.Contains(path, -l) }) {
				return log.Add(0, clause, append(units, id))
			}
		}
		v := Lit(len(path) + 1)
		if v > vars {
			return 0
		}
		high := refute(append(path, v))
		low := refute(append(path, -v))
		if high == 0 || low == 0 {
			return 0
		}
		id := log.Add(0, clause, []ClauseID{high, low})
		log.Delete(high, 1)
		log.Delete(low, 1)
		return id
	}
	return refute(nil) != 0
}

func readInstance(text string) (Instance, error) {
	return ReadInstance(must(open("f", text, RoleFormula)))
}

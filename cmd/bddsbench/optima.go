//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

// An opb is the text of a pseudo-Boolean problem.
type opb struct {
	name, objective   string
	vars, constraints int
	lines             strings.Builder
}

func (p *opb) sum(n int, term func(i int) (coef, v int)) (text string) {
	for i := range n {
		coef, v := term(i)
		text, p.vars = text+fmt.Sprintf("%+d x%d ", coef, v+1), max(p.vars, v+1)
	}
	return text
}

func (p *opb) atLeast(bound, n int, term func(i int) (coef, v int)) {
	p.constraints++
	fmt.Fprintf(&p.lines, "%s>= %d ;\n", p.sum(n, term), bound)
}

func pigeonConstraints(holes int) *opb {
	p := &opb{name: fmt.Sprintf("%d pigeons", holes+1)}
	for j := range holes + 1 {
		p.atLeast(1, holes, func(i int) (int, int) { return 1, j*holes + i })
	}
	for i := range holes {
		p.atLeast(-1, holes+1, func(j int) (int, int) { return -1, j*holes + i })
	}
	return p
}

func gridSet(rows, columns, heaviest int) *opb {
	p, r := &opb{name: fmt.Sprintf("independent set, grid %d×%d, weights to %d", rows, columns, heaviest)}, rand.New(rand.NewPCG(1, 0))
	p.objective = p.sum(rows*columns, func(v int) (int, int) { return -1 - r.IntN(heaviest), v })
	for v := range rows * columns {
		for _, step := range []int{1, columns} {
			if v+step < rows*columns && (step > 1 || (v+1)%columns != 0) {
				p.atLeast(-1, 2, func(i int) (int, int) { return -1, v + i*step })
			}
		}
	}
	return p
}

func knapsacks(items, sacks int) *opb {
	p, r := &opb{name: fmt.Sprintf("knapsack, %d items, %d dimensions", items, sacks)}, rand.New(rand.NewPCG(1, 0))
	item := func(v int) (int, int) { return -1 - r.IntN(100), v }
	p.objective = p.sum(items, item)
	for range sacks {
		p.atLeast(-12*items, items, item)
	}
	return p
}

func setCover(sets, elements int) *opb {
	p, r := &opb{name: fmt.Sprintf("set cover, %d sets, %d elements", sets, elements)}, rand.New(rand.NewPCG(1, 0))
	p.objective = p.sum(sets, func(v int) (int, int) { return 1 + r.IntN(1000), v })
	for range elements {
		holders := r.Perm(sets)
		p.atLeast(1, 6, func(i int) (int, int) { return 1, holders[i] })
	}
	return p
}

// optima has bdds check its proof, and clasp writes none.
func (b *bench) optima() {
	const limit = "20"
	answer := func(r result) string {
		if r.Seconds == 0 || strings.Contains(r.Output, "s OPTIMUM") || strings.Contains(r.Output, "s UNSAT") {
			return seconds(r)
		}
		return "over " + limit
	}
	header("problem", "bdds s", "clasp s")
	for _, p := range []*opb{pigeonConstraints(40), gridSet(20, 20, 1), gridSet(20, 5, 9), setCover(50, 80), knapsacks(25, 5)} {
		path, text := b.path("problem.opb"), fmt.Sprintf("* #variable= %d #constraint= %d\n", p.vars, p.constraints)
		if p.objective != "" {
			text += "min: " + p.objective + ";\n"
		}
		b.must(os.WriteFile(path, []byte(text+p.lines.String()), 0o644))
		var peer result
		if b.clasp != "" {
			peer = b.measure("", b.clasp, "-q", "--time-limit="+limit, path)
		}
		row(p.name, answer(b.measure("s ", b.bdds, "solve", path, "--check", "-q", "--timeout", limit)), answer(peer))
	}
}

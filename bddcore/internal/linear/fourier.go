package linear

import (
	"slices"

	"bdds/bddcore/internal/queue"
	"bdds/proofout"
)

// maxMultiple bounds coefficients and multipliers in Fourier-Motzkin
// elimination. Sums cannot overflow below it, and BDDs above it are of no use.
const maxMultiple = 1 << 16

// A fourier is Fourier-Motzkin elimination under way: a variable is replaced by
// the sums of each inequality where it is positive with each where it is negative.
type fourier struct {
	rows    []inequality
	holders [][]int32      // by variable: the inequalities that have it, used ones too
	signs   [][2]int       // by variable: how often it is positive, and negative
	fewest  queue.Min[int] // variables, by the number of sums that eliminate them
}

// An inequality is a weighted sum of earlier ones, or a multiple of a given row.
type inequality struct {
	row     Row
	from    [2]int32
	factors [2]int64
	given   bool // then from[0] is the index of that row
	used    bool
}

// refuteByFourierMotzkin returns nil if it finds no contradiction within the budget.
func refuteByFourierMotzkin(rows []Row, b *budget) *Plan {
	vars, _ := extent(rows)
	f := &fourier{holders: make([][]int32, vars), signs: make([][2]int, vars)}
	for i, r := range rows {
		for _, sign := range [...]int64{1, -1} {
			if r.Modulus != 0 || r.AtLeast && sign < 0 {
				continue
			}
			if f.add(inequality{row: r.times(sign, 0), from: [2]int32{int32(i)}, factors: [2]int64{sign}, given: true}) {
				return f.refutation(rows, b)
			}
		}
	}
	for v := range f.signs {
		f.fewest.Set(int32(v), f.sums(proofout.Var(v)))
	}
	for f.fewest.Len() > 0 && b.spend(0) {
		v, sums := f.fewest.Pop()
		if sums == f.sums(proofout.Var(v)) && f.eliminate(proofout.Var(v), b) {
			return f.refutation(rows, b)
		}
	}
	return nil
}

func (f *fourier) sums(v proofout.Var) int { return f.signs[v][0] * f.signs[v][1] }

// add appends an inequality, unless it says nothing or has grown too large, and
// reports whether it is a contradiction.
func (f *fourier) add(q inequality) bool {
	least, most := q.row.span()
	if least >= q.row.Const || slices.ContainsFunc(q.row.Terms, func(t Term) bool { return abs(t.Coef) > maxMultiple }) {
		return false
	}
	for _, t := range q.row.Terms {
		f.holders[t.Var] = append(f.holders[t.Var], int32(len(f.rows)))
	}
	f.tally(q.row, 1)
	f.rows = append(f.rows, q)
	return most < q.row.Const
}

func (f *fourier) tally(r Row, change int) {
	for _, t := range r.Terms {
		if t.Coef > 0 {
			f.signs[t.Var][0] += change
		} else {
			f.signs[t.Var][1] += change
		}
	}
}

// eliminate removes v, and reports whether that gave a contradiction.
func (f *fourier) eliminate(v proofout.Var, b *budget) bool {
	holders := slices.DeleteFunc(f.holders[v], func(i int32) bool { return f.rows[i].used })
	f.holders[v] = nil
	var positive, negative []int32
	for _, i := range holders {
		if f.rows[i].row.Coef(v) > 0 {
			positive = append(positive, i)
		} else {
			negative = append(negative, i)
		}
	}
	for _, i := range positive {
		for _, j := range negative {
			p, n := f.rows[i].row, f.rows[j].row
			if !b.spend(len(p.Terms) + len(n.Terms)) {
				return false
			}
			divisor := gcd(p.Coef(v), n.Coef(v))
			factors := [2]int64{-n.Coef(v) / divisor, p.Coef(v) / divisor}
			row := p.times(factors[0], 0).plus(factors[1], n, make([]Term, 0, len(p.Terms)+len(n.Terms)-2))
			if f.add(inequality{row: row, from: [2]int32{i, j}, factors: factors}) {
				return true
			}
		}
	}
	for _, i := range holders {
		q := f.rows[i]
		f.rows[i].used, f.rows[i].row = true, Row{}
		f.tally(q.row, -1)
		if !b.spend(len(q.row.Terms)) {
			return false
		}
		if len(positive) == 0 || len(negative) == 0 { // v takes the value that helps
			weaker := q.row.plus(-1, Row{Terms: []Term{{Var: v, Coef: q.row.Coef(v)}}, Const: max(q.row.Coef(v), 0)}, nil)
			f.add(inequality{row: weaker, from: [2]int32{i}, factors: [2]int64{1}})
		}
		for _, t := range q.row.Terms {
			f.fewest.Set(int32(t.Var), f.sums(t.Var))
		}
	}
	return false
}

// refutation traces the last inequality back to a multiple of each given row,
// and plans their sum afresh.
func (f *fourier) refutation(rows []Row, b *budget) *Plan {
	multiple, given := make([]int64, len(f.rows)), make([]int64, len(rows))
	multiple[len(f.rows)-1] = 1
	for i, q := range slices.Backward(f.rows) {
		switch {
		case multiple[i] > maxMultiple:
			return nil
		case q.given:
			given[q.from[0]] += multiple[i] * q.factors[0]
		default:
			multiple[q.from[0]] += multiple[i] * q.factors[0]
			multiple[q.from[1]] += multiple[i] * q.factors[1]
		}
	}
	var divisor int64
	for _, times := range given {
		divisor = gcd(divisor, times)
	}
	var leaves []leaf
	for i, times := range given {
		if times != 0 {
			leaves = append(leaves, leaf{i, rows[i].times(times/divisor, 0)})
		}
	}
	return sumInequalities(leaves, b.allow(summationWork))
}

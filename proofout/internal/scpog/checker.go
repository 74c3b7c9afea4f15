// Package scpog checks a certificate of a model count in the SCPOG format
// (github.com/rebryant/scpog), and does the counting. It is all that a
// certified count rests on, so it imports nothing from the rest of bdds.
//
// A certificate defines a graph of products and sums over the formula's
// literals, and derives the unit clause of its root. The count is right because:
//
//   - every added clause follows by unit propagation, so the formula implies the root;
//   - the root implies every clause of the formula;
//   - a product's arguments share no variable, and a sum's share no model, so
//     the fractions of assignments that satisfy them multiply and add.
package scpog

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"
)

// kind says what a clause rests on.
type kind uint8

const (
	deleted    kind = iota
	input           // a clause of the formula
	defining        // a clause of a product or a sum
	structural      // it follows from defining clauses alone
	implied         // it follows with the formula's help
)

// A run is a stretch of clause ids with no gap.
type run struct {
	id    int64 // of its first clause
	index int
}

// checker holds all clauses so far, in the order of their ids. Most are
// defining clauses, which stay, so the room of deleted ones is not used again.
type checker struct {
	inputVars, inputClauses int

	lits  []int32
	ends  []int // clause i ends before lits[ends[i]]
	kinds []kind
	runs  []run
	last  int64 // the last id used

	operations []operation // that of variable inputVars+1 first
	root       int32       // 0 for a formula with no model
	hasRoot    bool

	values        []int8 // by variable: 1, -1, or 0 between steps
	trail         []int32
	live, maxLive int
}

func newChecker(f Formula) *checker {
	c := &checker{inputVars: f.Vars, values: make([]int8, f.Vars+1), runs: []run{{id: 1}}}
	f.Clauses(func(_ int64, lits []int64) {
		for _, lit := range lits {
			c.lits = append(c.lits, int32(lit))
		}
		c.store(input)
	})
	c.inputClauses = len(c.ends)
	return c
}

func variable(lit int32) int { return int(max(lit, -lit)) }

func (c *checker) clause(index int) []int32 {
	if index == 0 {
		return c.lits[:c.ends[0]]
	}
	return c.lits[c.ends[index-1]:c.ends[index]]
}

// store adds a clause under the next id.
func (c *checker) store(k kind, lits ...int32) {
	c.lits = append(c.lits, lits...)
	c.ends, c.kinds = append(c.ends, len(c.lits)), append(c.kinds, k)
	c.last++
	c.live++
	c.maxLive = max(c.maxLive, c.live)
}

// begin makes id the next one.
func (c *checker) begin(id int64) error {
	if id <= c.last {
		return fmt.Errorf("ids must rise, and %d is taken already", c.last)
	}
	if id > c.last+1 {
		c.runs, c.last = append(c.runs, run{id, len(c.ends)}), id-1
	}
	return nil
}

// find returns the index of a live clause.
func (c *checker) find(id int64) (int, error) {
	next, end := sort.Search(len(c.runs), func(i int) bool { return c.runs[i].id > id }), len(c.ends)
	if next < len(c.runs) {
		end = c.runs[next].index
	}
	if next == 0 || id-c.runs[next-1].id >= int64(end-c.runs[next-1].index) {
		return 0, fmt.Errorf("there is no clause %d", id)
	}
	index := c.runs[next-1].index + int(id-c.runs[next-1].id)
	if c.kinds[index] == deleted {
		return 0, fmt.Errorf("clause %d was deleted", id)
	}
	return index, nil
}

// value is 1 for a true literal, -1 for a false one, and else 0.
func (c *checker) value(lit int32) int8 {
	if lit < 0 {
		return -c.values[-lit]
	}
	return c.values[lit]
}

func (c *checker) assign(lit int32) {
	if c.trail = append(c.trail, lit); lit < 0 {
		c.values[-lit] = -1
	} else {
		c.values[lit] = 1
	}
}

// follows checks that unit propagation along the hints gives a clause of kind k.
func (c *checker) follows(k kind, clause []int32, hints []int64) error {
	for _, lit := range c.trail {
		c.values[variable(lit)] = 0
	}
	c.trail = c.trail[:0]
	for _, lit := range clause {
		if c.value(lit) > 0 {
			return nil // a tautology
		}
		c.assign(-lit)
	}
	for _, hint := range hints {
		index, err := c.find(hint)
		if err != nil {
			return err
		}
		if k == structural && c.kinds[index] != defining && c.kinds[index] != structural {
			return fmt.Errorf("hint %d rests on the formula, and only defining clauses may serve here", hint)
		}
		var unit int32
		for _, lit := range c.clause(index) {
			switch value := c.value(lit); {
			case value < 0 || lit == unit:
			case value > 0:
				return fmt.Errorf("hint %d is not unit: its literal %d is true", hint, lit)
			case unit != 0:
				return fmt.Errorf("hint %d is not unit: its literals %d and %d are both open", hint, unit, lit)
			default:
				unit = lit
			}
		}
		if unit == 0 {
			return nil
		}
		c.assign(unit)
	}
	return errors.New("the hints end without a conflict")
}

func (c *checker) add(k kind, clause []int32, hints []int64) error {
	err := c.follows(k, clause, hints)
	if err == nil {
		c.store(k, clause...)
	}
	return err
}

func (c *checker) delete(id int64) error {
	index, err := c.find(id)
	if err != nil {
		return err
	}
	if k := c.kinds[index]; k == input || k == defining {
		return fmt.Errorf("clause %d was not added by an `a` line, so it cannot be deleted", id)
	}
	c.kinds[index] = deleted
	c.live--
	return nil
}

// define enters an operation, and its first clause: `v -args` for a product, `-v args` for a sum.
func (c *checker) define(v int64, isSum bool, args []int32, line int) error {
	if v != int64(len(c.values)) || v == math.MaxInt32 {
		return fmt.Errorf("the next new variable is %d, not %d", len(c.values), v)
	}
	if i := slices.IndexFunc(args, func(arg int32) bool { return int(arg) < -c.inputVars }); i >= 0 {
		return fmt.Errorf("the argument %d negates an operation", args[i])
	}
	c.values = append(c.values, 0)
	c.operations = append(c.operations, operation{clause: len(c.ends), line: line, isSum: isSum})
	sign := int32(1)
	if isSum {
		sign = -1
	}
	c.lits = append(c.lits, sign*int32(v))
	for _, arg := range args {
		c.lits = append(c.lits, -sign*arg)
	}
	c.store(defining)
	for _, arg := range args {
		c.store(defining, -sign*int32(v), sign*arg)
	}
	return nil
}

// hasClause tells whether a live clause has just these literals.
func (c *checker) hasClause(lits ...int32) bool {
	for index, k := range slices.Backward(c.kinds) {
		if k != deleted && slices.Equal(c.clause(index), lits) {
			return true
		}
	}
	return false
}

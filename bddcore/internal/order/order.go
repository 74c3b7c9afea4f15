// Package order maps variables to the kernel's levels.
//
// A new order gets a new range of levels below all earlier ones, so that BDDs
// of both can coexist in one table. That is what lets a proof relate them, and
// undo return to the old ones.
package order

import (
	"errors"
	"fmt"
	"slices"

	"bdds/bddcore/internal/halt"
	"bdds/bddcore/internal/kernel"
	"bdds/bddcore/internal/slice"
	"bdds/proofout/cnf"
)

// ErrGone is the error for a variable, or a BDD, that was taken back.
var ErrGone = errors.New("this BDD was taken back, or belongs to a variable that was")

// An Order gives levels to the first so many variables. The others are in no
// clause, and follow by number: a header that declares millions takes no memory
// for them. The zero value is empty, and a copy is a snapshot.
type Order struct {
	vars   []cnf.Var      // by level, the ranges of earlier orders included
	first  kernel.Level   // where the present range begins
	levels []kernel.Level // by variable, less one
}

// Len counts the variables that have a level.
func (o *Order) Len() int { return len(o.levels) }

// Room is the number of variables that fit without growing.
func (o *Order) Room() int { return cap(o.levels) }

// Grow makes room for more variables.
func (o *Order) Grow(more int) {
	o.levels, o.vars = slices.Grow(o.levels, more), slices.Grow(o.vars, more)
}

// Append puts the next variable at the bottom.
func (o *Order) Append() {
	o.levels = append(o.levels, kernel.Level(len(o.vars)))
	o.vars = append(o.vars, cnf.Var(len(o.levels)))
}

// Level halts if v has none.
func (o *Order) Level(v cnf.Var) kernel.Level {
	if v < 1 || int(v) > len(o.levels) {
		halt.On(ErrGone)
	}
	return o.levels[v-1]
}

// Var returns the variable of a level, also of an earlier order's.
func (o *Order) Var(level kernel.Level) cnf.Var { return o.vars[level] }

// Vars is Var for several levels.
func (o *Order) Vars(levels []kernel.Level) []cnf.Var { return slice.Map(levels, o.Var) }

// Place counts from 0 at the root.
func (o *Order) Place(v cnf.Var) int {
	if int(v) > o.Len() {
		return int(v) - 1
	}
	return int(o.levels[v-1] - o.first)
}

// List returns the variables from the root down.
func (o *Order) List() []cnf.Var { return slices.Clone(o.vars[o.first:]) }

// Is tells whether List would return vars.
func (o *Order) Is(vars []cnf.Var) bool { return slices.Equal(vars, o.vars[o.first:]) }

// Stale tells whether a level belongs to an earlier order.
func (o *Order) Stale(level kernel.Level) bool { return level < o.first }

// Complete lists root, and then the other variables as they stand.
func (o *Order) Complete(root []cnf.Var) []cnf.Var {
	listed := make([]bool, o.Len()+1)
	vars := make([]cnf.Var, 0, o.Len())
	for _, v := range root {
		if listed[v] {
			halt.On(fmt.Errorf("variable %d is listed twice", v))
		}
		listed[v] = true
		vars = append(vars, v)
	}
	for _, v := range o.vars[o.first:] {
		if !listed[v] {
			vars = append(vars, v)
		}
	}
	return vars
}

// HasRoomForAnother tells whether the kernel has the levels for one more range.
func (o *Order) HasRoomForAnother() bool { return len(o.vars)+o.Len() <= kernel.MaxNodes }

// Install begins a new range of levels for a list of all variables.
func (o *Order) Install(vars []cnf.Var) {
	o.first = kernel.Level(len(o.vars))
	o.vars = append(o.vars, vars...)
	o.levels = make([]kernel.Level, len(vars))
	for i, v := range vars {
		o.levels[v-1] = o.first + kernel.Level(i)
	}
}

// Clip has the next change copy what it shares with younger snapshots.
func (o *Order) Clip() { o.vars, o.levels = slices.Clip(o.vars), slices.Clip(o.levels) }

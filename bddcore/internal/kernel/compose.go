package kernel

import (
	"cmp"
	"slices"
)

// A Substitution replaces the variable of a level by a function.
type Substitution struct {
	Level Level
	By    Node
}

// Compose makes all the substitutions in u at once. Their levels must differ, and it sorts them.
// With leaves it is the cofactor by a cube, and with variables a renaming. That visits each
// node once if it keeps the order, as it does between present and next state in an image.
func (t *Table) Compose(u Node, subs []Substitution) Node {
	if len(subs) == 0 {
		return u
	}
	slices.SortFunc(subs, func(a, b Substitution) int { return cmp.Compare(a.Level, b.Level) })
	levels := make([]Level, len(subs))
	for i, s := range subs {
		levels[i] = s.Level
	}
	t.choose(levels)
	return (&composition{t, levels, subs}).compose(u)
}

type composition struct {
	*Table
	levels []Level
	subs   []Substitution
}

func (c *composition) compose(u Node) Node {
	n := c.nodes[u]
	if n.level > c.deepest {
		return u
	}
	op := c.cache.latest
	if e := c.cache.slot(op, u, u); e.holds(op, u, u) {
		return e.result
	}
	c.miss()
	var w Node
	if !c.Chosen(n.level) {
		w = c.branch(n.level, c.compose(n.high), c.compose(n.low))
		return c.cache.store(op, u, u, w)
	}
	i, _ := slices.BinarySearch(c.levels, n.level)
	switch by := c.subs[i].By; by {
	case True:
		w = c.compose(n.high)
	case False:
		w = c.compose(n.low)
	default:
		w = c.ite(by, c.compose(n.high), c.compose(n.low))
	}
	return c.cache.store(op, u, u, w)
}

// branch is Make for children that need not lie below the level.
func (t *Table) branch(level Level, high, low Node) Node {
	if level < min(t.Level(high), t.Level(low)) {
		return t.Make(level, high, low)
	}
	return t.ite(t.Literal(level, true), high, low)
}

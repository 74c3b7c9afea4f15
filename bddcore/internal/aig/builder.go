package aig

import "slices"

// A Builder adds gates to a circuit. It folds constants, and makes equal gates once.
type Builder struct {
	Circuit
	made map[[2]Lit]Lit
}

// Extend returns a Builder that leaves c as it is.
func Extend(c Circuit) *Builder {
	c.Gates = slices.Clip(c.Gates)
	return &Builder{c, map[[2]Lit]Lit{}}
}

// gate appends one, whatever its operands are.
func (b *Builder) gate(x, y Lit) Lit {
	b.Gates = append(b.Gates, [2]Lit{x, y})
	return Signed(b.Vars(), true)
}

// And returns the conjunction.
func (b *Builder) And(lits ...Lit) Lit {
	all := True
	for _, l := range lits {
		switch x, y := max(all, l), min(all, l); {
		case y == False || x == y.Not():
			return False
		case y == True || x == y:
			all = x
		default:
			if all = b.made[[2]Lit{x, y}]; all == False {
				all = b.gate(x, y)
				b.made[[2]Lit{x, y}] = all
			}
		}
	}
	return all
}

// Or returns the disjunction.
func (b *Builder) Or(lits ...Lit) Lit {
	some := False
	for _, l := range lits {
		some = b.And(some.Not(), l.Not()).Not()
	}
	return some
}

// Ite returns high where x holds, and low elsewhere.
func (b *Builder) Ite(x, high, low Lit) Lit {
	switch {
	case high == True:
		return b.Or(x, low)
	case low == True:
		return b.Or(x.Not(), high)
	}
	return b.Or(b.And(x, high), b.And(x.Not(), low))
}

// Any returns the circuit in which a state is bad if one of these literals holds.
func (c Circuit) Any(bad ...Lit) *Circuit {
	b := Extend(c)
	b.Bad = b.Or(bad...)
	return &b.Circuit
}

package classic

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"bdds/bddcore"
	"bdds/proofout/cnf"
)

// NoFormError is the error for a step that the reader of a schedule cannot run.
type NoFormError struct{ Step string }

func (e *NoFormError) Error() string { return "no form for " + e.Step }

// ForTbsat writes the stack's derivation as a schedule that tbsat runs. The
// clauses that are left come last, as tbsat would forget them.
func ForTbsat(p *bddcore.Prover) ([]byte, error) {
	f := p.Formula()
	for id := range bddcore.ClauseID(f.Len()) {
		if lits := f.Clause(id + 1); len(lits) == 0 {
			return nil, &NoFormError{fmt.Sprintf("clause %d, which is empty", id+1)}
		} else if cnf.IsTautology(lits) {
			return nil, &NoFormError{fmt.Sprintf("clause %d, which is a tautology", id+1)}
		}
	}
	s := newWriter(f, p.Order())
	s.tbsat, s.pushed = p, make([]bool, f.Len()+1)
	if refutation := p.Refutation(); refutation != nil {
		s.all([]*bddcore.Derivation{refutation})
		return s.text, s.err
	}
	s.all(Derivations(p))
	var left []bddcore.ClauseID
	for id := range bddcore.ClauseID(f.Len()) {
		if !s.pushed[id+1] {
			left = append(left, id+1)
		}
	}
	if len(left) > 0 {
		s.text = append(s.text, "# The clauses that are left\n"...)
		s.clauses(left)
	}
	return s.text, s.err
}

// ForScript writes, as statements, an order and the steps that led from one stack to another. Results
// that are needed later get the names that fresh gives. It takes the formula and the order of that
// time and no prover, which may since have gone on to another formula. No variable may be a defined one.
func ForScript(f cnf.Formula, order []bddcore.Var, before, after []*bddcore.Derivation, fresh func() string) ([]byte, error) {
	s := newWriter(f, order)
	s.fresh = fresh
	for _, d := range slices.Backward(before) {
		// True and a single clause are written afresh.
		if d.Op != bddcore.OpAnd || len(d.Parts) > 0 || len(d.Clauses) > 1 {
			s.store(d)
		}
		s.text = append(s.text, "drop\n"...)
	}
	s.order(order)
	if s.all(after) == 0 {
		s.text = append(s.text, "push true\n"...)
	}
	return s.text, s.err
}

// Derivations returns those of the stack's entries, the top last.
func Derivations(p *bddcore.Prover) (ds []*bddcore.Derivation) {
	for _, b := range p.Stack() {
		ds = append(ds, p.Derivation(b))
	}
	return ds
}

type scheduleWriter struct {
	formula cnf.Formula
	levels  map[bddcore.Var]int
	fresh   func() string // nil for tbsat, which has no names
	uses    map[*bddcore.Derivation]int
	names   map[*bddcore.Derivation]string

	tbsat  *bddcore.Prover // nil for a script
	pushed []bool          // for tbsat, by clause
	text   []byte
	err    error
}

func newWriter(f cnf.Formula, order []bddcore.Var) *scheduleWriter {
	s := &scheduleWriter{formula: f, levels: map[bddcore.Var]int{}, uses: map[*bddcore.Derivation]int{}, names: map[*bddcore.Derivation]string{}}
	for level, v := range order {
		s.levels[v] = level
	}
	return s
}

func (s *scheduleWriter) refuse(format string, args ...any) {
	if s.err == nil {
		s.err = &NoFormError{fmt.Sprintf(format, args...)}
	}
}

// all writes the roots, and returns the number of entries that this pushes.
func (s *scheduleWriter) all(roots []*bddcore.Derivation) int {
	var count func(d *bddcore.Derivation)
	count = func(d *bddcore.Derivation) {
		if s.uses[d]++; s.uses[d] == 1 && s.names[d] == "" {
			for _, part := range d.Parts {
				count(part)
			}
		}
	}
	for _, d := range roots {
		count(d)
	}
	return s.list(roots)
}

// eliminationOf returns the elimination that left d as one of its equations, or nil.
func eliminationOf(d *bddcore.Derivation) *bddcore.Derivation {
	if d.Op == bddcore.OpConstrain && len(d.Parts) == 1 && d.Parts[0].Op == bddcore.OpEliminate {
		return d.Parts[0]
	}
	return nil
}

// list writes derivations one after the other, and returns the number of entries that this pushes.
func (s *scheduleWriter) list(ds []*bddcore.Derivation) (entries int) {
	for len(ds) > 0 && s.err == nil {
		whole := eliminationOf(ds[0])
		if whole == nil || s.names[ds[0]] != "" {
			entries += s.one(ds[0])
			ds = ds[1:]
			continue
		}
		// Another reader picks other pivots: only the equations as a whole are the same.
		n := whole.Results
		if n < 0 || n > len(ds) || slices.ContainsFunc(ds[:n], func(d *bddcore.Derivation) bool {
			return eliminationOf(d) != whole || s.uses[d] > 1
		}) {
			s.refuse("a step on some of the equations that an elimination left")
			break
		}
		entries += s.one(whole)
		ds = ds[n:]
	}
	return entries
}

func (s *scheduleWriter) one(d *bddcore.Derivation) (entries int) {
	if name := s.names[d]; name != "" {
		s.text = fmt.Appendf(s.text, "r %s\n", name)
		return 1
	}
	switch d.Op {
	case bddcore.OpAnd:
		entries = s.conjunction(d)
	case bddcore.OpExists:
		if entries = s.conjunction(d); entries > 0 {
			s.variables("q", d.Vars)
		}
	case bddcore.OpConstrain:
		if entries = s.conjunction(d); entries > 0 {
			s.constraint(d.Constraint)
		}
	case bddcore.OpEliminate:
		if n := s.list(d.Parts); n > 0 {
			s.variables("g "+strconv.Itoa(n), d.Vars)
		}
		return d.Results
	case bddcore.OpSearch:
		s.refuse("`search`")
	case bddcore.OpReduce:
		s.refuse("`reduce`")
	case bddcore.OpSimplify:
		s.refuse("a clause that was simplified")
	case bddcore.OpProve:
		s.refuse("`prove`")
	case bddcore.OpDefine, bddcore.OpDerive:
		id, _ := d.Clause()
		s.refuse("clause %d, which `define` or `derive` added", id)
	default:
		s.refuse("a clause of `suppose` or `wlog`")
	}
	if entries > 0 && s.uses[d] > 1 && s.fresh != nil {
		s.store(d)
	}
	return entries
}

func (s *scheduleWriter) store(d *bddcore.Derivation) {
	s.names[d] = s.fresh()
	s.text = fmt.Appendf(s.text, "s %s\n", s.names[d])
}

// conjunction pushes d's operands as one entry, or none if they are all true.
func (s *scheduleWriter) conjunction(d *bddcore.Derivation) int {
	n := s.list(d.Parts) + len(d.Clauses)
	// tbsat conjoins from the top of the stack down, so the deepest roots go last.
	type rooted struct {
		level int
		id    bddcore.ClauseID
	}
	roots := make([]rooted, len(d.Clauses))
	for i, id := range d.Clauses {
		roots[i] = rooted{len(s.levels), id}
		for _, lit := range s.formula.Clause(id) {
			roots[i].level = min(roots[i].level, s.levels[lit.Var()])
		}
	}
	slices.SortStableFunc(roots, func(a, b rooted) int { return cmp.Compare(a.level, b.level) })
	ids := make([]bddcore.ClauseID, len(roots))
	for i, r := range roots {
		ids[i] = r.id
	}
	s.clauses(ids)
	if n > 1 {
		s.text = fmt.Appendf(s.text, "a %d\n", n-1)
	}
	return min(n, 1)
}

func (s *scheduleWriter) clauses(ids []bddcore.ClauseID) {
	const perLine = 16
	for line := range slices.Chunk(ids, perLine) {
		s.text = append(s.text, 'c')
		for _, id := range line {
			if s.pushed != nil {
				if s.pushed[id] {
					s.refuse("the second use of clause %d", id)
				}
				s.pushed[id] = true
			}
			s.text = strconv.AppendInt(append(s.text, ' '), int64(id), 10)
		}
		s.text = append(s.text, '\n')
	}
}

func (s *scheduleWriter) variables(command string, vars []bddcore.Var) {
	s.text = append(s.text, command...)
	for _, v := range vars {
		// tbsat does not know a variable above those in its clauses, and no BDD has such a one.
		if s.tbsat == nil || len(s.tbsat.Occurrences(v)) > 0 {
			s.text = strconv.AppendInt(append(s.text, ' '), int64(v), 10)
		}
	}
	s.text = append(s.text, '\n')
}

func (s *scheduleWriter) constraint(c *bddcore.Constraint) {
	command, bound, terms := ">=", c.Bound, c.Terms
	if c.Relation == bddcore.Equal {
		if command = "="; c.Modulus != 0 {
			command += strconv.FormatInt(c.Modulus, 10)
		}
	}
	if command == "=2" {
		bound, terms = bound&1, oddTerms(terms)
	} else if s.fresh == nil {
		s.refuse("a constraint with `%s`", command)
	}
	s.text = fmt.Appendf(s.text, "%s %d", command, bound)
	for _, t := range terms {
		s.text = fmt.Appendf(s.text, " %d.%d", t.Coefficient, t.Var)
	}
	s.text = append(s.text, '\n')
}

// oddTerms reduces a sum modulo 2. Each variable comes once and in rising
// order, as tbsat adds equations by merging them, and crashes on any others.
func oddTerms(terms []bddcore.Term) (odd []bddcore.Term) {
	byVar := func(a, b bddcore.Term) int { return cmp.Compare(a.Var, b.Var) }
	for _, t := range slices.SortedFunc(slices.Values(terms), byVar) {
		switch last := len(odd) - 1; {
		case t.Coefficient&1 == 0:
		case last >= 0 && odd[last].Var == t.Var:
			odd = odd[:last]
		default:
			odd = append(odd, bddcore.Term{Coefficient: 1, Var: t.Var})
		}
	}
	return odd
}

// order writes an `order` statement, with ranges where the numbers run on.
func (s *scheduleWriter) order(vars []bddcore.Var) {
	const perLine = 16
	for items := 0; len(vars) > 0; items++ {
		switch {
		case items == 0:
			s.text = append(s.text, "order "...)
		case items%perLine == 0:
			s.text = append(s.text, ",\n    "...)
		default:
			s.text = append(s.text, ' ')
		}
		first, n := vars[0], 1
		for n < len(vars) && vars[n] == first+bddcore.Var(n) {
			n++
		}
		if s.text = fmt.Append(s.text, first); n > 1 {
			s.text = fmt.Appendf(s.text, "..%d", int(first)+n-1)
		}
		if vars = vars[n:]; len(vars) == 0 {
			s.text = append(s.text, '\n')
		}
	}
}

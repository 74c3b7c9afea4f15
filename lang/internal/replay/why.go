package replay

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/proofout/cnf"
)

const mostListed = 8 // items of one list in a sentence

// An Account says how a proved BDD was derived.
type Account struct {
	Operations []string       // operands first; each calls the earlier ones (1), (2) and so on
	Clauses    []cnf.ClauseID // of the formula that it rests on, rising
}

// An accountant numbers the derivations that it has described.
type accountant struct {
	*Proof
	poll       func() error
	operations []string
	numbers    map[*bddcore.Derivation]int
	clauses    map[cnf.ClauseID]bool
}

// Why follows a derivation back to the formula. It gives up once poll returns an error.
func (p *Proof) Why(d *bddcore.Derivation, poll func() error) (Account, error) {
	a := accountant{Proof: p, poll: poll, numbers: map[*bddcore.Derivation]int{}, clauses: map[cnf.ClauseID]bool{}}
	err := a.visit(d)
	return Account{a.operations, slices.Sorted(maps.Keys(a.clauses))}, err
}

func (a *accountant) visit(d *bddcore.Derivation) error {
	if a.numbers[d] != 0 {
		return nil
	}
	if err := a.poll(); err != nil {
		return err
	}
	clauses, parts, err := a.operands(d)
	if err != nil {
		return err
	}
	var operands []string
	for _, part := range parts {
		if err := a.visit(part); err != nil {
			return err
		}
		operands = append(operands, fmt.Sprintf("(%d)", a.numbers[part]))
	}
	if d.Op == bddcore.OpAnd && len(parts) == 1 && len(clauses) == 0 {
		a.numbers[d] = a.numbers[parts[0]] // a conjunction of one does nothing
		return nil
	}
	for _, id := range clauses {
		a.clauses[id] = true
	}
	words := listed(operands, ", ")
	if len(clauses) > 0 {
		words = strings.TrimPrefix(words+" and "+ClauseRuns(clauses, mostListed), " and ")
	} else if len(operands) == 2 {
		words = operands[0] + " and " + operands[1]
	}
	a.operations = append(a.operations, a.operation(d, words, len(clauses)+len(parts)))
	a.numbers[d] = len(a.operations)
	return nil
}

// operands lists what went into a derivation. For a derived clause its hints
// tell, and behind a step that is no working clause stand that step's hints.
func (a *accountant) operands(d *bddcore.Derivation) (clauses []cnf.ClauseID, parts []*bddcore.Derivation, err error) {
	own, _ := d.Clause()
	if own == 0 || own > a.Last() && d.Op != bddcore.OpDerive || d.Op == bddcore.OpDefine || d.Op == bddcore.OpSuppose {
		return d.Clauses, d.Parts, nil
	}
	seen := map[cnf.ClauseID]bool{}
	for ids := []cnf.ClauseID{own}; len(ids) > 0; ids = ids[1:] {
		id := ids[0]
		switch b, isClause := a.prover.Clause(id); {
		case seen[id], id < 0:
		case id <= a.Inputs():
			clauses = append(clauses, id)
		case isClause && id != own && a.prover.Proved(b):
			parts = append(parts, a.prover.Derivation(b))
		default:
			step, err := a.read(id)
			if err = cmp.Or(err, a.poll()); err != nil {
				return nil, nil, err
			}
			ids = append(ids, step.hints...)
		}
		seen[id] = true
	}
	return clauses, parts, nil
}

func (a *accountant) operation(d *bddcore.Derivation, operands string, count int) string {
	vars := show.Enumerate(len(d.Vars), mostListed, " ", func(i int) string { return a.name(d.Vars[i]) })
	if count == 0 {
		operands = "true"
	}
	switch d.Op {
	case bddcore.OpExists:
		if count > 1 {
			return fmt.Sprintf("conjoin %s, and quantify %s", operands, vars)
		}
		return fmt.Sprintf("quantify %s out of %s", vars, operands)
	case bddcore.OpReduce:
		return fmt.Sprintf("reduce %s out of %s", vars, operands)
	case bddcore.OpProve:
		return "prove a consequence of " + operands
	case bddcore.OpConstrain:
		return fmt.Sprintf("prove %s from %s", a.constraint(d.Constraint), operands)
	case bddcore.OpSearch:
		return "search, and refute " + operands
	case bddcore.OpEliminate:
		return fmt.Sprintf("eliminate %s among the equations %s", show.Plural(len(d.Vars), "variable"), operands)
	}
	if id, _ := d.Clause(); id != 0 {
		step := a.inWords(a.added(d, nil))
		switch {
		case d.Op == bddcore.OpDefine:
			return fmt.Sprintf("step %d %s: %s", id, step.Label, step.Clause)
		case d.Op == bddcore.OpSuppose:
			return "suppose " + step.Clause
		case id > a.Last():
			return fmt.Sprintf("derive %s, after the proof had ended", step.Clause)
		case d.Op == bddcore.OpAssume:
			return fmt.Sprintf("step %d assumes %s without loss of generality", id, step.Clause)
		case d.Op == bddcore.OpConclude:
			return fmt.Sprintf("step %d concludes %s, since the opposite contradicts %s", id, step.Clause, operands)
		}
		return fmt.Sprintf("step %d derives %s from %s", id, step.Clause, operands)
	}
	if count <= 1 {
		return "take " + operands
	}
	return "conjoin " + operands
}

func (a *accountant) constraint(c *bddcore.Constraint) string {
	terms := make([]string, len(c.Terms))
	for i, term := range c.Terms {
		switch terms[i] = a.name(term.Var); term.Coefficient {
		case 1:
		case -1:
			terms[i] = "-" + terms[i]
		default:
			terms[i] = fmt.Sprintf("%d*%s", term.Coefficient, terms[i])
		}
	}
	sum := strings.ReplaceAll(listed(terms, " + "), "+ -", "- ")
	if sum == "" {
		sum = "0"
	}
	switch {
	case c.Relation == bddcore.AtLeast:
		return fmt.Sprintf("%s >= %d", sum, c.Bound)
	case c.Modulus != 0:
		return fmt.Sprintf("%s = %d (mod %d)", sum, c.Bound, c.Modulus)
	}
	return fmt.Sprintf("%s = %d", sum, c.Bound)
}

func listed(words []string, separator string) string {
	return show.Enumerate(len(words), mostListed, separator, func(i int) string { return words[i] })
}

// ClauseRuns writes numbers of clauses as "clauses 1..4, 7, 8", in at most so many pieces.
func ClauseRuns(ids []cnf.ClauseID, most int) string {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	if len(ids) == 1 {
		return fmt.Sprintf("clause %d", ids[0])
	}
	var pieces []string
	for len(ids) > 0 && len(pieces) < most {
		n := 1
		for n < len(ids) && ids[n] == ids[n-1]+1 {
			n++
		}
		if n > 2 {
			pieces, ids = append(pieces, fmt.Sprintf("%d..%d", ids[0], ids[n-1])), ids[n:]
		} else {
			pieces, ids = append(pieces, fmt.Sprint(ids[0])), ids[1:]
		}
	}
	if len(ids) > 0 {
		pieces = append(pieces, fmt.Sprintf("... %s more", show.Commas(len(ids))))
	}
	return "clauses " + strings.Join(pieces, ", ")
}

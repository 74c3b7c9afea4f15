package replay

import (
	"fmt"

	"bdds/bddcore"
	"bdds/lang/internal/show"
	"bdds/proofout"
	"bdds/proofout/cnf"
)

// A Proof reads a prover's clauses. It must not be kept across an undo.
type Proof struct {
	prover  *bddcore.Prover
	formula cnf.Formula
	log     *proofout.Log
	name    func(bddcore.Var) string
}

// New reads the proof that the prover writes to log. name names the declared and
// the defined variables. A streamed log gives only the formula and what was done by hand.
func New(prover *bddcore.Prover, log *proofout.Log, name func(bddcore.Var) string) *Proof {
	return &Proof{prover, prover.Formula(), log, name}
}

// Inputs is the number of the formula's last clause.
func (p *Proof) Inputs() cnf.ClauseID { return cnf.ClauseID(p.formula.Len()) }

// Last is the number of the last clause.
func (p *Proof) Last() cnf.ClauseID {
	return p.Inputs() + cnf.ClauseID(p.prover.Stats().Steps)
}

// ruleInput stands for the rule of a clause of the formula, which no step wrote.
const ruleInput bddcore.Rule = 0

// A clause is a step with the variables numbered as in the proof.
type clause struct {
	id    cnf.ClauseID
	rule  bddcore.Rule
	lits  []cnf.Lit
	hints []cnf.ClauseID
}

func (p *Proof) read(id cnf.ClauseID) (clause, error) {
	if id <= p.Inputs() {
		return clause{id: id, lits: p.formula.Clause(id)}, nil
	}
	if b, byHand := p.prover.Clause(id); byHand && p.prover.Proved(b) && (!p.log.Spooled() || id > p.Last()) {
		return p.handMade(b, nil), nil
	}
	step, err := p.log.Step(id)
	return clause{id, bddcore.Rule(step.Tag), step.Lits, step.Hints}, err
}

// working is a clause of the working formula over the user's variables, whatever stands for them in the proof.
func (p *Proof) working(id cnf.ClauseID) clause {
	if id <= p.Inputs() {
		return clause{id: id, lits: p.formula.Clause(id)}
	}
	b, _ := p.prover.Clause(id)
	return p.handMade(b, nil)
}

// handMade is a defined or derived clause as the prover remembers it.
func (p *Proof) handMade(b bddcore.BDD, hints []cnf.ClauseID) clause {
	return p.added(p.prover.Derivation(b), hints)
}

func (p *Proof) added(d *bddcore.Derivation, hints []cnf.ClauseID) clause {
	id, lits := d.Clause()
	c := clause{id: id, rule: bddcore.RuleDerive, hints: hints}
	switch d.Op {
	case bddcore.OpDefine:
		c.rule = bddcore.RuleDefine
	case bddcore.OpSimplify:
		c.rule = bddcore.RuleSimplify
	case bddcore.OpSuppose:
		c.rule = bddcore.RuleGuard
	case bddcore.OpConclude:
		c.rule = bddcore.RuleConclude
	case bddcore.OpAssume:
		c.rule = bddcore.RuleAssume
	}
	for _, lit := range lits {
		c.lits = append(c.lits, p.numbered(lit))
	}
	return c
}

// numbered turns a literal of the prover into one of the proof.
func (p *Proof) numbered(lit bddcore.Lit) cnf.Lit { return p.prover.Number(lit.Var()).Signed(lit > 0) }

// Step returns the clause with the given number, from 1 to Last.
func (p *Proof) Step(id cnf.ClauseID) (Step, error) {
	c, err := p.read(id)
	if err != nil {
		return Step{}, err
	}
	return p.inWords(c), nil
}

// HandMade returns a defined or derived clause, without reading the log.
func (p *Proof) HandMade(b bddcore.BDD, hints []cnf.ClauseID) Step {
	return p.inWords(p.handMade(b, hints))
}

func (p *Proof) inWords(c clause) Step {
	text := "false"
	if len(c.lits) > 0 {
		text = p.join(c.lits, " | ")
	}
	return Step{ID: c.id, Clause: text, Label: p.label(c), Hints: c.hints}
}

// NodeName names a node by its extension variable.
func NodeName(number cnf.Var) string { return fmt.Sprintf("N%d", number) }

func (p *Proof) literal(lit cnf.Lit) string {
	if lit < 0 {
		return "-" + p.literal(-lit)
	}
	if h, ok := p.prover.HelperNumbered(lit.Var()); ok {
		return p.helperName(h)
	}
	if v, named := p.prover.VarNumbered(lit.Var()); named {
		return p.name(v)
	}
	return NodeName(lit.Var())
}

func (p *Proof) join(lits []cnf.Lit, separator string) string {
	return show.Enumerate(len(lits), len(lits), separator, func(i int) string { return p.literal(lits[i]) })
}

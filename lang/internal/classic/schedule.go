// Package classic reads and writes the schedule and order files of tbsat,
// pgbdd and pgpbs. Files are read as streams: a schedule runs line by line as
// it is read, and a line may hold any number of numbers.
package classic

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/syntax"
	"bdds/proofout/fileio"
)

// Host is what a schedule shares with the program that runs it.
type Host struct {
	Store  func(name string, b bddcore.BDD) error
	Recall func(name string) (bddcore.BDD, error)
	// Info gets the text of an `i` line. It may be nil.
	Info func(text string) error
	// Warn may be nil.
	Warn func(*fileio.Diagnostic)
	// MaybeCollect is called between lines, when all that the schedule needs is on the stack or stored.
	MaybeCollect func() error
}

const maxInfoBytes = 1000

type runner struct {
	Host
	p  *bddcore.Prover
	in *fileio.Input

	modulus int64 // of the last `=M` line
}

// Run runs a schedule to its end. A fault of the file is a *fileio.Diagnostic.
func Run(p *bddcore.Prover, in *fileio.Input, host Host) error {
	r := runner{Host: host, p: p, in: in}
	if err := p.Close(); err != nil {
		return err
	}
	empty := true
	for in.NextLine() {
		if first := in.Peek(); first == '#' || first == '\n' {
			continue
		}
		empty = false
		if err := r.line(string(in.Word())); err != nil {
			return err
		}
		if err := r.MaybeCollect(); err != nil {
			return err
		}
	}
	if empty && in.Err() == nil && r.Warn != nil {
		r.Warn(&fileio.Diagnostic{File: in.Name(), Warning: true, Message: "the schedule has no commands"})
	}
	return in.Err()
}

// StoredNames lists the names in the `s` lines of a schedule. Its faults are left for Run to report.
func StoredNames(in *fileio.Input) []string {
	var names []string
	for in.NextLine() {
		if string(word(in)) == "s" {
			names = append(names, string(word(in)))
		}
	}
	return names
}

func (r *runner) line(command string) error {
	switch command {
	case "c":
		return r.clauses()
	case "a":
		return r.conjoin()
	case "q":
		return r.quantify()
	case "i":
		return r.info()
	case "s", "r":
		return r.named(command)
	case "g":
		return r.eliminate()
	}
	if command == ">=" || strings.HasPrefix(command, "=") {
		return r.constrain(command)
	}
	return r.in.Errorf("%s is no command of a schedule: a line begins with c, a, q, i, s, r, =, >=, g or #", quoted([]byte(command)))
}

// word returns the line's next word, or nil at its end or at a comment.
func word(in *fileio.Input) []byte {
	if in.Peek() == '#' {
		return nil
	}
	return in.Word()
}

func quoted(word []byte) string { return strconv.Quote(syntax.Shorten(string(word), 40)) }

// number reads a decimal number from least to most, which is called what in messages.
func number(in *fileio.Input, word []byte, what string, least, most int64) (int64, error) {
	n, err := strconv.ParseInt(string(word), 10, 64)
	switch {
	case word == nil:
		return 0, in.Errorf("the line ends where %s should follow", what)
	case errors.Is(err, strconv.ErrSyntax):
		return 0, in.Errorf("expected %s, found %s", what, quoted(word))
	case err != nil || n < least || n > most:
		return 0, in.Errorf("%s is out of range for %s", quoted(word), what)
	}
	return n, nil
}

func variable(p *bddcore.Prover, in *fileio.Input, word []byte) (bddcore.Var, error) {
	n, err := number(in, word, "a variable's number", math.MinInt32, math.MaxInt64)
	if err != nil {
		return 0, err
	}
	v, ok := p.VarNumbered(bddcore.Var(n))
	if !ok {
		return 0, in.Errorf("there is no variable %d: the formula has %d", n, p.Stats().Variables)
	}
	return v, nil
}

func (r *runner) variables() (vars []bddcore.Var, err error) {
	for w := word(r.in); w != nil; w = word(r.in) {
		v, err := variable(r.p, r.in, w)
		if err != nil {
			return nil, err
		}
		vars = append(vars, v)
	}
	return vars, r.in.Err()
}

func (r *runner) end() error {
	if w := word(r.in); w != nil {
		return r.in.Errorf("expected the end of the line, found %s", quoted(w))
	}
	return r.in.Err()
}

// need reports a stack with fewer than n entries.
func (r *runner) need(command string, n int64) error {
	if depth := r.p.Depth(); int64(depth) < n {
		return r.in.Errorf("`%s` needs %d on the stack, which has %d", command, n, depth)
	}
	return nil
}

// replace puts what op makes of the top n entries in their place.
func (r *runner) replace(command string, n int64, op func([]bddcore.BDD) (bddcore.BDD, error)) error {
	if err := r.need(command, n); err != nil {
		return err
	}
	operands, err := r.p.Pop(int(n))
	if err != nil {
		return err
	}
	result, err := op(operands)
	if err != nil {
		return errors.Join(err, r.p.Push(operands...))
	}
	return r.p.Push(result)
}

func (r *runner) clauses() error {
	for w := word(r.in); w != nil; w = word(r.in) {
		id, err := number(r.in, w, "a clause's number", math.MinInt32, math.MaxInt64)
		if err != nil {
			return err
		}
		clause, ok := r.p.Clause(bddcore.ClauseID(id))
		if !ok {
			return r.in.Errorf("there is no clause %d: the formula has %d", id, r.p.Stats().Clauses)
		}
		if err := r.p.Push(clause); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) conjoin() error {
	count, err := number(r.in, word(r.in), "the number of conjunctions", 0, math.MaxInt32)
	if err == nil {
		err = r.end()
	}
	if err != nil || count == 0 {
		return err
	}
	return r.replace("a "+strconv.FormatInt(count, 10), count+1, func(bs []bddcore.BDD) (bddcore.BDD, error) { return r.p.And(bs...) })
}

func (r *runner) quantify() error {
	vars, err := r.variables()
	if err != nil {
		return err
	}
	return r.replace("q", 1, func(top []bddcore.BDD) (bddcore.BDD, error) { return r.p.Exists(vars, top[0]) })
}

func (r *runner) info() error {
	if r.Info == nil {
		return nil
	}
	return r.Info(r.in.Rest(maxInfoBytes))
}

func (r *runner) named(command string) error {
	name := string(word(r.in))
	if name == "" {
		return r.in.Errorf("`%s` needs a name", command)
	}
	if err := r.end(); err != nil {
		return err
	}
	if command == "r" {
		b, err := r.Recall(name)
		if err == nil {
			err = r.p.Push(b)
		}
		return r.here(err)
	}
	if err := r.need("s", 1); err != nil {
		return err
	}
	top, _ := r.p.Top()
	return r.here(r.Store(name, top))
}

// here gives an error the line's place, and keeps it as the cause.
func (r *runner) here(err error) error {
	if err == nil {
		return nil
	}
	return &fileio.Diagnostic{File: r.in.Name(), Line: r.in.Line(), Message: err.Error(), Cause: err}
}

func (r *runner) constrain(command string) error {
	c, err := r.constraint(command)
	if err != nil {
		return err
	}
	if err := r.need(command, 1); err != nil {
		return err
	}
	r.modulus = cmp.Or(c.Modulus, r.modulus)
	constrain := func(top []bddcore.BDD) (bddcore.BDD, error) { return r.p.Constrain(c, top[0]) }
	err, tried := r.replace(command, 1, constrain), ""
	if _, fails := errors.AsType[*bddcore.Counterexample](err); fails && command == "=" && r.modulus != 0 {
		// In pgpbs a plain `=` keeps the last modulus. The claim over the integers is the stronger, so it came first.
		c.Modulus = r.modulus
		err, tried = r.replace(command, 1, constrain), fmt.Sprintf(", not even modulo %d", c.Modulus)
	}
	if counter, fails := errors.AsType[*bddcore.Counterexample](err); fails {
		return r.in.Errorf("the top of the stack does not imply this constraint%s: it also allows %s", tried, r.assignment(counter.Lits))
	}
	return r.here(err)
}

func (r *runner) constraint(command string) (c bddcore.Constraint, err error) {
	if command == ">=" {
		c.Relation = bddcore.AtLeast
	} else if command != "=" {
		if c.Modulus, err = number(r.in, []byte(command[1:]), "a modulus", 1, math.MaxInt64); err != nil {
			return c, err
		}
	}
	if c.Bound, err = number(r.in, word(r.in), "the constant", -math.MaxInt64, math.MaxInt64); err != nil {
		return c, err
	}
	for w := word(r.in); w != nil; w = word(r.in) {
		coefficient, name, ok := bytes.Cut(w, []byte("."))
		if !ok {
			return c, r.in.Errorf("expected a coefficient, a dot and a variable, as in 1.7; found %s", quoted(w))
		}
		var term bddcore.Term
		if term.Coefficient, err = number(r.in, coefficient, "a coefficient", -math.MaxInt64, math.MaxInt64); err != nil {
			return c, err
		}
		if term.Var, err = variable(r.p, r.in, name); err != nil {
			return c, err
		}
		c.Terms = append(c.Terms, term)
	}
	return c, r.in.Err()
}

// assignment writes a counterexample, or its beginning.
func (r *runner) assignment(lits []bddcore.Lit) string {
	const most = 20
	var words []string
	for _, lit := range lits[:min(len(lits), most)] {
		words = append(words, fmt.Sprintf("x%d=%d", r.p.Number(lit.Var()), max(0, min(lit, 1))))
	}
	if len(lits) == 0 {
		return "every assignment"
	} else if len(lits) > most {
		words = append(words, "...")
	}
	return strings.Join(words, " ")
}

func (r *runner) eliminate() error {
	count, err := number(r.in, word(r.in), "the number of equations", 0, math.MaxInt32)
	if err != nil {
		return err
	}
	vars, err := r.variables()
	if err == nil {
		err = r.need("g "+strconv.FormatInt(count, 10), count)
	}
	if err != nil {
		return err
	}
	return r.here(r.p.Eliminate(int(count), vars))
}

package scpog

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
)

// Formula is the formula to count. Its literals are DIMACS numbers up to Vars.
type Formula struct {
	Vars    int
	Clauses func(visit func(id int64, lits []int64))
	Weights map[int64]*big.Rat // may be nil; it has both literals of a variable or neither
}

// Result is what a certificate that holds has shown.
type Result struct {
	Count   *big.Int
	Weight  *big.Rat // if the formula has weights
	Clauses int      // the formula's included
	MaxLive int
}

// Error is why a certificate is refused.
type Error struct {
	Line    int // 0 stands for the certificate as a whole
	Message string
}

func (e *Error) Error() string { return e.Message }

// Check reads a certificate for f. Its error is an *Error, the reader's, or the cause of ctx's end.
func Check(ctx context.Context, f Formula, certificate io.Reader) (Result, error) {
	r := reader{checker: newChecker(f)}
	lines := bufio.NewScanner(certificate)
	lines.Buffer(make([]byte, 1<<16), math.MaxInt)
	for lines.Scan() {
		r.line++
		r.rest = lines.Bytes()
		// After a failed read the last line is cut short, and that is not its fault.
		if err := r.readLine(); err != nil && lines.Err() == nil {
			return Result{}, &Error{r.line, err.Error()}
		}
	}
	if err := lines.Err(); err != nil {
		return Result{}, err
	}
	count, err := r.conclude(ctx)
	result := Result{Count: count, Clauses: len(r.ends), MaxLive: r.maxLive}
	if err == nil && f.Weights != nil {
		if result.Weight = new(big.Rat); r.root != 0 {
			result.Weight, err = r.belowRoot().weigh(ctx, f.Vars, f.Weights)
		}
	}
	return result, err
}

// conclude makes the checks that need the whole graph, and counts.
func (c *checker) conclude(ctx context.Context) (*big.Int, error) {
	refuse := func(format string, args ...any) (*big.Int, error) {
		return nil, &Error{Message: fmt.Sprintf(format, args...)}
	}
	if err := c.graphOf(func(int) bool { return true }).checkProducts(ctx); err != nil {
		return nil, err
	}
	switch {
	case !c.hasRoot:
		return refuse("every step holds, but no `r` line names the root")
	case c.root == 0 && !c.hasClause():
		return refuse("every step holds, but `r 0` needs the empty clause")
	case c.root == 0:
		return new(big.Int), nil
	case int(c.root) <= c.inputVars || int(c.root) >= len(c.values):
		return refuse("the root %d is no product and no sum", c.root)
	case !c.hasClause(c.root):
		return refuse("every step holds, but the certificate ends without the unit clause of its root %d", c.root)
	}
	g := c.belowRoot()
	if err := g.checkImplies(ctx, c.inputClauses, c.clause); err != nil {
		return nil, err
	}
	return g.count(ctx, c.inputVars)
}

// A reader takes the lines apart, and hands them to the checker.
type reader struct {
	*checker
	line int
	rest []byte
	err  error // the line's first; what is read after it is 0

	args []int32
	ids  []int64
}

func (r *reader) readLine() error {
	first := r.word()
	switch {
	case len(first) == 0 || first[0] == 'c':
		return nil
	case string(first) == "r":
		return r.readRoot()
	case string(first) == "D":
		return r.readDeletion()
	case string(first) == "d":
		return errors.New("`d` lines are not read: the checker shows by itself that the root implies the formula")
	}
	id, ok := parseNumber(first)
	if !ok {
		return fmt.Errorf("a line begins with a clause's id, `r`, `D` or `c`, not with %.24q", first)
	}
	err := r.begin(id)
	if err == nil {
		err = r.readStep()
	}
	if err != nil {
		return fmt.Errorf("step %d: %w", id, err)
	}
	return nil
}

func (r *reader) readRoot() error {
	root := r.number("the root")
	switch {
	case r.end() != nil:
		return r.err
	case r.hasRoot:
		return errors.New("a second `r` line")
	case root < 0 || root > math.MaxInt32:
		return fmt.Errorf("the root %d is no product and no sum", root)
	}
	r.root, r.hasRoot = int32(root), true
	return nil
}

func (r *reader) readDeletion() error {
	ids := r.clauseIDs()
	err := r.end()
	for i := 0; i < len(ids) && err == nil; i++ {
		err = r.delete(ids[i])
	}
	return err
}

func (r *reader) readStep() error {
	switch letter := r.word(); string(letter) {
	case "a", "as":
		clause, hints, k := r.literals(), r.clauseIDs(), implied
		if len(letter) == 2 {
			k = structural
		}
		if r.end() != nil {
			return r.err
		}
		return r.add(k, clause, hints)
	case "p":
		v, args := r.number("the product's variable"), r.literals()
		if r.end() != nil {
			return r.err
		}
		return r.define(v, false, args, r.line)
	case "s":
		v, a, b, hints := r.number("the sum's variable"), r.literal(), r.literal(), r.clauseIDs()
		if r.end() != nil {
			return r.err
		}
		if a == 0 || b == 0 {
			return errors.New("a sum has two arguments")
		}
		if err := r.follows(structural, []int32{-a, -b}, hints); err != nil {
			return fmt.Errorf("the sum's arguments are not shown to exclude each other: %w", err)
		}
		return r.define(v, true, []int32{a, b}, r.line)
	case "t", "S":
		return fmt.Errorf("`%s` belongs to a projected count, which bdds does not check", letter)
	default:
		return fmt.Errorf("`p`, `s`, `a` or `as` must follow the id, not %.24q", letter)
	}
}

// word returns the line's next word, which is empty at its end.
func (r *reader) word() []byte {
	start := 0
	for start < len(r.rest) && r.rest[start] <= ' ' {
		start++
	}
	end := start
	for end < len(r.rest) && r.rest[end] > ' ' {
		end++
	}
	word := r.rest[start:end]
	r.rest = r.rest[end:]
	return word
}

func parseNumber(word []byte) (n int64, ok bool) {
	digits, negative := bytes.CutPrefix(word, []byte("-"))
	for _, digit := range digits {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		n = 10*n + int64(digit-'0')
	}
	if negative {
		n = -n
	}
	return n, len(digits) > 0 && len(digits) <= 18
}

func (r *reader) number(what string) int64 {
	word := r.word()
	n, ok := parseNumber(word)
	switch {
	case r.err != nil:
	case len(word) == 0:
		r.err = fmt.Errorf("the line ends where %s should stand", what)
	case !ok:
		r.err = fmt.Errorf("%.24q stands where %s should", word, what)
	default:
		return n
	}
	return 0
}

func (r *reader) literal() int32 {
	lit := r.number("a literal or 0")
	if max(lit, -lit) >= int64(len(r.values)) {
		r.err = fmt.Errorf("variable %d is neither the formula's nor defined yet", max(lit, -lit))
		return 0
	}
	return int32(lit)
}

// literals reads a list up to its 0, and so does clauseIDs.
func (r *reader) literals() []int32 {
	r.args = r.args[:0]
	for lit := r.literal(); lit != 0; lit = r.literal() {
		r.args = append(r.args, lit)
	}
	return r.args
}

func (r *reader) clauseIDs() []int64 {
	const what = "a clause's id or 0"
	r.ids = r.ids[:0]
	for id := r.number(what); id != 0; id = r.number(what) {
		r.ids = append(r.ids, id)
	}
	return r.ids
}

// end returns the line's first error, now that nothing more may follow.
func (r *reader) end() error {
	if word := r.word(); r.err == nil && len(word) > 0 {
		r.err = fmt.Errorf("%.24q stands after the end of the line's last list", word)
	}
	return r.err
}

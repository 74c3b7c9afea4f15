package qproof

import (
	"errors"
	"fmt"
	"strconv"
)

// Words gives the words of one line, and then nil. A word holds until the next call.
type Words interface{ Word() []byte }

// A form is the syntax of a rule's line.
type form struct {
	text    string
	hasID   bool
	numbers int // single numbers after the rule's name
	lists   int // and after those, lists that end in 0
	apply   func(r Rules, id int64, n [2]int64, l [2][]int64) error
}

var forms = map[string]form{
	"l": {"- l LEVEL VARS 0", false, 1, 1, func(r Rules, _ int64, n [2]int64, l [2][]int64) error { return r.Place(n[0], l[0]) }},
	"x": {"- x LEVEL VARS 0", false, 1, 1, func(r Rules, _ int64, n [2]int64, l [2][]int64) error { return r.Extend(n[0], l[0]) }},

	"a":  {"ID a LITS 0", true, 0, 1, func(r Rules, id int64, _ [2]int64, l [2][]int64) error { return r.Add(id, l[0]) }},
	"ab": {"ID ab LITS 0 -IDS 0", true, 0, 2, func(r Rules, id int64, _ [2]int64, l [2][]int64) error { return r.AddBlocked(id, l[0], l[1]) }},
	"ar": {"ID ar LITS 0 IDS 0", true, 0, 2, func(r Rules, id int64, _ [2]int64, l [2][]int64) error { return r.AddImplied(id, l[0], l[1]) }},
	"u":  {"ID u LIT ID", true, 2, 0, func(r Rules, id int64, n [2]int64, _ [2][]int64) error { return r.Reduce(id, n[0], n[1]) }},

	"d":  {"- d IDS 0", false, 0, 1, func(r Rules, _ int64, _ [2]int64, l [2][]int64) error { return r.Delete(l[0]) }},
	"dr": {"- dr ID IDS 0", false, 1, 1, func(r Rules, _ int64, n [2]int64, l [2][]int64) error { return r.DeleteImplied(n[0], l[0]) }},
	"dd": {"- dd VAR IDS 0 IDS 0", false, 1, 2, func(r Rules, _ int64, n [2]int64, l [2][]int64) error { return r.Eliminate(n[0], l[0], l[1]) }},
}

// Reader hands the lines of a QPROOF file to its Rules.
type Reader struct {
	Rules Rules
	lists [2][]int64
}

// Line reads a line that is no comment and not empty. The error is about its syntax, or is that of the Rules.
func (r *Reader) Line(words Words) error {
	first := words.Word()
	hasID := string(first) != "-"
	id, isNumber := parse(first)
	if hasID && (!isNumber || id <= 0) {
		return fmt.Errorf("a line of QPROOF begins with an id or `-`, not %.24q", first)
	}
	name := words.Word()
	f, known := forms[string(name)]
	if !known {
		return fmt.Errorf("%.24q is no rule of QPROOF, which has l, x, a, ab, ar, u, d, dr and dd", name)
	}
	numbers, err := r.arguments(f, words)
	switch {
	case err != nil:
	case f.hasID && !hasID:
		err = errors.New("the id is missing")
	case hasID && !f.hasID:
		err = errors.New("this rule takes no id")
	case words.Word() != nil:
		err = errors.New("the line goes on after its end")
	default:
		return f.apply(r.Rules, id, numbers, r.lists)
	}
	return fmt.Errorf("%w: the form is `%s`", err, f.text)
}

func (r *Reader) arguments(f form, words Words) (numbers [2]int64, err error) {
	for i := range f.numbers {
		if numbers[i], err = number(words); err != nil {
			return numbers, err
		}
	}
	for i := range f.lists {
		for r.lists[i] = r.lists[i][:0]; ; {
			n, err := number(words)
			if err != nil {
				return numbers, err
			} else if n == 0 {
				break
			}
			r.lists[i] = append(r.lists[i], n)
		}
	}
	return numbers, nil
}

func number(words Words) (int64, error) {
	word := words.Word()
	if word == nil {
		return 0, errors.New("the line ends too early")
	}
	n, ok := parse(word)
	if !ok {
		return 0, fmt.Errorf("%.24q is not a number below 2^62", word)
	}
	return n, nil
}

// parse leaves a bit spare, so that every number can be negated.
func parse(word []byte) (n int64, ok bool) {
	if string(word) == "-" { // common, and an error would allocate
		return 0, false
	}
	n, err := strconv.ParseInt(string(word), 10, 63)
	return n, err == nil
}

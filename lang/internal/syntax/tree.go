package syntax

import "math/big"

// An Op is an operator.
type Op uint8

// The operators. The binary ones are listed loosest first.
const (
	Or Op = iota
	And
	Not
	Equal
	NotEqual
	Less
	LessEqual
	Greater
	GreaterEqual
	In
	NotIn
	Iff
	Implies
	Disjoin
	Xor
	Conjoin
	Range
	Add
	Subtract
	Multiply
	Divide
	Modulo
	Dot // joins a coefficient and a variable in a constraint line
	Minus
	Bang
)

var operators = [...]struct {
	text  string
	level int // higher binds tighter
}{
	Or: {"or", 1}, And: {"and", 2}, Not: {"not", 3},
	Equal: {"==", 4}, NotEqual: {"!=", 4}, Less: {"<", 4}, LessEqual: {"<=", 4}, Greater: {">", 4}, GreaterEqual: {">=", 4},
	In: {"in", 4}, NotIn: {"not in", 4},
	Iff: {"<->", 5}, Implies: {"->", 6}, Disjoin: {"|", 7}, Xor: {"^", 8}, Conjoin: {"&", 9},
	Range: {"..", 10}, Add: {"+", 11}, Subtract: {"-", 11}, Multiply: {"*", 12}, Divide: {"/", 12}, Modulo: {"%", 12},
	Dot: {".", 13}, Minus: {"-", 14}, Bang: {"!", 14},
}

func (op Op) String() string { return operators[op].text }

// binaryOp returns the binary operator that is spelled so.
func binaryOp(text string) (Op, bool) {
	for op := Or; op <= Dot; op++ {
		if spelling := operators[op].text; op != Not && spelling[0] == text[0] && spelling == text {
			return op, true
		}
	}
	return 0, false
}

// prefixOp returns the unary operator that is spelled so.
func prefixOp(text string) Op {
	switch text {
	case "not":
		return Not
	case "!":
		return Bang
	}
	return Minus
}

// An Expr is an expression. Pos is where it begins.
type Expr interface{ Pos() Pos }

// The expressions. Fields marked "resolved" are filled in by the checks before running.
type (
	// Number is an integer that fits a machine word.
	Number struct {
		At    Pos
		Value int64
	}
	// BigNumber is any other integer.
	BigNumber struct {
		At    Pos
		Value *big.Int
	}
	// Variable is `$7`: the variable with a DIMACS number, which no name can hide.
	Variable struct {
		At     Pos
		Number int64
	}
	// String is a quoted text.
	String struct {
		At    Pos
		Value string
	}
	// Bool is true or false.
	Bool struct {
		At    Pos
		Value bool
	}
	// Name is the use or the binding of a name.
	Name struct {
		At     Pos
		Global int32  // resolved: its slot among the session's names
		Local  *Local // resolved: the innermost local slot, if there is one
		Text   string
	}
	// Star is the index that matches all.
	Star struct{ At Pos }
	// Unary is -X, !X or not X.
	Unary struct {
		At Pos
		Op Op
		X  Expr
	}
	// Chain is operands joined by operators of one level. It is flat so that a
	// long sum or conjunction does not make a deep tree.
	Chain struct {
		First Expr
		Links []Link
	}
	// Call is Func(Args).
	Call struct {
		Func *Name
		Args []Expr
	}
	// Index is X[Args].
	Index struct {
		X    Expr
		Args []Expr
	}
	// List is [Items].
	List struct {
		At    Pos
		Items []Expr
	}
	// Comprehension is an item with `for` and `if` after it.
	Comprehension struct {
		Item  Expr
		Tails []Tail
	}
	// Quantifier is `exists Vars: Body` or `forall Vars: Body`.
	Quantifier struct {
		At     Pos
		Forall bool
		Vars   []Expr
		Body   Expr
	}
)

// A Link is an operator of a Chain with its right operand.
type Link struct {
	At      Pos
	Op      Op
	Suspect bool // resolved: a comparison where a Boolean function is being stated
	X       Expr
}

// A Tail is `for Vars in X by By`, or `if X` when there are no Vars.
type Tail struct {
	Vars []*Name
	X    Expr
	By   Expr // nil if there is no `by`
}

// A Local is a slot in the frame of a function or of a top-level statement.
type Local struct {
	Level int    // how many definitions enclose its frame
	Slot  int    // in that frame
	Outer *Local // what the name means while this slot is unset
}

func (e *Number) Pos() Pos        { return e.At }
func (e *BigNumber) Pos() Pos     { return e.At }
func (e *Variable) Pos() Pos      { return e.At }
func (e *String) Pos() Pos        { return e.At }
func (e *Bool) Pos() Pos          { return e.At }
func (e *Name) Pos() Pos          { return e.At }
func (e *Star) Pos() Pos          { return e.At }
func (e *Unary) Pos() Pos         { return e.At }
func (e *Chain) Pos() Pos         { return e.First.Pos() }
func (e *Call) Pos() Pos          { return e.Func.At }
func (e *Index) Pos() Pos         { return e.X.Pos() }
func (e *List) Pos() Pos          { return e.At }
func (e *Comprehension) Pos() Pos { return e.Item.Pos() }
func (e *Quantifier) Pos() Pos    { return e.At }

// A Span is the extent of a statement in its file.
type Span struct{ Start, End Pos }

// Extent makes every node that embeds a Span a Stmt.
func (s Span) Extent() Span { return s }

// A Stmt is a statement.
type Stmt interface{ Extent() Span }

// A Block is the statements between braces.
type Block struct {
	Span
	Stmts []Stmt
}

// A Setting is the `n=8` of `include "f" n=8`.
type Setting struct {
	Span  // of the value
	Name  *Name
	Value Expr
}

// The statements.
type (
	// Show is an expression that stands alone.
	Show struct {
		Span
		X Expr
	}
	// Assign is Target = Value; Target is a *Name, or an *Index of one.
	Assign struct {
		Span
		Target, Value Expr
	}
	// Command is a command with all that follows its name. A constraint line is
	// the command "=", ">=", or "=M" with the modulus as its first argument.
	Command struct {
		Span
		Name     string
		Args     []Expr    // a command that takes free text has it as one *String
		ArgSpans []Span    // the text of each argument as it was written
		Value    Expr      // after a `=`
		Settings []Setting // of `include`
		Blocks   []Block
		Row      int32 // resolved: its row in the table of commands
		From     int32 // resolved: how many arguments stand before `from`; 0 if there is none
	}
	// If has one more block than conditions if it ends in `else`.
	If struct {
		Span
		Conds  []Expr
		Blocks []Block
	}
	// For is a loop: its head, and the Body.
	For struct {
		Span
		Tail
		Body Block
	}
	// While is `while Cond Body`.
	While struct {
		Span
		Cond Expr
		Body Block
	}
	// Def defines a function.
	Def struct {
		Span
		Name   *Name
		Params []*Name
		Body   Block
		Slots  int // resolved: the size of its frame
		Depth  int // resolved: of its tree
	}
	// Branch is `break` or `continue`.
	Branch struct {
		Span
		Break bool
	}
	// Return has a nil X if it gives nothing.
	Return struct {
		Span
		X Expr
	}
)

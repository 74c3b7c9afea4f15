package interp

import (
	"context"
	"slices"
	"strings"

	"bdds/lang/internal/show"
	"bdds/lang/internal/source"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// A Command is a row of the table that feeds the interpreter, the resolver,
// help, completion and the reference page.
type Command struct {
	Name     string // its words, of which Placeholder is an argument; the longest name that fits a statement is taken
	Usage    string // its forms, one a line
	Summary  string
	Example  string // a whole script, which the tests run
	Min, Max int    // arguments after the name; Max may be Many
	Syntax   Syntax
	Needs    Mode
	Effect   Effect
	Writes   []string                             // the endings of the formats that it writes
	Check    func(Checker, *syntax.Command) error // if set, runs when the script is resolved
	Run      func(*Interp, Call) error
}

// A Function is a row of the table of built-in functions.
type Function struct {
	Name       string
	Usage      string
	Summary    string
	Example    string
	Min, Max   int
	Bare       bool // a value such as `top`, written without parentheses
	Conditions int  // so many of its first arguments are conditions, which may compare BDDs even inside `require`
	Needs      Mode
	Apply      func(*Interp, Args) (value.Value, error)
}

// Placeholder, as a word of a command's name, stands for an argument.
const Placeholder = "NAME"

// Many is the Max of a row that takes any number of arguments.
const Many = syntax.MaxTokens

// Syntax says what may follow a command's name, and how names there are read.
type Syntax uint16

// The parts of a command's syntax.
const (
	TakesWords  Syntax = 1 << iota // a plain name among its arguments is a word, not a value: Args.Word
	TakesStored                    // its argument may be a name that a schedule file has bound
	TakesFrom                      // `from L` may follow its arguments: Call.Before and Call.After
	TakesBy                        // or `by L`, in the same way
	TakesValue                     // `= E` follows its one argument: Call.Value
	TakesBlock                     // one block follows
	TakesBlocks                    // two or more do
	Declares                       // its arguments are names, with or without indices, that it binds for the whole session
	Assigns                        // its argument is a name that it binds as an assignment does
	States                         // its arguments state a Boolean function, in which `==` on BDDs is a mistake
)

// HasAny reports whether s has one of the parts.
func (s Syntax) HasAny(parts Syntax) bool { return s&parts != 0 }

// A Mode says how a session runs. That of a script is the union of what its commands need.
type Mode uint8

// The parts of a mode. Only PaperForm and AsStated change the proof.
const (
	Spooled   Mode = 1 << iota // the proof is kept, to be read or taken back
	Records                    // the history has a record of each top-level statement
	Snapshots                  // and the state after it
	Samples                    // the top is measured after every proving command, also in loops
	PaperForm                  // every lemma is a step, and each top-level statement's steps are written when it ends
	AsStated                   // strategies use the formula's own clauses, as a schedule can name no others

	Moves      = Spooled | Records | Snapshots // of a command that moves through the history
	Charts     = Records | Samples
	ShowsSteps = Moves | PaperForm // the prompt's mode, so that steps have the same numbers in a script
)

// Has reports whether m has all of the parts.
func (m Mode) Has(parts Mode) bool { return m&parts == parts }

// Measures reports whether the sizes of results are taken, for status lines, charts or reports.
func (m Mode) Measures() bool { return m&(Samples|PaperForm) != 0 }

// An Effect tells the interpreter what to do around a command.
type Effect uint8

// The effects.
const (
	None     Effect = iota
	Inspects        // it only looks, and works even if more nodes live than a limit allows
	Changes         // it changes order, names, stack or proof, so undo stops at it
	Extends         // it changes the formula, which must be open
	Proves          // it changes the proof, and so closes the formula
	Quits           // it ends the session, so no status line follows it
)

// A Checker is the resolver, as a row's Check sees it.
type Checker interface {
	Sources() *source.Set
	// Certain reports whether the command is sure to run: it stands in a script, outside all blocks.
	Certain() bool
	// Bind says that the command binds a global name.
	Bind(name string)
	// MayBind says that it binds names that only its file can tell. list is called only if a name is otherwise unknown.
	MayBind(list func(context.Context) []string)
	// Param says that -D and `include` may set a name.
	Param(name string, byDefault syntax.Expr)
	// Include reads and resolves the script that an `include` names, and its settings.
	Include(*syntax.Command) (name string, block syntax.Block, err error)
}

// A Table is the rows, ready for looking up.
type Table struct {
	Commands  []Command // syntax.Command.Row is an index into it
	Functions map[string]*Function
	byWord    map[string][]int32
}

// NewTable indexes the rows.
func NewTable(commands []Command, functions []Function) *Table {
	t := &Table{commands, map[string]*Function{}, map[string][]int32{}}
	for i, f := range functions {
		t.Functions[f.Name] = &functions[i]
	}
	for i, c := range commands {
		word, _, _ := strings.Cut(c.Name, " ")
		t.byWord[word] = append(t.byWord[word], int32(i))
	}
	for _, rows := range t.byWord {
		slices.SortStableFunc(rows, func(a, b int32) int {
			return strings.Count(commands[b].Name, " ") - strings.Count(commands[a].Name, " ")
		})
	}
	return t
}

// Rows returns the rows whose names begin with word, the longest name first.
func (t *Table) Rows(word string) []int32 { return t.byWord[word] }

// IsCommand reports whether a command begins with this word.
func (t *Table) IsCommand(word string) bool { return t.byWord[word] != nil }

// CommandWords lists the words with which a command can begin.
func (t *Table) CommandWords() []string {
	var words []string
	for _, c := range t.Commands {
		if word, _, _ := strings.Cut(c.Name, " "); syntax.InName(rune(word[0])) && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

// NextWords lists the words with which the name of a command can go on.
func (t *Table) NextWords(prefix string) []string {
	var next []string
	typed := strings.Split(prefix, " ")
	fits := func(word, text string) bool { return word == text || word == Placeholder }
	for _, row := range t.Rows(typed[0]) {
		words := strings.Fields(t.Commands[row].Name)
		if n := len(typed); n < len(words) && words[n] != Placeholder && slices.EqualFunc(words[:n], typed, fits) {
			next = append(next, words[n])
		}
	}
	return next
}

// Forms quotes all forms of the commands that begin with word.
func (t *Table) Forms(word string) string {
	var usages []string
	for _, row := range slices.Sorted(slices.Values(t.Rows(word))) {
		usages = append(usages, t.Commands[row].Usage)
	}
	return show.Forms(strings.Join(usages, "\n"))
}

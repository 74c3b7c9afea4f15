package lang

import (
	"slices"
	"strings"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// A command is a row of the table that feeds the interpreter, the checks before
// running, help, completion and the reference page.
type command struct {
	name     string // up to three words; the longest name that fits a statement is taken
	usage    string // its forms, one a line
	summary  string
	example  string // a whole script, which the tests run
	min, max int    // arguments after the name; max may be many
	traits   trait
	run      func(*Session, call) error
}

// A builtin is a row of the table of functions.
type builtin struct {
	name     string
	usage    string
	summary  string
	example  string
	min, max int
	bare     bool // a value such as `top`, written without parentheses
	apply    func(*Session, arguments) (value.Value, error)
}

// many is the max of a row that takes any number of arguments.
const many = syntax.MaxTokens

// A trait tells the interpreter and the checks how to treat a command.
type trait uint32

const (
	changes     trait = 1 << iota // it changes formula, order, names, stack or proof, so undo stops at it
	closes                        // proving begins with it
	extends                       // it adds to the formula, which must be open
	looksBack                     // it reads earlier steps or goes back, so the proof must be spooled
	moves                         // it moves through the history, which must keep a snapshot for each command
	recalls                       // it reads the history's records
	charts                        // it wants a sample after every proving command, also in loops
	putsOff                       // its result may be a conjunction that is put off, which a look would force
	silent                        // it ends the session, so no status line follows it
	unlimited                     // it only looks, and works even if more nodes live than a limit allows
	takesWords                    // a plain name among its arguments is a word, not a value: call.word
	takesFrom                     // `from L` may follow its arguments: call.before and call.after
	takesValue                    // `= E` follows its one argument: call.Value
	takesBlock                    // one block follows
	takesBlocks                   // two or more do
	declares                      // its arguments are names, with or without indices, that it binds for the whole session
	assigns                       // its argument is a name that it binds as an assignment does
	states                        // its arguments state a Boolean function, in which `==` on BDDs is a slip
)

func (c *command) is(t trait) bool { return c.traits&t != 0 }

// A section is a part of the manual.
type section struct {
	title     string
	commands  []command
	functions []builtin
	syntax    []Topic
}

// sections lists all rows. To add a command, add its row and its function.
func sections() []section {
	return []section{
		{title: "Syntax", syntax: syntaxTopics(), commands: scriptCommands()},
		{title: "Formula and order", commands: slices.Concat(formulaCommands(), orderCommands())},
		{title: "Proving", commands: slices.Concat(stackCommands(), strategyCommands())},
		{title: "Classic schedules", commands: slices.Concat(scheduleCommands(), classicCommands())},
		{title: "Exploring", commands: slices.Concat(historyCommands(), viewCommands(), plotCommands())},
		{title: "Teaching", functions: byHandFunctions(),
			commands: slices.Concat(explainCommands(), traceCommands(), drawCommands(), byHandCommands(), reportCommands(), tutorialCommands())},
		{title: "Saving", commands: writeCommands()},
		{title: "Functions", functions: slices.Concat(bddFunctions(), listFunctions())},
	}
}

// A table is the rows, ready for looking up.
type table struct {
	commands  []command
	byWord    map[string][]int32 // the rows that begin with a word, the longest name first
	functions map[string]*builtin
}

func newTable() *table {
	t := &table{byWord: map[string][]int32{}, functions: map[string]*builtin{}}
	for _, section := range sections() {
		t.commands = append(t.commands, section.commands...)
		for i, f := range section.functions {
			t.functions[f.name] = &section.functions[i]
		}
	}
	for i, c := range t.commands {
		word, _, _ := strings.Cut(c.name, " ")
		t.byWord[word] = append(t.byWord[word], int32(i))
	}
	for _, rows := range t.byWord {
		slices.SortStableFunc(rows, func(a, b int32) int {
			return strings.Count(t.commands[b].name, " ") - strings.Count(t.commands[a].name, " ")
		})
	}
	return t
}

// IsCommand reports whether a command begins with this word.
func (t *table) IsCommand(name string) bool { return t.byWord[name] != nil }

// commandWords lists the words with which a command can begin.
func (t *table) commandWords() []string {
	var words []string
	for _, c := range t.commands {
		if word, _, _ := strings.Cut(c.name, " "); syntax.InName(rune(word[0])) && !slices.Contains(words, word) {
			words = append(words, word)
		}
	}
	return words
}

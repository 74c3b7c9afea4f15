// Package replay makes a proof readable. It labels the steps and replays their
// hints, in the words of the paper and with the user's names.
//
// All that it shows is read back from the spooled proof, deleted steps too,
// so it costs the prover nothing and cannot differ from what a checker sees.
package replay

import "bdds/proofout/cnf"

// A Step is a clause of the formula or of the proof, in words.
type Step struct {
	ID     cnf.ClauseID
	Clause string         // "-a | N7"
	Label  string         // "HD(N12)", "N7 & N9 -> N12"
	Hints  []cnf.ClauseID // negative in a definition
}

// A Replay is a step with the reason why it holds.
type Replay struct {
	Step
	About      string // what the step is for
	Rows       []Row  // the target, then the hints; none for a clause of the formula
	Blocked    bool   // it is a definition: the rows give resolvents, not units
	Conclusion string
}

// A Row is a column of the paper's tables.
type Row struct {
	Step
	Role     string // "Target", "Previous", "UHD"; may be empty
	Literals []Literal
	Gives    string // units, "conflict", or a resolvent
	Conflict bool
}

// A Literal is a literal of a row's clause.
type Literal struct {
	Text  string
	False bool // by the units before its row
}

package play

// An Action is what a [Request] asks for.
type Action string

// The actions. The page sends the first four at any time, and the others one after another.
const (
	Paint    Action = "paint"    // colour Text, and say whether it needs another line
	Review   Action = "review"   // colour the script Text, and find its mistakes
	Complete Action = "complete" // finish the word that ends Text
	Stop     Action = "stop"     // end the running command

	Look     Action = "look"     // fill the panels; with a Step, explain that one
	Type     Action = "type"     // run Text at the prompt
	Run      Action = "run"      // run the script Text in a new session
	Edit     Action = "edit"     // put the file Name into the editor
	Export   Action = "export"   // write the session's file of the kind Name, and download it
	Download Action = "download" // download the file Name
)

// A Request is a message from the page. The journals in readers' browsers hold
// requests, so their spelling must stay.
type Request struct {
	Do   Action `json:"do"`
	Text string `json:"text,omitempty"`
	Name string `json:"name,omitempty"`
	Step int64  `json:"step,omitempty"`

	// Statements, if positive, runs only so many of Text's: in a journal, those that succeeded.
	Statements int `json:"statements,omitempty"`

	Columns int   `json:"columns,omitempty"` // the width of the transcript
	Beside  int   `json:"beside,omitempty"`  // the width of the picture beside it
	Solved  []int `json:"solved,omitempty"`  // for each lesson, the most tasks that the reader has solved

	Opened []string `json:"opened,omitempty"` // the document's own files, which no export may replace
}

// All is the count of Statements for an input that ran to its end.
const All = -1

// An Event is a message to the page while a request is handled. The page acts on each field that is set.
type Event struct {
	Fresh      bool            `json:"fresh,omitempty"`      // a new session begins
	Output     *Node           `json:"output,omitempty"`     // for the transcript
	Progress   string          `json:"progress,omitempty"`   // of a long command
	Journal    *Request        `json:"journal,omitempty"`    // a new entry of the journal
	Statements int             `json:"statements,omitempty"` // the new count of its last entry
	Panels     map[string]Node `json:"panels,omitempty"`     // the new content of elements, by id
	Clauses    *int64          `json:"clauses,omitempty"`    // a link to a higher number is out of date
	Solved     []int           `json:"solved,omitempty"`     // to be kept, and sent with each request
	Script     *string         `json:"script,omitempty"`     // for the editor
	Download   string          `json:"download,omitempty"`   // the name of a file
}

// A Reply ends a request. Only [Paint], [Review] and [Complete] have something to say in it.
type Reply struct {
	Painted    Node     `json:"painted,omitzero"`
	Mistakes   Node     `json:"mistakes,omitzero"`
	Incomplete bool     `json:"incomplete,omitempty"`
	Head       string   `json:"head"`             // the text before the word
	Shared     string   `json:"shared,omitempty"` // what all choices begin with
	Choices    []string `json:"choices,omitempty"`
}

// A Node is an element of the page. It has no field for markup, so the user's text stays text.
type Node struct {
	Tag      string   `json:"tag,omitempty"` // "span" if empty
	Class    string   `json:"class,omitempty"`
	Label    string   `json:"label,omitempty"` // the name of a button whose text is a symbol
	Text     string   `json:"text,omitempty"`
	Children []Node   `json:"children,omitempty"`
	SVG      string   `json:"svg,omitempty"`    // a picture that package lang has drawn
	Click    *Request `json:"click,omitempty"`  // what a button sends
	Start    *Start   `json:"start,omitempty"`  // the document that a button opens
	Column   string   `json:"column,omitempty"` // the title over a cell
	Line     int      `json:"line,omitempty"`   // the line of the editor that a button goes to
}

// A Start is what a new document begins with: a script in the editor, or a command at the prompt.
type Start struct {
	Name    string `json:"name"`
	Script  string `json:"script,omitempty"`
	Command string `json:"command,omitempty"`
}

package report

import (
	"fmt"
	"strings"

	"bdds/lang/internal/picture"
	"bdds/proofout/cnf"
)

const mostPictures = 100

// A Command is a statement in force, with what came of it.
type Command struct {
	Skipped  int      // commands before it that the page leaves out
	Comments []string // the paragraphs above it
	SameLine bool     // it follows the one before after a semicolon
	Line
	Shown  []Item
	Result *picture.Graph // shown after those, unless the page has that BDD elsewhere
}

// A Line is a line of a listing.
type Line struct {
	Source      string // empty if what the command showed says it all
	Status      string
	First, Last cnf.ClauseID // its steps, if Last is not 0
}

// An Item is one thing that a command showed.
type Item struct {
	Note, Output string
	Picture      *picture.Graph
}

// A block is a run of prose, a listing, output and pictures, in this order. Any may be empty.
type block struct {
	Skipped  int
	Prose    []string
	Lines    []Line
	Output   string
	Pictures []Image
}

// A part names a field of a block that takes what comes next.
type part int

const (
	inGap part = iota
	inProse
	inListing
	inOutput
	inPictures
)

// A handout gathers the commands into blocks.
type handout struct {
	blocks []*block
	at     part
	drawn  map[string]bool // pictures, by all that is in them
	shapes map[string]bool // the BDDs that are drawn, or will be
	poll   func() error
}

// open returns the last block, or a new one if that is past the part.
func (h *handout) open(p part) *block {
	if len(h.blocks) == 0 || p < h.at {
		h.blocks = append(h.blocks, &block{})
	}
	h.at = p
	return h.blocks[len(h.blocks)-1]
}

func arrange(commands []Command, poll func() error) ([]*block, error) {
	h := handout{drawn: map[string]bool{}, shapes: map[string]bool{}, poll: poll}
	for _, c := range commands {
		for _, item := range c.Shown {
			for i := 0; item.Picture != nil && i < len(item.Picture.Roots); i++ {
				h.shapes[item.Picture.Shape(i)] = true
			}
		}
	}
	for _, c := range commands {
		if err := h.add(c); err != nil {
			return nil, err
		}
	}
	return h.blocks, nil
}

func (h *handout) add(c Command) error {
	if c.Skipped > 0 {
		h.open(inGap).Skipped = c.Skipped
	}
	for _, paragraph := range c.Comments {
		h.say(paragraph)
	}
	if c.Source != "" {
		b := h.open(inListing)
		if last := len(b.Lines) - 1; c.SameLine && last >= 0 && b.Lines[last].Status == "" {
			c.Source, b.Lines = b.Lines[last].Source+"; "+c.Source, b.Lines[:last]
		}
		b.Lines = append(b.Lines, c.Line)
	}
	for _, item := range c.Shown {
		switch {
		case item.Picture != nil:
			if err := h.draw(*item.Picture); err != nil {
				return err
			}
		case item.Note != "":
			h.say(item.Note)
		case strings.TrimSpace(item.Output) != "":
			b := h.open(inOutput)
			b.Output = strings.TrimPrefix(b.Output+"\n"+item.Output, "\n")
		}
	}
	if c.Result == nil || h.shapes[c.Result.Shape(0)] {
		return nil
	}
	h.shapes[c.Result.Shape(0)] = true
	return h.draw(*c.Result)
}

func (h *handout) say(paragraph string) {
	b := h.open(inProse)
	b.Prose = append(b.Prose, paragraph)
}

// draw adds a picture, unless the very same is there: a script often draws to the terminal and to files.
func (h *handout) draw(g picture.Graph) error {
	key := fmt.Sprint(g)
	if h.drawn[key] || len(h.drawn) == mostPictures {
		return nil
	}
	image, err := picture.SVG(g)
	if err != nil {
		return err
	}
	b := h.open(inPictures)
	b.Pictures, h.drawn[key] = append(b.Pictures, Image(image)), true
	return h.poll()
}

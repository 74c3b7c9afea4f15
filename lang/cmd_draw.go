package lang

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/plot"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/typeset"
	"bdds/lang/internal/value"
)

// The most nodes that can be read in a picture.
const (
	mostInTerminal = 64
	mostInFile     = 2000
)

func drawCommands() []command {
	return []command{
		{name: "draw", usage: "draw [E...] [\"f.svg\"]", max: many, run: func(s *Session, c call) error { return s.draw(c, false) },
			summary: "Draws BDDs, by default the top, in one picture: in the terminal, or in a file that ends in `.svg`, `.dot` or `.tex` (TikZ). Low edges are dashed. A node that the proof has defined carries its name. A BDD that is too big to read gets its profile.",
			example: "var a b c\ndraw a ^ b ^ c, b ^ c\ndraw a | -b | c \"clause.svg\""},
		{name: "draw anyway", usage: "draw anyway [E...] [\"f.svg\"]", max: many, run: func(s *Session, c call) error { return s.draw(c, true) },
			summary: "Draws BDDs that `draw` finds too big.",
			example: "var x[1..40]\ndraw anyway xor(x)"},
	}
}

// source returns argument i as it was written.
func (c call) source(i int) string {
	start, end := c.pos(i), c.End
	if i+1 < c.count() {
		end = c.pos(i + 1)
	}
	text := strings.TrimRight(c.s.sources.Text(syntax.Span{Start: start, End: end}), " \t\n,(")
	// An expression's place leaves out the parentheses that it begins with.
	unopened := strings.Count(text, ")") - strings.Count(text, "(")
	if isCall := strings.HasPrefix(c.s.sources.Text(c.Span), c.Name+"("); isCall && unopened > 0 && i+1 == c.count() {
		text, unopened = strings.TrimSuffix(text, ")"), unopened-1
	}
	return typeset.Shorten(strings.Repeat("(", max(0, unopened))+text, 60)
}

// subject gives the BDD that a command is about, and what to call it. With no
// argument that is the top, or with an empty stack the BDD of the last status line.
func (c call) subject() (bddcore.BDD, string, error) {
	if c.bare() {
		return c.s.defaultSubject()
	}
	b, err := c.bdd(0)
	return b, c.source(0), err
}

func (s *Session) defaultSubject() (bddcore.BDD, string, error) {
	if top, ok := s.prover.Top(); ok {
		return top, "top", nil
	}
	for r := s.head; s.keepsSnapshots && r != nil; r = r.parent {
		if r.changes && r.status.Nodes > 0 {
			return r.result, s.nameOf(r.result, "the last result"), nil
		} else if r.changes {
			break
		}
	}
	return bddcore.False, "", mistake(0, "the stack is empty").hinted("name a BDD after the command")
}

// nameOf finds something to call a BDD.
func (s *Session) nameOf(b bddcore.BDD, otherwise string) string {
	for _, name := range s.boundNames() {
		if v := s.global(name); v.IsBDD() && v.BDD() == b {
			return name
		}
	}
	if id, _, isClause := s.prover.AsClause(b); isClause {
		return fmt.Sprintf("clause %d", id)
	}
	if lit, isLiteral := b.Lit(); isLiteral {
		return s.literalName(lit)
	}
	return otherwise
}

// A drawing is what `draw` was asked for.
type drawing struct {
	bdds   []bddcore.BDD
	labels []string
	file   string
	format func(picture.Graph) (string, error) // of the file
}

func (c call) drawing() (d drawing, err error) {
	asked := false
	for i := range c.count() {
		list, err := c.only(i).list()
		if err != nil {
			return d, err
		}
		if i+1 == c.count() && list.Len() == 1 && list.At(0).Kind == value.StringKind {
			d.file = list.At(0).Text()
			if d.format = pictureFormat(d.file); d.format == nil {
				return d, mistake(c.pos(i), "the name of a picture must end in .svg, .dot or .tex")
			}
			break
		}
		asked = true
		for k := range list.Len() {
			if !list.At(k).IsBDD() {
				return d, at(c.pos(i), notBDD(list.At(k)))
			}
			b, label := list.At(k).BDD(), c.source(i)
			if list.Len() > 1 {
				label = c.s.nameOf(b, fmt.Sprintf("#%d", len(d.bdds)+1))
			}
			d.bdds, d.labels = append(d.bdds, b), append(d.labels, label)
		}
	}
	if asked && len(d.bdds) == 0 {
		return d, mistake(c.pos(0), "there is nothing to draw: the list is empty")
	} else if !asked {
		b, label, err := c.s.defaultSubject()
		d.bdds, d.labels = []bddcore.BDD{b}, []string{label}
		return d, err
	}
	return d, nil
}

func pictureFormat(file string) func(picture.Graph) (string, error) {
	switch strings.ToLower(filepath.Ext(file)) {
	case ".svg":
		return picture.SVG
	case ".tex", ".tikz":
		return picture.TikZ
	case ".dot", ".gv":
		return func(g picture.Graph) (string, error) { return picture.DOT(g), nil }
	}
	return nil
}

func (s *Session) draw(c call, anyway bool) error {
	d, err := c.drawing()
	if err == nil {
		err = s.catchUp()
	}
	if err != nil {
		return err
	}
	nodes, err := s.prover.Size(d.bdds...)
	if err != nil {
		return err
	}
	tooBig := !anyway && (d.file == "" && nodes > mostInTerminal || nodes > mostInFile)
	var graph picture.Graph
	if !tooBig {
		if graph, err = s.graph(d.bdds, d.labels); err != nil {
			return err
		}
		if s.keepsRecords && nodes <= mostInReport && len(s.current.pictures) < mostPerCommand {
			s.current.pictures = append(s.current.pictures, graph)
		}
		if d.file == "" {
			tooBig, err = s.drawInTerminal(graph, anyway)
		} else {
			err = c.drawInFile(graph, d)
		}
	}
	switch unfit := errors.Is(err, picture.ErrTooBig); {
	case unfit && anyway:
		return mistake(0, "%s and their edges are too many to lay out", plural(nodes, "node")).hinted("a `.dot` file can take any size")
	case unfit, tooBig:
		return s.declineToDraw(c, d)
	}
	return err
}

// declineToDraw shows profiles in place of a picture. That a file is missing
// is a warning, since it must be heard also where results are not shown.
func (s *Session) declineToDraw(c call, d drawing) error {
	for i, b := range d.bdds[:min(len(d.bdds), mostPerCommand)] {
		if err := s.showProfile(b, d.labels[i]); err != nil {
			return err
		}
	}
	if d.file != "" {
		s.warn(c.Start, fmt.Sprintf("too big to read, so %s was not written: `draw anyway` forces it", d.file))
	} else {
		s.emit(s.paragraph("too big to read here: `draw anyway` forces the picture, and a file such as \"f.svg\" has more room", StyleNote))
	}
	return nil
}

func (s *Session) drawInTerminal(graph picture.Graph, anyway bool) (tooWide bool, err error) {
	lines, err := picture.Terminal(graph)
	if err != nil {
		return false, err
	}
	if !anyway && slices.ContainsFunc(lines, func(line string) bool { return typeset.Columns(line) > s.width() }) {
		return true, nil
	}
	s.emit(plainText(lines))
	return false, nil
}

func (c call) drawInFile(graph picture.Graph, d drawing) error {
	content, err := d.format(graph)
	if err != nil {
		return err
	}
	return c.s.save(d.file, c.pos(c.count()-1), content)
}

// save writes a text to the file whose name stands at pos.
func (s *Session) save(file string, pos syntax.Pos, text string) error {
	name := arguments{s, []syntax.Expr{&syntax.String{At: pos, Value: file}}}
	_, err := name.writeFile(func(w io.Writer, _ string) error {
		_, err := io.WriteString(w, text)
		return err
	})
	return err
}

func plainText(lines []string) Text {
	var text Text
	for _, line := range lines {
		text.Lines = append(text.Lines, cell(line))
	}
	return text
}

// graph copies BDDs for a picture.
func (s *Session) graph(bdds []bddcore.BDD, labels []string) (picture.Graph, error) {
	var graph picture.Graph
	copied, err := s.prover.Graph(bdds...)
	if err != nil {
		return graph, err
	}
	// The copy has the leaves first and the top level last, and a picture the other way round.
	last := len(copied.Nodes) - 1
	ref := func(i int) picture.Ref {
		if i < 2 {
			return [...]picture.Ref{picture.False, picture.True}[i]
		}
		return picture.Ref(last - i)
	}
	for i := last; i >= 2; i-- {
		n := copied.Nodes[i]
		if i == last || n.Var != copied.Nodes[i+1].Var {
			graph.Variables = append(graph.Variables, s.literalName(n.Var.Lit()))
		}
		node := picture.Node{Level: len(graph.Variables) - 1, Low: ref(n.Low), High: ref(n.High)}
		if n.Number != 0 {
			node.Name = replay.NodeName(n.Number)
		}
		graph.Nodes = append(graph.Nodes, node)
	}
	for i, root := range copied.Roots {
		graph.Roots = append(graph.Roots, picture.Root{Label: labels[i], Ref: ref(root)})
	}
	return graph, nil
}

func (s *Session) profile(c call) error {
	b, label, err := c.subject()
	if err != nil {
		return err
	}
	return s.showProfile(b, label)
}

func (s *Session) showProfile(b bddcore.BDD, label string) error {
	const mostBars = 64
	widths, err := s.prover.Profile(b)
	if err != nil {
		return err
	}
	levels, nodes := make([]plot.Level, len(widths)), 0
	for i, width := range widths {
		levels[i], nodes = plot.Level{Variable: s.literalName(width.Var.Lit()), Nodes: width.Nodes}, nodes+width.Nodes
	}
	s.emit(styled(StyleHeading, fmt.Sprintf("%s: %s on %s", label, plural(nodes, "node"), plural(len(levels), "level"))))
	s.emit(plainText(plot.Profile(levels, s.width(), mostBars)))
	return nil
}

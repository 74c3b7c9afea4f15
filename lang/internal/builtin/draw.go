package builtin

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"bdds/bddcore"
	"bdds/lang/internal/interp"
	"bdds/lang/internal/picture"
	"bdds/lang/internal/plot"
	"bdds/lang/internal/replay"
	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/typeset"
	"bdds/lang/internal/value"
)

// The most nodes that can be read in a picture.
const (
	mostInTerminal = 64
	mostInReport   = 200
	mostInFile     = 2000
)

const mostProfiles = 8 // in place of one picture

func drawCommands() []interp.Command {
	return []interp.Command{
		{Name: "draw", Usage: "draw [E...] [\"f.svg\"]", Max: interp.Many, Run: func(in *interp.Interp, c interp.Call) error { return draw(in, c, false) },
			Summary: "Draws BDDs, by default the top, in one picture: in the terminal, or in a file that ends in `.svg`, `.dot` or `.tex` (TikZ). Low edges are dashed. The nodes of a proved BDD carry their names, once the proof has defined them. A BDD that is too big to read gets its profile.",
			Example: "var a b c\ndraw a ^ b ^ c, b ^ c\ndraw a | -b | c \"clause.svg\""},
		{Name: "draw anyway", Usage: "draw anyway [E...] [\"f.svg\"]", Max: interp.Many, Run: func(in *interp.Interp, c interp.Call) error { return draw(in, c, true) },
			Summary: "Draws BDDs that `draw` finds too big.",
			Example: "var x[1..40]\ndraw anyway xor(x)"},
		{Name: "pictures bare", Usage: "pictures bare", Run: setPictures(true),
			Summary: "From here on pictures leave out the 0 leaf, the edges to it, and the names of the nodes.",
			Example: "var x[1..4]\npictures bare\ndraw exactly(2, x)"},
		{Name: "pictures full", Usage: "pictures full", Run: setPictures(false),
			Summary: "From here on pictures have both leaves and the names of the nodes, as they do at first.",
			Example: "var a b\npictures full\ndraw a & b"},
		{Name: "note", Usage: "note ARGS", Min: 1, Max: interp.Many, Run: note,
			Summary: "Makes a paragraph of the report from the same arguments as `print` takes, and shows nothing. Text in backquotes is set as code.",
			Example: "var a b\nnote \"`a ^ b` has\" size(a ^ b) \"nodes.\"\nreport \"xor.html\""},
	}
}

func setPictures(bare bool) func(*interp.Interp, interp.Call) error {
	return func(in *interp.Interp, _ interp.Call) error {
		in.BarePictures, in.Notes.Unlisted = bare, in.TopLevel()
		return nil
	}
}

func note(in *interp.Interp, c interp.Call) error {
	words, err := c.Words()
	in.Keep(interp.Exhibit{Note: strings.Join(words, " ")})
	in.Notes.Unlisted = in.TopLevel()
	return err
}

// sourceText returns argument i as it was written.
func sourceText(in *interp.Interp, c interp.Call, i int) string {
	start, end := c.Pos(i), c.End
	if i+1 < c.Len() {
		end = c.Pos(i + 1)
	}
	text := strings.TrimRight(in.Sources.Text(syntax.Span{Start: start, End: end}), " \t\n,(")
	// An expression's place leaves out the parentheses that it begins with.
	unopened := strings.Count(text, ")") - strings.Count(text, "(")
	if isCall := strings.HasPrefix(in.Sources.Text(c.Span), c.Name+"("); isCall && unopened > 0 && i+1 == c.Len() {
		text, unopened = strings.TrimSuffix(text, ")"), unopened-1
	}
	return typeset.Shorten(strings.Repeat("(", max(0, unopened))+text, 60)
}

// subject gives the BDD that a command is about, and what to call it. With no
// argument that is the top, or with an empty stack the BDD of the last status line.
func subject(in *interp.Interp, c interp.Call) (bddcore.BDD, string, error) {
	if c.Empty() {
		return defaultSubject(in)
	}
	b, err := c.BDD(0)
	return b, sourceText(in, c, 0), err
}

func defaultSubject(in *interp.Interp) (bddcore.BDD, string, error) {
	if top, ok := in.Prover.Top(); ok {
		return top, "top", nil
	}
	if b, ok := in.LastResult(); ok {
		return b, NameOf(in, b, "the last result"), nil
	}
	return bddcore.False, "", show.Errorf(0, "the stack is empty").WithHint("name a BDD after the command")
}

// NameOf finds something to call a BDD.
func NameOf(in *interp.Interp, b bddcore.BDD, otherwise string) string {
	for _, name := range in.Names.Bound() {
		if v := in.Names.Global(name); v.IsBDD() && v.BDD() == b {
			return name
		}
	}
	if id, _, isClause := in.Prover.AsClause(b); isClause {
		return fmt.Sprintf("clause %d", id)
	}
	if lit, isLiteral := b.Lit(); isLiteral {
		return in.Names.Literal(lit)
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

func readDrawing(in *interp.Interp, c interp.Call) (d drawing, err error) {
	asked := false
	for i := range c.Len() {
		list, err := c.Only(i).List()
		if err != nil {
			return d, err
		}
		if i+1 == c.Len() && list.Len() == 1 && list.At(0).Kind == value.StringKind {
			d.file = list.At(0).Text()
			if d.format = pictureFormat(d.file); d.format == nil {
				return d, show.Errorf(c.Pos(i), "the name of a picture must end in .svg, .dot or .tex")
			}
			break
		}
		asked = true
		for k := range list.Len() {
			if !list.At(k).IsBDD() {
				return d, show.At(c.Pos(i), interp.NotBDD(list.At(k)))
			}
			b, label := list.At(k).BDD(), sourceText(in, c, i)
			if list.Len() > 1 {
				label = NameOf(in, b, fmt.Sprintf("#%d", len(d.bdds)+1))
			}
			d.bdds, d.labels = append(d.bdds, b), append(d.labels, label)
		}
	}
	if asked && len(d.bdds) == 0 {
		return d, show.Errorf(c.Pos(0), "there is nothing to draw: the list is empty")
	} else if !asked {
		b, label, err := defaultSubject(in)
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

func draw(in *interp.Interp, c interp.Call, anyway bool) error {
	d, err := readDrawing(in, c)
	if err == nil {
		err = in.WriteSteps()
	}
	if err != nil {
		return err
	}
	nodes, err := in.Prover.Size(d.bdds...)
	if err != nil {
		return err
	}
	tooBig := !anyway && (d.file == "" && nodes > mostInTerminal || nodes > mostInFile)
	var graph picture.Graph
	if !tooBig {
		if graph, err = Graph(in, d.bdds, d.labels); err != nil {
			return err
		}
		if nodes <= mostInReport {
			in.Keep(interp.Exhibit{Picture: &graph})
			in.Notes.Unlisted = in.TopLevel()
		}
		switch {
		case d.file != "":
			err = drawInFile(in, c, graph, d)
		case in.Images:
			err = showImage(in, graph)
		default:
			tooBig, err = drawInTerminal(in, graph, anyway)
		}
	}
	switch unfit := errors.Is(err, picture.ErrTooBig); {
	case unfit && anyway:
		return show.Errorf(0, "%s and their edges are too many to lay out", show.Plural(nodes, "node")).WithHint("a `.dot` file can take any size")
	case unfit, tooBig:
		return declineToDraw(in, c, d)
	}
	return err
}

// declineToDraw shows profiles in place of a picture. That a file is missing
// is a warning, since it must be heard also where results are not shown.
func declineToDraw(in *interp.Interp, c interp.Call, d drawing) error {
	for i, b := range d.bdds[:min(len(d.bdds), mostProfiles)] {
		if err := showProfile(in, b, d.labels[i]); err != nil {
			return err
		}
	}
	if d.file != "" {
		in.Warn(c.Start, fmt.Sprintf("too big to read, so %s was not written: `draw anyway` forces it", d.file))
	} else {
		in.SayProse("too big to read here: `draw anyway` forces the picture, and a file such as \"f.svg\" has more room", show.Note)
	}
	return nil
}

func drawInTerminal(in *interp.Interp, graph picture.Graph, anyway bool) (tooWide bool, err error) {
	lines, err := picture.Terminal(graph)
	if err != nil {
		return false, err
	}
	if !anyway && slices.ContainsFunc(lines, func(line string) bool { return typeset.Columns(line) > in.Width() }) {
		return true, nil
	}
	in.ShowOnly(show.PlainLines(lines))
	return false, nil
}

func showImage(in *interp.Interp, graph picture.Graph) error {
	svg, err := picture.SVG(graph)
	if err == nil {
		in.ShowOnly(show.Image{SVG: svg})
	}
	return err
}

func drawInFile(in *interp.Interp, c interp.Call, graph picture.Graph, d drawing) error {
	content, err := d.format(graph)
	if err != nil {
		return err
	}
	return in.Save(d.file, c.Pos(c.Len()-1), content)
}

// Graph copies BDDs for a picture.
func Graph(in *interp.Interp, bdds []bddcore.BDD, labels []string) (picture.Graph, error) {
	graph := picture.Graph{Bare: in.BarePictures}
	copied, err := in.Prover.Graph(bdds...)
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
	// A plain BDD has no part in the proof, so it gets no names, even where a proved one has had the same nodes.
	proved := make([]bool, len(copied.Nodes))
	for i, root := range copied.Roots {
		proved[root] = proved[root] || in.Prover.Proved(bdds[i])
	}
	for i := last; i >= 2; i-- {
		n := copied.Nodes[i]
		if proved[i] {
			proved[n.Low], proved[n.High] = true, true
		}
		if i == last || n.Var != copied.Nodes[i+1].Var {
			graph.Variables = append(graph.Variables, in.Names.Literal(n.Var.Lit()))
		}
		node := picture.Node{Level: len(graph.Variables) - 1, Low: ref(n.Low), High: ref(n.High)}
		if proved[i] && n.Number != 0 {
			node.Name = replay.NodeName(n.Number)
		}
		graph.Nodes = append(graph.Nodes, node)
	}
	for i, root := range copied.Roots {
		graph.Roots = append(graph.Roots, picture.Root{Label: labels[i], Ref: ref(root)})
	}
	return graph, nil
}

func profile(in *interp.Interp, c interp.Call) error {
	b, label, err := subject(in, c)
	if err != nil {
		return err
	}
	return showProfile(in, b, label)
}

func showProfile(in *interp.Interp, b bddcore.BDD, label string) error {
	const mostBars = 64
	widths, err := in.Prover.Profile(b)
	if err != nil {
		return err
	}
	levels, nodes := make([]plot.Level, len(widths)), 0
	for i, width := range widths {
		levels[i], nodes = plot.Level{Variable: in.Names.Literal(width.Var.Lit()), Nodes: width.Nodes}, nodes+width.Nodes
	}
	in.Show(show.Styled(show.Heading, fmt.Sprintf("%s: %s on %s", label, show.Plural(nodes, "node"), show.Plural(len(levels), "level"))))
	in.Show(show.PlainLines(plot.Profile(levels, in.Width(), mostBars)))
	return nil
}

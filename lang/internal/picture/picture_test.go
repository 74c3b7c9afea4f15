package picture

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// build makes the shared BDD of functions of n variables. Bit i of an assignment is the variable of level i.
func build(n int, functions ...func(assignment uint) bool) Graph {
	var g Graph
	unique := map[Node]Ref{}
	var expand func(f func(uint) bool, level int, assignment uint) Ref
	expand = func(f func(uint) bool, level int, assignment uint) Ref {
		if level == n {
			return map[bool]Ref{false: False, true: True}[f(assignment)]
		}
		node := Node{Level: level, Low: expand(f, level+1, assignment), High: expand(f, level+1, assignment|1<<level)}
		if node.Low == node.High {
			return node.Low
		}
		if _, exists := unique[node]; !exists {
			unique[node] = Ref(len(g.Nodes))
			g.Nodes = append(g.Nodes, Node{Level: level, Low: node.Low, High: node.High, Name: fmt.Sprint("N", len(g.Nodes)+n+1)})
		}
		return unique[node]
	}
	for i, f := range functions {
		g.Roots = append(g.Roots, Root{string(rune('f' + i)), expand(f, 0, 0)})
	}
	for level := range n {
		g.Variables = append(g.Variables, string(rune('a'+level)))
	}
	return g
}

func clause(x uint) bool    { return x != 0b010 }
func odd(x uint) bool       { return bits.OnesCount(x)%2 == 1 }
func atMostTwo(x uint) bool { return bits.OnesCount(x) <= 2 }

// randomGraph gives sparse and dense functions, alone and in pairs. Every level has a node.
func randomGraph(seed uint64) Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	for {
		n, density := 2+random.IntN(5), random.Float64()
		functions := make([]func(uint) bool, 1+random.IntN(2))
		for i := range functions {
			table := make([]bool, 1<<n)
			for x := range table {
				table[x] = random.Float64() < density
			}
			functions[i] = func(x uint) bool { return table[x] }
		}
		g, levels := build(n, functions...), map[int]bool{}
		for _, node := range g.Nodes {
			levels[node.Level] = true
		}
		if len(levels) == n {
			return g
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestLowEdgesGoLeftWithFewCrossings(t *testing.T) {
	// A low edge must go right if it ends in 1 beside an edge to 0, or if a neighbour has the same children exchanged.
	for name, c := range map[string]struct {
		graph               Graph
		lowRight, crossings int
	}{
		"clause":      {build(3, clause), 0, 1},
		"parity":      {build(5, odd), 4, 4},
		"at most two": {build(6, atMostTwo), 1, 3},
		"pairs":       {build(6, func(x uint) bool { return x&(x>>1)&0b10101 != 0 }), 0, 0},
	} {
		l, lowRight := must(layOut(c.graph, false)), 0
		for it := range l.all {
			if it.shape == round && it.down[low].to.rank > it.down[high].to.rank {
				lowRight++
			}
		}
		if lowRight > c.lowRight || l.crossings() > c.crossings {
			t.Errorf("%s: %d low edges on the right and %d crossings, want %d and %d", name, lowRight, l.crossings(), c.lowRight, c.crossings)
		}
	}
}

func TestLeavesAndRootsKeepTheirOrder(t *testing.T) {
	for seed := range uint64(40) {
		g := randomGraph(seed)
		g.Roots = slices.Insert(g.Roots, int(seed%2), Root{"inner", Ref(seed % uint64(len(g.Nodes)))})
		f := must(newFigure(g))
		if leaves := f.rows[len(f.rows)-1]; leaves[0].text != "0" || leaves[0].x >= leaves[1].x {
			t.Errorf("seed %d: 0 is not left of 1", seed)
		}
		for i, root := range captions(g.Roots) {
			if f.captions[i].text != root.Label || i > 0 && f.captions[i].x <= f.captions[i-1].x {
				t.Errorf("seed %d: %s is out of its place", seed, root.Label)
			}
		}
	}
}

func TestBare(t *testing.T) {
	g := build(3, clause, odd)
	g.Bare = true
	for format, drawn := range map[string]string{
		">0<": must(SVG(g)), "{0}": must(TikZ(g)), `"0"`: DOT(g), "[0]": strings.Join(must(Terminal(g)), "\n"),
	} {
		if strings.Contains(drawn, format) || strings.Contains(drawn, "N5") || !strings.Contains(drawn, strings.Replace(format, "0", "1", 1)) {
			t.Errorf("want the leaf 1, and no %s and no names:\n%s", format, drawn)
		}
	}
	if got := must(SVG(Graph{Roots: []Root{{"f", False}}, Bare: true})); !strings.Contains(got, ">0<") {
		t.Errorf("false has lost its one leaf:\n%s", got)
	}
}

func TestSubscripts(t *testing.T) {
	for text, want := range map[string]string{
		"s[0]":           `s\textsubscript{0}`,
		"p[1, j] & x[2]": `p\textsubscript{1,j} \& x\textsubscript{2}`,
		"xor(x[1..3])":   "xor(x[1..3])",
		"any([a])":       "any([a])",
	} {
		if got := texText(text); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	g := build(3, clause)
	g.Variables[0] = "s[10]"
	if got := texts(t, must(SVG(g))); !slices.Contains(got, "s") || !slices.Contains(got, "10") {
		t.Errorf("s and its subscript are not among %q", got)
	}
}

func TestNoEdgeRunsThroughANode(t *testing.T) {
	for seed := range uint64(60) {
		f := must(newFigure(randomGraph(seed)))
		for it := range f.all {
			for _, e := range it.down {
				c := f.route(e)
				for s := 0.0; s <= 1; s += 0.02 {
					var p point
					for i, weight := range []float64{(1 - s) * (1 - s) * (1 - s), 3 * s * (1 - s) * (1 - s), 3 * s * s * (1 - s), s * s * s} {
						p = point{p.x + weight*c[i].x, p.y + weight*c[i].y}
					}
					for _, other := range slices.Concat(f.rows[it.row], f.rows[it.row+1]) {
						at := f.centre(other)
						if other.shape <= square && other != e.from && other != e.to && math.Hypot(p.x-at.x, p.y-at.y) < radius+2 {
							t.Fatalf("seed %d: an edge from %q touches %q", seed, it.name, other.name)
						}
					}
				}
			}
		}
	}
}

// follow reads a terminal picture as a reader would, from a cell below a node to the face where that edge ends.
func follow(t *testing.T, grid [][]rune, x, y int) string {
	t.Helper()
	for ; y < len(grid); y++ {
		switch cell := grid[y][x]; {
		case strings.ContainsRune("╰╯┴", cell):
			// The way down is the one piece of this track that has a lower arm and a level one.
			for _, step := range []int{-1, 1} {
				end := map[int]rune{-1: '╰', 1: '╯'}[step]
				for k := x; grid[y][k] != end; {
					if k += step; strings.ContainsRune("╭╮┬├┤┼", grid[y][k]) {
						return follow(t, grid, k, y+1)
					}
				}
			}
		case !strings.ContainsRune("│┆├┤┼", cell):
			for !strings.ContainsRune("([", grid[y][x]) {
				x--
			}
			return strings.Fields(string(grid[y][x:]))[0]
		}
	}
	t.Fatal("an edge ends nowhere")
	return ""
}

func TestTerminalEdgesLeadToTheChildren(t *testing.T) {
	for seed := range uint64(120) {
		g := randomGraph(seed)
		lines := must(Terminal(g))
		grid := make([][]rune, len(lines))
		for y, line := range lines {
			grid[y] = []rune(line + strings.Repeat(" ", 200))
		}
		faceOf := func(ref Ref) string {
			if ref < 0 {
				return map[Ref]string{False: "[0]", True: "[1]"}[ref]
			}
			return "(" + g.Nodes[ref].Name + ")"
		}
		for i, node := range g.Nodes {
			face := faceOf(Ref(i))
			y := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, face) })
			before, _, _ := strings.Cut(lines[y], face)
			left := len([]rune(before))
			for stub, child := range map[rune]Ref{'┆': node.Low, '│': node.High} {
				x := slices.Index(grid[y+1][left:left+len(face)], stub)
				if x < 0 || follow(t, grid, left+x, y+1) != faceOf(child) {
					t.Fatalf("seed %d: the %c edge of %s does not lead to %s:\n%s", seed, stub, face, faceOf(child), strings.Join(lines, "\n"))
				}
			}
		}
	}
}

func TestConstant(t *testing.T) {
	got := must(Terminal(Graph{Roots: []Root{{"f", True}}}))
	if want := []string{"f", "│", "[1]"}; !slices.Equal(strings.Fields(strings.Join(got, " ")), want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTooBig(t *testing.T) {
	// Each of n nodes at the top has a long edge of its own to one of n at the bottom.
	const n = 600
	g := Graph{Variables: make([]string, 2*n), Roots: []Root{{"", 0}}}
	for i := range 2 * n {
		g.Nodes = append(g.Nodes, Node{Level: i, Low: Ref(i + 1), High: True})
		if i < n {
			g.Nodes[i].High = Ref(i + n)
		}
	}
	g.Nodes[2*n-1].Low = False
	if _, err := SVG(g); !errors.Is(err, ErrTooBig) {
		t.Errorf("got %v, want ErrTooBig", err)
	}
	wide := build(18, func(x uint) bool { return x&(x>>9) != 0 })
	if _, err := Terminal(wide); !errors.Is(err, ErrTooBig) {
		t.Errorf("got %v for the terminal, want ErrTooBig", err)
	}
}

const awkward = `<b>&amp;"\N}$%#_^~ α ж`

func awkwardGraph() Graph {
	g := build(3, clause, odd)
	g.Variables[0], g.Roots[0].Label = awkward, awkward
	return g
}

// texts lists the character data of an XML document, which must be well formed.
func texts(t *testing.T, document string) []string {
	t.Helper()
	var found []string
	for decoder := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok {
			found = append(found, string(text))
		}
	}
}

func TestSVGKeepsText(t *testing.T) {
	if got := texts(t, must(SVG(awkwardGraph()))); !slices.Contains(got, awkward) {
		t.Errorf("%q is not among %q", awkward, got)
	}
}

func tool(t *testing.T, name string, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skip(name, "is not installed")
	}
	return exec.CommandContext(t.Context(), name, args...)
}

func TestGraphvizKeepsText(t *testing.T) {
	dot := tool(t, "dot", "-Tsvg")
	dot.Stdin = strings.NewReader(DOT(awkwardGraph()))
	if got := texts(t, string(must(dot.Output()))); !slices.Contains(got, awkward) {
		t.Errorf("%q is not among %q", awkward, got)
	}
}

func TestLaTeXTakesTheFileAloneAndAsInput(t *testing.T) {
	if tool(t, "kpsewhich", "tikz.sty").Run() != nil {
		t.Skip("TikZ is not installed")
	}
	dir, g := t.TempDir(), awkwardGraph()
	for letter := '¡'; letter <= 'ž'; letter++ {
		g.Variables[1] += string(letter)
	}
	g.Variables[2] = "þorn[1,2]"
	for _, file := range [][2]string{
		{"bdd.tex", must(TikZ(g))},
		{"talk.tex", `\documentclass{article}\usepackage{tikz}\begin{document}\input{bdd} and on\end{document}`},
	} {
		if err := os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
		latex := tool(t, "pdflatex", "-halt-on-error", "-interaction=nonstopmode", file[0])
		latex.Dir = dir
		if out, err := latex.CombinedOutput(); err != nil || !strings.Contains(string(out), "(1 page,") {
			t.Errorf("%s: %v\n%s", file[0], err, out)
		}
	}
}

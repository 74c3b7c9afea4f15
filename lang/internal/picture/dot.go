package picture

import (
	"fmt"
	"strings"

	"bdds/lang/internal/typeset"
)

// DOT describes g for Graphviz, which does its own layout. A graph of any size will do.
func DOT(g Graph) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph bdd {\n  graph [nodesep=0.45, ranksep=0.45];\n  edge [arrowhead=none, color=\"#%s\"];\n", inkColour)
	fmt.Fprintf(&b, "  node [fontname=Helvetica, style=filled, fillcolor=\"#%s\", width=0.5, height=0.5, margin=0.02];\n", nodeColour)
	rows := make([][]Ref, len(g.Variables))
	used := map[Ref]bool{}
	for i, node := range g.Nodes {
		rows[node.Level] = append(rows[node.Level], Ref(i))
		used[min(node.Low, 0)], used[min(node.High, 0)] = true, true
	}
	for _, root := range g.Roots {
		used[root.Ref] = true
	}
	for level, row := range rows {
		b.WriteString("  { rank=same;\n")
		for _, ref := range row {
			label := typeset.DOT(g.Variables[level])
			if name := g.Nodes[ref].Name; name != "" {
				label += ` + "\n" + ` + typeset.DOT(name)
			}
			fmt.Fprintf(&b, "    %s [label=%s];\n", dotID(ref), label)
		}
		b.WriteString("  }\n")
	}
	b.WriteString("  { rank=sink;\n")
	for value, leaf := range []Ref{False, True} {
		if used[leaf] {
			fmt.Fprintf(&b, "    %s [label=\"%d\", shape=square, width=0.4, height=0.4, fillcolor=\"#%s\"];\n", dotID(leaf), value, leafColour)
		}
	}
	b.WriteString("  }\n")
	// An edge is at least as long as the rows that it passes, which keeps the rows in order.
	length := func(from Node, to Ref) int {
		if to < 0 {
			return len(rows) - from.Level
		}
		return g.Nodes[to].Level - from.Level
	}
	for i, node := range g.Nodes {
		fmt.Fprintf(&b, "  %s -> %s [style=dashed, minlen=%d];\n", dotID(Ref(i)), dotID(node.Low), length(node, node.Low))
		fmt.Fprintf(&b, "  %s -> %s [minlen=%d];\n", dotID(Ref(i)), dotID(node.High), length(node, node.High))
	}
	for i, root := range captions(g.Roots) {
		fmt.Fprintf(&b, "  root%d [label=%s, shape=plaintext, style=\"\", height=0.3];\n", i, typeset.DOT(root.Label))
		fmt.Fprintf(&b, "  root%d -> %s [color=gray];\n", i, dotID(root.Ref))
	}
	b.WriteString("}\n")
	return b.String()
}

func dotID(ref Ref) string {
	switch ref {
	case False:
		return "leaf0"
	case True:
		return "leaf1"
	}
	return fmt.Sprintf("n%d", ref)
}

package picture

import (
	"fmt"
	"strings"
)

// DOT describes g for Graphviz, which does its own layout. A graph of any size will do.
func DOT(g Graph) string {
	var b strings.Builder
	fmt.Fprintf(&b, "digraph bdd {\n  graph [nodesep=0.45, ranksep=0.45, ordering=out];\n  edge [arrowhead=none, color=\"#%s\"];\n", inkColour)
	fmt.Fprintf(&b, "  node [fontname=Helvetica, style=filled, fillcolor=\"#%s\", width=0.5, height=0.5, margin=0.02];\n", nodeColour)
	rows := make([][]Ref, len(g.Variables))
	used := map[Ref]bool{}
	for i, node := range g.Nodes {
		rows[node.Level] = append(rows[node.Level], Ref(i))
		for _, c := range g.children(node) {
			used[c.ref] = true
		}
	}
	for _, root := range g.Roots {
		used[root.Ref] = true
	}
	for level, row := range rows {
		b.WriteString("  { rank=same;\n")
		for _, ref := range row {
			label := dotText(g.Variables[level])
			if name := g.name(g.Nodes[ref]); name != "" {
				label += "<br/>" + dotText(name)
			}
			fmt.Fprintf(&b, "    %s [label=<%s>];\n", dotID(ref), label)
		}
		b.WriteString("  }\n")
	}
	b.WriteString("  { rank=sink;\n")
	for value, leaf := range []Ref{False, True} {
		if used[leaf] {
			fmt.Fprintf(&b, "    %s [label=\"%d\", shape=square, width=0.4, height=0.4, fillcolor=\"#%s\"];\n", dotID(leaf), value, leafColour)
		}
	}
	// An unseen edge within a row runs from left to right.
	if used[False] && used[True] {
		b.WriteString("    leaf0 -> leaf1 [style=invis];\n")
	}
	b.WriteString("  }\n")
	// An edge is at least as long as the rows that it passes, which keeps the rows in order.
	length := func(from Node, to Ref) int {
		if to < 0 {
			return len(rows) - from.Level
		}
		return g.Nodes[to].Level - from.Level
	}
	styles := [...]string{low: "dashed", high: "solid"}
	for i, node := range g.Nodes {
		for _, c := range g.children(node) {
			fmt.Fprintf(&b, "  %s -> %s [style=%s, minlen=%d];\n", dotID(Ref(i)), dotID(c.ref), styles[c.branch], length(node, c.ref))
		}
	}
	for i, root := range captions(g.Roots) {
		fmt.Fprintf(&b, "  root%d [label=<%s>, shape=plaintext, style=\"\", height=0.3];\n", i, dotText(root.Label))
		fmt.Fprintf(&b, "  root%d -> %s [color=gray];\n", i, dotID(root.Ref))
		if i > 0 {
			fmt.Fprintf(&b, "  { rank=same; root%d -> root%d [style=invis]; }\n", i-1, i)
		}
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

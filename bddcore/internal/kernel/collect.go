package kernel

// Frozen returns the first node that a collection may move or drop.
func (t *Table) Frozen() Node { return t.frozen }

// Collect drops the nodes after the frozen ones that no root reaches, and
// slides the others together. It costs no more than making those nodes did.
//
// roots is called twice, and must hand over each pointer once a call. The
// result, indexed from Frozen, gives each node's new place or else False.
func (t *Table) Collect(roots func(visit func(*Node))) []Node {
	first, before := t.frozen, len(t.nodes)
	young := t.nodes[first:]
	if len(young) == 0 {
		return nil
	}
	t.ClearCache()
	relinkAll := 8*len(young) >= len(t.heads) || first == firstInner
	if !relinkAll {
		t.unlink(first)
	}

	moved := Cleared(t.scratch.moved, len(young))
	t.scratch.moved = moved
	mark := func(u *Node) {
		if *u >= first {
			moved[*u-first] = True
		}
	}
	roots(mark)
	for i := len(young) - 1; i >= 0; i-- {
		if moved[i] != False {
			mark(&young[i].high)
			mark(&young[i].low)
		}
	}

	follow := func(u *Node) {
		if *u >= first {
			*u = moved[*u-first]
		}
	}
	kept := 0
	for i := range young {
		if moved[i] != False {
			n := &young[kept]
			*n, moved[i] = young[i], first+Node(kept)
			follow(&n.high)
			follow(&n.low)
			kept++
		}
	}
	roots(follow)
	t.nodes = t.nodes[:int(first)+kept]

	if relinkAll {
		t.rehash(min(len(t.heads), max(t.minSize, powerOfTwo(2*before))))
	} else {
		t.link(first)
	}
	return moved
}

// Freeze puts all nodes so far out of the reach of Collect.
func (t *Table) Freeze() {
	t.frozen = Node(len(t.nodes))
	t.renew()
}

// Tail is what Cut took off the table.
type Tail []node

// Cut removes the nodes from first on, and freezes the others. The Tail is
// valid until the next node is made; clone it to keep it.
func (t *Table) Cut(first Node) Tail {
	t.unlink(first)
	tail := t.nodes[first:]
	t.nodes = t.nodes[:first]
	t.Freeze()
	return tail
}

// Extend puts a Tail back where Cut took it from, frozen.
func (t *Table) Extend(tail Tail) {
	first := Node(len(t.nodes))
	t.nodes = append(t.nodes, tail...)
	if len(t.nodes) > len(t.heads) {
		t.rehash(powerOfTwo(len(t.nodes)))
	} else {
		t.link(first)
	}
	t.Freeze()
}

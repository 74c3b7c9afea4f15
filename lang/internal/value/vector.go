package value

import "bdds/bddcore"

const (
	pageBits = 5
	pageSize = 1 << pageBits
)

// A Vector is a growing array of values whose copies share their pages until
// they write to them, so that a snapshot after each command stays cheap. The
// pages form a shallow tree, and a write copies only those on its path.
// The zero value is empty, and every place of it holds the unset value.
type Vector struct {
	root  *page
	shift uint  // the root holds pageSize << shift places
	token *byte // marks the pages that this copy may write
}

// A page has values if it is a leaf, and else children.
type page struct {
	owner    *byte
	handles  bool // a value below may hold a BDD that a sweep could drop
	children *[pageSize]*page
	values   *[pageSize]Value
}

// Get returns the value in place i.
func (v *Vector) Get(i int) Value {
	if i>>v.shift >= pageSize {
		return Value{}
	}
	p := v.root
	for shift := v.shift; p != nil && shift > 0; shift -= pageBits {
		p = p.children[i>>shift&(pageSize-1)]
	}
	if p == nil {
		return Value{}
	}
	return p.values[i&(pageSize-1)]
}

// Set puts a value in place i.
func (v *Vector) Set(i int, x Value) {
	if v.token == nil {
		v.token = new(byte)
	}
	for ; i>>v.shift >= pageSize; v.shift += pageBits {
		if v.root != nil {
			v.root = &page{owner: v.token, handles: v.root.handles, children: &[pageSize]*page{v.root}}
		}
	}
	// A family of values is changed in place, and so may get its handles later.
	handles := x.hasHandles() || x.Kind == FamilyKind && !x.Family().Variables
	for link, shift := &v.root, v.shift; ; shift -= pageBits {
		p := *link
		if p == nil || p.owner != v.token {
			p = p.copyFor(v.token, shift == 0)
			*link = p
		}
		p.handles = p.handles || handles
		if shift == 0 {
			p.values[i&(pageSize-1)] = x
			return
		}
		link = &p.children[i>>shift&(pageSize-1)]
	}
}

// copyFor returns a page that owner may write, with the content of p, which may be nil.
func (p *page) copyFor(owner *byte, leaf bool) *page {
	own := &page{owner: owner, handles: p != nil && p.handles}
	if leaf {
		if own.values = new([pageSize]Value); p != nil {
			*own.values = *p.values
		}
	} else if own.children = new([pageSize]*page); p != nil {
		*own.children = *p.children
	}
	return own
}

// Clone returns an independent copy, in constant time.
func (v *Vector) Clone() Vector {
	v.token = nil
	return *v
}

// Handles calls keep for every BDD in v that a sweep could drop.
func (v *Vector) Handles(keep func(bddcore.BDD)) { v.root.each(keep) }

func (p *page) each(keep func(bddcore.BDD)) {
	switch {
	case p == nil || !p.handles:
	case p.values != nil:
		for _, x := range p.values {
			x.Handles(keep)
		}
	default:
		for _, child := range p.children {
			child.each(keep)
		}
	}
}

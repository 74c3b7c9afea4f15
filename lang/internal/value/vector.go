package value

import (
	"slices"

	"bdds/bddcore"
)

const pageSize = 32

// A Vector is a growing array of values whose copies share their pages until
// they write to them, so that a snapshot after each command stays cheap.
// The zero value is empty, and every place of it holds the unset value.
type Vector struct {
	pages []*page
	token *byte // marks the pages that this copy may write
}

type page struct {
	owner  *byte
	values [pageSize]Value
}

// Get returns the value in place i.
func (v *Vector) Get(i int) Value {
	if p := i / pageSize; p < len(v.pages) && v.pages[p] != nil {
		return v.pages[p].values[i%pageSize]
	}
	return Value{}
}

// Set puts a value in place i.
func (v *Vector) Set(i int, x Value) {
	if v.token == nil {
		v.token, v.pages = new(byte), slices.Clone(v.pages)
	}
	for i/pageSize >= len(v.pages) {
		v.pages = append(v.pages, nil)
	}
	p := v.pages[i/pageSize]
	if p == nil || p.owner != v.token {
		own := &page{owner: v.token}
		if p != nil {
			own.values = p.values
		}
		p, v.pages[i/pageSize] = own, own
	}
	p.values[i%pageSize] = x
}

// Clone returns an independent copy, in constant time.
func (v *Vector) Clone() Vector {
	v.token = nil
	return *v
}

// Handles calls keep for every BDD in v that a sweep could drop.
func (v *Vector) Handles(keep func(bddcore.BDD)) {
	for _, p := range v.pages {
		if p != nil {
			for _, x := range p.values {
				x.Handles(keep)
			}
		}
	}
}

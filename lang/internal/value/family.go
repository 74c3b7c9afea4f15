package value

import (
	"encoding/binary"
	"slices"

	"bdds/proofout/cnf"
)

// MaxRank is the most indices that a member of a family may have.
const MaxRank = 32

// A Pattern is indices of which some may be `*`.
type Pattern struct {
	Key   []int64
	Stars uint32 // bit d is set if index d is free
}

func (p Pattern) free(d int) bool { return p.Stars&(1<<d) != 0 }

// A Family is what an indexed name stands for: declared variables, or assigned values.
type Family struct {
	Rank      int
	Variables bool
	Epoch     int // for the interpreter, to tell whether a snapshot shares it

	box   Box     // the usual family of variables is one dense box, and needs no table
	first cnf.Var // of the box

	table   *table
	values  Vector // by place in the table
	members int
	extra   int // the items that all members make together, less one for each
	handles bool
	all     *List // the cached answer of All
}

// A table gives each key a place. It only grows, so all versions of a family share one.
type table struct {
	keys   []int64 // Rank to a place
	places map[string]int32
	// byStars lists, for each shape of pattern that has been asked for, the places
	// that match each pattern: a query then costs what its answer does.
	byStars map[uint32]map[string][]int32
}

// Value returns f as a value.
func (f *Family) Value() Value { return Value{Kind: FamilyKind, ref: f} }

// Clone returns an independent copy.
func (f *Family) Clone() *Family {
	clone := *f
	clone.values = f.values.Clone()
	return &clone
}

// Len returns the number of members.
func (f *Family) Len() int { return f.members }

// Items returns the length of the list that All would make; a member may be a list itself.
func (f *Family) Items() int { return f.members + f.extra }

func extraItems(member Value) int {
	if member.Kind == ListKind {
		return member.List().Len() - 1
	}
	return 0
}

// Bounds returns the indices of a family that is one dense box, and else nil.
func (f *Family) Bounds() Box { return f.box }

// pack appends the fixed indices of a pattern, as a key for maps.
func pack(packed []byte, p Pattern) []byte {
	for d, i := range p.Key {
		if !p.free(d) {
			packed = binary.AppendVarint(packed, i)
		}
	}
	return packed
}

// Get returns a member, or the unset value.
func (f *Family) Get(key []int64) Value {
	if f.box != nil {
		if k, ok := f.box.find(key); ok {
			return Literal(f.first.Lit() + cnf.Lit(k))
		}
	} else if f.table != nil {
		var room [32]byte
		if place, ok := f.table.places[string(pack(room[:0], Pattern{Key: key}))]; ok {
			return f.values.Get(int(place))
		}
	}
	return Value{}
}

// Set adds or replaces a member.
func (f *Family) Set(key []int64, v Value) {
	if f.table == nil {
		f.table = &table{places: map[string]int32{}, byStars: map[uint32]map[string][]int32{}}
		if box := f.box; box != nil {
			f.box, f.members = nil, 0
			f.setEach(box, f.first)
		}
	}
	place := int(f.table.place(key))
	old := f.values.Get(place)
	if old.Kind == Unset {
		f.members++
	}
	f.extra += extraItems(v) - extraItems(old)
	f.values.Set(place, v)
	f.handles = f.handles || v.hasHandles()
	f.all = nil
}

func (t *table) place(key []int64) int32 {
	var room [32]byte
	packed := pack(room[:0], Pattern{Key: key})
	place, ok := t.places[string(packed)]
	if !ok {
		place = int32(len(t.places))
		t.places[string(packed)] = place
		t.keys = append(t.keys, key...)
		for stars, matches := range t.byStars {
			fixed := string(pack(room[:0], Pattern{key, stars}))
			matches[fixed] = append(matches[fixed], place)
		}
	}
	return place
}

// Declare adds the variables of a box, which are numbered from first. If one of
// them is a member already, it returns that one's indices.
func (f *Family) Declare(box Box, first cnf.Var) (repeated []int64) {
	if f.members == 0 && f.table == nil && box.dense() {
		f.box, f.first, f.members, f.all = box, first, box.Size(MaxList*100), nil
		return nil
	}
	return f.setEach(box, first)
}

func (f *Family) setEach(box Box, first cnf.Var) (repeated []int64) {
	var key []int64
	for k := range box.Size(MaxList * 100) {
		if key = box.Key(key[:0], k); f.Get(key).Kind != Unset {
			return key
		}
		f.Set(key, Literal(first.Lit()+cnf.Lit(k)))
	}
	return nil
}

// All lists all members in index order. The list keeps the family's shape.
func (f *Family) All() (all *List, err error) {
	switch {
	case f.all != nil:
		return f.all, nil
	case f.box != nil:
		all = Progression(LiteralKind, int64(f.first), 1, f.members)
	default:
		all, err = f.Match(f.everything())
	}
	if err == nil && f.Rank > 1 {
		all.shape = f.Clone()
	}
	f.all = all
	return all, err
}

func (f *Family) everything() Pattern {
	return Pattern{make([]int64, f.Rank), uint32(1<<f.Rank - 1)}
}

// Match lists the members that match, in index order.
func (f *Family) Match(pattern Pattern) (*List, error) {
	var b Builder
	if f.box != nil {
		f.box.matches(pattern, 0, 0, func(k int) { b.list.back.add(Literal(f.first.Lit() + cnf.Lit(k))) })
		return b.List(), nil
	}
	for _, place := range f.places(pattern) {
		if v := f.values.Get(int(place)); v.Kind != Unset {
			if err := b.Add(v); err != nil {
				return nil, err
			}
		}
	}
	return b.List(), nil
}

// Members calls yield with each member and its indices, in index order, until it returns false.
func (f *Family) Members(yield func(key []int64, v Value) bool) {
	if f.box != nil {
		for k := range f.members {
			if !yield(f.box.Key(nil, k), Literal(f.first.Lit()+cnf.Lit(k))) {
				return
			}
		}
		return
	}
	for _, place := range f.places(f.everything()) {
		if v := f.values.Get(int(place)); v.Kind != Unset && !yield(f.key(place), v) {
			return
		}
	}
}

func (f *Family) key(place int32) []int64 { return f.table.keys[int(place)*f.Rank:][:f.Rank:f.Rank] }

// places returns the places whose keys match, in index order. Some may be unset in this version.
func (f *Family) places(pattern Pattern) []int32 {
	if f.table == nil {
		return nil
	}
	matches := f.table.byStars[pattern.Stars]
	if matches == nil {
		matches = map[string][]int32{}
		for place := range int32(len(f.table.places)) {
			fixed := string(pack(nil, Pattern{f.key(place), pattern.Stars}))
			matches[fixed] = append(matches[fixed], place)
		}
		f.table.byStars[pattern.Stars] = matches
	}
	places := matches[string(pack(nil, pattern))]
	slices.SortFunc(places, func(a, b int32) int { return slices.Compare(f.key(a), f.key(b)) })
	return places
}

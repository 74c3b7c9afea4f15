package interp

import (
	"sort"
	"strconv"

	"bdds/lang/internal/show"
	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout/cnf"
)

// Names holds what the user's names stand for, and the names of the variables.
type Names struct {
	slots        map[string]int32
	slotNames    []string
	globals      value.Vector
	frame        *frame
	declarations []declaration
	epoch        int // counts snapshots; a family of an earlier epoch is shared with one
}

// A frame holds the local names of a call, or the loop variables of a top-level statement.
type frame struct {
	slots  []value.Value
	level  int
	outer  *frame // of the code around the function's definition
	caller *frame
}

// Slot returns the place of a global name among the globals. Places are never taken back.
func (n *Names) Slot(name string) int32 {
	slot, ok := n.slots[name]
	if !ok {
		slot = int32(len(n.slotNames))
		n.slots[name], n.slotNames = slot, append(n.slotNames, name)
	}
	return slot
}

// Global returns the value of a global name, or the unset value.
func (n *Names) Global(name string) value.Value {
	if slot, ok := n.slots[name]; ok {
		return n.globals.Get(int(slot))
	}
	return value.Value{}
}

// Mentioned reports whether any statement so far has had this name in it.
func (n *Names) Mentioned(name string) bool {
	_, ok := n.slots[name]
	return ok
}

// Bound lists the global names that have a value, in the order of their first mention.
func (n *Names) Bound() []string {
	var names []string
	for slot, name := range n.slotNames {
		if n.globals.Get(slot).Kind != value.Unset {
			names = append(names, name)
		}
	}
	return names
}

// GlobalName makes the tree of a global name that stands in no source.
func (n *Names) GlobalName(name string) *syntax.Name {
	return &syntax.Name{Text: name, Global: n.Slot(name)}
}

// Lookup returns what a name stands for, or the unset value.
func (n *Names) Lookup(name *syntax.Name) value.Value {
	f := n.frame
	for local := name.Local; local != nil; local = local.Outer {
		for f.level > local.Level {
			f = f.outer
		}
		if v := f.slots[local.Slot]; v.Kind != value.Unset {
			return v
		}
	}
	return n.globals.Get(int(name.Global))
}

// Own returns the content of the slot that an assignment to name writes.
func (n *Names) Own(name *syntax.Name) value.Value {
	if name.Local != nil {
		return n.frame.slots[name.Local.Slot]
	}
	return n.globals.Get(int(name.Global))
}

func (n *Names) store(name *syntax.Name, v value.Value) {
	if name.Local != nil {
		n.frame.slots[name.Local.Slot] = v
	} else {
		n.globals.Set(int(name.Global), v)
	}
}

// IsDeclared reports whether v is a variable or a family of variables.
func IsDeclared(v value.Value) bool { return v.Kind == value.FamilyKind && v.Family().Variables }

// A Target is a name with the indices of one member, or with none.
type Target struct {
	Name *syntax.Name
	Key  []int64
}

func (t Target) String() string { return MemberName(t.Name.Text, t.Key) }

// writableFamily returns the family in the slot of name, which no snapshot
// shares. It makes one if need be, from a list that the name stands for if it can.
func (n *Names) writableFamily(name *syntax.Name, rank int, variables bool) (*value.Family, error) {
	if rank > value.MaxRank {
		return nil, show.Errorf(name.At, "a family may have at most %d indices", value.MaxRank)
	}
	held, seen := n.Own(name), n.Lookup(name)
	family := &value.Family{Rank: rank, Variables: variables}
	switch {
	case seen.Kind == value.FamilyKind && seen.Family().Variables == variables && seen.Family().Rank == rank:
		if family = seen.Family(); held.Kind != value.Unset && family.Epoch == n.epoch {
			return family, nil
		}
		family = family.Clone()
	case held.Kind == value.ListKind && held.List().Shape() != nil && held.List().Shape().Rank == rank && !variables:
		family = held.List().Shape().Clone()
		family.Variables = false
	case seen.Kind == value.ListKind && (rank == 1 || seen.List().Len() == 0) && !variables:
		for i := range seen.List().Len() {
			family.Set([]int64{int64(i + 1)}, seen.List().At(i))
		}
	case held.Kind == value.FamilyKind && held.Family().Variables == variables:
		return nil, wrongRank(name, held.Family(), rank)
	case held.Kind != value.Unset && variables:
		return nil, show.Errorf(name.At, "%s stands for %s already", show.Quote(name.Text), held.Noun()).WithHint("give the variable another name")
	case held.Kind != value.Unset:
		return nil, show.Errorf(name.At, "%s is %s, and takes no such indices", show.Quote(name.Text), held.Noun())
	}
	family.Epoch = n.epoch
	n.store(name, family.Value())
	return family, nil
}

func wrongRank(name *syntax.Name, family *value.Family, rank int) error {
	count := map[int]string{0: "no index", 1: "1 index"}[family.Rank]
	if count == "" {
		count = strconv.Itoa(family.Rank) + " indices"
	}
	return show.Errorf(name.At, "%s has %s, not %d", show.Quote(name.Text), count, rank)
}

// A declaration names a run of variables. Runs are listed by rising number; gates and fresh variables are in none.
type declaration struct {
	name  string
	first cnf.Var
	box   value.Box // empty for a single variable
}

// Declare binds the members of a box, or name alone, to the variables from first on.
func (n *Names) Declare(name *syntax.Name, box value.Box, first cnf.Var) error {
	family, err := n.writableFamily(name, len(box), true)
	if err != nil {
		return err
	}
	if len(box) == 0 && family.Len() > 0 {
		return n.declaredAlready(Target{Name: name})
	}
	if repeated := family.Declare(box, first); repeated != nil {
		return n.declaredAlready(Target{name, repeated})
	}
	n.declarations = append(n.declarations, declaration{name.Text, first, box})
	return nil
}

func (n *Names) declaredAlready(t Target) error {
	hint := "choose another name or other indices, or begin a new formula with `reset`"
	if n.frame != nil && n.frame.level > 0 {
		hint = "the name holds for the whole session; `v = fresh()` gives each call a variable of its own"
	}
	return show.Errorf(t.Name.At, "%s is declared already", show.Quote(t.String())).WithHint(hint)
}

// CheckFresh reports, before a variable is made for it, that a name or a member cannot be declared.
func (n *Names) CheckFresh(t Target) error {
	family, err := n.writableFamily(t.Name, len(t.Key), true)
	if err == nil && family.Get(t.Key).Kind != value.Unset {
		return n.declaredAlready(t)
	}
	return err
}

// DeclareOne binds a name or a member to one variable, which is younger than all that have names.
func (n *Names) DeclareOne(t Target, v cnf.Var) error {
	box := make(value.Box, len(t.Key))
	for d, i := range t.Key {
		box[d] = value.Progression(value.IntKind, i, 1, 1)
	}
	return n.Declare(t.Name, box, v)
}

// Indices finds the family of v, and appends v's indices in it to key.
func (n *Names) Indices(v cnf.Var, key []int64) (name string, indices []int64) {
	i := sort.Search(len(n.declarations), func(i int) bool { return n.declarations[i].first > v }) - 1
	if i < 0 {
		return "", key
	}
	d := n.declarations[i]
	if k := int(v - d.first); k < d.box.Size(k) {
		return d.name, d.box.Key(key, k)
	}
	return "", key
}

// MaxRank returns the most indices that any variable has.
func (n *Names) MaxRank() (rank int) {
	for _, d := range n.declarations {
		rank = max(rank, len(d.box))
	}
	return rank
}

// Variable writes a variable as the user does; it is "" for one that has no name.
func (n *Names) Variable(v cnf.Var) string {
	return MemberName(n.Indices(v, nil))
}

// Literal writes a literal as the user does: `$7` if its variable has no name.
func (n *Names) Literal(lit cnf.Lit) string {
	name := n.Variable(lit.Var())
	if name == "" {
		name = "$" + strconv.Itoa(int(lit.Var()))
	}
	if lit < 0 {
		return "-" + name
	}
	return name
}

// MemberName writes a name with its indices.
func MemberName(name string, key []int64) string {
	if len(key) == 0 {
		return name
	}
	text := []byte(name)
	for d, i := range key {
		text = strconv.AppendInt(append(text, "[,"[min(d, 1)]), i, 10)
	}
	return string(append(text, ']'))
}

// Literals writes the first so many literals.
func (n *Names) Literals(lits []cnf.Lit, most int) string {
	return show.Enumerate(len(lits), most, " ", func(i int) string { return n.Literal(lits[i]) })
}

// Variables writes the first so many variables.
func (n *Names) Variables(vars []cnf.Var, most int) string {
	return show.Enumerate(len(vars), most, " ", func(i int) string { return n.Literal(vars[i].Lit()) })
}

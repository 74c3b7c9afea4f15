package lang

import (
	"sort"
	"strconv"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
	"bdds/proofout"
)

// A frame holds the local names of a call, or the loop variables of a top-level statement.
type frame struct {
	slots  []value.Value
	level  int
	outer  *frame // of the code around the function's definition
	caller *frame
}

// slot returns the place of a global name among the globals. Places are never taken back.
func (s *Session) slot(name string) int32 {
	slot, ok := s.slots[name]
	if !ok {
		slot = int32(len(s.slotNames))
		s.slots[name], s.slotNames = slot, append(s.slotNames, name)
	}
	return slot
}

// global returns the value of a global name, or the unset value.
func (s *Session) global(name string) value.Value {
	if slot, ok := s.slots[name]; ok {
		return s.globals.Get(int(slot))
	}
	return value.Value{}
}

// boundNames lists the global names that have a value, in the order of their first mention.
func (s *Session) boundNames() []string {
	var names []string
	for slot, name := range s.slotNames {
		if s.globals.Get(slot).Kind != value.Unset {
			names = append(names, name)
		}
	}
	return names
}

// globalName makes the tree of a global name that stands in no source.
func (s *Session) globalName(name string) *syntax.Name {
	return &syntax.Name{Text: name, Global: s.slot(name)}
}

func (s *Session) isCommand(name string) bool {
	return s.table.IsCommand(name) && s.global(name).Kind != value.FunctionKind
}

// lookup returns what a name stands for, or the unset value.
func (s *Session) lookup(name *syntax.Name) value.Value {
	f := s.frame
	for local := name.Local; local != nil; local = local.Outer {
		for f.level > local.Level {
			f = f.outer
		}
		if v := f.slots[local.Slot]; v.Kind != value.Unset {
			return v
		}
	}
	return s.globals.Get(int(name.Global))
}

// own returns the content of the slot that an assignment to name writes.
func (s *Session) own(name *syntax.Name) value.Value {
	if name.Local != nil {
		return s.frame.slots[name.Local.Slot]
	}
	return s.globals.Get(int(name.Global))
}

func (s *Session) store(name *syntax.Name, v value.Value) {
	if name.Local != nil {
		s.frame.slots[name.Local.Slot] = v
	} else {
		s.globals.Set(int(name.Global), v)
	}
}

func isDeclared(v value.Value) bool { return v.Kind == value.FamilyKind && v.Family().Variables }

// A target is a name with the indices of one member, or with none.
type target struct {
	name *syntax.Name
	key  []int64
}

func (t target) String() string { return memberName(t.name.Text, t.key) }

// evalTarget evaluates the indices of `NAME` or `NAME[i,j]`.
func (s *Session) evalTarget(e syntax.Expr) (target, error) {
	t := target{name: syntax.TargetName(e)}
	if index, ok := e.(*syntax.Index); ok {
		for _, arg := range index.Args {
			i, err := s.evalInt(arg, "an index")
			if err != nil {
				return t, err
			}
			t.key = append(t.key, i)
		}
	}
	return t, nil
}

// assign binds a name, or a member of its family.
func (s *Session) assign(t target, v value.Value) error {
	if isDeclared(s.own(t.name)) {
		return mistake(t.name.At, "%s is a declared variable, and cannot be assigned to", quote(t.name.Text)).
			hinted("choose another name; `require` states what a variable is equivalent to")
	}
	s.changed = s.changed || t.name.Local == nil
	if t.key == nil {
		s.store(t.name, v)
		return nil
	}
	family, err := s.writableFamily(t.name, len(t.key), false)
	if err != nil {
		return err
	}
	if family.Set(t.key, v); family.Len() > value.MaxList {
		return at(t.name.At, value.ErrLongList)
	}
	return nil
}

// writableFamily returns the family in the slot of name, which no snapshot
// shares. It makes one if need be, from a list that the name stands for if it can.
func (s *Session) writableFamily(name *syntax.Name, rank int, variables bool) (*value.Family, error) {
	if rank > value.MaxRank {
		return nil, mistake(name.At, "a family may have at most %d indices", value.MaxRank)
	}
	held, seen := s.own(name), s.lookup(name)
	family := &value.Family{Rank: rank, Variables: variables}
	switch {
	case seen.Kind == value.FamilyKind && seen.Family().Variables == variables && seen.Family().Rank == rank:
		if family = seen.Family(); held.Kind != value.Unset && family.Epoch == s.epoch {
			return family, nil
		}
		family = family.Clone()
	case seen.Kind == value.ListKind && (rank == 1 || seen.List().Len() == 0) && !variables:
		for i := range seen.List().Len() {
			family.Set([]int64{int64(i + 1)}, seen.List().At(i))
		}
	case held.Kind == value.FamilyKind && held.Family().Variables == variables:
		return nil, wrongRank(name, held.Family(), rank)
	case held.Kind != value.Unset && variables:
		return nil, mistake(name.At, "%s stands for %s already", quote(name.Text), held.Noun()).hinted("give the variable another name")
	case held.Kind != value.Unset:
		return nil, mistake(name.At, "%s is %s, and takes no such indices", quote(name.Text), held.Noun())
	}
	family.Epoch = s.epoch
	s.store(name, family.Value())
	return family, nil
}

func wrongRank(name *syntax.Name, family *value.Family, rank int) error {
	count := map[int]string{0: "no index", 1: "1 index"}[family.Rank]
	if count == "" {
		count = strconv.Itoa(family.Rank) + " indices"
	}
	return mistake(name.At, "%s has %s, not %d", quote(name.Text), count, rank)
}

// A declaration names a run of variables. Runs are listed by rising number, with no gaps.
type declaration struct {
	name  string
	first proofout.Var
	box   value.Box // empty for a single variable
}

// nameVariables binds the members of a box, or name alone, to the variables from first on.
func (s *Session) nameVariables(name *syntax.Name, box value.Box, first proofout.Var) error {
	family, err := s.writableFamily(name, len(box), true)
	if err != nil {
		return err
	}
	if len(box) == 0 && family.Len() > 0 {
		return mistake(name.At, "%s is declared already", quote(name.Text))
	}
	if repeated := family.Declare(box, first); repeated != nil {
		return mistake(name.At, "%s is declared already", quote(memberName(name.Text, repeated)))
	}
	s.declarations = append(s.declarations, declaration{name.Text, first, box})
	return nil
}

// checkFresh reports, before a variable is made for it, that a name or a member cannot be declared.
func (s *Session) checkFresh(t target) error {
	family, err := s.writableFamily(t.name, len(t.key), true)
	if err == nil && family.Get(t.key).Kind != value.Unset {
		return mistake(t.name.At, "%s is declared already", quote(t.String()))
	}
	return err
}

// nameVariable binds a name or a member to one variable, which is younger than all that have names.
func (s *Session) nameVariable(t target, v proofout.Var) error {
	box := make(value.Box, len(t.key))
	for d, i := range t.key {
		box[d] = value.Progression(value.IntKind, i, 1, 1)
	}
	return s.nameVariables(t.name, box, v)
}

// declarationOf finds the run of v, and v's indices in it.
func (s *Session) declarationOf(v proofout.Var, key []int64) (name string, indices []int64) {
	i := sort.Search(len(s.declarations), func(i int) bool { return s.declarations[i].first > v }) - 1
	if i < 0 {
		return "", key
	}
	d := s.declarations[i]
	if k := int(v - d.first); k < d.box.Size(k) {
		return d.name, d.box.Key(key, k)
	}
	return "", key
}

// variableName spells a variable as the user does; it is "" for one that has no name.
func (s *Session) variableName(v proofout.Var) string {
	return memberName(s.declarationOf(v, nil))
}

// literalName spells a literal as the user does.
func (s *Session) literalName(lit proofout.Lit) string {
	name := s.variableName(lit.Var())
	if name == "" {
		return strconv.Itoa(int(lit))
	}
	if lit < 0 {
		return "-" + name
	}
	return name
}

func memberName(name string, key []int64) string {
	if len(key) == 0 {
		return name
	}
	text := []byte(name)
	for d, i := range key {
		text = strconv.AppendInt(append(text, "[,"[min(d, 1)]), i, 10)
	}
	return string(append(text, ']'))
}

// frames lists the frames of all calls under way, innermost first.
func (s *Session) frames() []*frame {
	var frames []*frame
	for f := s.frame; f != nil; f = f.caller {
		frames = append(frames, f)
	}
	return frames
}

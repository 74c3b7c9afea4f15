package interp

import (
	"slices"

	"bdds/lang/internal/syntax"
	"bdds/lang/internal/value"
)

// A Setting is the value that an `include` under way gives to a parameter.
type Setting struct {
	Name  *syntax.Name
	Value value.Value
}

// ExecWith runs an included script with settings for its parameters.
func (in *Interp) ExecWith(settings []Setting, block syntax.Block) error {
	outer := len(in.settings)
	in.settings = append(in.settings, settings...)
	defer func() { in.settings = in.settings[:outer] }()
	return in.ExecBlock(block)
}

// Setting returns the innermost setting of a parameter.
func (in *Interp) Setting(name string) (Setting, bool) {
	for _, s := range slices.Backward(in.settings) {
		if s.Name.Text == name {
			return s, true
		}
	}
	return Setting{}, false
}

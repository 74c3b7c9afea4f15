package lang

import (
	"context"

	"bdds/lang/internal/builtin"
)

// Describe reads a formula and shows what it is made of, in place of RunScript. It proves nothing.
func (s *Session) Describe(ctx context.Context, path string) error {
	s.start(0)
	s.in.Budget.Enter(ctx)
	_, err := builtin.Load(s.in, path)
	if err == nil {
		err = builtin.Describe(s.in)
	}
	s.failure = s.in.Publish(err)
	return s.failure
}

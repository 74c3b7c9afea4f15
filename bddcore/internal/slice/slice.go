// Package slice has the one operation on slices that the standard library lacks.
package slice

// Map returns what f makes of each item.
func Map[From, To any](items []From, f func(From) To) []To {
	mapped := make([]To, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

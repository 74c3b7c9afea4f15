package queue

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestItemsComeOutByTheirLatestPriority(t *testing.T) {
	r, want := rand.New(rand.NewPCG(1, 1)), map[int32]int{}
	var q Min[int]
	for range 5000 {
		if item := r.Int32N(40); r.IntN(3) > 0 || len(want) == 0 {
			want[item] = r.IntN(10)
			q.Set(item, want[item])
			continue
		}
		first := slices.MinFunc(slices.Collect(maps.Keys(want)), func(a, b int32) int { return cmp.Or(want[a]-want[b], int(a-b)) })
		if item, priority := q.Pop(); item != first || priority != want[first] || q.Has(item) || q.Len() != len(want)-1 {
			t.Fatalf("got %d at %d; want %d at %d", item, priority, first, want[first])
		}
		delete(want, first)
	}
}

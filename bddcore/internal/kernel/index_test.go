package kernel

import "testing"

// The literal is older than every node of the sum, so all keys begin with it.
// In its window alone they would evict each other, and every path would be walked.
func TestANodeWithManyKeysLeavesItsWindow(t *testing.T) {
	const levels = 1000
	table := New(largeTable)
	last := table.Literal(levels, true)
	terms := make([]Term, levels)
	for i := range terms {
		terms[i] = Term{Level(i), 1}
	}
	sum := table.SumAtLeast(terms, levels/2)
	nodes, start := int64(len(table.Reach(sum))), table.Work()
	table.Poll = func() {
		if table.Work()-start > 2*nodes {
			t.Fatalf("over two calls for each of %d nodes", nodes)
		}
	}
	both := table.And(last, sum)
	if table.Poll = func() {}; table.Restrict(both, levels, true) != sum {
		t.Error("the conjunction is wrong")
	}
}

func TestWindowsFollowEachOtherUntilTheyAreOverfilled(t *testing.T) {
	var x Index
	x.Resize(largeTable)
	inWindows := func() (n int) {
		for u := range Node(1000) {
			if x.Slot(u, 7*u, 1)-uint64(u)*windowStride < windowSize {
				n++
			}
		}
		return n
	}
	if x.Collisions = 10; x.Allow(10) || inWindows() != 1000 {
		t.Errorf("%d of 1000 keys are in their windows", inWindows())
	}
	if x.Collisions += 11; !x.Allow(10) || inWindows() > 10 {
		t.Errorf("%d of 1000 keys are still in their windows", inWindows())
	}
	if x.Resize(2 * largeTable); x.Allow(0) || inWindows() > 10 {
		t.Error("a larger table has windows again")
	}
}

package strategy

import "slices"

// Linear conjoins the items, with no quantification. As in the paper, it takes
// two from the front of a queue and puts their conjunction at the back.
func Linear(e Engine, queue []BDD) Result {
	for len(queue) > 1 {
		both := e.AndExists(queue[:2], nil)
		e.Release(queue[:2]...)
		if e.IsFalse(both) {
			e.Release(queue[2:]...)
			return Result{BDDs: []BDD{both}}
		}
		queue = append(queue[2:], both)
	}
	return Result{BDDs: queue}
}

// Bucket is the paper's bucket elimination (section 4). It eliminates the variables in first, in that
// order, and then the others from the root down.
func Bucket(first []Var, findings ...string) Strategy {
	return func(e Engine, items []BDD) Result {
		return Result{BDDs: Eliminate(e, items, e.Order(first)), Findings: findings}
	}
}

// Eliminate runs one bucket for each variable of the sequence. It returns false alone, or else
// the items and then the results that mention none of them. Together these carry all the items.
func Eliminate(e Engine, items []BDD, sequence []Var) []BDD {
	turn := slices.Repeat([]int{len(sequence)}, int(slices.Max(append(slices.Clip(sequence), 0)))+1)
	for i, v := range sequence {
		turn[v] = i
	}
	buckets := make([][]BDD, len(sequence)+1)
	// Along the BDD order the root is the first to go, which spares a walk over each result.
	byRoot := len(sequence) >= e.Formula().Stated.NumVars() && slices.Equal(sequence, e.Order(nil))
	place := func(b BDD) {
		i := len(sequence)
		if byRoot {
			i = turn[e.Root(b)]
		} else {
			for _, v := range e.Vars(b) {
				if int(v) < len(turn) {
					i = min(i, turn[v])
				}
			}
		}
		buckets[i] = append(buckets[i], b)
	}
	for _, b := range items {
		place(b)
	}
	for i := range sequence {
		if len(buckets[i]) == 0 {
			continue
		}
		result := e.AndExists(buckets[i], sequence[i:i+1:i+1])
		e.Release(buckets[i]...)
		buckets[i] = nil
		if e.IsFalse(result) {
			e.Release(slices.Concat(buckets...)...)
			return []BDD{result}
		}
		place(result)
	}
	return buckets[len(sequence)]
}

// positions inverts a list of all variables.
func positions(order []Var) []int {
	position := make([]int, len(order)+1)
	for i, v := range order {
		position[v] = i
	}
	return position
}

package value

// A Box is the indices of one declaration, such as x[1..n, 0..m]: each index
// runs through a list of integers, the last one fastest.
type Box []*List

// Size returns the number of members, or more than limit if there are more.
func (b Box) Size(limit int) int {
	size := 1
	for _, side := range b {
		size = min(size*side.Len(), limit+1)
	}
	return size
}

// Key appends the indices of member k, counted from 0, to key.
func (b Box) Key(key []int64, k int) []int64 {
	from := len(key)
	key = append(key, make([]int64, len(b))...)
	for d := len(b) - 1; d >= 0; d-- {
		key[from+d] = b[d].At(k % b[d].Len()).N
		k /= b[d].Len()
	}
	return key
}

// dense reports whether every index counts up by one, so that a member is found by arithmetic.
func (b Box) dense() bool {
	for _, side := range b {
		if side.front != nil || side.back.numbers != nil || side.Len() > 1 && side.back.step != 1 {
			return false
		}
	}
	return true
}

// offset returns the place of index i on side d of a dense box.
func (b Box) offset(d int, i int64) (int, bool) {
	k := uint64(i - b[d].back.first)
	return int(k), k < uint64(b[d].Len())
}

// find returns the number of the member of a dense box that has these indices.
func (b Box) find(key []int64) (int, bool) {
	k := 0
	for d, i := range key {
		offset, ok := b.offset(d, i)
		if !ok {
			return 0, false
		}
		k = k*b[d].Len() + offset
	}
	return k, true
}

// matches calls yield, in index order, with the numbers of the members of a dense box that match.
func (b Box) matches(pattern Pattern, d, k int, yield func(k int)) {
	switch {
	case d == len(b):
		yield(k)
	case pattern.free(d):
		for offset := range b[d].Len() {
			b.matches(pattern, d+1, k*b[d].Len()+offset, yield)
		}
	default:
		if offset, ok := b.offset(d, pattern.Key[d]); ok {
			b.matches(pattern, d+1, k*b[d].Len()+offset, yield)
		}
	}
}

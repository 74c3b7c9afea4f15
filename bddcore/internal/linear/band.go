package linear

import "slices"

// A band keeps a sum with coefficients ±1 between two bounds.
type band struct {
	terms  []Term
	sum    int64
	bounds [2]bound // by direction: the one that pushes the sum up, and down
}

// A bound is the inequality factor·rows[given]. Its factor is 0 if it only
// says what 0/1 variables do anyway.
type bound struct {
	value  int64
	given  int
	factor int64
}

const up, down = 0, 1

func (b *band) isEquation() bool { return b.bounds[up].value >= b.bounds[down].value }

// push is 1 if b only has a lower bound, -1 if only an upper one, and otherwise 0.
func (b *band) push() int64 { return abs(b.bounds[up].factor) - abs(b.bounds[down].factor) }

// room returns how far the sum of b may move in a direction.
func (b *band) room(direction need) int64 {
	if direction == up {
		return b.bounds[down].value - b.sum
	}
	return b.sum - b.bounds[up].value
}

// bandsOf joins the rows that bound the same sum, and reports whether every
// row has the form of a band.
func bandsOf(rows []Row) (bands []band, all bool) {
	all, bands = true, make([]band, 0, len(rows))
	byHash := make(map[uint64]int, len(rows))
	for i, r := range rows {
		if r.Modulus != 0 || len(r.Terms) == 0 || slices.ContainsFunc(r.Terms, func(t Term) bool { return abs(t.Coef) != 1 }) {
			all = false
			continue
		}
		sign := r.Terms[0].Coef
		scaled := r
		if sign < 0 {
			scaled = r.times(sign, 0)
		}
		var hash uint64
		for _, t := range scaled.Terms {
			hash = (hash ^ hash>>29 + uint64(int64(t.Var)*t.Coef)) * 0x9e3779b97f4a7c15
		}
		k, found := byHash[hash]
		if !found || !slices.Equal(bands[k].terms, scaled.Terms) {
			least, most := scaled.span()
			k, byHash[hash] = len(bands), len(bands)
			bands = append(bands, band{terms: scaled.Terms, bounds: [2]bound{{value: least}, {value: most}}})
		}
		bounds := &bands[k].bounds
		if (sign > 0 || !r.AtLeast) && scaled.Const > bounds[up].value {
			bounds[up] = bound{scaled.Const, i, sign}
		}
		if (sign < 0 || !r.AtLeast) && scaled.Const < bounds[down].value {
			bounds[down] = bound{scaled.Const, i, -sign}
		}
	}
	return bands, all
}

package value

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"bdds/lang/internal/syntax"
)

func TestWordArithmeticAgreesWithBigIntegers(t *testing.T) {
	edges := []int64{math.MinInt64, math.MinInt64 + 1, -1 << 32, -3037000500, -7, -1, 0, 1, 2, 3037000500, 1 << 31, 1 << 32, math.MaxInt64}
	for _, a := range edges {
		for _, b := range edges {
			x, y := big.NewInt(a), big.NewInt(b)
			want := map[syntax.Op]*big.Int{
				syntax.Add: new(big.Int).Add(x, y), syntax.Subtract: new(big.Int).Sub(x, y), syntax.Multiply: new(big.Int).Mul(x, y),
			}
			if b != 0 {
				ratio := new(big.Rat).SetFrac(x, y) // its denominator is positive, so Div rounds down
				floor := new(big.Int).Div(ratio.Num(), ratio.Denom())
				want[syntax.Divide], want[syntax.Modulo] = floor, new(big.Int).Sub(x, new(big.Int).Mul(floor, y))
			}
			for op, n := range want {
				if got, err := Arithmetic(op, Int(a), Int(b)); err != nil || got.Big().Cmp(n) != 0 || (got.Kind == IntKind) != n.IsInt64() {
					t.Errorf("%d %s %d: got %v, %v", a, op, b, got.Big(), err)
				}
			}
		}
	}
}

func TestListsThatShareMemoryStayApart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	lists, want := []*List{{}}, [][]Value{nil}
	for range 3000 {
		from := max(0, len(lists)-1-random.IntN(4))
		if len(want[from]) > 2*longList {
			from = 0
		}
		item := []Value{Int(int64(len(want[from]))), Int(int64(len(want[from]))), Int(random.Int64()), String("s"), Literal(3)}[random.IntN(5)]
		var b Builder
		before, after := slices.Repeat([]Value{item}, random.IntN(2)), slices.Repeat([]Value{item}, random.IntN(2))
		if random.IntN(8) == 0 {
			before = append(before, Int(7))
		}
		for _, part := range slices.Concat(before, []Value{lists[from].Value()}, after) {
			if b.Add(part) != nil {
				t.Fatal("a short list was refused")
			}
		}
		lists, want = append(lists, b.List()), append(want, slices.Concat(before, want[from], after))
	}
	for i, l := range lists {
		if got := slices.Collect(l.All()); !slices.Equal(got, want[i]) {
			t.Fatalf("list %d is %v, want %v", i, got, want[i])
		}
	}
}

// BenchmarkPrepend does `L = [x, L]` in a loop. Ten times the items should take ten times as long.
func BenchmarkPrepend(b *testing.B) {
	for _, n := range []int64{10_000, 100_000} {
		b.Run(strconv.FormatInt(n, 10), func(b *testing.B) {
			for b.Loop() {
				list := &List{}
				for k := range n {
					var longer Builder
					if longer.Add(Int(k*k)) != nil || longer.Add(list.Value()) != nil {
						b.Fatal("the list was refused")
					}
					list = longer.List()
				}
			}
		})
	}
}

func TestACloneOfAFamilyIsIndependent(t *testing.T) {
	column := func(f *Family) (numbers []int64) {
		matches, _ := f.Match(Pattern{Key: []int64{0, 1}, Stars: 1})
		for v := range matches.All() {
			numbers = append(numbers, v.N)
		}
		return numbers
	}
	old := &Family{Rank: 2}
	old.Set([]int64{5, 1}, Int(5))
	column(old)
	clone := old.Clone()
	clone.Set([]int64{2, 1}, Int(2))
	clone.Set([]int64{5, 1}, Int(6))
	old.Set([]int64{7, 1}, Int(7))
	if a, b := column(old), column(clone); !slices.Equal(a, []int64{5, 7}) || !slices.Equal(b, []int64{2, 6}) {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestCopiesOfADeepVectorStayApart(t *testing.T) {
	var v Vector
	var copies []Vector
	places := []int{0, 31, 32, 1023, 1024, 40_000, 2_000_000, 5}
	for _, i := range places {
		copies = append(copies, v.Clone())
		v.Set(i, Int(int64(i)))
	}
	for k, earlier := range append(copies, v) {
		for j, i := range places {
			if got := earlier.Get(i); (got.Kind != Unset) != (j < k) || j < k && got.N != int64(i) {
				t.Errorf("after %d writes, place %d holds %+v", k, i, got)
			}
		}
	}
}

func TestALongListKeepsItsItemsAsItGrows(t *testing.T) {
	const n = 300_000
	for _, otherKind := range []Kind{IntKind, LiteralKind} {
		item := func(i int) Value { return Value{Kind: [2]Kind{IntKind, otherKind}[i%2], N: int64(i) * int64(i)} }
		l := Collect(n, item)
		for i := range n {
			if l.At(i) != item(i) {
				t.Fatalf("item %d is %v, want %v", i, l.At(i), item(i))
			}
		}
	}
}

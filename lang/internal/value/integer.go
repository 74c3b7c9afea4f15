package value

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"bdds/lang/internal/syntax"
)

// maxBits holds every number of syntax.MaxDigits digits.
const maxBits = syntax.MaxDigits*3322/1000 + 1

var (
	errTooBig   = fmt.Errorf("an integer may have at most %d digits", syntax.MaxDigits)
	errDivision = errors.New("division by zero")
)

// Arithmetic applies + - * / or % to two integers. Division rounds down.
func Arithmetic(op syntax.Op, a, b Value) (Value, error) {
	if b.Kind == IntKind && b.N == 0 && (op == syntax.Divide || op == syntax.Modulo) {
		return Value{}, errDivision
	}
	if a.Kind == IntKind && b.Kind == IntKind {
		if n, ok := small(op, a.N, b.N); ok {
			return Int(n), nil
		}
	}
	x, y, z := a.Big(), b.Big(), new(big.Int)
	switch op {
	case syntax.Add:
		z.Add(x, y)
	case syntax.Subtract:
		z.Sub(x, y)
	case syntax.Multiply:
		z.Mul(x, y)
	default:
		_, rest := z.QuoRem(x, y, new(big.Int))
		if rest.Sign() != 0 && rest.Sign() != y.Sign() {
			z.Sub(z, big.NewInt(1))
			rest.Add(rest, y)
		}
		if op == syntax.Modulo {
			z = rest
		}
	}
	// A count of models may lie beyond the bound; only growing there is refused.
	if z.BitLen() > max(maxBits, x.BitLen(), y.BitLen()) {
		return Value{}, errTooBig
	}
	return Big(z), nil
}

// small computes in machine words, and reports whether the result fits one.
func small(op syntax.Op, a, b int64) (int64, bool) {
	switch op {
	case syntax.Add:
		return a + b, (a+b > a) == (b > 0)
	case syntax.Subtract:
		return a - b, (a-b < a) == (b > 0)
	case syntax.Multiply:
		return a * b, bits.Len64(uint64(max(a, -a)))+bits.Len64(uint64(max(b, -b))) < 64
	}
	if a == math.MinInt64 {
		return 0, false
	}
	quotient, rest := a/b, a%b
	if rest != 0 && (rest < 0) != (b < 0) {
		quotient, rest = quotient-1, rest+b
	}
	if op == syntax.Divide {
		return quotient, true
	}
	return rest, true
}

// Power raises an integer to an exponent that is not negative.
func Power(base Value, exponent int64) (Value, error) {
	if growth := int64(base.Big().BitLen() - 1); growth > 0 && exponent > maxBits/growth {
		return Value{}, errTooBig
	}
	z := new(big.Int).Exp(base.Big(), big.NewInt(exponent), nil)
	if z.BitLen() > maxBits {
		return Value{}, errTooBig
	}
	return Big(z), nil
}

// Negative returns the integer -v.
func Negative(v Value) Value {
	if v.Kind == IntKind && v.N != math.MinInt64 {
		return Int(-v.N)
	}
	return Big(new(big.Int).Neg(v.Big()))
}

// Compare orders two integers.
func Compare(a, b Value) int {
	if a.Kind == IntKind && b.Kind == IntKind {
		return cmp.Compare(a.N, b.N)
	}
	return a.Big().Cmp(b.Big())
}

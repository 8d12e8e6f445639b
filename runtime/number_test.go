package runtime

import (
	"math"
	"math/big"
	"testing"
)

// The machine-word shortcuts must agree with exact arithmetic wherever they answer.
func TestWordsAgreeWithRationals(t *testing.T) {
	edges := []Int{math.MinInt64}
	for _, n := range []Int{0, 1, 2, 3, 7, 62, 63, 64, 1 << 31, 1 << 32, 3037000499, 3037000500, 1 << 62, math.MaxInt64} {
		edges = append(edges, n, -n)
	}
	for _, op := range []Op{Add, Sub, Mul, Div, FloorDiv, Mod, Pow} {
		for _, a := range edges {
			for _, b := range edges {
				if b == 0 && (op == Div || op == FloorDiv || op == Mod) || op == Pow && (b < 0 || b > 64) {
					continue
				}
				want := NewRat(byMathBig(op, big.NewRat(int64(a), 1), big.NewRat(int64(b), 1)))
				if got, err := arithmetic(op, a, b); err != nil || got.String() != want.String() {
					t.Errorf("%d %s %d = %v (%v), want %v", a, op, b, got, err, want)
				}
			}
		}
	}
}

func byMathBig(op Op, a, b *big.Rat) *big.Rat {
	c := new(big.Rat)
	switch op {
	case Add:
		return c.Add(a, b)
	case Sub:
		return c.Sub(a, b)
	case Mul:
		return c.Mul(a, b)
	case Div:
		return c.Quo(a, b)
	case Pow:
		return c.SetInt(new(big.Int).Exp(a.Num(), b.Num(), nil))
	case Mod:
		return c.Sub(a, c.Mul(b, byMathBig(FloorDiv, a, b)))
	}
	c.Quo(a, b)
	return c.SetInt(new(big.Int).Div(c.Num(), c.Denom()))
}

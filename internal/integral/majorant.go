package integral

import (
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// Bounds on polynomials over Q for large |x|. Sizes are kept as logarithms, since they can pass any float.

// logAbs returns log|a|, which is -Inf for 0.
func logAbs(a nf.Elem) float64 {
	if a.IsZero() {
		return math.Inf(-1)
	}
	return arith.LogAbs(a.Num()) - arith.LogAbs(a.Den())
}

// logSum returns log(e^a + e^b).
func logSum(a, b float64) float64 {
	if math.IsInf(min(a, b), -1) {
		return max(a, b)
	}
	return max(a, b) + math.Log1p(math.Exp(-math.Abs(a-b)))
}

// sizes holds log|f_i| for the coefficients of a polynomial f.
type sizes []float64

func sizesOf(f nf.Poly) sizes { return seq.Map(f[:f.Degree()+1], logAbs) }

// above returns the logarithm of the sum of |f_i| T^i. For |x| >= T, |f(x)| is at most that times (|x|/T)^deg f.
func (f sizes) above(logT float64) float64 {
	sum := math.Inf(-1)
	for i, size := range f {
		sum = logSum(sum, size+float64(i)*logT)
	}
	return sum + slack
}

// below returns the logarithm of half the leading term at T. For |x| >= T >= e^threshold, |f(x)| is at least that
// times (|x|/T)^deg f.
func (f sizes) below(logT float64) float64 {
	return f[len(f)-1] + float64(len(f)-1)*logT - math.Ln2 - slack
}

// threshold returns the logarithm of a T >= 1 from which the other terms add up to at most half the leading one.
func (f sizes) threshold() float64 {
	holds := func(logT float64) bool { return f[:len(f)-1].above(logT) <= f.below(logT) }
	low, high := 0.0, 0.0
	for !holds(high) {
		low, high = high, 2*high+1
	}
	for high-low > 0.01 {
		if middle := (low + high) / 2; holds(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// centring returns x + c for the integer c that is nearest to the mean of the roots of f.
func centring(f nf.Poly) nf.Poly {
	n := f.Degree()
	mean := f[n-1].Div(f[n].Times(-n))
	return nf.Poly{nf.Big(roundedQuotient(mean.Num(), mean.Den())), nf.Int(1)}
}

// roundedQuotient returns the integer nearest to a/b, for b > 0.
func roundedQuotient(a, b *big.Int) *big.Int {
	return new(big.Int).Div(arith.Add(arith.Add(a, a), b), arith.Add(b, b))
}

// nearest returns the integer nearest to 2^exponent x.
func nearest(x *big.Float, exponent int) *big.Int {
	twice, _ := new(big.Float).SetMantExp(x, exponent+1).Int(nil)
	twice.Add(twice, arith.Int(x.Sign()))
	return twice.Quo(twice, arith.Int(2))
}

// floorExp returns the integer part of e^x.
func floorExp(x float64) *big.Int {
	if x < 0 {
		return new(big.Int)
	}
	whole, fraction := math.Modf(x / math.Ln2)
	n, _ := new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole)).Int(nil)
	return n
}

func toFloat(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

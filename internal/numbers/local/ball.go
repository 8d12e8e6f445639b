package local

import (
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// Balls is arithmetic on approximations at one prime, which tracks the error. It measures an element by
// its coordinates, so the tower's polynomials must be monic and integral.
type Balls struct {
	Prime  *big.Int
	Digits int // the significant digits kept of an exact value
}

func (b Balls) valuation(x Approximation) int {
	if x.Value.IsZero() {
		return x.Digits
	}
	return min(x.Digits, x.Value.Valuation(b.Prime))
}

// Round returns an approximation to an exact value.
func (b Balls) Round(x nf.Elem) Approximation {
	if x.IsZero() {
		return Approximation{x, Exact / 4}
	}
	return b.shorten(x, x.Valuation(b.Prime)+b.Digits)
}

// shorten reduces the coordinates modulo v^digits, leaving a power of v for denominator.
func (b Balls) shorten(x nf.Elem, digits int) Approximation {
	num, den := x.Ints()
	e, unit := arith.Remove(den, b.Prime)
	if digits+e <= 0 || x.IsZero() {
		return Approximation{x.Field().Int(0), digits}
	}
	modulus := arith.Pow(b.Prime, digits+e)
	inverse := new(big.Int).ModInverse(unit, modulus)
	num = seq.Map(num, func(c *big.Int) *big.Int { return arith.Mod(arith.Mul(c, inverse), modulus) })
	return Approximation{x.Field().FromInts(num, arith.Pow(b.Prime, e)), digits}
}

// Add returns x + y.
func (b Balls) Add(x, y Approximation) Approximation {
	return Approximation{x.Value.Add(y.Value), min(x.Digits, y.Digits)}
}

// Mul returns the product.
func (b Balls) Mul(x Approximation, factors ...Approximation) Approximation {
	for _, y := range factors {
		x = b.shorten(x.Value.Mul(y.Value), min(x.Digits+b.valuation(y), y.Digits+b.valuation(x)))
	}
	return x
}

// Eval returns the value of a polynomial with exact coefficients.
func (b Balls) Eval(f nf.Poly, x Approximation) Approximation {
	value := b.Round(nf.Int(0))
	for _, c := range slices.Backward(f) {
		value = b.Add(b.Mul(value, x), b.Round(c))
	}
	return value
}

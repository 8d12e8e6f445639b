// Package mp is floating point of any precision. A Number is a real or complex number, and a Ball is a
// Number with a bound on its error. The parts of a Number are big.Floats, which nothing here changes.
package mp

import (
	"context"
	"math"
	"math/big"
	"math/cmplx"

	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Number is a complex number. A result has the greater precision of its operands.
type Number pari.Complex

// Plus returns x + y.
func Plus(x, y *big.Float) *big.Float { return new(big.Float).Add(x, y) }

// Minus returns x - y.
func Minus(x, y *big.Float) *big.Float { return new(big.Float).Sub(x, y) }

// Times returns x*y.
func Times(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }

// Real returns x as a Number.
func Real(x *big.Float) Number { return Number{x, new(big.Float)} }

// Integer returns n exactly.
func Integer(n *big.Int) Number { return Real(new(big.Float).SetInt(n)) }

func (z Number) IsReal() bool              { return z.Im.Sign() == 0 }
func (z Number) Add(w Number) Number       { return Number{Plus(z.Re, w.Re), Plus(z.Im, w.Im)} }
func (z Number) Sub(w Number) Number       { return Number{Minus(z.Re, w.Re), Minus(z.Im, w.Im)} }
func (z Number) Conj() Number              { return Number{z.Re, new(big.Float).Neg(z.Im)} }
func (z Number) Norm() *big.Float          { return Plus(Times(z.Re, z.Re), Times(z.Im, z.Im)) }
func (z Number) Scale(c *big.Float) Number { return Number{Times(z.Re, c), Times(z.Im, c)} }

func (z Number) Mul(w Number) Number {
	return Number{Minus(Times(z.Re, w.Re), Times(z.Im, w.Im)), Plus(Times(z.Re, w.Im), Times(z.Im, w.Re))}
}

// Over divides by a real number. Dividing by 0, which only a lack of precision brings about, gives 0.
func (z Number) Over(c *big.Float) Number {
	if c.Sign() == 0 {
		return Number{c, c}
	}
	return Number{new(big.Float).Quo(z.Re, c), new(big.Float).Quo(z.Im, c)}
}

// Quo returns z/w, or 0 if w is 0.
func (z Number) Quo(w Number) Number { return z.Mul(w.Conj()).Over(w.Norm()) }

// CubeRoot returns the cube root that is nearest to the real line, by Newton's method.
func (z Number) CubeRoot() Number {
	exponent := z.Norm().MantExp(nil) / 6
	leading := func(x *big.Float) float64 {
		f, _ := new(big.Float).SetMantExp(x, -3*exponent).Float64()
		return f
	}
	sign := complex(math.Copysign(1, leading(z.Re)), 0)
	start := sign * cmplx.Pow(sign*complex(leading(z.Re), leading(z.Im)), 1.0/3)
	widen := func(f float64) *big.Float {
		x := big.NewFloat(f).SetPrec(z.Re.Prec())
		return x.SetMantExp(x, exponent)
	}
	root := Number{widen(real(start)), widen(imag(start))}
	for known := uint(40); known < z.Re.Prec(); known *= 2 {
		root = root.Add(root).Add(z.Quo(root.Mul(root))).Over(big.NewFloat(3))
	}
	return root
}

// Roots returns the roots of a polynomial, constant term first, to the given relative precision.
func Roots(ctx context.Context, f []Number, bits int) ([]Number, error) {
	roots, err := pari.ComplexRoots(ctx, seq.Map(f, func(c Number) pari.Complex { return pari.Complex(c) }), bits)
	return seq.Map(roots, func(z pari.Complex) Number { return Number(z) }), err
}

package ec

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// DivisionPolynomial returns the polynomial in x whose roots belong to the points P other than O with nP = O,
// on a curve over Q. For odd n it is psi_n, and for even n it is psi_n (2y + a1 x + a3).
func (e *Curve) DivisionPolynomial(ctx context.Context, n int) (nf.Poly, error) {
	if err := e.OverQ(); err != nil {
		return nil, err
	}
	if n < 1 {
		return nil, fault.New(fault.Value, "a division polynomial needs n >= 1, not %d", n)
	}
	// It has n^2/2 coefficients, whose length averages n^2/4 times that of a number of the weight of x.
	const maxMegabytes = 64
	weight := float64(max(e.B2.Bits(), e.B4.Bits()/2, e.B6.Bits()/3) + 2)
	if math.Pow(float64(n), 4)/8*weight > maxMegabytes<<23 {
		return nil, fault.New(fault.Limit, "the division polynomial for n = %d would fill more than %d MB, the limit", n, maxMegabytes)
	}
	f, err := e.Pari().DivisionPolynomial(ctx, n)
	if err != nil {
		return nil, err
	}
	return seq.Map(f.Num, func(c *big.Int) nf.Elem { return nf.Big(c).Div(nf.Big(f.Den)) }), nil
}

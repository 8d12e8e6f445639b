// Package lseries has the coefficients and values of L(E, s) over Q, the periods, and the formula of Birch and
// Swinnerton-Dyer. Its values are numerical, and no bound on a rank may use them.
package lseries

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/mp"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/pari"
)

// The limits keep a slip from taking hours or all the memory.
const (
	maxCoefficients = 10_000_000
	maxIndexBits    = 128 // of n in a_n, since points are counted modulo its primes
	maxDerivative   = 50
	maxArgument     = 1000 // |s|
)

// Coefficient returns a_n.
func Coefficient(ctx context.Context, e *ec.Curve, n *big.Int) (*big.Int, error) {
	if n.Sign() <= 0 {
		return nil, fault.New(fault.Value, "a_n needs n >= 1, not %s", arith.Abbreviate(n))
	}
	if n.BitLen() > maxIndexBits {
		return nil, fault.New(fault.Limit, "a_n is computed only for n below 2^%d", maxIndexBits)
	}
	m, err := mordell.MinimalOverQ(ctx, e)
	if err != nil {
		return nil, err
	}
	return m.Pari().Coefficient(ctx, n)
}

// Coefficients returns a_1, ..., a_n.
func Coefficients(ctx context.Context, e *ec.Curve, n int) ([]int, error) {
	if n > maxCoefficients {
		return nil, fault.New(fault.Limit, "at most %d coefficients are listed, not %d", maxCoefficients, n)
	}
	m, err := mordell.MinimalOverQ(ctx, e)
	if err != nil || n < 1 {
		return nil, err
	}
	return m.Pari().Coefficients(ctx, n)
}

// Value returns a derivative of L(E, s), to about the given number of bits after the point.
func Value(ctx context.Context, e *ec.Curve, s mp.Ball, derivative, bits int) (mp.Ball, error) {
	if derivative < 0 || derivative > maxDerivative {
		return s, fault.New(fault.Value, "the order of the derivative must lie in 0..%d, not %d", maxDerivative, derivative)
	}
	if s.Mid.Norm().Cmp(big.NewFloat(maxArgument*maxArgument)) > 0 || s.Error > -10 {
		return s, fault.New(fault.Limit, "L(E, s) is computed only for |s| <= %d, and s must be known to three places", maxArgument)
	}
	m, err := mordell.Summable(ctx, e)
	if err != nil {
		return s, err
	}
	at := func(z mp.Number) (mp.Ball, error) {
		const spareBits = 32 // libpari's accuracy is an aim, not a bound
		value, err := m.Pari().LValue(ctx, pari.Complex(z), derivative, bits+spareBits)
		if err != nil {
			return s, err
		}
		if z.IsReal() {
			value.Im = new(big.Float)
		}
		return mp.Computed(mp.Number(value)).Widen(-float64(bits)), nil
	}
	value, err := at(s.Mid)
	if err != nil || math.IsInf(s.Error, -1) {
		return value, err
	}
	// An analytic function changes by about as much in every direction, so one step measures the effect of the error in s.
	step := new(big.Float).SetMantExp(big.NewFloat(1).SetPrec(2*s.Mid.Re.Prec()), int(math.Ceil(s.Error))+1)
	nearby, err := at(s.Mid.Add(mp.Real(step)))
	return value.Reaching(nearby.Mid), err
}

// Periods returns a basis of the lattice of the given model. The first is real and positive. The second has a
// positive imaginary part, and its real part is 0 if E(R) has two components and half the first if it has one.
func Periods(ctx context.Context, e *ec.Curve, bits int) (basis [2]mp.Number, err error) {
	if err := e.OverQ(); err != nil {
		return basis, err
	}
	omega, imaginary, err := e.Pari().Periods(ctx, bits)
	if err != nil {
		return basis, err
	}
	tau := mp.Number{Re: big.NewFloat(float64(2-mordell.Components(e)) / 2), Im: imaginary}
	return [2]mp.Number{mp.Real(omega), tau.Scale(omega)}, nil
}

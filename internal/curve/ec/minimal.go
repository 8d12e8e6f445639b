package ec

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
)

// Minimal returns the isomorphism to the reduced minimal model. It factors only what c4 and c6
// share, and the denominators, and only after gcds have removed any large scale from those.
func (e *Curve) Minimal(ctx context.Context) (Isomorphism, error) {
	return e.minimal.Get(func() (Isomorphism, error) {
		if err := e.OverQ(); err != nil {
			return Isomorphism{}, err
		}
		f, first, err := e.unscaled(ctx)
		if err != nil {
			return Isomorphism{}, err
		}
		primes, err := f.scalablePrimes(ctx)
		if err != nil {
			return Isomorphism{}, err
		}
		u := f.largestScale(primes)
		if f == e && u.IsOne() && e.isReduced() {
			return e.identity(), nil
		}
		a := reducedModel(f.C4.Div(u.Pow(4)), f.C6.Div(u.Pow(6)))
		if nf.Poly(a[:]).Equal(e.Ainvs()) {
			return e.identity(), nil
		}
		to := model(nf.Q, a, e.Primes)
		to.minimal.Set(to.identity())
		m, ok := e.ScaledTo(to, first.Mul(u))
		if !ok || !nf.CommonDenominator(a[:]...).IsOne() {
			return m, fault.New(fault.Internal, "%.300s is not an integral model of %.300s", to, e)
		}
		return m, nil
	})
}

// isReduced reports whether a1 and a3 are 0 or 1, a2 is -1, 0 or 1, and the model is integral.
func (e *Curve) isReduced() bool {
	return (e.A1.IsZero() || e.A1.IsOne()) && (e.A3.IsZero() || e.A3.IsOne()) && e.A2.Bits() == 1 && e.A4.IsInt() && e.A6.IsInt()
}

func (e *Curve) identity() Isomorphism {
	zero := nf.Int(0)
	return Isomorphism{e, e, nf.Int(1), zero, zero, zero}
}

// scalablePrimes returns primes outside which the model is integral and minimal.
func (e *Curve) scalablePrimes(ctx context.Context) ([]*big.Int, error) {
	den, common := nf.CommonDenominator(e.Ainvs()...), e.C4.Numerator().GCD(e.C6.Numerator())
	switch {
	case !den.IsOne():
		return e.Primes.Support(ctx, arith.CoprimeBase(den.Big(), common.Big())...)
	case common.BitLen() <= 4: // it has no fourth power
		return nil, nil
	}
	powers, err := e.Primes.Factor(ctx, common.Big())
	return arith.Bases(powers), err
}

// largestScale returns the largest u, made of the primes, for which c4/u^4 and c6/u^6 belong to an integral model.
// By Kraus's theorem integers do, if the discriminant is an integer too, unless 3 divides c6 exactly twice, or
// neither of these holds: c6 is -1 modulo 4; 16 divides c4 and c6 is 0 or 8 modulo 32.
func (e *Curve) largestScale(primes []*big.Int) nf.Elem {
	u := nf.Int(1)
	for _, p := range primes {
		exponent := floorDiv(e.Disc.Valuation(p), 12)
		if !e.C4.IsZero() {
			exponent = min(exponent, floorDiv(e.C4.Valuation(p), 4))
		}
		if !e.C6.IsZero() {
			exponent = min(exponent, floorDiv(e.C6.Valuation(p), 6))
		}
		u = u.Mul(nf.Big(p).Pow(exponent))
	}
	if u.IsOne() && nf.CommonDenominator(e.Ainvs()...).IsOne() {
		return u
	}
	c4, c6 := e.C4.Div(u.Pow(4)).Numerator(), e.C6.Div(u.Pow(6)).Numerator()
	if r := c6.Residue(27); r == 9 || r == 18 {
		u = u.Over(3)
	}
	if r := c6.Residue(32); r%4 != 3 && (c4.Residue(16) != 0 || r != 0 && r != 8) {
		u = u.Over(2)
	}
	return u
}

func floorDiv(a, b int) int { return a/b + (a%b)>>63 }

// reducedModel returns the model with these invariants in which a1 and a3 are 0 or 1, and a2 is -1, 0 or 1.
// Its b2 lies between -4 and 5, and is -c6 modulo 12.
func reducedModel(c4, c6 nf.Elem) [5]nf.Elem {
	b2 := nf.Int(zz.Of(5).Sub(c6.Numerator()).Residue(12) - 5)
	b4 := b2.Square().Sub(c4).Over(24)
	b6 := b2.Mul(b4.Times(36).Sub(b2.Square())).Sub(c6).Over(216)
	a1, a3 := nf.Int(b2.Numerator().Residue(2)), nf.Int(b6.Numerator().Residue(2))
	return [5]nf.Elem{a1, b2.Sub(a1).Over(4), a3, b4.Sub(a1.Mul(a3)).Over(2), b6.Sub(a3).Over(4)}
}

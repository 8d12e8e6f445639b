package lift

import (
	"cmp"
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

// bySmallRadical presents M, for p > 3, by zeta plus the p-th root of a small integer of the real subfield of N.
// That is a unit at the primes that can divide a Selmer class, up to a few small p-th powers.
//
// Galois acts on the group of M/N by the inverse of the cyclotomic character, and so on the class of Kummer
// by its square. Complex conjugation therefore fixes that class, and x conj(x) is in the class of x^2.
func (f *Fibre) bySmallRadical(ctx context.Context) (*nf.Absolute, error) {
	p, n := int(f.H.P), f.N.Field()
	small, _, err := f.N.ReduceModPowers(ctx, f.Kummer, p, f.H.Primes)
	if err != nil {
		return nil, err
	}
	// Every power of the class gives the same field, so we take the one that comes out smallest.
	lambda, exponent := small, 0
	for k := 1; k < p; k++ {
		x, _, err := f.N.ReduceModPowers(ctx, small.Pow(k), p, f.H.Primes)
		if err != nil {
			return nil, err
		}
		if x = x.Mul(x.At(n.Gen().Inv())); k == 1 || x.Bits() < lambda.Bits() {
			lambda, exponent = x, 2*k%p
		}
	}
	c, ok, err := n.Root(ctx, lambda.Div(f.Kummer.Pow(exponent)), p)
	if !ok {
		return nil, cmp.Or(err, fault.New(fault.Internal, "the Kummer class is not real, for the %s", f.H.Isogeny))
	}
	return f.M.AbsoluteBy(ctx, f.resolvent.Pow(exponent).Mul(c).Add(n.Gen()))
}

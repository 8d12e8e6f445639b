package lift

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
)

// Lift is a class of H^1(F[p]) by its values A at S and B at T. Since a class is a homomorphism modulo
// p-th powers, sigma(B)/B = A/Rho^p for an element Rho of M; taking norms, Rho has norm A.
type Lift struct {
	*Fibre
	A      nf.Elem    // in K
	Rho, B nf.Elem    // in M
	Primes []*big.Int // the lift is unramified outside these and the primes at which A ramifies
	Memo   lazy.Memo
}

var liftSlot lazy.Slot[*Lift]

// Of lifts a class. If the obstruction does not vanish, the error is of kind Insoluble.
func Of(ctx context.Context, c cohom.Class) (*Lift, error) {
	return liftSlot.Get(c.Memo, func() (*Lift, error) {
		f, err := FibreOf(ctx, c.Group)
		if err != nil {
			return nil, err
		}
		rho, err := f.solve(ctx, c.Rep())
		if err != nil {
			return nil, err
		}
		return f.lift(ctx, c.Rep(), rho)
	})
}

// lift takes B to be the product of sigma^j(rho)^(m-j), with m = (p-1)/2 (van Beek, Lemma 2.5.12), and
// then removes its content.
//
// That spares us factoring B. Take a prime of N at which M and A are unramified. Since sigma(B)/B is A
// times a p-th power, the valuations of B at the primes above it agree modulo p. When B has content 1, the
// least of them is 0, so all are multiples of p and the lift is unramified there. Only if the content is
// not principal is an ideal of small norm left over, and its primes join the lift's.
func (f *Fibre) lift(ctx context.Context, a, rho nf.Elem) (*Lift, error) {
	p, h := int(f.H.P), f.H
	if !rho.In(f.M).Norm().Equal(f.Embed(a)) {
		return nil, fault.New(fault.Internal, "the lift of %s has the wrong norm, for the %s", a, h.Isogeny)
	}
	// Exponents are raised by m to avoid an inverse; this multiplies B by A^m, which is divided out.
	exponents := make([]int, p)
	for j := range exponents {
		exponents[j] = p - 1 - j
	}
	b := nf.PowerProduct(f.Orbit(rho), exponents).Div(f.Embed(a).Pow(p / 2))
	l := &Lift{Fibre: f, A: a, Rho: rho, B: b, Primes: h.Primes}
	small, err := l.removeContent(ctx)
	if err != nil {
		return nil, err
	}
	extra, err := h.Dual.Order.SupportOf(ctx, h.Curve().Primes, nf.Big(small))
	l.Primes = arith.Union(h.Primes, extra)
	return l, err
}

// removeContent makes the valuations of B's content multiples of p, but for an ideal of small norm,
// which it returns. The factor is projected to the dual group, so that the lift stays defined over Q.
func (l *Lift) removeContent(ctx context.Context) (*big.Int, error) {
	dual := l.H.Dual
	content, small, err := dual.Order.Content(ctx, seq.Map(l.B.Coeffs(), l.Descend)...)
	if err != nil {
		return nil, err
	}
	l.B = l.B.Mul(dual.Project(content.Inv()))
	return small, nil
}

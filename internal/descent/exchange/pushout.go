package exchange

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// A value approximates an element of K' ⊗ Q_v.
type value func(local.Balls) (local.Approximation, error)

// Pushout returns the class in K' ⊗ Q_v of the pushout function at a point of the covering. It is determined up to the
// local image of the dual.
func (t *Torsor) Pushout(ctx context.Context, place local.Place) (fp.Vector, error) {
	v := place.Prime
	powers, err := t.H.Dual.Powers(ctx, place)
	if err != nil {
		return nil, err
	} else if !arith.Contains(t.Primes, v) && !arith.Contains(t.H.Primes, v) {
		return make(fp.Vector, powers.Dim), nil
	}
	above, err := local.Above(ctx, t.l, v)
	if err != nil {
		return nil, err
	}
	var f value = func(b local.Balls) (local.Approximation, error) { return t.atSplitPlace(ctx, b) }
	if len(above) == 1 {
		if f, err = t.atPoint(ctx, above[0]); err != nil {
			return nil, err
		}
	}
	class, err := powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
		return f(local.Balls{Prime: v, Digits: 8 * digits})
	})
	return t.H.P.Scale(-1, class), err
}

// atSplitPlace serves where the class is trivial, and L has a place of degree 1. There the norm of g is the product
// of the sigma^j(Eta)^-j, times the class of a point of E, which pairs to 0 with the Selmer group.
func (t *Torsor) atSplitPlace(ctx context.Context, b local.Balls) (local.Approximation, error) {
	s, ok, err := local.FirstRoot(ctx, t.l.Field().Modulus(), b.Prime, b.Digits)
	if !ok {
		return s, cmp.Or(err, fault.New(fault.Internal, "the torsor of %s has no point at %s", t.class, b.Prime))
	}
	product, partial := b.Round(nf.Int(1)), b.Round(nf.Int(1))
	for _, conjugate := range t.etas[1:] {
		partial = b.Mul(partial, b.Eval(conjugate.In(t.m).Coeffs(), s))
		product = b.Mul(product, partial)
	}
	return product, nil
}

// atPoint serves where L has one place w. A point of F over Q_v that has the class is the image of a point Q
// over L_w with sigma(Q) = Q + R, which is a point of the covering.
func (t *Torsor) atPoint(ctx context.Context, w local.Place) (value, error) {
	p := int(t.H.P)
	at, err := t.H.At(ctx, local.At(w.Prime))
	if err != nil {
		return nil, err
	}
	points, err := at.Preimages(ctx, []selmer.Element{{t.class}}, 0)
	if err != nil {
		return nil, err
	}
	// The roots are conjugate, so they have one valuation.
	f := t.fibre(points[0].X)
	disc, ok, err := w.SimpleRoot(ctx, f, w.DiscAt(f[0].Valuation(w.Prime)*w.Ramification()/p), 0)
	if !ok {
		return nil, cmp.Or(err, fault.New(fault.Internal, "the covering of %s has no point at %s", t.class, w.Prime))
	}
	// The integers of L have at most this power of v in the denominators of their coefficients.
	lost := -slices.Min(seq.Map(t.l.Basis(), func(x nf.Elem) int { return x.Valuation(w.Prime) }))
	return func(b local.Balls) (local.Approximation, error) {
		x, err := w.Refine(ctx, f, disc, b.Digits+lost)
		if err != nil {
			return x, err
		}
		h := t.m.FromCoeffs(x.Value.In(t.l.Field()).Coeffs()...).Sub(t.H.Dual.S.X.Times(p))
		return t.normOfG(b, local.Approximation{Value: h, Digits: x.Digits - lost}), nil
	}, nil
}

// normOfG takes the value of h. The map Y(z) = sigma(z) h/Eta has order p, so it fixes g = z + Y(z) + Y^2(z) + ...
// Two such g differ by a factor in K', whose norm is a p-th power. Each precision has another z, in case g is 0.
func (t *Torsor) normOfG(b local.Balls, h local.Approximation) local.Approximation {
	p := int(t.H.P)
	loss := slices.Min(seq.Map(t.sigma, func(image nf.Elem) int { return image.Valuation(b.Prime) }))
	sigma := func(z local.Approximation) local.Approximation {
		return local.Approximation{Value: t.conjugate(z.Value), Digits: z.Digits + loss}
	}
	z := b.Round(t.m.Gen().Add(nf.Int(b.Digits)).Pow(p - 1))
	g, quotient := z, b.Mul(h, b.Round(t.inverse))
	for range p - 1 {
		g = b.Add(z, b.Mul(quotient, sigma(g)))
	}
	norm := g
	for range p - 1 {
		norm = b.Mul(g, sigma(norm))
	}
	return local.Approximation{Value: norm.Value.In(t.m).Coeffs()[0], Digits: norm.Digits}
}

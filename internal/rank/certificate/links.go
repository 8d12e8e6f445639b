package certificate

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/pari"
	"desc/internal/rank/checker"
)

// cubicOf returns the integral f with which the checker writes a curve as y^2 = f(x).
func cubicOf(e *ec.Curve) nf.Poly {
	return e.Cubic().Scale(nf.Big(nf.Denominator(e.Ainvs()...)).Square())
}

// modelOf returns the curve y^2 = x^3 + a2 x^2 + a4 x + a6, which is known to be smooth.
func modelOf(known *arith.Primes, a2, a4, a6 nf.Elem) *ec.Curve {
	e, _ := ec.New([5]nf.Elem{nf.Int(0), a2, nf.Int(0), a4, a6})
	e.Primes = known
	return e
}

// completed returns the integral model y^2 = x^3 + b2 x^2 + 8 b4 x + 16 b6 of an integral curve.
func completed(e *ec.Curve) *ec.Curve { return modelOf(e.Primes, e.B2, e.B4.Times(8), e.B6.Times(16)) }

// isomorphism returns one between two models of the same curve.
func isomorphism(ctx context.Context, from, to *ec.Curve) (ec.Isomorphism, error) {
	m, ok, err := from.IsomorphismTo(ctx, to)
	if !ok {
		return m, cmp.Or(err, fault.New(fault.Internal, "%s is no model of %s", to, from))
	}
	return m, nil
}

// abscissa returns the x of the image of a point under an isomorphism, as a polynomial in its x.
func abscissa(m ec.Isomorphism) nf.Poly {
	return nf.Poly{m.R.Neg(), nf.Int(1)}.Scale(m.U.Square().Inv())
}

// A hop is the map of x under an isogeny onto y^2 = to(x).
type hop struct{ numerator, denominator, to nf.Poly }

// linksOf returns the links from a curve to a model y^2 = x^3 + ... of a member of its class. There is one for each
// isogeny on the way, and the first and the last take in the changes of model.
func linksOf(ctx context.Context, e *ec.Curve, member ec.Member, model *ec.Curve) ([]checker.Link, error) {
	hops, start := []hop{{nf.Ints(0, 1), nf.Ints(1), nil}}, member.Curve
	if len(member.Path) > 0 {
		start = member.Path[0].Domain
		hops = seq.Map(member.Path, func(f *ec.Isogeny) hop {
			numerator, denominator := f.XMap()
			return hop{numerator, denominator, f.Codomain.Cubic()}
		})
	}
	enter, err := isomorphism(ctx, e, start)
	if err != nil {
		return nil, err
	}
	leave, err := isomorphism(ctx, member.Curve, model)
	if err != nil {
		return nil, err
	}
	first, last := &hops[0], &hops[len(hops)-1]
	first.numerator = first.numerator.Compose(abscissa(enter))
	first.denominator = first.denominator.Compose(abscissa(enter))
	last.numerator = last.numerator.Sub(last.denominator.Scale(leave.R)).Scale(leave.U.Square().Inv())
	last.to = nf.Poly{model.A6, model.A4, model.A2, nf.Int(1)}

	var links []checker.Link
	from := cubicOf(e)
	for _, h := range hops {
		scale := nf.Content(slices.Concat(h.numerator, h.denominator)...).Inv()
		n, d := h.numerator.Scale(scale), h.denominator.Scale(scale)
		// At infinity X is a constant times x, which gives the c in c^2 f X'^2 = g(X).
		c, _, err := nf.Q.Root(ctx, h.to[3].Mul(n[n.Degree()]).Div(d[d.Degree()].Mul(from[3])), 2)
		if err != nil {
			return nil, err
		}
		links = append(links, checker.Link{To: [4]checker.Int(leadingFirst(h.to, 3)), Scale: ratOf(c),
			Numerator: leadingFirst(n, n.Degree()), Denominator: leadingFirst(d, d.Degree())})
		from = h.to
	}
	return links, nil
}

// primalityOf returns the steps that prove the large primes of a certificate, each after the one that it rests on.
func primalityOf(ctx context.Context, w *checker.Certificate) (steps []checker.PrimeStep, err error) {
	for _, p := range arith.Union(seq.Map(primesOf(w), checker.Int.Big)) {
		if p.BitLen() > checker.MaxPrimeBits {
			return nil, fault.New(fault.Limit, "the checker takes primes of up to %d bits", checker.MaxPrimeBits)
		}
		chain, err := pari.PrimeSteps(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, s := range slices.Backward(chain) {
			steps = append(steps, checker.PrimeStep{N: checker.IntOf(s.N), Q: checker.IntOf(s.Q), A: checker.IntOf(s.A),
				Point: [2]checker.Int{checker.IntOf(s.X), checker.IntOf(s.Y)}})
		}
	}
	return steps, nil
}

// primesOf lists the primes of a certificate that may be large.
func primesOf(w *checker.Certificate) (primes []checker.Int) {
	switch {
	case w.TwoIsogeny != nil:
		primes = w.TwoIsogeny.Primes
	case w.ThreeIsogeny != nil:
		primes = w.ThreeIsogeny.Primes
	case w.FiveOrSeven != nil:
		primes = w.FiveOrSeven.Primes
	case w.CubicField != nil:
		ramified := seq.Map(w.CubicField.Ramified, func(r checker.Ramified) checker.Int { return r.Prime })
		primes = slices.Concat(w.CubicField.Base, ramified)
	}
	if w.Quartics != nil {
		primes = slices.Concat(primes, w.Quartics.Primes)
	}
	return primes
}

package quartic

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Obstructions returns the places at which the curve has no point, local.Real first.
//
// At an odd prime there is one unless g is a constant times a square modulo p, and then the sextic
// covariant vanishes modulo p. Only its content is factored, not the discriminant.
func (q *Quartic) Obstructions(ctx context.Context) ([]local.Place, error) {
	den := nf.Denominator(q.G...)
	_, g6 := withInvariants(q.G.Scale(nf.Big(den).Square())).covariants()
	primes, err := q.Map.Curve.Primes.Support(ctx, arith.Int(2), den, nf.Content(g6...).Num())
	if err != nil {
		return nil, err
	}
	var places []local.Place
	for _, v := range local.OfQ(primes) {
		if _, ok, err := q.LocalPoint(ctx, v, nf.Ints(1)); err != nil {
			return nil, err
		} else if !ok {
			places = append(places, v)
		}
	}
	return places, nil
}

// LocalPoint returns a rational x at which g is a nonzero square at the place v, and the nonzero
// polynomial avoid does not vanish. There is one exactly when the curve has a point there.
func (q *Quartic) LocalPoint(ctx context.Context, v local.Place, avoid nf.Poly) (nf.Elem, bool, error) {
	avoid = avoid.Mul(q.G)
	if v.IsReal() {
		return realPoint(ctx, q.G, avoid)
	}
	// A disc is the image of Z_v under a change. The search is by breadth, since it ends near a simple
	// root but not at it.
	prime, one := nf.Big(v.Prime), nf.Int(1)
	for discs := []change{scaling(one), {nf.Ints(1), nf.Monomial(prime, 1), one}}; len(discs) > 0; discs = discs[1:] {
		if err := context.Cause(ctx); err != nil {
			return one, false, err
		}
		disc := discs[0]
		good, doubtful, err := residueClasses(ctx, disc.quartic(q.G), v.Prime)
		if err != nil {
			return one, false, err
		}
		for t := good; t != nil; t = arith.Add(t, v.Prime) {
			if x, z := disc.x.Eval(nf.Big(t)), disc.z.Eval(nf.Big(t)); !z.IsZero() && !avoid.Eval(x.Div(z)).IsZero() {
				return x.Div(z), true, nil
			}
		}
		for _, r := range doubtful {
			discs = append(discs, disc.then(change{nf.Poly{nf.Big(r), prime}, nf.Ints(1), one}))
		}
	}
	return one, false, nil
}

// residueClasses returns a class modulo p on which h takes only nonzero squares; or failing that, the
// classes on which it may take some.
func residueClasses(ctx context.Context, h nf.Poly, p *big.Int) (good *big.Int, doubtful []*big.Int, err error) {
	if arith.Equals(p, 2) {
		switch {
		case h[0].IsZero() || nf.Content(h[1:]...).Valuation(p) < h[0].Valuation(p)+3:
			doubtful = []*big.Int{arith.Int(0), arith.Int(1)}
		case local.IsSquare(h[0], p):
			good = arith.Int(0)
		}
		return good, doubtful, nil
	}
	content := nf.Content(h...)
	primitive := h.Scale(content.Inv())
	residues := modulo(primitive, p)
	// Unless h is a constant times a square modulo p, about half of its values are squares.
	tries := p
	if p.Cmp(arith.Int(3)) > 0 && isConstantTimesSquare(residues, p) {
		tries = arith.Int(3)
	}
	for t := new(big.Int); content.Valuation(p)%2 == 0 && t.Cmp(tries) < 0; t = arith.Add(t, arith.Int(1)) {
		if y := primitive.Eval(nf.Big(t)); arith.Mod(y.Num(), p).Sign() != 0 && local.IsSquare(y.Mul(content), p) {
			return t, nil, nil
		}
	}
	if len(residues) > 1 {
		doubtful, err = pari.RootsMod(ctx, residues, p)
	}
	return nil, doubtful, err
}

// isConstantTimesSquare tests a nonzero polynomial of degree at most 4 modulo an odd prime.
func isConstantTimesSquare(residues []*big.Int, p *big.Int) bool {
	f := nf.Poly(nf.Each(residues, nf.Big))
	switch f.Degree() {
	case 2:
		return len(modulo(nf.Poly{f[1].Square().Sub(f[0].Mul(f[2]).Times(4))}, p)) == 0
	case 4:
		a, b := f[4], f[3]
		s := a.Mul(f[2]).Times(4).Sub(b.Square())
		return len(modulo(nf.Poly{a.Square().Mul(f[1]).Times(8).Sub(b.Mul(s)), a.Pow(3).Mul(f[0]).Times(64).Sub(s.Square())}, p)) == 0
	}
	return f.Degree() == 0
}

// realPoint looks beyond the roots of g. If g is negative there, it is positive between its first two
// roots, and bisection finds a short x in that interval.
func realPoint(ctx context.Context, g, avoid nf.Poly) (nf.Elem, bool, error) {
	bound := nf.Int(1)
	for _, c := range avoid.Monic() {
		bound = bound.Add(c.Times(c.Sign()))
	}
	bound = nf.Big(arith.Quo(bound.Num(), bound.Den()))
	for _, x := range []nf.Elem{bound, bound.Neg()} {
		if g.Eval(x).Sign() > 0 {
			return x, true, nil
		}
	}
	roots, err := g.RealRoots(ctx, 8)
	if len(roots) < 2 {
		return bound, false, err
	}
	inside := roots[0].Add(roots[1]).Over(2)
	for low, high := bound.Neg(), bound; ; {
		x := low.Add(high).Over(2)
		for avoid.Eval(x).IsZero() {
			x = low.Add(x).Over(2)
		}
		switch {
		case g.Eval(x).Sign() > 0:
			return x, true, nil
		case nf.Compare(x, inside) > 0:
			high = x
		default:
			low = x
		}
	}
}

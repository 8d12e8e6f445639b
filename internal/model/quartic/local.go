package quartic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// Obstructions returns the places at which the curve has no point, local.Real first.
//
// At an odd prime there is one unless g is a constant times a square modulo p, and then the sextic
// covariant vanishes modulo p. Only its content is factored, not the discriminant.
func (q *Quartic) Obstructions(ctx context.Context) ([]local.Place, error) {
	den := nf.Denominator(q.G...)
	_, g6 := withInvariants(q.G.Scale(nf.Big(den).Square())).Covariants()
	primes, err := q.Map.Curve.Primes.Support(ctx, arith.Int(2), den, nf.Content(g6...).Num())
	if err != nil {
		return nil, err
	}
	return seq.Filter(local.OfQ(primes), func(v local.Place) (bool, error) {
		_, soluble, err := q.LocalPoint(ctx, v)
		return !soluble, err
	})
}

// LocalPoint returns a rational x at which g is a nonzero square at the place v, and none of the
// nonzero polynomials to avoid vanishes. There is one exactly when the curve has a point there.
func (q *Quartic) LocalPoint(ctx context.Context, v local.Place, avoid ...nf.Poly) (nf.Elem, bool, error) {
	avoided := func(x nf.Elem) bool {
		return slices.ContainsFunc(avoid, func(f nf.Poly) bool { return f.Eval(x).IsZero() })
	}
	if v.IsReal() {
		return realPoint(ctx, q.G, avoided)
	}
	// The search is by breadth, since it ends near a simple root but not at it.
	p := v.Prime
	whole, content := chartOf(q.G)
	affine := disc{whole, arith.Mul(content.Num(), content.Den())}
	for discs := []disc{affine, disc{whole.swapped(), affine.factor}.within(p, new(big.Int))}; len(discs) > 0; discs = discs[1:] {
		if err := context.Cause(ctx); err != nil {
			return nf.Int(0), false, err
		}
		good, doubtful, err := discs[0].residueClasses(ctx, p)
		if err != nil {
			return nf.Int(0), false, err
		}
		for t := good; t != nil; t = arith.Add(t, p) {
			if x, ok := discs[0].abscissa(t); ok && !avoided(x) {
				return x, true, nil
			}
		}
		for _, r := range doubtful {
			discs = append(discs, discs[0].within(p, r))
		}
	}
	return nf.Int(0), false, nil
}

// A disc is the points (t : 1) of a chart with t in Z_p. There the quartic is factor * g(t, 1) times a square.
type disc struct {
	chart
	factor *big.Int
}

// within returns the part of the disc on which t is r modulo p.
func (d disc) within(p, r *big.Int) disc {
	next, k := d.zoomed(p, r)
	if k%2 == 1 {
		return disc{next, arith.Mul(d.factor, p)}
	}
	return disc{next, d.factor}
}

// residueClasses returns a class modulo p on which the quartic takes only nonzero squares; or failing that,
// the classes on which it may take some.
func (d disc) residueClasses(ctx context.Context, p *big.Int) (good *big.Int, doubtful []*big.Int, err error) {
	isSquare := func(n *big.Int) bool { return local.IsSquare(nf.Big(arith.Mul(n, d.factor)), p) }
	if arith.Equals(p, 2) {
		switch {
		case len(modulo(d.g[1:], arith.Int(8))) > 0: // g is not constant modulo 8
			doubtful = []*big.Int{arith.Int(0), arith.Int(1)}
		case isSquare(d.g[0]):
			good = arith.Int(0)
		}
		return good, doubtful, nil
	}
	residues := modulo(d.g[:], p)
	// Unless g is a constant times a square modulo p, about half of its values are squares.
	tries := p
	if valuation, _ := arith.Remove(d.factor, p); valuation%2 == 1 {
		tries = new(big.Int)
	} else if p.Cmp(arith.Int(3)) > 0 && isConstantTimesSquare(residues, p) {
		tries = arith.Int(3)
	}
	for t := new(big.Int); t.Cmp(tries) < 0; t = arith.Add(t, arith.Int(1)) {
		if y := arith.Mod(d.g.at(t), p); y.Sign() != 0 && isSquare(y) {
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
	vanish := func(values ...nf.Elem) bool { return len(modulo(seq.Map(values, nf.Elem.Num), p)) == 0 }
	f := nf.Poly(seq.Map(residues, nf.Big))
	switch f.Degree() {
	case 2:
		return vanish(f[1].Square().Sub(f[0].Mul(f[2]).Times(4)))
	case 4:
		a, b := f[4], f[3]
		s := a.Mul(f[2]).Times(4).Sub(b.Square())
		return vanish(a.Square().Mul(f[1]).Times(8).Sub(b.Mul(s)), a.Pow(3).Mul(f[0]).Times(64).Sub(s.Square()))
	}
	return f.Degree() == 0
}

// realPoint looks beyond the roots of g. If g is negative there, it is positive between its first two
// roots, and bisection finds a short x in that interval.
func realPoint(ctx context.Context, g nf.Poly, avoided func(nf.Elem) bool) (nf.Elem, bool, error) {
	bound := nf.Int(1)
	for _, c := range g.Monic() {
		bound = bound.Add(c.Times(c.Sign()))
	}
	bound = nf.Big(arith.Quo(bound.Num(), bound.Den()))
	for avoided(bound) || avoided(bound.Neg()) {
		bound = bound.Add(nf.Int(1))
	}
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
		for avoided(x) || g.Eval(x).IsZero() {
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

package quadrics

import (
	"cmp"
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// LocalPoint is a point of a pair with integer coefficients over a completion of Q.
//
// It is known by the x of its image on the quartic. For the class d of the pair, it is the u in the algebra
// for which u^2 is a scalar times r = (x - t)/d. In the notation of squareScalars, u satisfies its
// characteristic polynomial, so it is a multiple of (r^2 + s2 r + s4)/(s1^2 r + s1 s3).
type LocalPoint struct {
	Place local.Place

	pair  *Pair
	ratio nf.Elem // r
	frame matrix.Matrix
}

// LocalPoints returns a point at each place. If there is none, the error is of kind Insoluble. The points are
// chosen so that a given form is most unlikely to vanish at them.
func (p *Pair) LocalPoints(ctx context.Context, places []local.Place) ([]*LocalPoint, error) {
	c, err := p.localClasses(ctx, places)
	if err != nil {
		return nil, err
	}
	var points []*LocalPoint
	for _, v := range places {
		image, class, err := c.at(ctx, v)
		if err != nil {
			return nil, err
		}
		if image == nil {
			return nil, fault.New(fault.Insoluble, "the curve %.200s has no point over %s", p, v.Completion())
		}
		x, err := image.find(ctx, c.quartic.G, v, class)
		if err != nil {
			return nil, err
		}
		points = append(points, &LocalPoint{v, p, x.Sub(c.algebra.Gen()).Div(c.class), c.frame})
	}
	return points, nil
}

// find returns the x of a local point of y^2 = g whose class has the given coordinates, up to a scalar.
func (m *LocalImage) find(ctx context.Context, g nf.Poly, v local.Place, class fp.Vector) (found nf.Elem, err error) {
	scalars, done := fp.Field(2).Span(m.scalars), false
	try := func(xs []nf.Elem) (bool, error) {
		if len(xs) == 0 {
			return false, context.Cause(ctx)
		}
		logs, err := m.Logs(ctx, seq.Map(xs, m.at)...)
		for i, log := range logs {
			if fp.Field(2).AddTo(log, 1, class); scalars.Contains(log) {
				found, done = xs[i], true
				break
			}
		}
		return done, err
	}
	step := nf.Frac(1, 2)
	if _, err = try(m.Abscissae); !v.IsReal() {
		if step = nf.Big(v.Prime); !done && err == nil {
			err = walk(ctx, g, v.Prime, try)
		}
	}
	if !done {
		return found, cmp.Or(err, fault.New(fault.Internal, "no point of y^2 = %s over %s has the class %v", g.Format("x"), v.Completion(), class))
	}
	// A short x may belong to a rational point, where forms tend to vanish. Any x close to it has the same class.
	done = false
	for centre, shift := found, nf.Frac(1009, 1013); !done && err == nil; shift = shift.Mul(step) {
		x := centre.Add(shift)
		if y := g.Eval(x); !y.IsZero() && (v.IsReal() && y.Sign() > 0 || !v.IsReal() && local.IsSquare(y, v.Prime)) {
			_, err = try([]nf.Elem{x})
		}
	}
	return found, err
}

// maxDigits bounds the working precision of a local point. Only a fault can reach it.
const maxDigits = 1 << 14

// Near returns integers v and a number n of at least the given digits. At a prime p, a point agrees with v
// modulo p^n. At the real place, a point differs from v by at most 2^-n times the largest entry of v. Every
// precision may give a different one of the four points above x.
func (l *LocalPoint) Near(ctx context.Context, digits int) (zmat.Vector, int, error) {
	random, basis := arith.NewRandom(0), l.ratio.Field().Basis()
	for working := 2*digits + 32; working <= maxDigits; working *= 2 {
		// A multiplier keeps the symmetric functions of u clear of special values.
		w := matrix.Dot(basis, zmat.Build(4, func(int) nf.Elem { return nf.Int(1 + random.IntN(100)) }))
		if !w.IsUnit() {
			continue
		}
		candidates, err := l.squareRoots(ctx, l.ratio.Mul(w.Square()), working)
		if err != nil {
			return nil, 0, err
		}
		for _, u := range candidates {
			v, _ := zmat.Integral(l.frame.Apply(u.Div(w).Coeffs()))
			if v, n := l.certify(zmat.Quo(v, zmat.Content(v)), working); n >= digits {
				return v, n, nil
			}
		}
	}
	return nil, 0, fault.New(fault.Internal, "a point of %s over %s did not lift", l.pair, l.Place.Completion())
}

// squareRoots returns approximations to the u whose squares are scalar multiples of r.
func (l *LocalPoint) squareRoots(ctx context.Context, r nf.Elem, digits int) (roots []nf.Elem, err error) {
	e := r.CharPoly()
	norms, err := l.roots(ctx, nf.Poly{e[0].Neg(), nf.Int(0), nf.Int(1)}, digits)
	for _, s4 := range norms {
		s2, twiceS1S3, quartic := traceEquation(e, s4)
		squares, err := l.roots(ctx, quartic, digits)
		if err != nil {
			return nil, err
		}
		for _, square := range squares {
			if inverse, ok := r.Mul(square).Add(twiceS1S3.Eval(square).Over(2)).Inverse(); ok {
				if u := r.Mul(r.Add(s2.Eval(square))).Add(s4).Mul(inverse); !u.IsZero() {
					roots = append(roots, u)
				}
			}
		}
	}
	return roots, err
}

func (l *LocalPoint) roots(ctx context.Context, f nf.Poly, digits int) ([]nf.Elem, error) {
	if l.Place.IsReal() {
		return f.RealRoots(ctx, digits)
	}
	if f.GCD(f.Derivative()).Degree() > 0 {
		return nil, nil
	}
	roots, err := pari.PadicRoots(ctx, f.Vector(), l.Place.Prime, digits)
	return seq.Map(roots, nf.Rat), err
}

// certify shortens a primitive v, and returns the digits to which it is proved to be near a point.
//
// Let the values of the two forms at v be of size e, and the largest minor of their gradients of size m. At a
// prime, Hensel's lemma gives a point within e/m if e < m^2. Over R let h bound the coefficients and let v have
// size 1. The gradients are below 5h, so the inverse of the minor's matrix is below 10h/m, and they vary by at
// most 20h per unit. Kantorovich's theorem gives a point within 20he/m if 4000 h^3 e < m^2.
func (l *LocalPoint) certify(v zmat.Vector, working int) (zmat.Vector, int) {
	forms := l.pair.forms
	if l.Place.IsReal() {
		v = zmat.Shift(v, working-zmat.Bits(v))
	} else {
		v = zmat.Mod(v, zmat.Big(l.Place.Prime).Pow(working))
	}
	values := zmat.Vector{forms[0].at(v), forms[1].at(v)}
	a, b := zmat.Apply(forms[0].matrix(), v), zmat.Apply(forms[1].matrix(), v)
	minors := seq.Map(evenPermutations, func(c [4]int) zmat.Int { return a[c[0]].Mul(b[c[1]]).Sub(a[c[1]].Mul(b[c[0]])) })
	if zmat.IsZero(minors) {
		return v, 0
	}
	if l.Place.IsReal() { // logarithms to base 2, each rounded the safe way
		e, m, h := zmat.Bits(values)-2*(working-1), zmat.Bits(minors)-1-2*working, forms.bits()
		if 12+3*h+e >= 2*m {
			return v, 0
		}
		return v, m - e - h - 5
	}
	e, m := working, nf.Integer(zmat.Content(minors)).Valuation(l.Place.Prime)
	if !zmat.IsZero(values) {
		e = nf.Integer(zmat.Content(values)).Valuation(l.Place.Prime)
	}
	if e <= 2*m {
		return v, 0
	}
	return v, e - m
}

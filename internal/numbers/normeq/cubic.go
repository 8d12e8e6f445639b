package normeq

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Cubic is the binary form f[0]·X³ + f[1]·X²Y + f[2]·XY² + f[3]·Y³.
type Cubic [4]nf.Elem

// Change is the substitution of (m[0][0]·X + m[0][1]·Y, m[1][0]·X + m[1][1]·Y) for (X, Y).
type Change [2][2]nf.Elem

func shift(k nf.Elem) Change { return Change{{nf.Int(1), k}, {nf.Int(0), nf.Int(1)}} }

var inversion = Change{{nf.Int(0), nf.Int(-1)}, {nf.Int(1), nf.Int(0)}}

// apply returns m times the column (x, y).
func (m Change) apply(x, y nf.Elem) (u, v nf.Elem) {
	return m[0][0].Mul(x).Add(m[0][1].Mul(y)), m[1][0].Mul(x).Add(m[1][1].Mul(y))
}

func (m Change) mul(n Change) (product Change) {
	for j := range 2 {
		product[0][j], product[1][j] = m.apply(n[0][j], n[1][j])
	}
	return product
}

// Eval returns f(x, y).
func (f Cubic) Eval(x, y nf.Elem) nf.Elem {
	return f[0].Mul(x).Add(f[1].Mul(y)).Mul(x.Square()).Add(f[2].Mul(x).Add(f[3].Mul(y)).Mul(y.Square()))
}

// Substitute returns the form after the change.
func (f Cubic) Substitute(m Change) Cubic {
	x, y := nf.Poly{m[0][0], m[0][1]}, nf.Poly{m[1][0], m[1][1]}
	g := x.Scale(f[0]).Add(y.Scale(f[1])).Mul(x.Mul(x)).Add(x.Scale(f[2]).Add(y.Scale(f[3])).Mul(y.Mul(y)))
	return Cubic{g.Coeff(0), g.Coeff(1), g.Coeff(2), g.Coeff(3)}
}

// hessian returns the coefficients of the quadratic covariant.
func (f Cubic) hessian() (p, q, r nf.Elem) {
	a, b, c, d := f[0], f[1], f[2], f[3]
	return b.Square().Sub(a.Mul(c).Times(3)), b.Mul(c).Sub(a.Mul(d).Times(9)), c.Square().Sub(b.Mul(d).Times(3))
}

// Discriminant returns b²c² − 4ac³ − 4b³d − 27a²d² + 18abcd.
func (f Cubic) Discriminant() nf.Elem {
	p, q, r := f.hessian()
	return p.Mul(r).Times(4).Sub(q.Square()).Over(3)
}

// Reduce returns a reduced form f.Substitute(m), and m, which has determinant 1 and entries in the
// integers of k. That field holds the coefficients, and is Q, Q(i) or Q(ζ3).
//
// A form is reduced when a definite quadratic covariant is. Over Q that is the Hessian if the
// discriminant is positive, and the factor with complex roots if it is negative (van Beek,
// Definition 4.1.3). Over the other fields it is Julia's hermitian form (Definition 4.3.5).
func (f Cubic) Reduce(ctx context.Context, k *nf.Field) (Cubic, Change, error) {
	r, err := newEuclidean(ctx, k, &arith.Primes{Probable: true})
	if err != nil {
		return f, Change{}, err
	}
	for i, c := range f {
		var ok bool
		if f[i], ok = c.Lowest().Down(k); !ok {
			return f, Change{}, fault.New(fault.Value, "the coefficient %s is not in %s", c, k)
		}
	}
	if f.Discriminant().IsZero() {
		return f, Change{}, fault.New(fault.Value, "a cubic form with a repeated factor has no reduction")
	}
	m, err := r.reduceCubic(ctx, Cubic(seq.Map(f[:], r.in)))
	if err != nil {
		return f, m, err
	}
	m = Change{{r.out(m[0][0]), r.out(m[0][1])}, {r.out(m[1][0]), r.out(m[1][1])}}
	return f.Substitute(m), m, nil
}

func (r euclidean) reduceCubic(ctx context.Context, f Cubic) (Change, error) {
	f = Cubic(seq.Map(f[:], nf.Content(f[:]...).Inv().Mul))
	switch {
	case r.field != nf.Q:
		h, err := r.julia(ctx, f)
		if err != nil {
			return Change{}, err
		}
		return r.gauss(ctx, h)
	case f.Discriminant().Sign() > 0:
		p, q, s := f.hessian()
		return r.gauss(ctx, hermitian{p, q.Over(2), s})
	}
	return reduceComplexRoot(ctx, f)
}

// hermitian is the definite form p·|X|² + 2·Re(q·X̄·Y) + r·|Y|².
type hermitian struct{ p, q, r nf.Elem }

// gauss returns the change that reduces h.
func (r euclidean) gauss(ctx context.Context, h hermitian) (Change, error) {
	for m := shift(nf.Int(0)); ctx.Err() == nil; m = m.mul(inversion) {
		k := r.nearest(h.q.Div(h.p).Neg())
		q := h.q.Add(h.p.Mul(k))
		last := h.r.Add(conjugate(k).Mul(q)).Add(k.Mul(conjugate(h.q))).Lowest()
		if m = m.mul(shift(k)); nf.Compare(h.p, last) <= 0 {
			return m, nil
		}
		h = hermitian{last, conjugate(q).Neg(), h.p}
	}
	return Change{}, context.Cause(ctx)
}

// julia returns a close approximation to Σ |α_j − α_k|²·|X − α_i·Y|², over the roots of an integral f.
func (r euclidean) julia(ctx context.Context, f Cubic) (hermitian, error) {
	bits := 64 + 6*slices.Max(seq.Map(f[:], nf.Elem.Bits))
	unit := new(big.Int).Lsh(arith.Int(1), uint(bits))
	omega := r.field.Gen()
	re := omega.Trace().Over(2)
	im := nf.Big(new(big.Int).Sqrt(arith.Mul(arith.Mul(unit, unit), arith.Neg(r.disc)))).Div(nf.Big(unit).Times(2))
	roots, err := mp.Roots(ctx, seq.Map([]nf.Elem{f[3], f[2], f[1], f[0]}, func(c nf.Elem) mp.Number {
		uv := c.In(r.field).Coeffs()
		// The denominators are powers of 2, so nothing is rounded.
		return mp.Number{Re: new(big.Float).SetRat(uv[0].Add(uv[1].Mul(re)).Rat()), Im: new(big.Float).SetRat(uv[1].Mul(im).Rat())}
	}), bits)
	// The roots become points (x : y) with integer coordinates; a missing one is at infinity.
	points := slices.Repeat([][2]nf.Elem{{nf.Big(unit), nf.Int(0)}}, 3)
	for i, root := range roots {
		a, _ := root.Re.Rat(nil)
		b, _ := root.Im.Rat(nil)
		x := omega.Sub(re).Mul(nf.Rat(b).Div(im)).Add(nf.Rat(a))
		points[i] = [2]nf.Elem{r.nearest(x.Mul(nf.Big(unit))), nf.Big(unit)}
	}
	h := hermitian{nf.Int(0), nf.Int(0), nf.Int(0)}
	for i, point := range points {
		s, t, x, y := points[(i+1)%3], points[(i+2)%3], point[0], point[1]
		weight := absSquare(s[0].Mul(t[1]).Sub(s[1].Mul(t[0])))
		h = hermitian{h.p.Add(weight.Mul(y.Square())), h.q.Sub(weight.Mul(y).Mul(x)), h.r.Add(weight.Mul(absSquare(x)))}
	}
	return h, err
}

// reduceComplexRoot returns the change that takes the complex roots β of a real cubic to |β| ≥ 1 and
// |Re β| ≤ 1/2. Each condition is the sign of f at a rational point, so no root is computed.
func reduceComplexRoot(ctx context.Context, f Cubic) (Change, error) {
	for m := shift(nf.Int(0)); ctx.Err() == nil; m, f = m.mul(inversion), f.Substitute(inversion) {
		k := shift(leastWhere(ctx, func(k nf.Elem) bool {
			// Re β ≤ k + 1/2. If a = 0, then Re β = −c/2b.
			a, b, t := f[0], f[1], k.Times(2).Add(nf.Int(1))
			s := a.Mul(t).Add(b)
			return s.Mul(s.Mul(t).Add(f[2])).Sub(a.Mul(f[3])).Sign() >= 0
		}))
		m, f = m.mul(k), f.Substitute(k)
		if a, b, c, d := f[0], f[1], f[2], f[3]; d.Mul(d.Sub(b)).Add(a.Mul(c.Sub(a))).Sign() >= 0 {
			return m, context.Cause(ctx)
		}
	}
	return Change{}, context.Cause(ctx)
}

// leastWhere returns the integer at which a monotone condition becomes true.
func leastWhere(ctx context.Context, holds func(nf.Elem) bool) nf.Elem {
	reach := nf.Int(1)
	for (holds(reach.Neg()) || !holds(reach)) && ctx.Err() == nil {
		reach = reach.Times(2)
	}
	high := reach
	for step := reach; step.IsInt() && ctx.Err() == nil; step = step.Over(2) {
		if holds(high.Sub(step)) {
			high = high.Sub(step)
		}
	}
	return high
}

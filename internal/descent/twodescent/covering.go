package twodescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

var coveringSlot lazy.Slot[*quartic.Quartic]

// Covering returns the 2-covering of a class as a minimised, reduced quartic with its map to the curve.
// Every Selmer class has one. For a class that has none, the error is of kind Insoluble.
//
// The covering of a is x - t = a u^2/y^2 with u in L. The coefficient of t^2 is a conic in u; once that
// is parametrised, the coefficient of t is the quartic (Cremona, Fisher, O'Neil, Simon and Stoll, section 3).
func (c Class) Covering(ctx context.Context) (*quartic.Quartic, error) {
	return coveringSlot.Get(c.memo, func() (*quartic.Quartic, error) {
		small, err := c.H.reduced(ctx, c.Rep)
		if err != nil {
			return nil, err
		}
		u, err := small.parametrise(ctx)
		if err != nil {
			return nil, err
		}
		q, err := quartic.Covering(ctx, coefficient(u.Mul(u).Scale(small.Rep.Neg()), 1), c.H.Curve)
		if err != nil {
			return nil, err
		}
		if q, err = q.Small(ctx); err != nil {
			return nil, err
		}
		if _, ok, err := c.H.sqrt(ctx, c.Rep.Mul(c.H.markOf(q).class)); err != nil || ok {
			return q, err
		}
		return nil, fault.New(fault.Internal, "the covering %s of %s does not have the class of %s", q, c.H.Curve, c.Rep)
	})
}

// coefficient returns the coefficient of t^i in a polynomial over L.
func coefficient(f nf.Poly, i int) nf.Poly {
	return nf.Poly(nf.Each(f, func(a nf.Elem) nf.Elem { return nf.Poly(a.Coeffs()).Coeff(i) })).Add(nil)
}

// parametrise returns a quadratic over L whose values u are those for which a u^2 has no term in t^2. On a
// basis of the integers of L, the determinant of this conic has only bad primes and those of the norm of a.
func (c Class) parametrise(ctx context.Context) (nf.Poly, error) {
	var basis, entries []nf.Elem
	for _, k := range c.H.fields {
		basis = append(basis, nf.Each(k.Basis(), k.into)...)
	}
	for _, u := range basis {
		for _, v := range basis {
			entries = append(entries, nf.Poly(nf.Product(c.Rep, u, v).Coeffs()).Coeff(2))
		}
	}
	content, known := nf.Content(entries...), c.H.Curve.Primes
	gram := slices.Collect(slices.Chunk(nf.Each(entries, func(a nf.Elem) *big.Int { return a.Div(content).Num() }), 3))
	det, err := pari.Determinant(ctx, gram)
	if err != nil {
		return nil, err
	}
	conic := pari.Conic{Gram: gram}
	if conic.Primes, err = known.Support(ctx, det); err != nil {
		return nil, err
	}
	point, place, err := conic.Point(ctx)
	if err != nil {
		return nil, err
	}
	if point == nil {
		return nil, fault.New(fault.Insoluble, "the class of %.200s has no quartic: its conic has no point over %s", c.Rep, local.Numbered(place).Completion())
	}
	quadratics, err := conic.Parametrise(ctx, point)
	var u nf.Poly
	for i, q := range quadratics {
		u = u.Add(nf.PolyOf(q).Scale(basis[i]))
	}
	return u, err
}

// A mark is a 2-covering y^2 = g with a base point x on its line. If the covering maps to X/g, then the
// form X - t g over L is the class of the covering times the square of a quadratic.
type mark struct {
	*quartic.Quartic
	x     nf.Elem
	form  nf.Poly // X - t g
	class nf.Elem // its value at x, which is invertible, like that of g
}

func (h *Cohomology) markOf(q *quartic.Quartic) mark {
	m, ratio, n := mark{Quartic: q}, q.Map.X, q.G.Degree()
	m.form = ratio.Num.Scale(q.G[n].Div(ratio.Den[n])).Sub(q.G.Scale(h.L.Gen()))
	for x := 0; ; x++ {
		m.x = nf.Int(x)
		if m.class = m.form.Eval(m.x).In(h.L); m.class.IsUnit() && !q.G.Eval(m.x).IsZero() {
			return m
		}
	}
}

// Package fieldquartic is the arithmetic of the curves y^2 = g(x, z) of genus one over a number field K: their
// local points, their small models, and the search for their points. Package quartic does the same over Q, where
// every ideal is principal and there is one real place, and holds the algebra that the two share.
package fieldquartic

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/quartic"
)

// Quartic is a quartic over the base field of the curve that it maps to. It satisfies model.Arithmetic.
type Quartic struct {
	model.OverField
	Equation *quartic.Quartic // with its map; its own methods for arithmetic are for Q
	Order    *nf.Order        // the integers of K
}

// Of returns a quartic with its map as one over the field of the curve that it covers.
func Of(ctx context.Context, q *quartic.Quartic) (*Quartic, error) {
	o, err := q.Map.Curve.Integers(ctx)
	return over(q, o), err
}

func over(q *quartic.Quartic, o *nf.Order) *Quartic {
	return &Quartic{model.OverField{Equations: q, Curve: q.Map.Curve}, q, o}
}

// New returns y^2 = g(x) over k, as a 2-covering of a small model of its Jacobian.
func New(ctx context.Context, k *nf.Field, g nf.Poly, primes *arith.Primes) (*Quartic, error) {
	q, err := quartic.New(g, primes)
	if err != nil {
		return nil, err
	}
	m, err := q.Map.Curve.BaseChange(k).NearMinimal(ctx)
	if err != nil {
		return nil, err
	}
	back, _ := m.To.ScaledTo(m.From, m.U.Inv())
	q.Map = q.Map.Back(back)
	return Of(ctx, q)
}

// Covering returns y^2 = g as the 2-covering of onto.From for which x = abscissa/g on onto.To, and checks it. Over a field
// with more roots of unity than ±1, the invariants alone may leave a choice between maps of different classes.
func Covering(ctx context.Context, g, abscissa nf.Poly, onto ec.Isomorphism) (*Quartic, error) {
	e := onto.To
	q, err := quartic.New(g, e.Primes)
	if err != nil {
		return nil, err
	}
	// The Jacobian's x is u^-2 (x + b2/12).
	shifted, theirs := abscissa.Add(g.Scale(e.B2.Over(12))), q.Map.X.Num
	n := theirs.Degree()
	square := shifted.Coeff(n).Div(theirs[n])
	u, ok, err := e.Field().Root(ctx, square, 2)
	if err != nil {
		return nil, err
	}
	if ok && shifted.Equal(theirs.Scale(square)) {
		if m, ok := e.ScaledTo(q.Map.Curve, u); ok {
			q.Map = q.Map.Back(m).Back(onto)
			return Of(ctx, q)
		}
	}
	return nil, fault.New(fault.Internal, "%s is not a covering of %s", q, e)
}

// Weierstrass returns the curve itself, as (2y + a1 x + a3)^2 = g(x) for a cubic g.
func Weierstrass(ctx context.Context, e *ec.Curve) (*Quartic, error) {
	return Of(ctx, quartic.OfCurve(e))
}

// Image maps a point to that curve.
func (q *Quartic) Image(_ context.Context, p model.Point) (ec.Point, error) {
	image := q.Equation.Map.Apply(quartic.Point{X: p[0], Y: p[1], Z: p[2]}).Map(nf.Elem.Lowest)
	if !q.Curve.Contains(image) {
		return image, fault.New(fault.Internal, "the image of the point %v of %s is not on %s", p, q, q.Curve)
	}
	return image, nil
}

func (q *Quartic) substituted(x, z nf.Poly, scale nf.Elem) *Quartic {
	return over(q.Equation.Changed(quartic.Change{X: x, Z: z, Scale: scale}), q.Order)
}

// scaled returns the curve with g multiplied by w^2.
func (q *Quartic) scaled(w nf.Elem) *Quartic {
	if w.IsOne() {
		return q
	}
	return q.substituted(nf.Ints(0, 1), nf.Ints(1), w.Inv())
}

// integral returns the curve scaled by an integer so that its coefficients are integers of K.
func (q *Quartic) integral(ctx context.Context) (*Quartic, error) {
	den, err := q.Order.Denominator(ctx, q.Equation.G...)
	if err != nil {
		return nil, err
	}
	return q.scaled(nf.Big(den)), nil
}

// reversed returns g(z, x) for a form of degree 4.
func reversed(g nf.Poly) nf.Poly { return seq.Map([]int{4, 3, 2, 1, 0}, g.Coeff) }

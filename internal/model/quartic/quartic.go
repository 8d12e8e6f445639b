// Package quartic is the curves y^2 = g(x, z) of genus one over Q, for a binary quartic g, as coverings
// of elliptic curves.
package quartic

import (
	"cmp"
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
)

// Quartic is the smooth curve y^2 = a x^4 + b x^3 z + c x^2 z^2 + d x z^3 + e z^4, with a map to an
// elliptic curve.
type Quartic struct {
	G                nf.Poly // g(x, 1), of degree 3 or 4
	I, J             nf.Elem // 12ae - 3bd + c^2 and 72ace + 9bcd - 27ad^2 - 27b^2 e - 2c^3
	Map              Map
	model.Invariants // 16 I and 32 J
}

// New returns y^2 = g(x) as a 2-covering of y^2 = x^3 - 27 I x - 27 J. The primes help to factor its invariants.
func New(g nf.Poly, primes *arith.Primes) (*Quartic, error) {
	q, err := smooth(g)
	if err != nil {
		return nil, err
	}
	q.Map.Curve, _ = ec.New([5]nf.Elem{nf.Int(0), nf.Int(0), nf.Int(0), q.I.Times(-27), q.J.Times(-27)})
	q.Map.Curve.Primes = primes
	// The covariants satisfy 27 g6^2 = g4^3 - 48 I g^2 g4 - 64 J g^3.
	g4, g6 := q.Covariants()
	q.Map.X = Ratio{g4.Scale(nf.Frac(3, 4)), g, 4}
	q.Map.Y = Ratio{g6.Scale(nf.Frac(27, 4)), g.Mul(g), 8}
	return q, nil
}

// smooth returns the curve without a map, after checking that it has genus one.
func smooth(g nf.Poly) (*Quartic, error) {
	if g.Degree() != 3 && g.Degree() != 4 {
		return nil, fault.New(fault.Value, "y^2 = %s does not have genus one: the degree must be 3 or 4", g.Format("x"))
	}
	q := withInvariants(g)
	if q.Disc().IsZero() {
		return nil, fault.New(fault.Value, "%s is %w: the polynomial has a repeated root", q, fault.ErrSingular)
	}
	return q, nil
}

func withInvariants(g nf.Poly) *Quartic {
	a, b, c, d, e := g.Coeff(4), g[3], g[2], g[1], g[0]
	ae, bd := a.Mul(e), b.Mul(d)
	q := &Quartic{G: g, I: nf.Sum(ae.Times(12), bd.Times(-3), c.Square()),
		J: c.Mul(nf.Sum(ae.Times(72), bd.Times(9), c.Square().Times(-2))).Sub(a.Mul(d.Square()).Add(e.Mul(b.Square())).Times(27))}
	q.C4, q.C6 = q.I.Times(16), q.J.Times(32)
	return q
}

// hessian returns the covariant of degree 4.
func (q *Quartic) hessian() nf.Poly {
	slope := q.G.Derivative()
	return slope.Mul(slope).Scale(nf.Int(3)).Sub(q.G.Mul(slope.Derivative()).Scale(nf.Int(4)))
}

// Covariants returns the Hessian and the covariant of degree 6.
func (q *Quartic) Covariants() (g4, g6 nf.Poly) {
	g4 = q.hessian()
	return g4, q.G.Mul(g4.Derivative()).Sub(q.G.Derivative().Mul(g4)).Scale(nf.Frac(1, 3))
}

// OfTwoIsogeny returns y^2 = d x^4 + a x^2 z^2 + (b/d) z^4 as a covering of the curve v^2 = u(u^2 + au + b),
// by u = d x^2/z^2 and v = d xy/z^3.
func OfTwoIsogeny(e *ec.Curve, d nf.Elem) *Quartic {
	zero := nf.Int(0)
	q := withInvariants(nf.Poly{e.A4.Div(d), zero, e.A2, zero, d})
	q.Map = Map{e, Ratio{nf.Monomial(d, 2), nf.Ints(1), 2}, Ratio{nf.Monomial(d.Times(2), 1), nf.Ints(1), 3}}
	return q
}

// OfCurve returns an elliptic curve as the quartic y^2 = Cubic(x), with the identity for its map.
func OfCurve(e *ec.Curve) *Quartic {
	q, one := withInvariants(e.Cubic()), nf.Ints(1)
	q.Map = Map{e, Ratio{nf.Ints(0, 1), one, 1}, Ratio{one, one, 2}}
	return q
}

// Covering returns y^2 = g(x) as a 2-covering of e, which the caller knows to be its Jacobian.
func Covering(ctx context.Context, g nf.Poly, e *ec.Curve) (*Quartic, error) {
	q, err := New(g, e.Primes)
	if err != nil {
		return nil, err
	}
	return q.Over(ctx, e)
}

// Over returns q as a covering of e, which is another model of the curve that it covers.
func (q *Quartic) Over(ctx context.Context, e *ec.Curve) (*Quartic, error) {
	m, ok, err := e.IsomorphismTo(ctx, q.Map.Curve)
	if err != nil || !ok {
		return nil, cmp.Or(err, model.CheckJacobian(ctx, q, e))
	}
	return &Quartic{q.G, q.I, q.J, q.Map.Back(m), q.Invariants}, nil
}

// Coeffs returns a, b, c, d, e.
func (q *Quartic) Coeffs() []nf.Elem { return seq.Map([]int{4, 3, 2, 1, 0}, q.G.Coeff) }

// String writes the affine equation.
func (q *Quartic) String() string { return "y^2 = " + q.G.Format("x") }

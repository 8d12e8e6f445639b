// Package integral finds all the integral points of an elliptic curve over Q, and solves Thue equations.
//
// Write an integral point as P = n_1 P_1 + ... + n_r P_r + torsion. If its height h(P) is large, so is its x,
// so P is very near O on the real curve, and a combination L of the elliptic logarithms of the P_i is very
// near 0 (form.go). David's theorem says how near L can be, which bounds h(P) by a huge number (david.go).
// Lattice reduction brings that bound down to a few dozen (reduce.go), and the rest is a search (search.go).
package integral

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// Equation is an elliptic curve in the user's coordinates x and y. The point (Scale*x, Scale*y) lies on Curve.
type Equation struct {
	Curve *ec.Curve
	Scale nf.Elem
}

// OfCurve returns the equation of a Weierstrass model.
func OfCurve(e *ec.Curve) Equation { return Equation{e, nf.Int(1)} }

// Points returns the points with integer x and y in the group that the torsion and some independent points
// of the curve generate. They are in the user's coordinates, in order of x and then y.
func (q Equation) Points(ctx context.Context, basis []ec.Point) ([]ec.Point, error) {
	model := q.integralModel()
	basis, err := mordell.Reduce(ctx, model.To, nf.Each(basis, model.Apply))
	if err != nil {
		return nil, err
	}
	found, err := withIntegralX(ctx, model.To, basis)
	if err != nil {
		return nil, err
	}
	var points []ec.Point
	for _, p := range found {
		if p = model.Back(p); !q.Curve.Contains(p) {
			return nil, fault.New(fault.Internal, "the integral point %s is not on %s", p, q.Curve)
		}
		if p = p.Map(q.Scale.Inv().Mul); isInteger(p.X) && isInteger(p.Y) {
			points = append(points, p)
		}
	}
	slices.SortFunc(points, func(p, q ec.Point) int {
		if order := p.X.Sub(q.X).Sign(); order != 0 {
			return order
		}
		return p.Y.Sub(q.Y).Sign()
	})
	return slices.CompactFunc(points, ec.Point.Equal), nil
}

func isInteger(a nf.Elem) bool { return a.Rat().IsInt() }

// integralModel returns a model with integer coefficients on which each of the user's integral points has
// an integer x. Its cubic has roots near 0, as their size enters the bounds.
func (q Equation) integralModel() ec.Isomorphism {
	e, zero := q.Curve, nf.Int(0)
	scaled, weights := append(e.Ainvs(), q.Scale), []int{1, 2, 3, 4, 6, 2}
	u := nf.Int(1)
	for _, b := range arith.CoprimeBase(append(nf.Each(scaled, nf.Elem.Den), arith.Int(2), arith.Int(3), arith.Int(5))...) {
		exponent := 0
		for i, a := range scaled {
			v, _ := arith.Remove(a.Den(), b)
			exponent = max(exponent, (v+weights[i]-1)/weights[i])
		}
		u = u.Mul(nf.Big(b).Pow(exponent))
	}
	shift := nf.Big(arith.Quo(e.B2.Mul(u.Square()).Num(), arith.Int(-12)))
	return e.Change(u.Inv(), shift.Div(u.Square()), zero, zero)
}

// withIntegralX returns the points of an integral model whose x is an integer, some of them more than once.
func withIntegralX(ctx context.Context, e *ec.Curve, basis []ec.Point) ([]ec.Point, error) {
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	points := slices.DeleteFunc(slices.Clone(torsion.Points), func(p ec.Point) bool { return p.IsZero() || !isInteger(p.X) })
	if len(basis) == 0 {
		return points, nil
	}
	l, err := newLinearForm(ctx, e, basis, torsion)
	if err != nil {
		return nil, err
	}
	logHeight, err := l.davidBound(ctx)
	if err != nil {
		return nil, err
	}
	height, err := l.reduceBound(ctx, logHeight)
	if err != nil {
		return nil, err
	}
	others, err := l.search(ctx, max(height, l.smallHeight()))
	return append(points, others...), err
}

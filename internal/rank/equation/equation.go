// Package equation answers for a plane equation that is not in Weierstrass form. If it has genus one, the
// rank is that of its Jacobian, and points are carried back to the equation. A conic is solved outright.
package equation

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/conic"
	"desc/internal/numbers/local"
	"desc/internal/rank"
)

// Verdict says whether the smooth projective curve of an equation has a rational point.
type Verdict int

// The verdicts.
const (
	Undecided  Verdict = iota
	Soluble            // a point is in hand
	Obstructed         // there is none over some completion
	InSha              // there is one over every completion, but no point of the Jacobian comes from one over Q
)

// Report is what is known of an equation C.
type Report struct {
	Model   *curvetext.Model
	Rank    *rank.Result // of the Jacobian; nil for a conic
	Verdict Verdict
	// Points are pairs, or triples if the equation is projective or the point is at infinity. With genus one
	// they are a first point, and then its sums with the points of Rank and with the torsion.
	Points          [][]nf.Elem
	Complete        bool // whether there are no other points
	Obstructions    []local.Place
	Parametrisation []poly.Poly // of a conic that has a point

	searched bool // whether points found on C were given to the strategy
}

// Solve takes a curve that has a Model, points on its equation, and primes that may divide its invariants.
// If ctx ends, it returns the cause, and with it the report so far if there is one.
func Solve(ctx context.Context, c curvetext.Curve, known []curvetext.Point, trusted []*big.Int, opts rank.Options) (*Report, error) {
	r, f, primes := &Report{Model: c.Model}, c.Model.Equation, new(arith.Primes)
	for _, p := range trusted {
		primes.Trust(p)
	}
	var ch chart
	var err error
	switch {
	case c.Model.Scale != nil:
		return r.scaled(ctx, c, known, primes, opts)
	case c.Field != nil:
		return nil, fault.New(fault.Unsupported, "over a number field, the equation must have the terms of a Weierstrass equation")
	case f.Degree() < 2:
		return nil, fault.New(fault.Value, "%.200s is a line", c.Model.Text)
	case f.Degree() == 2:
		return r.conic(ctx, known, primes)
	case f.Degree() == 3:
		ch, err = planeCubic(f, primes)
	default:
		ch, err = doubleCover(f, primes)
	}
	if err != nil {
		return nil, err
	}
	return r.genusOne(ctx, ch, known, opts)
}

func (r *Report) notOn(i int, p curvetext.Point) error {
	return fault.New(fault.Value, "point %d, %.200s, is not on %.200s", i+1, p, r.Model.Text)
}

// add lists a point (x : y : z), in which y has the given weight, as the user would write it.
func (r *Report) add(p []nf.Elem, weight int) {
	if !r.Model.Projective && !p[2].IsZero() {
		p = []nf.Elem{p[0].Div(p[2]).Lowest(), p[1].Div(p[2].Pow(weight)).Lowest()}
	}
	if !slices.ContainsFunc(r.Points, func(q []nf.Elem) bool { return slices.EqualFunc(p, q, nf.Elem.Equal) }) {
		r.Points = append(r.Points, p)
	}
}

func (r *Report) conic(ctx context.Context, known []curvetext.Point, primes *arith.Primes) (*Report, error) {
	c, err := conic.Solve(ctx, r.Model.Equation.Homogenise("z"), primes)
	if err != nil {
		return nil, err
	}
	for i, p := range known {
		if c.CheckPoint([]nf.Elem{p.X, p.Y, p.Z}) != nil {
			return nil, r.notOn(i, p)
		}
	}
	if r.Verdict, r.Obstructions, r.Parametrisation = Obstructed, c.Obstructions, c.Parametrisation; c.Point == nil {
		return r, nil
	}
	// At most two values of t give a point at infinity, which does not solve an affine equation.
	point := c.Point
	for t := 0; point[2].IsZero() && !r.Model.Projective; t++ {
		point = nf.Each(c.Parametrisation, func(f poly.Poly) nf.Elem { return f.Eval(conic.Parameters, []nf.Elem{nf.Int(1), nf.Int(t)}) })
	}
	r.Verdict = Soluble
	r.add(point, 1)
	return r, nil
}

// scaled answers for an equation whose point (x, y) is the point (dx, dy) of a Weierstrass equation.
func (r *Report) scaled(ctx context.Context, c curvetext.Curve, known []curvetext.Point, primes *arith.Primes, opts rank.Options) (*Report, error) {
	e, err := ec.FromText(ctx, c)
	if err != nil {
		return nil, err
	}
	for _, p := range primes.Known() {
		e.Primes.Trust(p)
	}
	d := *c.Model.Scale
	for i, p := range known {
		points, err := e.PointsFromText([]curvetext.Point{{X: p.X.Mul(d), Y: p.Y.Mul(d), Z: p.Z}})
		if err != nil {
			return nil, r.notOn(i, p)
		}
		opts.Points = append(opts.Points, points...)
	}
	if r.Rank, err = rank.Of(ctx, e, opts); r.Rank == nil {
		return nil, err
	}
	points, failure := r.generators(ctx)
	r.Verdict = Soluble
	for _, p := range points {
		if p.IsZero() {
			r.add([]nf.Elem{nf.Int(0), nf.Int(1), nf.Int(0)}, 1)
		} else {
			r.add(model.Normalise([]nf.Elem{p.X, p.Y, d}), 1)
		}
	}
	return r, cmp.Or(err, failure)
}

// generators returns O, the independent points of the Jacobian, and then the other torsion points.
func (r *Report) generators(ctx context.Context) ([]ec.Point, error) {
	points := append([]ec.Point{{}}, r.Rank.Points...)
	torsion, err := r.Rank.Curve.Torsion(ctx)
	if err != nil {
		return points, err
	}
	r.Complete = r.Rank.Upper == 0
	return append(points, torsion.Points[1:]...), nil
}

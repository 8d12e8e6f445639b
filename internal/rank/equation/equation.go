// Package equation answers for equations that are not in Weierstrass form. If their curve has genus one, the
// rank is that of its Jacobian, and points are carried back to the equations. A conic is solved outright.
package equation

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/conic"
	"desc/internal/model/plane"
	"desc/internal/rank"
)

// Report is what is known of an equation C. For a conic, Rank is nil.
type Report struct {
	Model *curvetext.Model
	Study
	// Points have the coordinates of Model.Variables, and a further 0 if they are at infinity on an affine equation.
	// With genus one they are a first point, its sums with the points of Rank and with the torsion, and then the
	// singular points.
	Points          [][]nf.Elem
	Complete        bool        // whether there are no other points
	Parametrisation []poly.Poly // of a conic that has a point
	// Formulas are the x and y of the Jacobian in the variables of C, if C has a point. Inverse has the variables
	// of C in x and y.
	Formulas, Inverse []poly.Ratio
}

// Solve takes a curve that has a Model, points on its equation, and primes that may divide its invariants.
// If ctx ends, it returns the cause, and with it the report so far if there is one.
func Solve(ctx context.Context, c curvetext.Curve, known [][]nf.Elem, trusted []*big.Int,
	opts rank.Options) (*Report, error) {
	r, f, primes := &Report{Model: c.Model}, c.Model.Equation, new(arith.Primes)
	for _, p := range trusted {
		primes.Trust(p)
	}
	for i, p := range known {
		if extra := len(p) - r.dimension(); extra != 0 && extra != 1 {
			return nil, r.notOn(i, p)
		}
	}
	switch {
	case c.Model.Scale != nil:
		return r.scaled(ctx, c, known, primes, opts)
	case c.Field != nil:
		return nil, fault.New(fault.Unsupported, "over a number field, the equation must have the terms of a Weierstrass equation")
	case f.Degree() == 1:
		return nil, plane.Refusal(ctx, f, c.Model.Text)
	case f.Degree() == 2 && !c.Model.Weighted:
		return r.conic(ctx, known, primes)
	}
	return r.genusOne(ctx, known, primes, opts)
}

// IsSoluble reports whether the equation has a rational point, and whether that is known.
func (r *Report) IsSoluble() (soluble, known bool) {
	if len(r.Points) == 0 && r.Complete && len(r.Model.Denominators) > 0 {
		return false, true
	}
	soluble = r.Verdict == Soluble || len(r.Points) > 0
	return soluble, soluble || r.Verdict != Undecided
}

// dimension returns the number of affine coordinates.
func (r *Report) dimension() int { return len(r.Model.Forms) + 1 }

func (r *Report) notOn(i int, p []nf.Elem) error {
	if len(p) == r.dimension()+1 && !r.Model.Projective && p[len(p)-1].IsOne() {
		p = p[:len(p)-1]
	}
	return fault.New(fault.Value, "point %d, %.200s, is not on %.200s", i+1, r.tuple(seq.Map(p, nf.Elem.String)),
		r.Model.Text)
}

// reordered takes items that go with some variables, and perhaps one more, to another order of the variables.
func reordered[T any](items []T, from, to []string) []T {
	moved := slices.Clone(items)
	for i, name := range to {
		moved[i] = items[slices.Index(from, name)]
	}
	return moved
}

// given returns a point that the user wrote with a homogenising coordinate, and in the order of Model.Vars.
func (r *Report) given(p []nf.Elem) []nf.Elem {
	if len(p) == r.dimension() {
		p = append(slices.Clip(p), nf.Int(1))
	}
	return reordered(p, r.Model.Variables(), r.Model.Vars)
}

// written takes coordinates from the order of Model.Vars to that of the variables.
func (r *Report) written(p []nf.Elem) []nf.Elem {
	return reordered(p, r.Model.Vars, r.Model.Variables())
}

// add is the inverse of given, and lists the point. Its second coordinate has the given weight. A point at which
// a denominator vanishes is left out.
func (r *Report) add(p []nf.Elem, weight int) {
	last := len(p) - 1
	if z := p[last]; !r.Model.Projective && !z.IsZero() {
		p = seq.Map(p[:last], func(a nf.Elem) nf.Elem { return a.Div(z).Lowest() })
		p[1] = p[1].Div(z.Pow(weight - 1)).Lowest()
	}
	p = r.written(p)
	if len(r.Model.Denominators) > 0 && (len(p) > len(r.Model.Vars) || !r.Model.IsSolution(p)) {
		return
	}
	if !slices.ContainsFunc(r.Points, func(q []nf.Elem) bool { return slices.EqualFunc(p, q, nf.Elem.Equal) }) {
		r.Points = append(r.Points, p)
	}
}

func (r *Report) conic(ctx context.Context, known [][]nf.Elem, primes *arith.Primes) (*Report, error) {
	c, err := conic.Solve(ctx, r.Model.Equation.Homogenise("z"), primes)
	if err != nil {
		return nil, err
	}
	for i, p := range known {
		if c.CheckPoint(r.given(p)) != nil {
			return nil, r.notOn(i, p)
		}
	}
	if r.Verdict, r.Obstructions = Obstructed, c.Obstructions; c.Point == nil {
		return r, nil
	}
	r.Verdict, r.Parametrisation = Soluble, reordered(c.Parametrisation, r.Model.Vars, r.Model.Variables())
	// Finitely many values of t give a point at infinity, which does not solve an affine equation, or a pole.
	point := c.Point
	for t := 0; len(r.Points) == 0; t++ {
		if r.Model.Projective || !point[2].IsZero() {
			r.add(point, 1)
		}
		at := []nf.Elem{nf.Int(1), nf.Int(t)}
		point = seq.Map(c.Parametrisation, func(f poly.Poly) nf.Elem { return f.Eval(conic.Parameters, at) })
	}
	return r, nil
}

// scaled answers for an equation whose point (x, y) is the point (dx, dy) of a Weierstrass equation.
func (r *Report) scaled(ctx context.Context, c curvetext.Curve, known [][]nf.Elem, primes *arith.Primes,
	opts rank.Options) (*Report, error) {
	e, err := ec.FromText(ctx, c)
	if err != nil {
		return nil, WithGenus(err)
	}
	for _, p := range primes.Known() {
		e.Primes.Trust(p)
	}
	d := *c.Model.Scale
	for i, written := range known {
		p := r.given(written)
		points, err := e.PointsFromText([]curvetext.Point{{X: p[0].Mul(d), Y: p[1].Mul(d), Z: p[2]}})
		if err != nil {
			return nil, r.notOn(i, written)
		}
		opts.Points = append(opts.Points, points...)
	}
	if r.Rank, err = rank.Of(ctx, e, opts); r.Rank == nil {
		return nil, err
	}
	r.Verdict = Soluble
	r.scaledFormulas(d)
	return r, cmp.Or(err, r.list(ctx, func(p ec.Point) error {
		if p.IsZero() {
			r.add([]nf.Elem{nf.Int(0), nf.Int(1), nf.Int(0)}, 1)
		} else {
			r.add(model.Normalise([]nf.Elem{p.X, p.Y, d}), 1)
		}
		return nil
	}))
}

// WithGenus adds the genus to the refusal of a singular Weierstrass equation.
func WithGenus(err error) error {
	if errors.Is(err, fault.ErrSingular) {
		return fmt.Errorf("%w, and it has genus 0", err)
	}
	return err
}

func (r *Report) genusOne(ctx context.Context, known [][]nf.Elem, primes *arith.Primes,
	opts rank.Options) (*Report, error) {
	ch, m, err := newChart(ctx, r.Model, primes)
	if err != nil {
		return nil, err
	}
	var extra [][]nf.Elem
	if cover, ok := ch.(*coverChart); ok {
		if extra, err = cover.extraPoints(ctx, r.Model.Equation); err != nil {
			return nil, err
		}
	}
	var points []model.Point
	for i, written := range known {
		p := r.given(written)
		isExtra := len(extra) > 0 && (r.Model.Projective || p[2].IsOne()) &&
			r.Model.IsSolution(r.written(p)[:len(r.Model.Vars)])
		if point := ch.toModel(p); m.CheckPoint(point) == nil {
			points = append(points, point)
		} else if !isExtra {
			return nil, r.notOn(i, written)
		}
	}
	s, stopped := NewStudy(ctx, m, points, opts)
	if s == nil {
		return nil, stopped
	}
	if r.Study = *s; s.Isomorphism != nil {
		if err := r.carryBack(context.WithoutCancel(ctx), ch); err != nil {
			return nil, err
		}
	}
	for _, p := range extra {
		r.add(p, ch.weight())
	}
	return r, stopped
}

// carryBack takes the generators of the Jacobian to the equation, and finds the formulas that do so.
func (r *Report) carryBack(ctx context.Context, ch chart) error {
	err := r.list(ctx, func(p ec.Point) error {
		point := r.Isomorphism.Back(p)
		if r.model.CheckPoint(point) != nil {
			return fault.New(fault.Internal, "%s on %s came back as %v, which is not on %s", p, r.curve, point, r.model)
		}
		if onEquation := ch.fromModel(point); onEquation != nil {
			r.add(onEquation, ch.weight())
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.findFormulas(ctx, ch)
}

// list visits O, the independent points of the Jacobian, and then the other torsion points. If none of them gave
// a point of the equation, it goes on with multiples.
func (r *Report) list(ctx context.Context, visit func(ec.Point) error) error {
	torsion, err := r.Rank.Curve.Torsion(ctx)
	if err != nil {
		return err
	}
	r.Complete = r.Rank.Upper == 0
	for _, p := range slices.Concat(torsion.Points[:1], r.Rank.Points, torsion.Points[1:]) {
		err = cmp.Or(err, visit(p))
	}
	for n := 2; err == nil && len(r.Points) == 0 && r.Rank.Lower() > 0; n++ {
		err = visit(r.Rank.Curve.Mul(n, r.Rank.Points[0]))
	}
	return err
}

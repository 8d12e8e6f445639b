package equation

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/model"
	"desc/internal/model/pointed"
	"desc/internal/rank"
)

// The heights to which a model is searched, as it was given and then reduced. Each takes some milliseconds.
var (
	givenHeight   = map[int]int64{2: 1000, 3: 100}
	reducedHeight = map[int]int64{2: 30_000, 3: 30_000}
)

// maxClasses bounds the number of classes of E(Q)/nE(Q) above which points are sought.
const maxClasses = 256

// study is the work on one equation of genus one.
type study struct {
	*Report
	chart
	model  model.Arithmetic
	curve  *ec.Curve
	points []model.Point // those in hand
}

func (r *Report) genusOne(ctx context.Context, ch chart, known []curvetext.Point, opts rank.Options) (_ *Report, err error) {
	s := &study{Report: r, chart: ch}
	if s.model, err = ch.covering(ctx); err != nil {
		return nil, err
	}
	if s.curve, err = s.model.Target(ctx); err != nil {
		return nil, err
	}
	for i, p := range known {
		if s.points = append(s.points, ch.toModel(p)); s.model.CheckPoint(s.points[i]) != nil {
			return nil, r.notOn(i, p)
		}
	}
	if !opts.NoSearch {
		err = s.search(ctx)
	}
	if err == nil && len(s.points) > 0 {
		opts.Points, err = s.images(ctx)
		r.searched = len(s.points) > len(known) && len(opts.Points) > 0
	}
	if err != nil {
		return nil, err
	}
	if r.Rank, err = rank.Of(ctx, s.curve, opts); r.Rank == nil {
		return nil, err
	}
	if err == nil && len(s.points) == 0 {
		err = s.decide(ctx, opts.NoSearch)
	}
	if err = cmp.Or(s.list(context.WithoutCancel(ctx)), err); err != nil && ctx.Err() == nil {
		return nil, err
	}
	return r, err
}

// unlessLimit passes over a step that met a limit, such as a number that cannot be factored.
func unlessLimit(err error) error {
	if fault.Is(err, fault.Limit) {
		return nil
	}
	return err
}

// search looks on the model as it was given, whose small points may be the ones that it was built to have.
// If there are none, it looks on a reduced model.
func (s *study) search(ctx context.Context) error {
	found, err := s.model.FindPoints(ctx, big.NewInt(givenHeight[s.degree()]), false)
	if s.points = append(s.points, found...); err != nil || len(s.points) > 0 {
		return unlessLimit(err)
	}
	small, err := s.model.Minimise(ctx)
	if err == nil {
		small, err = small.Reduce(ctx)
	}
	if err == nil {
		found, err = small.FindPoints(ctx, big.NewInt(reducedHeight[s.degree()]), true)
	}
	if err != nil || len(found) == 0 {
		return unlessLimit(err)
	}
	image, err := small.Image(ctx, found[0])
	if err != nil {
		return err
	}
	_, err = s.lift(ctx, image)
	return err
}

// lift looks for a point above one of the Jacobian.
func (s *study) lift(ctx context.Context, p ec.Point) (found bool, err error) {
	point, err := s.above(ctx, p)
	if err != nil || point == nil {
		return false, err
	}
	s.points = append(s.points, point)
	return true, nil
}

// images returns points of the Jacobian that those in hand give: their differences from the first, and
// the image of the first under the covering map.
func (s *study) images(ctx context.Context) ([]ec.Point, error) {
	iso, err := pointed.At(ctx, s.model, s.points[0], s.curve)
	if err != nil {
		return nil, err
	}
	image, err := s.model.Image(ctx, s.points[0])
	if err != nil {
		return nil, err
	}
	images := slices.DeleteFunc(append(nf.Each(s.points[1:], iso.Apply), image), ec.Point.IsZero)
	return mordell.Independent(ctx, s.curve, mordell.BySize(images))
}

// decide settles whether there is a point, when a search has found none. The rational points of an
// n-covering, if it has any, map onto one class of E(Q)/nE(Q). So it is enough to look above one point of
// each class.
func (s *study) decide(ctx context.Context, noSearch bool) (err error) {
	if s.Obstructions, err = s.model.Obstructions(ctx); len(s.Obstructions) > 0 {
		s.Verdict = Obstructed
	}
	if s.Verdict == Obstructed || err != nil || noSearch && s.Rank.Upper != 0 {
		return unlessLimit(err)
	}
	classes, all, err := s.classes(ctx)
	if err != nil {
		return unlessLimit(err)
	}
	for _, p := range classes {
		if found, err := s.lift(ctx, p); found || err != nil {
			return err
		}
	}
	if all && s.Rank.Lower() == s.Rank.Upper {
		s.Verdict = InSha
	}
	return nil
}

// classes returns a point in each class modulo n that the known points and the torsion reach. all is false
// if there are too many, and some are left out.
func (s *study) classes(ctx context.Context) (classes []ec.Point, all bool, err error) {
	n := s.degree()
	torsion, err := s.curve.Torsion(ctx)
	if err != nil {
		return nil, false, err
	}
	basis := slices.Clone(s.Rank.Points)
	if len(basis) > 0 {
		if basis, err = mordell.SaturateAt(ctx, s.curve, basis, n); err != nil {
			return nil, false, err
		}
	}
	for i, order := range torsion.Invariants {
		if order%n == 0 {
			basis = append(basis, torsion.Generators[i])
		}
	}
	classes = []ec.Point{{}}
	for _, generator := range basis {
		if len(classes)*n > maxClasses {
			return classes, false, nil
		}
		for _, p := range classes {
			if classes = append(classes, s.curve.Add(p, generator)); n == 3 {
				classes = append(classes, s.curve.Add(p, s.curve.Neg(generator)))
			}
		}
	}
	return classes, true, nil
}

// list carries the generators of the Jacobian to the equation, by the isomorphism that takes O to the first point.
func (s *study) list(ctx context.Context) error {
	if len(s.points) == 0 {
		return nil
	}
	s.Verdict = Soluble
	iso, err := pointed.At(ctx, s.model, s.points[0], s.curve)
	if err != nil {
		return err
	}
	generators, err := s.generators(ctx)
	if err != nil {
		return err
	}
	for _, p := range generators {
		point := iso.Back(p)
		if s.model.CheckPoint(point) != nil {
			return fault.New(fault.Internal, "%s on %s came back as %v, which is not on %s", p, s.curve, point, s.model)
		}
		if onEquation := s.fromModel(point); onEquation != nil {
			s.add(onEquation, 4-s.degree()) // y has the weight 2 on a quartic, and 1 on a cubic
		}
	}
	return nil
}

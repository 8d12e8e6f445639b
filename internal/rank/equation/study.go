package equation

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/model"
	"desc/internal/model/pointed"
	"desc/internal/numbers/local"
	"desc/internal/rank"
)

// The heights to which a model is searched, as it was given and then reduced. Each takes some milliseconds.
var (
	givenHeight   = map[int]int64{2: 1000, 3: 100, 4: 100}
	reducedHeight = map[int]int64{2: 30_000, 3: 30_000, 4: 30_000}
)

// maxClasses bounds the number of classes of E(Q)/nE(Q) above which points are sought.
const maxClasses = 256

// Verdict says whether a smooth projective curve has a rational point.
type Verdict int

// The verdicts.
const (
	Undecided  Verdict = iota
	Soluble            // a point is in hand
	Obstructed         // there is none over some completion
	InSha              // there is one over every completion, but no point of the Jacobian comes from one over Q
)

// Study is what is known of a genus one model.
type Study struct {
	Rank         *rank.Result // of the Jacobian
	Verdict      Verdict
	Obstructions []local.Place
	Isomorphism  *pointed.Isomorphism // to the Jacobian, if the model has a point

	model    model.Arithmetic
	curve    *ec.Curve
	points   []model.Point // those in hand
	searched bool          // whether points found on the model were given to the strategy
}

// NewStudy takes a quartic, a plane cubic or a pair of quadrics that covers its Jacobian, and some of its points.
// If ctx ends, it returns the cause, and with it the study so far if there is one.
func NewStudy(ctx context.Context, m model.Arithmetic, known []model.Point, opts rank.Options) (s *Study, err error) {
	s = &Study{model: m}
	if s.curve, err = m.Target(ctx); err != nil {
		return nil, err
	}
	if err = s.add(ctx, known); err != nil {
		return nil, err
	}
	if !opts.NoSearch {
		if err = s.search(ctx); err != nil {
			return nil, err
		}
	}
	images, err := s.images(ctx)
	if err != nil {
		return nil, err
	}
	opts.Points, s.searched = slices.Concat(opts.Points, images), len(s.points) > len(known) && len(images) > 0
	if s.Rank, err = rank.Of(ctx, s.curve, opts); s.Rank == nil {
		return nil, err
	}
	if err == nil && len(s.points) == 0 {
		err = s.decide(ctx, opts.NoSearch)
	}
	if err != nil && ctx.Err() == nil {
		return nil, err
	}
	return s, err
}

// add keeps some points. The first of all becomes the origin.
func (s *Study) add(ctx context.Context, points []model.Point) (err error) {
	if s.points = append(s.points, points...); s.Isomorphism == nil && len(s.points) > 0 {
		if s.Isomorphism, err = pointed.At(ctx, s.model, s.points[0], s.curve); err == nil {
			s.Verdict = Soluble
		}
	}
	return err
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
func (s *Study) search(ctx context.Context) error {
	found, err := s.model.FindPoints(ctx, big.NewInt(givenHeight[degreeOf(s.model)]), false)
	if err == nil {
		err = s.add(ctx, found)
	}
	if err != nil || len(s.points) > 0 {
		return unlessLimit(err)
	}
	small, err := model.Small(ctx, s.model)
	if err == nil {
		found, err = small.FindPoints(ctx, big.NewInt(reducedHeight[degreeOf(s.model)]), true)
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
func (s *Study) lift(ctx context.Context, p ec.Point) (found bool, err error) {
	points, err := above(ctx, s.model, p)
	if err != nil || len(points) == 0 {
		return false, err
	}
	return true, s.add(ctx, points[:1])
}

// images returns points of the Jacobian that those in hand give: their differences from the first, and
// the image of the first under the covering map.
func (s *Study) images(ctx context.Context) ([]ec.Point, error) {
	if len(s.points) == 0 {
		return nil, nil
	}
	image, err := s.model.Image(ctx, s.points[0])
	if err != nil {
		return nil, err
	}
	images := slices.DeleteFunc(append(seq.Map(s.points[1:], s.Isomorphism.Apply), image), ec.Point.IsZero)
	return mordell.Independent(ctx, s.curve, mordell.BySize(images))
}

// decide settles whether there is a point, when a search has found none. The rational points of an
// n-covering, if it has any, map onto one class of E(Q)/nE(Q). So it is enough to look above one point of
// each class.
func (s *Study) decide(ctx context.Context, noSearch bool) (err error) {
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
func (s *Study) classes(ctx context.Context) (classes []ec.Point, all bool, err error) {
	n := degreeOf(s.model)
	prime := 2 + n%2
	torsion, err := s.curve.Torsion(ctx)
	if err != nil {
		return nil, false, err
	}
	basis := slices.Clone(s.Rank.Points)
	if len(basis) > 0 {
		if basis, err = mordell.SaturateAt(ctx, s.curve, basis, prime); err != nil {
			return nil, false, err
		}
	}
	for i, order := range torsion.Invariants {
		if order%prime == 0 {
			basis = append(basis, torsion.Generators[i])
		}
	}
	classes = []ec.Point{{}}
	for _, generator := range basis {
		if len(classes)*n > maxClasses {
			return classes, false, nil
		}
		for _, p := range classes {
			for _, k := range []int{1, -1, 2}[:n-1] {
				classes = append(classes, s.curve.Add(p, s.curve.Mul(k, generator)))
			}
		}
	}
	return classes, true, nil
}

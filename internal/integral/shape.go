package integral

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/rank"
	"desc/internal/rank/equation"
)

// A shape is an affine curve of genus one, with a way to its Jacobian.
type shape interface {
	jacobian() *ec.Curve
	// image maps a point to the Jacobian by some map that is not constant. It reports false for any other numbers.
	image(ctx context.Context, p []nf.Elem) (ec.Point, bool, error)
	// study bounds the rank. The parametrisation is nil if it stays open whether there is a rational point.
	study(ctx context.Context, opts rank.Options) (*rank.Result, *parametrisation, error)
}

// A parametrisation is an isomorphism from the Jacobian to a curve. It is empty if the curve has no rational point.
type parametrisation struct {
	x    poly.Ratio               // a coordinate that is integral at each solution, in the x and y of the Jacobian
	back func(ec.Point) []nf.Elem // nil for a point at infinity
}

// weierstrass is a curve that is its own Jacobian.
type weierstrass struct{ e *ec.Curve }

func (w weierstrass) jacobian() *ec.Curve { return w.e }

func (w weierstrass) image(_ context.Context, p []nf.Elem) (ec.Point, bool, error) {
	point := ec.Point{X: p[0], Y: p[1]}
	return point, w.e.Contains(point), nil
}

func (w weierstrass) study(ctx context.Context, opts rank.Options) (*rank.Result, *parametrisation, error) {
	r, err := rank.Of(ctx, w.e, opts)
	return r, &parametrisation{poly.Whole(poly.Var("x")), func(p ec.Point) []nf.Elem {
		if p.IsZero() {
			return nil
		}
		return []nf.Elem{p.X, p.Y}
	}}, err
}

// charted is a curve by way of a genus one model, whose first coordinate over its last is integral at each solution.
type charted struct {
	model     model.Arithmetic
	curve     *ec.Curve
	origin    []model.Point // a point that is best taken to O, if there is one
	toModel   func([]nf.Elem) model.Point
	fromModel func(model.Point) []nf.Elem // for a point whose last coordinate is not 0
}

// plainlyCharted is the affine part of a plane cubic or of a pair of quadrics.
func plainlyCharted(m model.Arithmetic) *charted {
	return &charted{
		model:     m,
		toModel:   func(p []nf.Elem) model.Point { return append(slices.Clip(p), nf.Int(1)) },
		fromModel: func(p model.Point) []nf.Elem { return seq.Map(p[:len(p)-1], p[len(p)-1].Inv().Mul) },
	}
}

func (c *charted) jacobian() *ec.Curve { return c.curve }

func (c *charted) image(ctx context.Context, p []nf.Elem) (ec.Point, bool, error) {
	point := c.toModel(p)
	if c.model.CheckPoint(point) != nil {
		return ec.Point{}, false, nil
	}
	image, err := c.model.Image(ctx, point)
	return image, true, err
}

func (c *charted) study(ctx context.Context, opts rank.Options) (*rank.Result, *parametrisation, error) {
	s, err := equation.NewStudy(ctx, c.model, c.origin, opts)
	switch {
	case s == nil:
		return nil, nil, err
	case err != nil || s.Verdict == equation.Undecided:
		return s.Rank, nil, err
	case s.Verdict != equation.Soluble:
		return s.Rank, new(parametrisation), nil
	}
	inverse, err := s.Isomorphism.Inverse(ctx)
	if err != nil {
		return s.Rank, nil, err
	}
	last := len(inverse) - 1
	return s.Rank, &parametrisation{poly.Ratio{Num: inverse[0], Den: inverse[last]}, func(p ec.Point) []nf.Elem {
		if point := s.Isomorphism.Back(p); !point[last].IsZero() {
			return c.fromModel(point)
		}
		return nil
	}}, nil
}

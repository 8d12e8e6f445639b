package ec

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
)

// Order returns the order of a point over a number field, or 0 if it is infinite.
func (e *Curve) Order(ctx context.Context, p Point) (int, error) {
	if p.IsZero() {
		return 1, nil
	}
	if e.Holds(p) {
		t, err := e.Torsion(ctx)
		if err != nil || !slices.ContainsFunc(t.Points, p.Equal) {
			return 0, err
		}
		order := 1
		for multiple := p; !multiple.IsZero(); multiple = e.Add(multiple, p) {
			order++
		}
		return order, nil
	}
	curve, o, err := e.BaseChange(nf.Common(p.X.Field(), p.Y.Field())).inPari(ctx)
	if err != nil {
		return 0, err
	}
	return curve.Order(ctx, fieldPoint(o, p))
}

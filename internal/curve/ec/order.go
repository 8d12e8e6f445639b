package ec

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/pari"
)

// Order returns the order of a point over a number field, or 0 if it is infinite.
func (e *Curve) Order(ctx context.Context, p Point) (int, error) {
	if p.IsZero() {
		return 1, nil
	}
	k := nf.Common(nf.Common(e.Field(), p.X.Field()), p.Y.Field())
	if k == nf.Q {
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
	field, err := k.MaximalOrder(ctx, new(arith.Primes))
	if err != nil {
		return 0, err
	}
	return field.Pari.PointOrder(ctx, [5]pari.Vector(nf.Each(e.Ainvs(), field.Vector)), field.Vector(p.X), field.Vector(p.Y))
}

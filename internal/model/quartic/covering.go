package quartic

import (
	"context"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/numbers/local"
)

// With the methods here a quartic satisfies model.Arithmetic. The coordinates of a point are x, y and z.

// MinimalJacobian returns the reduced minimal model of the Jacobian.
func (q *Quartic) MinimalJacobian(ctx context.Context) (*ec.Curve, error) {
	return q.MinimalCurve(ctx, q.Map.Curve.Primes)
}

// CheckPoint returns an error unless the coordinates are those of a point.
func (q *Quartic) CheckPoint(p model.Point) error {
	if len(p) != 3 || !q.Contains(Point{p[0], p[1], p[2]}) {
		return fault.New(fault.Value, "[%.200s] is not a point [x, y, z] of %s", strings.Join(seq.Map(p, nf.Elem.String), ", "), q)
	}
	return nil
}

// Target returns the curve that it covers.
func (q *Quartic) Target(context.Context) (*ec.Curve, error) { return q.Map.Curve, nil }

// Image maps a point to that curve.
func (q *Quartic) Image(_ context.Context, p model.Point) (ec.Point, error) {
	return q.Map.Apply(Point{p[0], p[1], p[2]}), nil
}

// IsSolubleAt reports whether there is a point over the completion at a place.
func (q *Quartic) IsSolubleAt(ctx context.Context, place local.Place) (bool, error) {
	_, ok, err := q.LocalPoint(ctx, place, nf.Ints(1))
	return ok, err
}

// InvariantsOf returns I and J for any five coefficients, constant term first.
func InvariantsOf(coeffs []nf.Elem) (i, j nf.Elem) {
	q := withInvariants(coeffs)
	return q.I, q.J
}

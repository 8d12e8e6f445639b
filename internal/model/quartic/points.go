package quartic

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/squaresieve"
)

// Point is a rational point (x : y : z), in which y has weight 2.
type Point struct{ X, Y, Z nf.Elem }

// Contains reports whether p is a point of the curve.
func (q *Quartic) Contains(p Point) bool {
	return (!p.X.IsZero() || !p.Z.IsZero()) && p.Y.Square().Equal(value(q.G, 4, p.X, p.Z))
}

// MaxBound is the largest height to which Points searches, which takes days.
const MaxBound = 1_000_000_000

// FindPoints returns the points with coprime integers |x| and z >= 0 up to the bound, by rising height. With
// first it returns only one of least height. The time grows as the square of the bound.
func (q *Quartic) FindPoints(ctx context.Context, bound *big.Int, first bool) ([]model.Point, error) {
	if bound.Sign() < 1 || bound.Cmp(arith.Int(MaxBound)) > 0 {
		return nil, fault.New(fault.Value, "the bound must lie between 1 and %d, not %s", MaxBound, arith.Abbreviate(bound))
	}
	last := int(bound.Int64())
	side := last
	if first {
		side = min(last, 500)
	}
	for ; ; side = min(last, 4*side) {
		points, err := q.pointsIn(ctx, squaresieve.Box{X: side, Z: side})
		if first {
			points = points[:min(1, len(points))]
		}
		if err != nil || len(points) > 0 || side == last {
			return points, err
		}
	}
}

// pointsIn returns the points above the (x : z) in a box, by rising height.
func (q *Quartic) pointsIn(ctx context.Context, box squaresieve.Box) (points []model.Point, err error) {
	den := nf.Big(nf.Denominator(q.G...))
	form := seq.Map([]int{0, 1, 2, 3, 4}, func(i int) *big.Int { return q.G.Coeff(i).Mul(den.Square()).Num() })
	found, err := squaresieve.First(ctx, form, box, 0)
	for _, p := range found {
		x, y, z := nf.Int(p.X), nf.Big(p.Y).Div(den), nf.Int(p.Z)
		if points = append(points, model.Point{x, y, z}); !y.IsZero() {
			points = append(points, model.Point{x, y.Neg(), z})
		}
	}
	return points, err
}

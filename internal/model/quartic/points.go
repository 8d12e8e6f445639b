package quartic

import (
	"context"
	"math/big"
	"strconv"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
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

func badBound(bound string) error {
	return fault.New(fault.Value, "the bound must lie between 1 and %d, not %s", MaxBound, bound)
}

// Points returns the points with coprime integers |x| and z >= 0 up to the bound, by rising height. With
// first it returns only one of least height. The time grows as the square of the bound.
func (q *Quartic) Points(ctx context.Context, bound int, first bool) ([]Point, error) {
	if bound < 1 || bound > MaxBound {
		return nil, badBound(strconv.Itoa(bound))
	}
	side := bound
	if first {
		side = min(bound, 500)
	}
	for ; ; side = min(bound, 4*side) {
		points, err := q.PointsIn(ctx, squaresieve.Box{X: side, Z: side}, 0)
		if first {
			points = points[:min(1, len(points))]
		}
		if err != nil || len(points) > 0 || side == bound {
			return points, err
		}
	}
}

// PointsIn returns the points above the (x : z) in a box, by rising height. It stops after limit of those,
// unless that is 0.
func (q *Quartic) PointsIn(ctx context.Context, box squaresieve.Box, limit int) (points []Point, err error) {
	den := nf.Big(nf.Denominator(q.G...))
	form := seq.Map([]int{0, 1, 2, 3, 4}, func(i int) *big.Int { return q.G.Coeff(i).Mul(den.Square()).Num() })
	found, err := squaresieve.First(ctx, form, box, limit)
	for _, p := range found {
		x, y, z := nf.Int(p.X), nf.Big(p.Y).Div(den), nf.Int(p.Z)
		if points = append(points, Point{x, y, z}); !y.IsZero() {
			points = append(points, Point{x, y.Neg(), z})
		}
	}
	return points, err
}

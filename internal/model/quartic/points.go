package quartic

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Point is a rational point (x : y : z), in which y has weight 2.
type Point struct{ X, Y, Z nf.Elem }

// Contains reports whether p is a point of the curve.
func (q *Quartic) Contains(p Point) bool {
	return (!p.X.IsZero() || !p.Z.IsZero()) && p.Y.Square().Equal(value(q.G, 4, p.X, p.Z))
}

// MaxBound is the largest height to which Points searches, which takes days.
const MaxBound = 100_000_000

// Points returns the points with coprime integers |x| and z >= 0 up to the bound, by rising height. With
// first it stops at one. The time grows as the square of the bound.
func (q *Quartic) Points(ctx context.Context, bound int, first bool) ([]Point, error) {
	if bound < 1 || bound > MaxBound {
		return nil, fault.New(fault.Value, "the bound must lie between 1 and %d, not %d", MaxBound, bound)
	}
	var points []Point
	y, ok, err := nf.Q.Root(ctx, q.G.Coeff(4), 2)
	if err != nil {
		return nil, err
	}
	if ok {
		points = []Point{{nf.Int(1), y, nf.Int(0)}, {nf.Int(1), y.Neg(), nf.Int(0)}}
		if first || y.IsZero() {
			points = points[:1]
		}
		if first {
			return points, nil
		}
	}
	den := nf.Big(nf.Denominator(q.G...))
	affine, err := pari.QuarticPoints(ctx, q.G.Scale(den.Square()).Vector(), bound, first)
	for _, p := range affine {
		z := nf.Big(p[0].Denom())
		points = append(points, Point{nf.Big(p[0].Num()), nf.Rat(p[1]).Mul(z.Square()).Div(den), z})
	}
	height := func(p Point) int64 { return max(p.X.Num().Int64(), arith.Neg(p.X.Num()).Int64(), p.Z.Num().Int64()) }
	slices.SortFunc(points, func(a, b Point) int {
		return cmp.Or(cmp.Compare(height(a), height(b)), a.Z.Sub(b.Z).Sign(), b.X.Sub(a.X).Sign(), b.Y.Sub(a.Y).Sign())
	})
	return points, err
}

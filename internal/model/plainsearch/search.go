// Package plainsearch finds the points of a Weierstrass curve over Q whose x is a short fraction.
package plainsearch

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/squaresieve"
)

// box holds the x of height up to the bound. With integer coefficients the denominator of x is a square.
func box(e *ec.Curve, bound int) squaresieve.Box {
	return squaresieve.Box{X: bound, Z: bound, Squares: nf.Big(nf.Denominator(e.Ainvs()...)).IsOne()}
}

// Seconds predicts the time of Points on one core.
func Seconds(e *ec.Curve, bound int) float64 { return box(e, bound).Seconds() }

// Points returns a point for each x = a/b with |a| and b up to the bound, by rising height. Of the two
// points with that x it is the one with 2y + a1 x + a3 >= 0.
func Points(ctx context.Context, e *ec.Curve, bound int) ([]ec.Point, error) {
	cubic := e.Cubic()
	scale := nf.Big(nf.Denominator(cubic...))
	form := seq.Map([]int{0, 1, 2, 3, 4}, func(i int) *big.Int { return cubic.Coeff(i).Mul(scale.Square()).Num() })
	found, err := squaresieve.Search(ctx, form, box(e, bound))
	var points []ec.Point
	for _, p := range found {
		if p.Z > 0 {
			points = append(points, e.WithOrdinate(nf.Frac(p.X, p.Z), nf.Big(p.Y).Div(scale.Mul(nf.Int(p.Z).Square()))))
		}
	}
	return points, err
}

// The largest bounds that Find takes, for a model with integer coefficients and for any other. They take weeks.
const (
	maxBound         = 1_000_000_000_000
	maxFractionBound = 1_000_000_000
)

// Find is Points for a user's bound, with both points above each x. With first it returns only one of least
// height, in a time that depends on that height and not on the bound.
func Find(ctx context.Context, e *ec.Curve, bound *big.Int, first bool) (points []ec.Point, err error) {
	if err := e.OverQ(); err != nil {
		return nil, err
	}
	limit := maxFractionBound
	if box(e, 1).Squares {
		limit = maxBound
	}
	if bound.Sign() < 1 || bound.Cmp(arith.Int(limit)) > 0 {
		return nil, fault.New(fault.Value, "the bound must lie between 1 and %d, not %s", limit, arith.Abbreviate(bound))
	}
	last := int(bound.Int64())
	for height := min(last, 1000); first; height = min(last, 4*height) {
		if points, err = Points(ctx, e, height); err != nil || len(points) > 0 || height == last {
			return points[:min(1, len(points))], err
		}
	}
	found, err := Points(ctx, e, last)
	for _, p := range found {
		if points = append(points, p); !e.Ordinate(p).IsZero() {
			points = append(points, e.Neg(p))
		}
	}
	return points, err
}

package mordell

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// mazur is the largest prime that is the order of a rational point.
const mazur = 7

// firstPatience reductions in a row hide a point from the sieve with a chance of about l^-firstPatience.
const firstPatience = 6

// Independent returns rational points from the list that are independent modulo torsion, preferring the
// earlier ones. The proof is exact: for a prime l that is not the order of a rational point, a relation
// could be divided by l until it is not zero modulo l, and homomorphisms to F_l show that there is none.
//
// The points returned span a subgroup of finite index in the span of the list, unless every l tried
// divides the index of that span in its saturation, which would take far larger coordinates.
func Independent(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	points, err := distinct(ctx, e, points)
	if len(points) < 2 {
		return points, err
	}
	bits := slices.Max(nf.Each(points, func(p ec.Point) int { return p.X.Bits() }))
	var best []int
	tried := 1
	for l := range arith.SmallPrimes {
		if l <= mazur {
			continue
		}
		images, err := sieve(ctx, e, points, l, firstPatience)
		if err != nil {
			return nil, err
		}
		var chosen []int
		span := fp.Field(l).Span(nil)
		for i, image := range images {
			if span.Add(image) {
				chosen = append(chosen, i)
			}
		}
		if len(chosen) > len(best) {
			best = chosen
		}
		// A point divisible by n has n^2 times a height, and no height below 1/200 is known.
		if tried *= l; len(best) == len(points) || tried*tried > 200*bits {
			break
		}
	}
	return nf.Each(best, func(i int) ec.Point { return points[i] }), nil
}

// distinct drops the points of finite order, and each point that is an earlier one up to sign.
func distinct(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	if len(points) == 0 {
		return nil, e.OverQ()
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	var kept []ec.Point
	for _, p := range points {
		sameX := func(q ec.Point) bool { return p.X.Equal(q.X) }
		if !slices.ContainsFunc(torsion.Points, p.Equal) && !slices.ContainsFunc(kept, sameX) {
			kept = append(kept, p)
		}
	}
	return kept, nil
}

// BySize returns affine rational points in the order of the length of x.
func BySize(points []ec.Point) []ec.Point {
	return slices.SortedStableFunc(slices.Values(points), func(p, q ec.Point) int { return p.X.Bits() - q.X.Bits() })
}

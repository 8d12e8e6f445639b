package ranks

import (
	"context"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/curve/ec"
	"desc/internal/model/plainsearch"
)

// PointSearch declares the search on a Weierstrass curve.
func PointSearch() bind.Subject {
	return bind.Subject{Title: "Points of small height", Intro: "`rank` has stronger searches, which [Finding points](rank.md#finding-points) describes.", Builtins: []bind.Builtin{{
		Sig: "find_points(E, bound = 1000, first = false)",
		Help: "The affine points of this model of a curve over Q whose x has numerator and denominator up to the bound, smallest first. " +
			"The time grows as the bound to the power 3/2, or 2 if a coefficient is a fraction. With first: true it stops at one point.",
		Example: "find_points(curve([0, -2]), 200)", Output: "[(3, 5), (3, -5), (129/100, 383/1000), (129/100, -383/1000)]",
		Run: bind.Fn3(func(ctx context.Context, e *ec.Curve, bound *big.Int, first bool) ([]curves.PointValue, error) {
			points, err := plainsearch.Find(ctx, e, bound, first)
			return curves.PointValues(e, points), err
		}),
	}}}
}

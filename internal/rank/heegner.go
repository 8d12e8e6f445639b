package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/selmer"
)

// heegner offers a Heegner point while no point is known and the upper bound is odd. The L-series only
// chooses the curve and predicts the cost: the point is then checked like any other.
func heegner(ctx context.Context, j *job) error {
	conductor, err := j.curve().Conductor(ctx)
	if err != nil || selmer.Digits(conductor) > mordell.MaxConductorDigits {
		return err
	}
	t := task{method: methodHeegner, what: "a Heegner point", why: fmt.Sprintf("a conductor of %d digits", selmer.Digits(conductor)),
		aim: search, turn: heegnerTurn, cost: mordell.ExpectedHeightSeconds(conductor), useful: func() bool { return len(j.points) == 0 && j.gap()%2 == 1 }}
	t.run = func(ctx context.Context) error {
		on, height, err := smallestGenerator(ctx, j)
		if fault.Is(err, fault.Value) { // the analytic rank is not 1
			return nil
		} else if err != nil {
			return err
		}
		t.curve, t.aim, t.cost = on.Curve, construction, mordell.HeegnerSeconds(conductor, height)
		t.why += fmt.Sprintf(" and a height near %.0f", height)
		t.run = func(ctx context.Context) error {
			p, err := mordell.Heegner(ctx, on.Curve)
			if err != nil {
				return err
			}
			return j.admit(ctx, on, []ec.Point{p}, Step{Text: "The method of Heegner points on " + j.name(on.Curve)})
		}
		j.offer(t)
		return nil
	}
	j.offer(t)
	return nil
}

// smallestGenerator returns the member of the class on which the Heegner point is expected to be smallest.
func smallestGenerator(ctx context.Context, j *job) (best ec.Member, least float64, err error) {
	class, err := j.curve().Class(ctx, searchDegrees...)
	least = math.Inf(1)
	for _, member := range class {
		height, err := mordell.ExpectedHeight(ctx, member.Curve)
		if err != nil {
			return best, 0, err
		}
		// Heights in a class differ by small rational factors: a tie must not hang on rounding.
		if height < 0.99*least {
			best, least = member, height
		}
	}
	return best, least, err
}

package rank

import (
	"context"
	"fmt"

	"desc/internal/base/fault"
	"desc/internal/curve/lseries"
	"desc/internal/curve/mordell"
	"desc/internal/descent/selmer"
)

// kolyvagin offers to sum the L-series at 1. By Gross, Zagier and Kolyvagin, the rank is 0 if L(E, 1) is not 0,
// and it is 1 if the sign is -1 and L'(E, 1) is not 0. In both cases Sha is finite.
func kolyvagin(ctx context.Context, j *job) error {
	if j.opts.DescentsOnly {
		return nil
	}
	conductor, err := j.curve().Conductor(ctx)
	if err != nil || selmer.Digits(conductor) > lseries.MaxCentralDigits {
		return err
	}
	j.seriesSeconds = lseries.CentralSeconds(conductor)
	t := task{method: methodSeries, what: "summing the L-series", why: fmt.Sprintf("a conductor of %d digits", selmer.Digits(conductor)),
		aim: bounding, turn: seriesTurn, cost: j.seriesSeconds}
	t.useful = func() bool { return len(j.points) < 2 }
	t.run = func(ctx context.Context) error { return sumSeries(ctx, j) }
	j.offer(t)
	return nil
}

func sumSeries(ctx context.Context, j *job) error {
	j.seriesSeconds = 0
	sign, err := mordell.RootNumber(ctx, j.curve(), nil)
	if err != nil {
		return err
	}
	order, name := 0, "L(E, 1)"
	if sign < 0 {
		order, name = 1, "L'(E, 1)"
	}
	step := Step{Facts: []Fact{{factSign, sign}}, final: true}
	if len(j.points) > order {
		return nil
	}
	central, err := lseries.CentralValue(ctx, j.curve())
	if err != nil {
		return err
	}
	if !central.IsNonzero() {
		step.Text, step.final = fmt.Sprintf("The sign of L(E, s) is %d, and %s is not seen to differ from 0.", sign, name), false
		j.record(step)
		return nil
	}
	if j.upper != Unknown && (j.upper < order || j.paired() && (j.upper-order)%2 != 0) {
		return fault.New(fault.Internal, "%s = %g for %s contradicts the bound %d", name, central.Value, j.curve(), j.upper)
	}
	step.Text = fmt.Sprintf("The sign of L(E, s) is %d, and |%s| > %s. Kolyvagin's theorem gives rank %d and a finite Sha",
		sign, name, central.Least(), order)
	j.bound(order, step)
	j.analytic = order
	return nil
}

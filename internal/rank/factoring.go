package rank

import (
	"context"
	"fmt"

	"desc/internal/algebra/arith"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
)

// offerRoutes offers to factor a discriminant of the given number of digits, and then to start the routes.
func (j *job) offerRoutes(size int) {
	t := task{method: methodFactoring, what: "factoring the discriminant", aim: either, run: j.startRoutes}
	if size > quickDigits {
		t.turn, t.slow = largeFactoringTurn, true
		if j.overQ() && !j.opts.IsogeniesOnly {
			t.run = func(ctx context.Context) error { return j.factorInStages(ctx, t) }
		}
	}
	j.offer(t)
}

func (j *job) startRoutes(ctx context.Context) error {
	if _, err := j.curve().Support(ctx); err != nil {
		return err
	}
	j.factored = true
	for _, offer := range j.routes() {
		if err := offer(ctx, j); err != nil {
			return err
		}
	}
	return nil
}

// factorInStages lets the 2-descent go ahead with the primes that are quick to find, and puts off the task t.
// Isogenies split a discriminant, and their descents need its primes, so with those it goes on at once.
func (j *job) factorInStages(ctx context.Context, t task) error {
	class, err := j.curve().Class(ctx, searchDegrees...)
	if err != nil {
		return err
	}
	if len(class) > 1 {
		t.run = j.startRoutes
		if err := j.attempt(ctx, t); err != nil || j.factored {
			return err
		}
	}
	k, err := cubicdescent.Of(ctx, j.curve())
	if err != nil || k == nil {
		return err
	}
	if len(class) == 1 {
		if !k.Partial {
			return j.startRoutes(ctx)
		}
		_, rest := arith.Divide(j.curve().Disc.Num(), j.curve().Primes.Known())
		if t.cost, err = arith.FactorSeconds(ctx, rest); err != nil {
			return err
		}
		t.why, t.run = fmt.Sprintf("a cofactor of %d digits", selmer.Digits(rest)), j.startRoutes
		if k.Digits() > cubicdescent.MaxGroupDigits {
			// The classes are out of reach. All that a factor can do is to be repeated, which is rare, and make the field smaller.
			t.turn, t.useful = turn(rareFactorPatience*t.cost), func() bool { return !j.sieved }
		}
		j.offer(t)
	}
	return offerCubicDescent(ctx, j, k)
}

package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
	"desc/internal/descent/twodescent"
)

// twoDescent offers a 2-descent on E, and then on the curves that 2-isogenies reach, as their Sha may be
// smaller. Where a gap is left, their quartics are searched.
func twoDescent(ctx context.Context, j *job) error {
	if j.opts.IsogeniesOnly {
		return nil
	}
	j.offer(task{method: methodTwo, what: "the search for isogenies", aim: either, turn: isogenousTwoTurn, run: func(ctx context.Context) error {
		return offerIsogenousTwoSelmer(ctx, j)
	}})
	k, err := cubicdescent.Of(ctx, j.curve())
	if err != nil {
		return err
	} else if k != nil {
		return offerCubicDescent(ctx, j, k)
	}
	return offerEvenDescent(ctx, j, task{method: methodTwo, what: "2-descent on E", aim: either, turn: twoTurn, run: func(ctx context.Context) error {
		h, err := cohom.OfTwo(ctx, j.curve())
		if err == nil {
			offerTwoSelmer(j, j.home(), h, either, h.SelmerSeconds())
		}
		return err
	}})
}

// offerClassGroupDescent is for a cubic field in which a prime is too large for the relations to give the dimension.
func offerClassGroupDescent(ctx context.Context, j *job) error {
	h, err := cohom.OfTwo(ctx, j.curve())
	if err == nil {
		offerTwoSelmer(j, j.home(), h, either, selmer.ClassGroupSeconds(3, h.Digits()))
	}
	return err
}

func offerIsogenousTwoSelmer(ctx context.Context, j *job) error {
	class, err := j.curve().Class(ctx, searchDegrees...)
	if err != nil || len(class) == 1 {
		return err
	}
	h, err := cohom.OfTwo(ctx, j.curve())
	if err != nil {
		return err
	}
	for _, member := range class[1:] {
		// An isogeny of odd degree keeps the Selmer group, and changes only the size of the points.
		if !slices.ContainsFunc(member.Path, func(f *ec.Isogeny) bool { return f.Degree > 2 }) {
			offerTwoSelmer(j, member, h, either, h.SelmerSeconds())
		} else if h.SelmerSeconds() < hopefulAllowance {
			offerTwoSelmer(j, member, h, search, h.SelmerSeconds())
		}
	}
	return nil
}

// offerTwoSelmer offers the 2-Selmer group of a member. Its fields are those of E, whose cohomology is h.
func offerTwoSelmer(j *job, on ec.Member, h *cohom.Group, purpose aim, cost float64) {
	t := task{method: methodTwo, curve: on.Curve, aim: purpose, turn: twoTurn, cost: cost,
		what: "2-descent on " + j.name(on.Curve), why: fmt.Sprintf("a discriminant of %d digits", selmer.Digits(on.Curve.Disc.Num()))}
	if h.Digits() > 0 {
		t.why = fieldSize(3, h.Digits())
	}
	t.run = func(ctx context.Context) error {
		own, err := cohom.OfTwo(ctx, on.Curve)
		if err != nil {
			return err
		}
		return j.descend(ctx, own, on)
	}
	j.offer(t)
}

// twoPairing plans the pairing on a 2-Selmer group over Q, after which its quartics are searched.
func twoPairing(j *job, d *descent, g *group, s *twodescent.Selmer) *pairingPlan {
	t, seconds := j.current, twodescent.PairingSeconds(g.on.Curve, s.FreeDim()-len(j.points))
	plan := &pairingPlan{seconds: seconds, aim: t.aim, atOnce: seconds <= max(t.cost, searchAllowance), kernel: s.Kernel}
	plan.then = func() {
		if t.aim != search {
			offerFourPairing(j, d, s)
		}
		offerQuartics(j, g, s)
	}
	return plan
}

package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/fp"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/twodescent"
)

// offerCubicDescent offers the dimension of the 2-Selmer group of a curve without a point of order 2. That needs
// neither the cubic field nor all the primes of the discriminant. The classes are built only if a gap is left.
func offerCubicDescent(ctx context.Context, j *job, k *cubicdescent.Field) error {
	factored := j.factored
	t := task{method: methodTwo, what: "2-descent on E", why: fieldSize(3, k.Digits()), aim: either, turn: twoTurn, cost: k.Seconds()}
	t.useful = func() bool { return j.factored == factored && !j.awaitsIsogenies(k) }
	t.longShot = j.paired
	if j.opts.Relations != "" && t.cost > descentAllowance { // the user has asked for this very sieve
		t.cost, t.turn = descentAllowance, turn(t.cost)
	}
	if t.cost < instantCost {
		// It may show that no search is needed.
		bound, err := k.Dimension(ctx, cubicdescent.Options{})
		if err != nil {
			return err
		}
		j.ceiling = bound.Upper
	}
	t.run = func(ctx context.Context) error { return cubicDescent(ctx, j, k) }
	j.offer(t)
	return nil
}

func cubicDescent(ctx context.Context, j *job, k *cubicdescent.Field) error {
	opts := cubicdescent.Options{Enough: max(len(j.points), j.opts.Enough-1), File: j.opts.Relations}
	if j.opts.Progress != nil {
		opts.Progress = func(text string) {
			j.opts.Progress(fmt.Sprintf("%s so far; 2-descent on E: %s", interval(len(j.points), j.upper), text))
		}
	}
	bound, err := k.Dimension(ctx, opts)
	if err != nil {
		return err
	}
	proofCost := k.CertifySeconds()
	assumes, err := k.Assumes(ctx, !math.IsInf(proofCost, 1) && j.mayCertify(k.Digits(), proofCost))
	if err != nil {
		return err
	}
	dim := bound.Upper
	if !bound.Exact() && dim > len(j.points) {
		j.bound(dim, Step{Assumes: assumes, Facts: []Fact{{factSelmer, dim}}, proofCost: proofCost,
			Text: fmt.Sprintf("The 2-Selmer group of E has dimension at most %d", dim)})
		if j.factored && dim > opts.Enough {
			return offerClassGroupDescent(ctx, j)
		}
		return nil
	}
	j.sieved = true
	g := &group{on: j.home(), p: twodescent.F2, dim: dim, kernel: fp.Identity(dim)}
	d := &descent{groups: []*group{g}, assumes: assumes, proofCost: proofCost}
	if dim-len(j.points) < 2 {
		planZeroPairing(j, d, k.ClassesSeconds(dim))
	} else if j.factored {
		planPairing(j, d, k)
	}
	return j.adopt(ctx, d)
}

// planPairing gives a descent a pairing that first builds the classes, unless points have made that needless.
func planPairing(j *job, d *descent, k *cubicdescent.Field) {
	g := d.groups[0]
	seconds := k.ClassesSeconds(g.dim) + twodescent.PairingSeconds(j.curve(), g.dim-len(j.points))
	searched := !j.opts.NoSearch || j.ceiling != Unknown
	g.pairing = &pairingPlan{seconds: seconds, aim: either, atOnce: seconds <= instantPairing && searched}
	g.pairing.kernel = func(ctx context.Context, _ fp.Matrix) (fp.Matrix, error) {
		s, err := classesOf(ctx, d)
		if err != nil {
			return nil, err
		}
		known, err := g.known(ctx, j)
		if err != nil {
			return nil, err
		}
		g.pairing.then = func() {
			offerFourPairing(j, d, s)
			offerQuartics(j, g, s)
		}
		return s.Kernel(ctx, known)
	}
}

package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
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
		if j.opts.NoSearch || bound.Upper <= len(j.points) {
			t.turn = 0
		}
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
	switch free := dim - len(j.points); {
	case free < 2: // the pairing is alternating, and has the points in its kernel
		g.pairing = &pairingPlan{atOnce: true, kernel: func(context.Context, fp.Matrix) (fp.Matrix, error) { return g.kernel, nil }}
		if j.factored && free > 0 {
			g.pairing.then = func() { offerClasses(j, d, k) }
		}
	case j.factored:
		planPairing(j, d, k)
	}
	return j.adopt(ctx, d)
}

// classesOf builds the classes of the group of a descent, so that the points can be held against it.
func classesOf(ctx context.Context, d *descent) (*twodescent.Selmer, error) {
	g := d.groups[0]
	s, err := twodescent.SelmerOf(ctx, g.on.Curve)
	if err != nil {
		return nil, err
	}
	if s.Dim() != g.dim {
		return nil, fault.New(fault.Internal, "the 2-Selmer group of %s has dimension %d and %d", g.on.Curve, g.dim, s.Dim())
	}
	g.images = s.Images
	return s, nil
}

// offerClasses leads to a search on the quartics of a group whose pairing is known.
func offerClasses(j *job, d *descent, k *cubicdescent.Field) {
	j.offer(task{method: methodTwoCoverings, what: "finding the 2-Selmer classes of E", why: fieldSize(3, k.Digits()),
		aim: construction, cost: k.ClassesSeconds(d.total()), run: func(ctx context.Context) error {
			s, err := classesOf(ctx, d)
			if err == nil {
				offerQuartics(j, d.groups[0], s)
			}
			return err
		}})
}

// planPairing gives a descent a pairing that first builds the classes, unless points have made that needless.
func planPairing(j *job, d *descent, k *cubicdescent.Field) {
	g := d.groups[0]
	seconds := k.ClassesSeconds(g.dim) + twodescent.PairingSeconds(j.curve(), g.dim-len(j.points))
	g.pairing = &pairingPlan{seconds: seconds, aim: either, atOnce: seconds <= instantPairing && !j.opts.NoSearch}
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

package rank

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/descent/twodescent"
)

// This file serves a 2-descent over Q that has found only the dimension, and builds its classes when they are needed.

// classesOf builds the classes of the group of a descent, so that the points can be held against it.
// No pairing may have cut the group down yet.
func classesOf(ctx context.Context, d *descent) (*twodescent.Selmer, error) {
	g := d.groups[0]
	s, err := twodescent.SelmerOf(ctx, g.on.Curve)
	if err != nil {
		return nil, err
	}
	if s.Dim() != g.dim {
		return nil, fault.New(fault.Internal, "the 2-Selmer group of %s has dimension %d and %d", g.on.Curve, g.dim, s.Dim())
	}
	g.images, g.torsion = s.Images, s.Torsion
	return s, nil
}

// planZeroPairing is for a bound that is within 1 of the points. The pairing is alternating and has them in its kernel,
// so it is zero. If a point is missing, the classes are then built, in the given time, for a search on their quartics.
func planZeroPairing(j *job, d *descent, seconds float64) {
	g := d.groups[0]
	g.pairing = &pairingPlan{atOnce: true, kernel: func(context.Context, fp.Matrix) (fp.Matrix, error) { return g.kernel, nil }}
	if !j.factored {
		return
	}
	g.pairing.then = func() {
		j.offer(task{method: methodTwoCoverings, what: "finding the 2-Selmer classes of E", aim: construction, cost: seconds,
			run: func(ctx context.Context) error {
				s, err := classesOf(ctx, d)
				if err == nil {
					offerQuartics(j, g, s)
				}
				return err
			}})
	}
}

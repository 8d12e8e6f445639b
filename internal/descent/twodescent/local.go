package twodescent

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// condition returns the condition for a class to come from a point at a place. The group E(Q_v)/2 is as
// large as E(Q_v)[2] at an odd prime, twice as large at 2, and half as large at the real place.
func (h *Cohomology) condition(ctx context.Context, v local.Place) (selmer.Condition, error) {
	return h.conditions.Get(v.Key(), func() (selmer.Condition, error) {
		at, err := h.Algebra().At(ctx, v)
		if err != nil {
			return selmer.Condition{}, err
		}
		dim := -1 // the dimension of E(Q_v)[2] is one less than the number of factors of the cubic
		for _, powers := range at {
			dim += len(powers.Blocks)
		}
		points := h.padicPoints
		switch {
		case v.IsReal():
			dim, points = max(0, h.model.To.Disc.Sign()), h.realPoint
		case v.Divides(2):
			dim++
		}
		return at.Subgroup(dim, func(enough func(fp.Vector) bool) error {
			return points(ctx, v, func(x nf.Elem) (bool, error) {
				logs, err := at.Logs(ctx, h.connect(x))
				return err == nil && enough(logs[0]), err
			})
		})
	})
}

func (h *Cohomology) padicPoints(ctx context.Context, v local.Place, done func(x nf.Elem) (bool, error)) error {
	return cohom.SearchPoints(ctx, h.model.To, v.Prime, 2, 0, func(s cohom.Sample) (bool, error) { return done(s.X) })
}

// realPoint offers a point of the bounded component, which lies between the first two of three real roots.
func (h *Cohomology) realPoint(ctx context.Context, _ local.Place, done func(x nf.Elem) (bool, error)) error {
	roots, err := h.model.To.Cubic().RealRoots(ctx, 8)
	if err == nil {
		_, err = done(roots[0].Add(roots[1]).Over(2))
	}
	return err
}

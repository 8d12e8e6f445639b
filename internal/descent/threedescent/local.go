package threedescent

import (
	"context"

	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// condition returns the condition for a function on the orbits to agree at a prime with the class of a
// local point. The curve has no 3-isogeny.
func (h *Cohomology) condition(ctx context.Context, v local.Place) (selmer.Condition, error) {
	at, err := h.Algebra().At(ctx, v)
	if err != nil {
		return selmer.Condition{}, err
	}
	// E(Q_v)/3 is as large as E(Q_v)[3], which has 0, 2 or 8 affine points, and 3 times that at v = 3.
	rational := 0
	for _, powers := range at {
		for _, w := range powers.Blocks {
			if w.E*w.F == 1 {
				rational++
			}
		}
	}
	dim := min(2, rational/2)
	if v.Divides(3) {
		dim++
	}
	image, err := cohom.ImageOf(ctx, h.Curve(), seq.Map(h.Orbits, func(o *Orbit) ec.Function { return o.Tangent }), at, dim)
	return selmer.Condition{At: at, Image: image}, err
}

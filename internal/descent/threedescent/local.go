package threedescent

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
)

// conditions returns a row for each function on the orbits, linear in it, that is zero exactly when the
// function agrees at v with the class of a local point. The curve has no 3-isogeny.
func (h *Cohomology) conditions(ctx context.Context, v *big.Int, functions []Class) (fp.Matrix, error) {
	logs, powers, rational := fp.Zero(len(functions), 0), make([]*local.Powers, len(h.Orbits)), 0
	for k, o := range h.Orbits {
		var err error
		if powers[k], err = local.NewPowers(ctx, o.Order, local.At(v), 3); err != nil {
			return nil, err
		}
		block, err := powers[k].Logs(ctx, nf.Each(functions, func(c Class) nf.Elem { return c.Rep[k] })...)
		if err != nil {
			return nil, err
		}
		fp.Beside(logs, block)
		for _, w := range powers[k].Blocks {
			if w.E*w.F == 1 {
				rational++
			}
		}
	}
	// E(Q_v)/3 is as large as E(Q_v)[3], which has 0, 2 or 8 affine points, and 3 times that at v = 3.
	dim := min(2, rational/2)
	if arith.Equals(v, 3) {
		dim++
	}
	if dim == 0 {
		return logs, nil
	}
	image := F3.Span(nil)
	err := cohom.SearchPoints(h.Curve(), v, 3, 0, func(s cohom.Sample) (bool, error) {
		var class fp.Vector
		for k, o := range h.Orbits {
			log, err := s.Log(ctx, o.Tangent, powers[k])
			if err != nil {
				return false, err
			}
			class = append(class, log...)
		}
		return image.Add(class) && image.Dim() == dim, nil
	})
	return nf.Each(logs, image.Remainder), err
}

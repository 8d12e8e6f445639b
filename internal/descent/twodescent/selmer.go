package twodescent

import (
	"cmp"
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/descent/selmer"
	"desc/internal/model/quartic"
	"desc/internal/pari"
)

// F2 is the field over which the Selmer group is a vector space.
const F2 = fp.Field(2)

// Selmer is the 2-Selmer group of a curve.
type Selmer struct {
	selmer.Group[Class]
	H *Cohomology

	pairing *lazy.Value[fp.Matrix]
}

var selmerSlot lazy.Slot[Selmer]

// Selmer returns the group whose basis is the classes of libpari's quartics. It checks that they cover
// the curve, have points at every place, are independent, and span the image of the torsion.
func (d *Descent) Selmer(ctx context.Context) (*Selmer, error) {
	s, err := selmerSlot.Get(&d.Curve.Memo, func() (Selmer, error) {
		h, err := CohomologyOf(ctx, d.Curve)
		if err != nil {
			return Selmer{}, err
		}
		s := Selmer{H: h, pairing: new(lazy.Value[fp.Matrix])}
		quartics, err := d.fields.Quartics(ctx)
		if err != nil {
			return s, err
		}
		basis := make([]Class, len(quartics))
		for i, g := range quartics {
			if basis[i], err = h.selmerClass(ctx, g); err != nil {
				return s, err
			}
		}
		s.Group, err = selmer.NewGroup(ctx, h, d.Curve, basis, nil)
		return s, err
	})
	s.Assumes = d.Assumes
	return &s, err
}

func (h *Cohomology) selmerClass(ctx context.Context, g pari.Vector) (Class, error) {
	q, err := quartic.Covering(ctx, nf.PolyOf(g), h.Curve)
	if err != nil {
		return Class{}, err
	}
	if places, err := q.Obstructions(ctx); err != nil || len(places) > 0 {
		return Class{}, cmp.Or(err, fault.New(fault.Internal, "the covering %s of %s has no point at %v", q, h.Curve, places))
	}
	return h.reduced(ctx, h.markOf(q).class)
}

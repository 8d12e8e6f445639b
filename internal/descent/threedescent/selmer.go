package threedescent

import (
	"context"

	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/model/cubic"
)

// Selmer is the 3-Selmer group: the classes of H^1(Q, E[3]) that come from a point at every place.
type Selmer struct {
	selmer.Group[Class]
	H *Cohomology

	coverings *lazy.Map[string, *cubic.Cubic] // by coordinates
}

var selmerSlot lazy.Slot[*Selmer]

// SelmerOf returns the 3-Selmer group of a curve over Q.
func SelmerOf(ctx context.Context, e *ec.Curve) (*Selmer, error) {
	if degree, digits, err := FieldSize(ctx, e); err != nil {
		return nil, err
	} else if digits > MaxDigits {
		return nil, fault.New(fault.Limit, "the 3-Selmer group needs the class group of a field of degree %d whose discriminant has about %d digits; the limit is %d", degree, digits, MaxDigits)
	}
	h, err := CohomologyOf(ctx, e)
	if err != nil {
		return nil, err
	}
	return h.Selmer(ctx)
}

// Selmer returns the Selmer group.
func (h *Cohomology) Selmer(ctx context.Context) (*Selmer, error) {
	return selmerSlot.Get(&h.Memo, func() (*Selmer, error) {
		compute := h.fromUnits
		if h.Fibre != nil {
			compute = h.fromIsogeny
		}
		classes, assumes, err := compute(ctx)
		if err != nil {
			return nil, err
		}
		for i, c := range classes {
			if classes[i], err = c.Reduced(ctx); err != nil {
				return nil, err
			}
		}
		group, err := selmer.NewGroup(ctx, h, h.Model.From, classes, assumes)
		return &Selmer{group, h, new(lazy.Map[string, *cubic.Cubic])}, err
	})
}

// Certified returns the group with its class groups proved, which takes a time that grows as the square
// root of their discriminants.
func (s *Selmer) Certified(ctx context.Context) (*Selmer, error) {
	if s.Assumes.Proved() {
		return s, nil
	}
	certify := s.Algebra().Certify
	if s.H.Fibre != nil {
		certify = s.H.certifyIsogeny
	}
	proved := *s
	proved.Assumes = nil
	return &proved, certify(ctx)
}

package threedescent

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/model/cubic"
)

// Selmer is the 3-Selmer group: the classes of H^1(Q, E[3]) that come from a point at every place.
type Selmer struct {
	H       *Cohomology
	Basis   []Class
	Assumes hypothesis.Set
	Torsion fp.Matrix // the coordinates of generators of the torsion of E(Q)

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
	h, err := Of(ctx, e)
	if err != nil {
		return nil, err
	}
	return h.Selmer(ctx)
}

// Selmer returns the Selmer group, after checking that its basis is independent and that it holds the torsion.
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
		s := &Selmer{H: h, Basis: make([]Class, len(classes)), Assumes: assumes, coverings: new(lazy.Map[string, *cubic.Cubic])}
		for i, c := range classes {
			if s.Basis[i], err = c.Reduced(ctx); err != nil {
				return nil, err
			}
		}
		if relations, err := h.relations(ctx, s.Basis); err != nil {
			return nil, err
		} else if len(relations) > 0 {
			return nil, fault.New(fault.Internal, "the generators of the 3-Selmer group of %s are dependent", h.Curve())
		}
		torsion, err := h.Model.From.Torsion(ctx)
		if err != nil {
			return nil, err
		}
		s.Torsion, err = s.Images(ctx, torsion.Generators)
		return s, err
	})
}

// Dim returns the dimension over F_3.
func (s *Selmer) Dim() int { return len(s.Basis) }

// Bound returns the bound on the rank.
func (s *Selmer) Bound() int { return s.Dim() - F3.Rank(s.Torsion) }

// Element returns the class with the given coordinates.
func (s *Selmer) Element(ctx context.Context, coordinates fp.Vector) (Class, error) {
	return s.H.Combine(s.Basis, coordinates).Reduced(ctx)
}

// Coordinates returns the coordinates of a class of the same cohomology group, and whether it lies in
// the Selmer group.
func (s *Selmer) Coordinates(ctx context.Context, c Class) (fp.Vector, bool, error) {
	relations, err := s.H.relations(ctx, append(slices.Clip(s.Basis), c))
	if len(relations) == 0 {
		return nil, false, err
	}
	return F3.Scale(-1, relations[0][:s.Dim()]), true, nil
}

// Images returns the coordinates of rational points of E, checking that they lie in the group.
func (s *Selmer) Images(ctx context.Context, points []ec.Point) (fp.Matrix, error) {
	return selmer.Locate(ctx, s, s.H.Model.From, points, func(_ context.Context, p ec.Point) (Class, error) {
		return s.H.connect(s.H.Model.Apply(p)), nil
	})
}

// Certified returns the group with its class groups proved, which takes a time that grows as the square
// root of their discriminants.
func (s *Selmer) Certified(ctx context.Context) (*Selmer, error) {
	if s.Assumes.Proved() {
		return s, nil
	}
	certify := s.H.certifyUnits
	if s.H.Fibre != nil {
		certify = s.H.certifyIsogeny
	}
	proved := *s
	proved.Assumes = nil
	return &proved, certify(ctx)
}

// String writes the group by its generators.
func (s *Selmer) String() string {
	return selmer.Format(nf.Each(s.Basis, Class.String), s.H.Ambient(), s.Assumes)
}

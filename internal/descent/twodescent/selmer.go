package twodescent

import (
	"cmp"
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/model/quartic"
	"desc/internal/pari"
)

// F2 is the field over which the Selmer group is a vector space.
const F2 = fp.Field(2)

// Selmer is the 2-Selmer group of a curve.
type Selmer struct {
	H       *Cohomology
	Basis   []Class
	Assumes hypothesis.Set
	Torsion fp.Matrix // the coordinates of generators of the torsion of E(Q)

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
		s.Basis = make([]Class, len(quartics))
		for i, g := range quartics {
			if s.Basis[i], err = h.selmerClass(ctx, g); err != nil {
				return s, err
			}
		}
		torsion, err := d.Curve.Torsion(ctx)
		if err != nil {
			return s, err
		}
		// Finding coordinates fails on a basis that is dependent, so O is added for curves without torsion.
		s.Torsion, err = s.Images(ctx, append([]ec.Point{{}}, torsion.Generators...))
		if err == nil {
			s.Torsion = s.Torsion[1:]
		}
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

// Dim returns the dimension over F_2.
func (s *Selmer) Dim() int { return len(s.Basis) }

func (s *Selmer) reps() []nf.Elem { return nf.Each(s.Basis, func(c Class) nf.Elem { return c.Rep }) }

// Element returns the class with the given coordinates.
func (s *Selmer) Element(ctx context.Context, coordinates fp.Vector) (Class, error) {
	return s.H.reduced(ctx, nf.PowerProduct(s.reps(), coordinates))
}

// Coordinates returns the coordinates of a class, and whether it lies in the group.
func (s *Selmer) Coordinates(ctx context.Context, c Class) (fp.Vector, bool, error) {
	if !c.H.Curve.Equal(s.H.Curve) {
		return nil, false, nil
	}
	absolute, err := s.H.Algebra.Absolute(ctx)
	if err != nil {
		return nil, false, err
	}
	rows, err := absolute.Coordinates(ctx, s.reps(), []nf.Elem{c.Rep}, 2)
	if err != nil {
		return nil, false, err
	}
	_, ok, err := s.H.sqrt(ctx, c.Rep.Mul(nf.PowerProduct(s.reps(), rows[0])))
	return rows[0], ok, err
}

// Images returns the coordinates of rational points, checking that they lie in the group.
func (s *Selmer) Images(ctx context.Context, points []ec.Point) (fp.Matrix, error) {
	return selmer.Locate(ctx, s, s.H.Curve, points, s.H.Image)
}

// String writes the group by its generators.
func (s *Selmer) String() string {
	return selmer.Format(nf.Each(s.reps(), nf.Elem.String), s.H.Ambient(), s.Assumes)
}

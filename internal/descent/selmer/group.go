package selmer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// Class is an element of a Cohomology.
type Class interface {
	Components() Element // of a representative
	String() string
}

// Cohomology is a group H^1(K, M), for a Galois module M that p kills, as a subgroup of A*/A*^p.
type Cohomology[C Class] interface {
	Algebra() Algebra
	// Ambient writes A*/A*^p.
	Ambient() string
	// Connect represents the class of a rational point, by an element of any size.
	Connect(p ec.Point) Element
	// Image and Product return classes with small representatives: of a rational point, and of a product of powers.
	Image(ctx context.Context, p ec.Point) (C, error)
	Product(ctx context.Context, classes []C, exponents fp.Vector) (C, error)
}

// Group is a Selmer group: the classes of a Cohomology that come from a point at every place.
type Group[C Class] struct {
	Cohomology[C]
	P       fp.Field
	Curve   *ec.Curve // whose rational points it receives
	Basis   []C
	Torsion fp.Matrix // the coordinates of generators of the torsion of Curve
	Assumes hypothesis.Set
}

// NewGroup returns the group with the given basis, after checking that it is independent and spans the torsion.
func NewGroup[C Class](ctx context.Context, h Cohomology[C], e *ec.Curve, basis []C, assumes hypothesis.Set) (Group[C], error) {
	s := Group[C]{Cohomology: h, P: h.Algebra().P, Curve: e, Basis: basis, Assumes: assumes}
	torsion, err := e.Torsion(ctx)
	if err == nil {
		s.Torsion, err = s.Images(ctx, torsion.Generators)
	}
	return s, err
}

// Dim returns the dimension over F_p.
func (s *Group[C]) Dim() int { return len(s.Basis) }

// FreeDim returns the dimension modulo the torsion. For descent by multiplication by p it bounds the rank.
func (s *Group[C]) FreeDim() int { return s.Dim() - s.P.Rank(s.Torsion) }

// Element returns the class with the given coordinates.
func (s *Group[C]) Element(ctx context.Context, coordinates fp.Vector) (C, error) {
	return s.Product(ctx, s.Basis, coordinates)
}

// Elements is Element for a list.
func (s *Group[C]) Elements(ctx context.Context, coordinates fp.Matrix) ([]C, error) {
	return seq.Try(coordinates, func(v fp.Vector) (C, error) { return s.Element(ctx, v) })
}

// Coordinates returns the coordinates of a class of the same Cohomology, and whether it lies in the group.
func (s *Group[C]) Coordinates(ctx context.Context, c C) (fp.Vector, bool, error) {
	rows, ok, err := s.locate(ctx, []Element{c.Components()})
	if !ok {
		return nil, false, err
	}
	return rows[0], true, nil
}

// Images returns the coordinates of rational points. They must lie in the group, which checks it.
func (s *Group[C]) Images(ctx context.Context, points []ec.Point) (fp.Matrix, error) {
	rows, ok, err := s.locate(ctx, seq.Map(points, s.Connect))
	if !ok {
		return nil, cmp.Or(err, fault.New(fault.Internal, "one of the points %v of %s is missing from the Selmer group %s", points, s.Curve, s))
	}
	return rows, nil
}

// locate returns the coordinates of elements, and whether they all lie in the group. Then the relations
// are one for each element, which writes it on the basis.
func (s *Group[C]) locate(ctx context.Context, elements []Element) (fp.Matrix, bool, error) {
	relations, err := s.Algebra().Relations(ctx, append(seq.Map(s.Basis, C.Components), elements...))
	n := s.Dim()
	if err == nil && len(relations) > 0 && fp.IsZero(relations[0][n:]) {
		err = fault.New(fault.Internal, "the generators of the Selmer group %s of %s are dependent", s, s.Curve)
	}
	return seq.Map(relations, func(r fp.Vector) fp.Vector { return s.P.Scale(-1, r[:n]) }), err == nil && len(relations) == len(elements), err
}

// CheckPairing checks that a matrix of the Cassels-Tate pairing on the basis is alternating, and that its
// kernel holds the torsion and the given coordinates of rational points.
func (s *Group[C]) CheckPairing(matrix, images fp.Matrix) error {
	images = slices.Concat(s.Torsion, images)
	if !s.P.IsAlternating(matrix) || s.P.Rank(s.P.Mul(images, matrix, s.Dim())) > 0 {
		return fault.New(fault.Internal, "the pairing %v on %s is not alternating with the points %v of %s in its kernel", matrix, s, images, s.Curve)
	}
	return nil
}

// String writes the group by its generators.
func (s *Group[C]) String() string {
	return "<" + cmp.Or(strings.Join(seq.Map(s.Basis, C.String), ", "), "1") + "> in " + s.Ambient() + s.Assumes.Clause()
}

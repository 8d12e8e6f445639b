// Package selmer computes the Selmer groups of an isogeny and its dual, as kernels of matrices over F_p.
package selmer

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadsieve"
)

// Group is the Selmer group of phi: E -> F, the classes of H^1(Q, E[phi]) that come from a point of F
// at every place.
type Group struct {
	H       *cohom.Group
	Dual    *Group
	Basis   []cohom.Class
	Assumes hypothesis.Set
	Torsion fp.Matrix // the coordinates of generators of the torsion of F(Q)
	Memo    lazy.Memo
}

var groupSlot lazy.Slot[*Group]

// Of returns the Selmer group of phi. That of the dual is computed with it, and Cassels' formula checks
// the two against each other.
func Of(ctx context.Context, phi *ec.Isogeny) (*Group, error) {
	h, err := cohom.Of(ctx, phi)
	if err != nil {
		return nil, err
	}
	return groupSlot.Get(&h.Memo, func() (*Group, error) {
		s, err := compute(ctx, h, false)
		if err != nil {
			return nil, err
		}
		if s.Dual, err = compute(ctx, h.Dual, false); err != nil {
			return nil, err
		}
		s.Dual.Dual = s
		if err := s.checkCassels(ctx); err != nil {
			return nil, err
		}
		_, err = groupSlot.Get(&h.Dual.Memo, func() (*Group, error) { return s.Dual, nil })
		return s, err
	})
}

// compute finds the group; certified says that the class group of its field has been proved.
func compute(ctx context.Context, h *cohom.Group, certified bool) (*Group, error) {
	var ramified []*big.Int
	for _, v := range h.Primes {
		if l, err := h.At(ctx, local.At(v)); err != nil {
			return nil, err
		} else if l.MayRamify() {
			ramified = append(ramified, v)
		}
	}
	c, err := findCandidates(ctx, h, ramified, !certified && quadsieve.Suits(h.Order))
	if err != nil {
		return nil, err
	}
	conditions := fp.Zero(len(c.basis), 0)
	for _, v := range local.OfQ(arith.Union(h.Primes, c.primes)) {
		l, err := h.At(ctx, v)
		if err != nil {
			return nil, err
		}
		block, err := l.Conditions(ctx, c.basis)
		if err != nil {
			return nil, err
		}
		fp.Beside(conditions, block)
	}
	s := &Group{H: h, Assumes: c.assumes}
	for _, exponents := range h.P.Kernel(conditions) {
		class, err := h.Reduced(ctx, h.Combine(c.basis, exponents))
		if err != nil {
			return nil, err
		}
		s.Basis = append(s.Basis, class)
	}
	torsion, err := h.Isogeny.Codomain.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	s.Torsion, err = s.Images(ctx, torsion.Generators)
	return s, err
}

// Dim returns the dimension over F_p.
func (s *Group) Dim() int { return len(s.Basis) }

// KernelDim returns the dimension of E[phi](Q).
func (s *Group) KernelDim() int {
	if s.H.Dual.Field() == nf.Q {
		return 1
	}
	return 0
}

// Bound returns the bound on the rank from this group and its dual (van Beek, (2.32)).
func (s *Group) Bound() int { return s.Dim() + s.Dual.Dim() - s.KernelDim() - s.Dual.KernelDim() }

// checkCassels compares the dimensions with the local ones. By Cassels' formula,
// |S| / |S dual| = |E[phi](Q)| / |F[dual](Q)| times the product over all places of |image| / |E[phi](Q_v)|.
func (s *Group) checkCassels(ctx context.Context) error {
	h := s.H
	want := s.KernelDim() - s.Dual.KernelDim()
	for _, v := range h.Places() {
		l, err := h.At(ctx, v)
		if err != nil {
			return err
		}
		want += l.ImageDim - l.Torsion
	}
	if s.Dim()-s.Dual.Dim() != want {
		return fault.New(fault.Internal, "Selmer groups of dimensions %d and %d break Cassels' formula, for the %s", s.Dim(), s.Dual.Dim(), h.Isogeny)
	}
	return nil
}

// Element returns the class with the given coordinates.
func (s *Group) Element(ctx context.Context, coordinates fp.Vector) (cohom.Class, error) {
	return s.H.Reduced(ctx, s.H.Combine(cohom.Reps(s.Basis), coordinates))
}

// Coordinates returns the coordinates of a class, and whether it lies in the group.
func (s *Group) Coordinates(ctx context.Context, c cohom.Class) (fp.Vector, bool, error) {
	if !c.Group.Equal(s.H) {
		return nil, false, nil
	}
	basis := cohom.Reps(s.Basis)
	if i := slices.IndexFunc(basis, c.Rep.Equal); i >= 0 {
		return fp.Identity(len(basis))[i], true, nil
	}
	rows, err := s.H.Order.Coordinates(ctx, basis, []nf.Elem{c.Rep}, int(s.H.P))
	if err != nil {
		return nil, false, err
	}
	ok, err := c.Equal(ctx, s.H.Trusted(s.H.Combine(basis, rows[0])))
	return rows[0], ok, err
}

// Images returns the coordinates of rational points of the codomain, checking that they lie in the group.
func (s *Group) Images(ctx context.Context, points []ec.Point) (fp.Matrix, error) {
	return Locate(ctx, s, s.H.Isogeny.Codomain, points, s.H.Image)
}

// String writes the group by its generators.
func (s *Group) String() string {
	return Format(nf.Each(cohom.Reps(s.Basis), nf.Elem.String), s.H.Ambient(), s.Assumes)
}

// Certified returns the group with its class group proved, which takes a time that grows as the square
// root of the field's discriminant.
func (s *Group) Certified(ctx context.Context) (*Group, error) {
	if s.Assumes.Proved() {
		return s, nil
	}
	classes, err := s.H.Order.ClassGroup(ctx)
	if err != nil {
		return nil, err
	}
	if err := classes.Certify(ctx); err != nil {
		return nil, err
	}
	proved, err := compute(ctx, s.H, true)
	if err != nil {
		return nil, err
	}
	proved.Dual, proved.Assumes = s.Dual, nil
	return proved, proved.checkCassels(ctx)
}

package cohom

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Selmer is the subgroup of the classes that come from a point at every place.
type Selmer struct {
	selmer.Group[Class]
	H    *Group
	Dual *Selmer // that of the dual isogeny
}

var selmerSlot lazy.Slot[*Selmer]

// SelmerOf returns the Selmer group of an isogeny.
func SelmerOf(ctx context.Context, phi *ec.Isogeny) (*Selmer, error) {
	h, err := OfIsogeny(ctx, phi)
	if err != nil {
		return nil, err
	}
	return h.Selmer(ctx)
}

// Selmer returns the Selmer group. For an isogeny that of the dual is computed with it, and Cassels' formula
// checks the two against each other.
func (h *Group) Selmer(ctx context.Context) (*Selmer, error) {
	return selmerSlot.Get(&h.Memo, func() (*Selmer, error) {
		s, err := h.solve(ctx)
		if err != nil || h.Isogeny == nil {
			return s, err
		}
		if s.Dual, err = h.Dual.solve(ctx); err != nil {
			return nil, err
		}
		s.Dual.Dual = s
		if err := s.checkCassels(ctx); err != nil {
			return nil, err
		}
		_, err = selmerSlot.Get(&h.Dual.Memo, func() (*Selmer, error) { return s.Dual, nil })
		return s, err
	})
}

// system returns the candidates with the local conditions on them.
func (h *Group) system(ctx context.Context, sieve bool) (*selmer.System, error) {
	candidates, err := h.candidates(ctx, sieve)
	if err != nil {
		return nil, err
	}
	places, err := local.Of(ctx, h.Base, arith.Union(h.Primes, candidates.Primes))
	if err != nil {
		return nil, err
	}
	return candidates.Restrict(ctx, places, h.Condition)
}

// generators returns a basis of the candidates that meet the local conditions, in representatives of any size.
func (h *Group) generators(ctx context.Context) ([]selmer.Element, hypothesis.Set, error) {
	g, err := h.relations(ctx)
	if err != nil {
		return nil, nil, err
	} else if g != nil {
		return h.fromRelations(ctx, g)
	}
	system, err := h.system(ctx, true)
	if err != nil {
		return nil, nil, err
	}
	elements, err := system.Kernel(ctx)
	return elements, system.Assumes, err
}

func (h *Group) solve(ctx context.Context) (*Selmer, error) {
	elements, assumes, err := h.generators(ctx)
	if err != nil {
		return nil, err
	}
	basis, err := h.basisFrom(ctx, elements)
	if err != nil {
		return nil, err
	}
	group, err := selmer.NewGroup(ctx, h, h.Model.From, basis, assumes)
	return &Selmer{Group: group, H: h}, err
}

// basisFrom returns a basis of the Selmer group, from one of the candidates that meet the local conditions.
func (h *Group) basisFrom(ctx context.Context, elements []selmer.Element) (basis []Class, err error) {
	if !h.OverQ() {
		return h.withPowerNorm(ctx, seq.Map(elements, func(x selmer.Element) Class { return h.Trusted(x...) }))
	} else if h.Isogeny == nil {
		return h.canonicalBasis(ctx, elements)
	}
	return seq.Try(elements, func(e selmer.Element) (Class, error) { return h.Reduced(ctx, e...) })
}

// withPowerNorm returns a basis of the products of the classes that lie in the group. The local conditions have
// made their norms powers at the bad places, but the class group of K may leave some that are not powers in K.
func (h *Group) withPowerNorm(ctx context.Context, classes []Class) (basis []Class, err error) {
	if h.IsEverything() {
		return classes, nil
	}
	norms := seq.Map(classes, func(c Class) selmer.Element { return selmer.Element{h.Norm(c.parts)} })
	relations, err := selmer.Algebra{P: h.P, Orders: []*nf.Order{h.Base}}.Relations(ctx, norms)
	if err != nil {
		return nil, err
	}
	return seq.Try(relations, func(r fp.Vector) (Class, error) { return h.Product(ctx, classes, r) })
}

// checkCassels compares the dimensions with the local ones. By Cassels' formula,
// |S| / |S dual| = |E[phi](K)| / |F[dual](K)| times the product over all places of |image| / |E[phi](K_v)|.
// That factor is 1/p at a complex place, and 1 at a good one.
func (s *Selmer) checkCassels(ctx context.Context) error {
	h := s.H
	places, err := h.Places(ctx)
	if err != nil {
		return err
	}
	complexPlaces := (h.BaseField().Dim() - h.Base.Pari.Real) / 2
	want := h.KernelDim() - h.Dual.KernelDim() - complexPlaces
	for _, v := range places {
		good, err := h.isGood(ctx, v)
		if err != nil {
			return err
		} else if good {
			continue
		}
		l, err := h.At(ctx, v)
		if err != nil {
			return err
		}
		want += l.ImageDim - l.Torsion
	}
	if s.Dim()-s.Dual.Dim() != want {
		return fault.New(fault.Internal, "Selmer groups of dimensions %d and %d break Cassels' formula, for the %s",
			s.Dim(), s.Dual.Dim(), h.Isogeny)
	}
	return nil
}

// Sides returns the groups that bound the rank together: this one, and for an isogeny its dual.
func (s *Selmer) Sides() []*Selmer {
	if s.Dual == nil {
		return []*Selmer{s}
	}
	return []*Selmer{s, s.Dual}
}

// Bound returns that bound (van Beek, (2.32)).
func (s *Selmer) Bound() (bound int) {
	for _, side := range s.Sides() {
		bound += side.Dim() - side.H.KernelDim()
	}
	return bound
}

// Certified returns the group with the class groups of its fields proved, which takes a time that grows as the
// square root of their discriminants. The dual keeps its own hypotheses.
func (s *Selmer) Certified(ctx context.Context) (*Selmer, error) {
	if s.Assumes.Proved() {
		return s, nil
	}
	if err := s.certify(ctx); err != nil {
		return nil, err
	}
	proved := *s
	proved.Assumes = nil
	return &proved, nil
}

func (s *Selmer) certify(ctx context.Context) error {
	g, err := s.H.relations(ctx)
	if err != nil {
		return err
	} else if g != nil {
		return g.Certify(ctx)
	}
	if err := s.Algebra().Certify(ctx); err != nil || !s.H.sieves() {
		return err
	}
	// Every class from the sieve was checked to be a Selmer class, so a proved group of its dimension is the same.
	system, err := s.H.system(ctx, false)
	if err != nil {
		return err
	}
	if _, kernel := system.Solve(); len(kernel) != s.Dim() {
		return fault.New(fault.Internal, "the Selmer group %s of %s has the dimension %d", s, s.Curve, len(kernel))
	}
	return nil
}

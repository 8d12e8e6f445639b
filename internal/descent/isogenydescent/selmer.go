// Package isogenydescent computes the Selmer groups of an isogeny and its dual.
package isogenydescent

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadsieve"
)

// Selmer is the Selmer group of phi: E -> F, the classes of H^1(Q, E[phi]) that come from a point of F
// at every place.
type Selmer struct {
	selmer.Group[cohom.Class]
	H    *cohom.Group
	Dual *Selmer
	Memo lazy.Memo
}

var groupSlot lazy.Slot[*Selmer]

// Of returns the Selmer group of phi. That of the dual is computed with it, and Cassels' formula checks
// the two against each other.
func Of(ctx context.Context, phi *ec.Isogeny) (*Selmer, error) {
	h, err := cohom.Of(ctx, phi)
	if err != nil {
		return nil, err
	}
	return groupSlot.Get(&h.Memo, func() (*Selmer, error) {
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
		_, err = groupSlot.Get(&h.Dual.Memo, func() (*Selmer, error) { return s.Dual, nil })
		return s, err
	})
}

// compute finds the group; certified says that the class group of its field has been proved.
func compute(ctx context.Context, h *cohom.Group, certified bool) (*Selmer, error) {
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
	system, err := c.Restrict(ctx, local.OfQ(arith.Union(h.Primes, c.Primes)), h.Condition)
	if err != nil {
		return nil, err
	}
	kernel, err := system.Kernel(ctx)
	if err != nil {
		return nil, err
	}
	basis := make([]cohom.Class, len(kernel))
	for i, x := range kernel {
		if basis[i], err = h.Reduced(ctx, x[0]); err != nil {
			return nil, err
		}
	}
	group, err := selmer.NewGroup(ctx, h, h.Isogeny.Codomain, basis, c.Assumes)
	return &Selmer{Group: group, H: h}, err
}

// KernelDim returns the dimension of E[phi](Q).
func (s *Selmer) KernelDim() int {
	if s.H.Dual.Field() == nf.Q {
		return 1
	}
	return 0
}

// Bound returns the bound on the rank from this group and its dual (van Beek, (2.32)).
func (s *Selmer) Bound() int { return s.Dim() + s.Dual.Dim() - s.KernelDim() - s.Dual.KernelDim() }

// checkCassels compares the dimensions with the local ones. By Cassels' formula,
// |S| / |S dual| = |E[phi](Q)| / |F[dual](Q)| times the product over all places of |image| / |E[phi](Q_v)|.
func (s *Selmer) checkCassels(ctx context.Context) error {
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

// Certified returns the group with its class group proved, which takes a time that grows as the square
// root of the field's discriminant.
func (s *Selmer) Certified(ctx context.Context) (*Selmer, error) {
	if s.Assumes.Proved() {
		return s, nil
	}
	if err := s.Algebra().Certify(ctx); err != nil {
		return nil, err
	}
	proved, err := compute(ctx, s.H, true)
	if err != nil {
		return nil, err
	}
	// Every class found under GRH was checked to be a Selmer class, so groups of one dimension are equal.
	if proved.Dim() != s.Dim() {
		return nil, fault.New(fault.Internal, "the certified group %s differs from %s, for the %s", proved, s, s.H.Isogeny)
	}
	proved.Dual, proved.Assumes = s.Dual, nil
	return proved, proved.checkCassels(ctx)
}

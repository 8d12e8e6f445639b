package fielddescent

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Selmer is the 2-Selmer group of a curve over K, or the Selmer group of an isogeny.
type Selmer struct {
	selmer.Group[Class]
	H    *Cohomology
	Dual *Selmer // that of the dual isogeny
}

var selmerSlot lazy.Slot[*Selmer]

// Selmer returns the Selmer group. For an isogeny that of the dual is computed with it, and Cassels' formula
// checks the two against each other.
func (h *Cohomology) Selmer(ctx context.Context) (*Selmer, error) {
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

func (h *Cohomology) solve(ctx context.Context) (*Selmer, error) {
	candidates, err := h.Algebra().Units(ctx, h.Primes)
	if err != nil {
		return nil, err
	}
	places, err := local.Of(ctx, h.Order, candidates.Primes)
	if err != nil {
		return nil, err
	}
	system, err := candidates.Restrict(ctx, places, h.condition)
	if err != nil {
		return nil, err
	}
	elements, err := system.Kernel(ctx)
	if err != nil {
		return nil, err
	}
	basis, err := h.withPowerNorm(ctx, nf.Each(elements, h.trusted))
	if err != nil {
		return nil, err
	}
	group, err := selmer.NewGroup[Class](ctx, h, h.Curve, basis, candidates.Assumes)
	return &Selmer{Group: group, H: h}, err
}

// withPowerNorm returns a basis of the products of the classes that lie in the cohomology group. The local conditions
// have made their norms powers at the bad places, but the class group of K may leave some that are not powers in K.
func (h *Cohomology) withPowerNorm(ctx context.Context, classes []Class) (basis []Class, err error) {
	if !h.hasNormCondition() {
		return classes, nil
	}
	norms := nf.Each(classes, func(c Class) selmer.Element { return selmer.Element{h.norm(c.parts)} })
	relations, err := selmer.Algebra{P: h.P, Orders: []*nf.Order{h.Order}}.Relations(ctx, norms)
	basis = make([]Class, len(relations))
	for i := 0; i < len(basis) && err == nil; i++ {
		basis[i], err = h.Product(ctx, classes, relations[i])
	}
	return basis, err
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
	want := h.KernelDim() - h.Dual.KernelDim() - (h.Field().Dim()-h.Order.Pari.Real)/2
	for _, v := range places {
		if good, err := h.isGood(ctx, v); err != nil {
			return err
		} else if good {
			continue
		}
		l, err := h.At(ctx, v)
		if err != nil {
			return err
		}
		want += l.Image.Dim() - l.Torsion
	}
	if s.Dim()-s.Dual.Dim() != want {
		return fault.New(fault.Internal, "Selmer groups of dimensions %d and %d break Cassels' formula, for the %s", s.Dim(), s.Dual.Dim(), h.Isogeny)
	}
	return nil
}

// Bound returns the bound on the rank from this group, and for an isogeny its dual.
func (s *Selmer) Bound() int {
	if s.Dual == nil {
		return s.Dim() - s.H.KernelDim()
	}
	return s.Dim() + s.Dual.Dim() - s.H.KernelDim() - s.H.Dual.KernelDim()
}

// BoundAssumes returns the hypotheses of Bound.
func (s *Selmer) BoundAssumes() hypothesis.Set {
	if s.Dual == nil {
		return s.Assumes
	}
	return s.Assumes.And(s.Dual.Assumes)
}

// Certified returns the group with its class groups proved, and those of its dual.
func (s *Selmer) Certified(ctx context.Context) (*Selmer, error) {
	proved := *s
	proved.Assumes = nil
	if s.Dual != nil {
		dual := *s.Dual
		proved.Dual, dual.Dual, dual.Assumes = &dual, &proved, nil
		if err := dual.Algebra().Certify(ctx); err != nil {
			return nil, err
		}
	}
	return &proved, s.Algebra().Certify(ctx)
}

// Complement returns coordinates of a basis of the group modulo the given classes.
func (s *Selmer) Complement(known fp.Matrix) (rest fp.Matrix) {
	span := s.P.Span(known)
	for _, row := range fp.Identity(s.Dim()) {
		if span.Add(row) {
			rest = append(rest, row)
		}
	}
	return rest
}

// Pairing returns the Cassels-Tate pairing between two lists of Selmer classes.
func (h *Cohomology) Pairing(ctx context.Context, rows, columns []Class) (fp.Matrix, error) {
	switch {
	case len(rows) == 0 || len(columns) == 0:
		return fp.Zero(len(rows), len(columns)), nil
	case h.Isogeny == nil:
		return h.pairByQuartics(ctx, rows, columns)
	case h.P == 2:
		return h.pairByTangents(ctx, rows, columns)
	}
	return h.pairByPushouts(ctx, rows, columns)
}

// PairingOn returns the pairing on a list of Selmer classes. Every entry is computed, and the matrix is checked
// to be alternating.
func (s *Selmer) PairingOn(ctx context.Context, classes []Class) (fp.Matrix, error) {
	matrix, err := s.H.Pairing(ctx, classes, classes)
	if fault.Is(err, fault.Insoluble) || err == nil && !s.P.IsAlternating(matrix) {
		return nil, fault.New(fault.Internal, "the pairing %v on %v is not alternating, for %s (%v)", matrix, classes, s.Curve, err)
	}
	return matrix, err
}

var pairingSlot lazy.Slot[fp.Matrix]

// Pairing returns the pairing on the basis, and also checks that the torsion lies in its kernel.
func (s *Selmer) Pairing(ctx context.Context) (fp.Matrix, error) {
	return pairingSlot.Get(&s.H.Memo, func() (fp.Matrix, error) {
		matrix, err := s.PairingOn(ctx, s.Basis)
		if err != nil {
			return nil, err
		}
		return matrix, s.CheckPairing(matrix, nil)
	})
}

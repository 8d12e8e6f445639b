package threedescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/descent/pairing"
)

// fromIsogeny builds the Selmer group from the exact sequence
//
//	F(Q)[dual] -> Sel(phi) -> Sel_3(E) -> Sel(dual),
//
// in which the last map has for image the kernel of the Cassels-Tate pairing. The classes of Sel(phi) come first.
func (h *Cohomology) fromIsogeny(ctx context.Context) (basis []Class, assumes hypothesis.Set, err error) {
	quotient, err := cohom.SelmerOf(ctx, h.Fibre.H.Isogeny)
	if err != nil {
		return nil, nil, err
	}
	basis = seq.Map(quotient.Dual.Basis, h.Include)
	if quotient.H.KernelDim() == 1 && !h.Fibre.Splits() {
		// The rational point of F[dual] has a class that dies.
		relations, err := h.Algebra().Relations(ctx, seq.Map(basis, Class.Components))
		if err != nil {
			return nil, nil, err
		}
		if len(relations) != 1 {
			return nil, nil, fault.New(fault.Internal, "the map to the 3-Selmer group of %s has a kernel of dimension %d", h.Curve(), len(relations))
		}
		i := slices.IndexFunc(relations[0], func(e int) bool { return e != 0 })
		basis = slices.Delete(basis, i, i+1)
	}
	lifts, err := h.correctedLifts(ctx, quotient)
	return append(basis, lifts...), quotient.Assumes.And(quotient.Dual.Assumes), err
}

// Include returns the image of a class of H^1(Q, <S>).
func (h *Cohomology) Include(c cohom.Class) Class {
	p := h.Fibre.Include(c.Rep())
	return h.Trusted(p.A, p.B)
}

// correctedLifts lifts a basis of the kernel of the pairing. At each prime a lift differs from the class
// of a local point by a class xi_v of <S>, and a global class that matches them all corrects it.
func (h *Cohomology) correctedLifts(ctx context.Context, s *cohom.Selmer) ([]Class, error) {
	table, err := pairing.OnGroup(ctx, s, pairing.Default)
	if err != nil {
		return nil, err
	}
	kernel := F3.Kernel(table.Matrix)
	if len(kernel) == 0 {
		return nil, nil
	}
	f, primes := h.Fibre, h.Primes
	pairs := make([]lift.Pair, s.Dim())
	for i, c := range s.Basis {
		l, err := lift.Of(ctx, c)
		if err != nil {
			return nil, err
		}
		pairs[i], primes = l.Pair(), arith.Union(primes, l.Primes)
	}
	matches, err := f.H.Dual.Approximate(ctx, s.Dim(), primes, func(v *big.Int) ([]nf.Elem, error) {
		at, err := f.At(ctx, v)
		if err != nil {
			return nil, err
		}
		differences, err := pairing.Differences(ctx, at, pairs, 0)
		return seq.Map(differences, f.H.Dual.Project), err
	})
	if err != nil {
		return nil, err
	}
	// That these are the kernel is a theorem, and so a check on both computations.
	span := F3.Span(kernel)
	if len(matches) != len(kernel) || slices.ContainsFunc(matches, func(m cohom.Match) bool { return !span.Contains(m.Exponents) }) {
		return nil, fault.New(fault.Internal, "the classes that lift to the 3-Selmer group of %s are not the kernel of the pairing %v", h.Curve(), table.Matrix)
	}
	lifts := seq.Map(pairs, func(p lift.Pair) Class { return h.Trusted(p.A, p.B) })
	return seq.Map(matches, func(m cohom.Match) Class {
		c := h.Combine(lifts, m.Exponents)
		return h.Trusted(c.Rep[0], c.Rep[1].Mul(m.Rep))
	}), nil
}

func (h *Cohomology) certifyIsogeny(ctx context.Context) error {
	s, err := cohom.SelmerOf(ctx, h.Fibre.H.Isogeny)
	if err != nil {
		return err
	}
	// Each proved group is checked against the other's dimension by Cassels' formula.
	if _, err := s.Certified(ctx); err != nil {
		return err
	}
	_, err = s.Dual.Certified(ctx)
	return err
}

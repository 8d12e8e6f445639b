package twodescent

import (
	"cmp"
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/cubicsieve"
	"desc/internal/numbers/local"
)

// Selmer is the 2-Selmer group of a curve.
type Selmer struct {
	selmer.Group[Class]
	H *Cohomology

	pairing *lazy.Value[fp.Matrix]
}

var selmerSlot lazy.Slot[*Selmer]

// Of returns the 2-Selmer group. It needs the class group of the cubic field if the curve has no rational
// point of order 2, and otherwise none.
func Of(ctx context.Context, e *ec.Curve) (*Selmer, error) {
	return selmerSlot.Get(&e.Memo, func() (*Selmer, error) {
		h, err := CohomologyOf(ctx, e)
		if err != nil {
			return nil, err
		}
		c, err := h.candidates(ctx)
		if err != nil {
			return nil, err
		}
		system, err := c.Restrict(ctx, local.OfQ(c.Primes), h.condition)
		if err != nil {
			return nil, err
		}
		kernel, err := system.Kernel(ctx)
		if err != nil {
			return nil, err
		}
		basis, err := h.canonicalBasis(ctx, kernel)
		if err != nil {
			return nil, err
		}
		group, err := selmer.NewGroup(ctx, h, e, basis, c.Assumes)
		return &Selmer{group, h, new(lazy.Value[fp.Matrix])}, err
	})
}

// canonicalBasis returns the basis of a group on which a fixed sequence of quadratic characters of L is in
// reduced echelon form. So it does not depend on the units and the points of conics that libpari chose.
func (h *Cohomology) canonicalBasis(ctx context.Context, elements []selmer.Element) ([]Class, error) {
	n := len(elements)
	exponents := fp.Identity(n)
	if n > 1 {
		absolute, err := h.L.Absolute(ctx)
		if err != nil {
			return nil, err
		}
		var pivots fp.Matrix
		seen := F2.Span(nil)
		// Each further character fails to tell the classes apart with probability 1/2 at most.
		ok, err := absolute.Characters(ctx, nf.Each(elements, h.L.Combine), 2, 2*n+500, func(values fp.Vector) bool {
			if seen.Add(values) {
				pivots = append(pivots, values)
			}
			return len(pivots) == n
		})
		if !ok {
			return nil, cmp.Or(err, fault.New(fault.Internal, "the generators of the 2-Selmer group of %s are dependent", h.Curve))
		}
		span := F2.Span(fp.Transpose(pivots, n))
		for i, unit := range exponents {
			exponents[i], _ = span.Solve(unit)
		}
	}
	return parallel.Map(ctx, exponents, func(ctx context.Context, e fp.Vector) (Class, error) {
		return h.reduced(ctx, h.Algebra().Product(elements, e))
	})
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
	// A group that may have come from the sieve is proved by comparing it with the one from the proved class group.
	if cubicsieve.Suits(s.H.fields[0].Order, nil) {
		if dim, err := s.H.dimFromClassGroup(ctx); err != nil || dim != s.Dim() {
			return nil, cmp.Or(err, fault.New(fault.Internal, "the 2-Selmer group of %s has dimension %d, not %d", s.Curve, dim, s.Dim()))
		}
	}
	proved := *s
	proved.Assumes = nil
	return &proved, nil
}

// dimFromClassGroup returns the dimension of the Selmer group of a curve with no point of order 2, by libpari's S-units.
func (h *Cohomology) dimFromClassGroup(ctx context.Context) (int, error) {
	primes, err := h.ramified(ctx)
	if err != nil {
		return 0, err
	}
	c, err := h.Algebra().Units(ctx, primes)
	if err != nil {
		return 0, err
	}
	system, err := c.Restrict(ctx, local.OfQ(c.Primes), h.condition)
	if err != nil {
		return 0, err
	}
	_, kernel := system.Solve()
	return len(kernel), nil
}

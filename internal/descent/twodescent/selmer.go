package twodescent

import (
	"cmp"
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Selmer is the 2-Selmer group of a curve.
type Selmer struct {
	selmer.Group[Class]
	H *Cohomology

	pairing *lazy.Value[fp.Matrix]
}

var selmerSlot lazy.Slot[*Selmer]

// Of returns the 2-Selmer group. It can assume GRH only if the curve has no rational point of order 2.
func Of(ctx context.Context, e *ec.Curve) (*Selmer, error) {
	return selmerSlot.Get(&e.Memo, func() (*Selmer, error) {
		h, err := CohomologyOf(ctx, e)
		if err != nil {
			return nil, err
		}
		kernel, assumes, err := h.generators(ctx)
		if err != nil {
			return nil, err
		}
		basis, err := h.canonicalBasis(ctx, kernel)
		if err != nil {
			return nil, err
		}
		group, err := selmer.NewGroup(ctx, h, e, basis, assumes)
		return &Selmer{group, h, new(lazy.Value[fp.Matrix])}, err
	})
}

// generators returns a basis of the Selmer group, in representatives of any size.
func (h *Cohomology) generators(ctx context.Context) ([]selmer.Element, hypothesis.Set, error) {
	g, err := h.relations(ctx)
	if g == nil {
		if err != nil {
			return nil, nil, err
		}
		return h.fromCandidates(ctx)
	}
	assumes, err := g.Assumes(ctx, false)
	classes := cohom.Elements(g.Classes(h.fields[0].theta))
	if err != nil || len(classes) < 2 || len(g.Rows) < 100 {
		return classes, assumes, err
	}
	// Each has thousands of digits, and the time to reduce one grows faster than its length. So they are
	// reduced before any are multiplied.
	classes, err = parallel.Map(ctx, classes, func(ctx context.Context, x selmer.Element) (selmer.Element, error) {
		class, err := h.reduced(ctx, x)
		return class.parts, err
	})
	return classes, assumes, err
}

// relations returns the descent in the cubic field, or nil if there is none that gives the whole group.
func (h *Cohomology) relations(ctx context.Context) (*cubicdescent.Group, error) {
	if h.cubic == nil {
		return nil, nil
	}
	g, err := h.cubic.Group(ctx)
	if err != nil || !g.Exact() {
		return nil, err
	}
	return g, nil
}

func (h *Cohomology) fromCandidates(ctx context.Context) ([]selmer.Element, hypothesis.Set, error) {
	c, err := h.candidates(ctx)
	if err != nil {
		return nil, nil, err
	}
	system, err := c.Restrict(ctx, local.OfQ(c.Primes), h.condition)
	if err != nil {
		return nil, nil, err
	}
	kernel, err := system.Kernel(ctx)
	return kernel, c.Assumes, err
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

// Certified returns the group without GRH, in a time that grows as the square root of the field's discriminant.
func (s *Selmer) Certified(ctx context.Context) (*Selmer, error) {
	if s.Assumes.Proved() {
		return s, nil
	}
	g, err := s.H.relations(ctx)
	if g != nil {
		err = g.Certify(ctx)
	} else if err == nil {
		err = s.Algebra().Certify(ctx)
	}
	if err != nil {
		return nil, err
	}
	proved := *s
	proved.Assumes = nil
	return &proved, nil
}

package cohom

import (
	"context"
	"math/big"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadsieve"
)

// candidates returns a group of classes that holds the Selmer group. With sieve it may take a source that needs no
// class group, and so cannot be certified.
func (h *Group) candidates(ctx context.Context, sieve bool) (*selmer.Candidates, error) {
	if !h.OverQ() {
		return h.Algebra().Units(ctx, h.Primes)
	} else if h.Isogeny == nil {
		return h.twoCandidates(ctx)
	}
	ramified, err := seq.Filter(h.Primes, func(v *big.Int) (bool, error) {
		l, err := h.At(ctx, local.At(v))
		return err == nil && l.MayRamify(), err
	})
	if err != nil {
		return nil, err
	}
	return h.isogenyCandidates(ctx, ramified, sieve && h.sieves())
}

// sieves reports whether the candidates come from a sieve.
func (h *Group) sieves() bool { return h.OverQ() && h.Isogeny != nil && quadsieve.Suits(h.Order) }

// isogenyCandidates returns a subgroup of H^1(Q, E[phi]) that holds every class with no valuation outside the
// given primes. With sieve it finds them by quadsieve, and otherwise from the class group.
func (h *Group) isogenyCandidates(ctx context.Context, primes []*big.Int, sieve bool) (*selmer.Candidates, error) {
	c := &selmer.Candidates{Algebra: h.Algebra(), Primes: primes}
	var basis []nf.Elem
	var err error
	switch {
	case h.Field() == nf.Q:
		basis = selmer.RationalUnits(h.P, primes)
	case sieve:
		c.Assumes = hypothesis.GRH
		basis, err = quadsieve.OddClasses(ctx, h.Order, primes, int(h.P))
	default:
		basis, err = h.eigenspace(ctx, c)
	}
	c.Generators = Elements(basis)
	return c, err
}

// eigenspace returns the classes of S-units that lie in the group, and notes in c what they rest on. The
// S-units are stable under sigma, and the group is the kernel of sigma - g on them.
func (h *Group) eigenspace(ctx context.Context, c *selmer.Candidates) ([]nf.Elem, error) {
	classes, err := h.Order.ClassGroup(ctx)
	if err != nil {
		return nil, err
	}
	units, primes, err := classes.UnitsModPowers(ctx, c.Primes, int(h.P))
	if err != nil {
		return nil, err
	}
	c.Primes, c.Assumes = primes, classes.Assumes
	conjugates, g := make([]nf.Elem, len(units)), 0
	for i, u := range units {
		conjugates[i], g = h.Twist(u)
	}
	sigma, err := h.Order.Coordinates(ctx, units, conjugates, int(h.P))
	if err != nil {
		return nil, err
	}
	for i := range sigma {
		sigma[i][i] = h.P.Reduce(sigma[i][i] - g)
	}
	return seq.Map(h.P.Kernel(sigma), func(exponents fp.Vector) nf.Elem { return h.Combine(units, exponents) }), nil
}

package selmer

import (
	"context"
	"math/big"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/quadsieve"
)

// candidates is a basis of a subgroup of H^1(Q, E[phi]) that is unramified outside primes.
type candidates struct {
	basis   []nf.Elem
	primes  []*big.Int
	assumes hypothesis.Set
}

// findCandidates returns a group that holds every class with no valuation outside the given primes.
func findCandidates(ctx context.Context, h *cohom.Group, primes []*big.Int, sieve bool) (candidates, error) {
	p := int(h.P)
	if h.Field() == nf.Q {
		basis := nf.Each(primes, nf.Big)
		if p == 2 {
			basis = append([]nf.Elem{nf.Int(-1)}, basis...)
		}
		return candidates{basis: basis, primes: primes}, nil
	}
	if sieve {
		basis, err := quadsieve.OddClasses(ctx, h.Order, primes, p)
		return candidates{basis, primes, hypothesis.GRH}, err
	}
	classes, err := h.Order.ClassGroup(ctx)
	if err != nil {
		return candidates{}, err
	}
	units, primes, err := classes.UnitsModPowers(ctx, primes, p)
	if err != nil || len(units) == 0 {
		return candidates{assumes: classes.Assumes}, err
	}
	// The span is stable under sigma, and the group is the kernel of sigma - g on it.
	conjugates, g := make([]nf.Elem, len(units)), 0
	for i, u := range units {
		conjugates[i], g = h.Twist(u)
	}
	sigma, err := h.Order.Coordinates(ctx, units, conjugates, p)
	if err != nil {
		return candidates{}, err
	}
	for i := range sigma {
		sigma[i][i] = h.P.Reduce(sigma[i][i] - g)
	}
	basis := nf.Each(h.P.Kernel(sigma), func(exponents fp.Vector) nf.Elem { return h.Combine(units, exponents) })
	return candidates{basis, primes, classes.Assumes}, nil
}

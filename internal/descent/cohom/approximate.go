package cohom

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadsieve"
)

// Match is a class of H^1(Q, E[phi]) that agrees at every prime, up to the local image, with a product
// of given local classes.
type Match struct {
	Exponents fp.Vector
	Rep       nf.Elem
}

// Approximate takes n families of local classes, which targets gives prime by prime and which lie in the
// local image outside the primes. It returns a basis of the products that a global class matches.
func (h *Group) Approximate(ctx context.Context, n int, primes []*big.Int,
	targets func(v *big.Int) ([]nf.Elem, error)) ([]Match, error) {
	split, err := seq.Filter(primes, func(v *big.Int) (bool, error) {
		powers, err := h.Powers(ctx, local.At(v))
		return err == nil && powers.Splits(), err
	})
	if err != nil {
		return nil, err
	}
	c, err := h.isogenyCandidates(ctx, split, quadsieve.Suits(h.Order))
	if err != nil {
		return nil, err
	}
	m := len(c.Generators)
	conditions := fp.Zero(m+n, 0)
	for _, v := range arith.Union(primes, c.Primes) {
		condition, err := h.Condition(ctx, local.At(v))
		if err != nil {
			return nil, err
		}
		if condition.Image == nil {
			continue
		}
		wanted, err := targets(v)
		if err != nil {
			return nil, err
		}
		block, err := condition.Rows(ctx, slices.Concat(c.Generators, Elements(wanted))...)
		if err != nil {
			return nil, err
		}
		fp.Beside(conditions, block)
	}
	var matches []Match
	for _, relation := range h.P.Kernel(conditions) {
		if !fp.IsZero(relation[m:]) {
			matches = append(matches, Match{relation[m:], h.Combine(slices.Concat(c.Generators...), h.P.Scale(-1, relation[:m]))})
		}
	}
	return matches, nil
}

package twodescent

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadnorm"
)

// candidates returns a basis of a group that holds the Selmer group. The conditions at its Primes and at the
// real place cut the Selmer group out, and they imply that the norm is a square.
func (h *Cohomology) candidates(ctx context.Context) (*selmer.Candidates, error) {
	switch h.Torsion() {
	case 0:
		return h.units(ctx)
	case 1:
		return h.fromConics(ctx)
	}
	c, one := &selmer.Candidates{Algebra: h.Algebra(), Primes: h.Primes}, nf.Int(1)
	for _, r := range selmer.RationalUnits(F2, h.Primes) {
		c.Generators = append(c.Generators, selmer.Element{r, one, r}, selmer.Element{one, r, r})
	}
	return c, nil
}

// ramified returns the primes at which a Selmer class can have an odd valuation. At an odd prime whose Tamagawa
// number is odd, the local image is the unramified classes.
func (h *Cohomology) ramified(ctx context.Context) ([]*big.Int, error) {
	reductions, err := h.model.To.Reductions(ctx)
	primes := []*big.Int{arith.Int(2)}
	for _, r := range reductions {
		if r.Tamagawa%2 == 0 {
			primes = arith.Union(primes, []*big.Int{r.Prime})
		}
	}
	return primes, err
}

// units returns the classes of the cubic field that are unramified at the other primes, from its class group.
// It serves only where a prime of those is too large for cubicdescent.
func (h *Cohomology) units(ctx context.Context) (*selmer.Candidates, error) {
	primes, err := h.ramified(ctx)
	if err != nil {
		return nil, err
	}
	return h.Algebra().Units(ctx, primes)
}

// fromConics serves for L = Q x K, with K = Q(sqrt d), and needs no class group. A class is a pair (N a, a)
// with a in K. Its first part lies in the Selmer group of the 2-isogeny onto E, and a conic gives an element
// of each such norm. Two elements with the same norm modulo squares differ by a rational and a square.
func (h *Cohomology) fromConics(ctx context.Context) (*selmer.Candidates, error) {
	norms, err := h.isogenyClasses(ctx)
	if err != nil {
		return nil, err
	}
	c, root := &selmer.Candidates{Algebra: h.Algebra(), Primes: h.Primes}, h.fields[1].Field().Gen()
	k := quadnorm.Field{D: root.Square().Lowest(), Root: root, Primes: h.Primes}
	for _, norm := range norms {
		a, err := k.WithNorm(ctx, norm[0])
		if err != nil {
			return nil, err
		}
		c.Generators = append(c.Generators, selmer.Element{norm[0], a})
	}
	for _, r := range k.Rationals() {
		c.Generators = append(c.Generators, c.Algebra.Single(1, r))
	}
	return c, nil
}

// isogenyClasses returns a basis of the rationals that are the first part of a local class at every place.
func (h *Cohomology) isogenyClasses(ctx context.Context) ([]selmer.Element, error) {
	c := &selmer.Candidates{Algebra: selmer.Algebra{P: F2, Orders: h.Algebra().Orders[:1]}, Generators: cohom.Elements(selmer.RationalUnits(F2, h.Primes))}
	system, err := c.Restrict(ctx, local.OfQ(h.Primes), func(ctx context.Context, v local.Place) (selmer.Condition, error) {
		whole, err := h.condition(ctx, v)
		if err != nil {
			return whole, err
		}
		first := nf.Each(whole.Image.Basis(), func(class fp.Vector) fp.Vector { return class[:whole.At[0].Dim] })
		return selmer.Condition{At: whole.At[:1], Image: F2.Span(first)}, nil
	})
	if err != nil {
		return nil, err
	}
	return system.Kernel(ctx)
}

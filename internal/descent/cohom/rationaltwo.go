package cohom

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cubicdescent"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadnorm"
)

// This file has the sources of candidates for E[2] over Q, none of which needs a class group as a rule.

// relations returns the descent by relations in the cubic field, or nil if there is none that gives the whole group.
func (h *Group) relations(ctx context.Context) (*cubicdescent.Group, error) {
	if h.Cubic == nil {
		return nil, nil
	}
	g, err := h.Cubic.Group(ctx)
	if err != nil || !g.Exact() {
		return nil, err
	}
	return g, nil
}

// fromRelations returns a basis of the Selmer group from that descent.
func (h *Group) fromRelations(ctx context.Context, g *cubicdescent.Group) ([]selmer.Element, hypothesis.Set, error) {
	assumes, err := g.Assumes(ctx, false)
	classes := Elements(g.Classes(h.S.X))
	if err != nil || len(classes) < 2 || len(g.Rows) < 100 {
		return classes, assumes, err
	}
	// Each has thousands of digits, and the time to reduce one grows faster than its length. So they are
	// reduced before any are multiplied.
	classes, err = parallel.Map(ctx, classes, func(ctx context.Context, x selmer.Element) (selmer.Element, error) {
		class, err := h.Reduced(ctx, x...)
		return class.parts, err
	})
	return classes, assumes, err
}

// twoCandidates returns a basis of a group that holds the Selmer group. The conditions at its Primes and at the
// real place cut the Selmer group out, and they imply that the norm is a square.
func (h *Group) twoCandidates(ctx context.Context) (*selmer.Candidates, error) {
	switch h.KernelDim() {
	case 0: // only where a prime is too large for relations
		return RamifiedUnits(ctx, h.Curve(), h.Algebra())
	case 1:
		return h.fromConics(ctx)
	}
	c, one := &selmer.Candidates{Algebra: h.Algebra(), Primes: h.Primes}, nf.Int(1)
	for _, r := range selmer.RationalUnits(h.P, h.Primes) {
		c.Generators = append(c.Generators, selmer.Element{r, one, r}, selmer.Element{one, r, r})
	}
	return c, nil
}

// RamifiedUnits returns the candidates for E[p] over Q from the class groups of an algebra. At a prime other than p
// whose Tamagawa number p does not divide, the local image is the unramified classes.
func RamifiedUnits(ctx context.Context, e *ec.Curve, a selmer.Algebra) (*selmer.Candidates, error) {
	reductions, err := e.Reductions(ctx)
	if err != nil {
		return nil, err
	}
	ramified := []*big.Int{arith.Int(int(a.P))}
	for _, r := range reductions {
		if r.Tamagawa%int(a.P) == 0 {
			ramified = arith.Union(ramified, []*big.Int{r.Prime})
		}
	}
	return a.Units(ctx, ramified)
}

// fromConics serves for L = Q x K, with K = Q(sqrt d), and needs no class group. A class is a pair (N a, a)
// with a in K. Its first part lies in the Selmer group of the 2-isogeny onto E, and a conic gives an element
// of each such norm. Two elements with the same norm modulo squares differ by a rational and a square.
func (h *Group) fromConics(ctx context.Context) (*selmer.Candidates, error) {
	norms, err := h.isogenyClasses(ctx)
	if err != nil {
		return nil, err
	}
	c, root := &selmer.Candidates{Algebra: h.Algebra(), Primes: h.Primes}, h.Factors[1].Order.Field().Gen()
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
func (h *Group) isogenyClasses(ctx context.Context) ([]selmer.Element, error) {
	c := &selmer.Candidates{Algebra: selmer.Algebra{P: h.P, Orders: []*nf.Order{h.Base}}}
	c.Generators = Elements(selmer.RationalUnits(h.P, h.Primes))
	firstPart := func(ctx context.Context, v local.Place) (selmer.Condition, error) {
		whole, err := h.Condition(ctx, v)
		if err != nil {
			return whole, err
		}
		first := seq.Map(whole.Image.Basis(), func(class fp.Vector) fp.Vector { return class[:whole.At[0].Dim] })
		return selmer.Condition{At: whole.At[:1], Image: h.P.Span(first)}, nil
	}
	system, err := c.Restrict(ctx, local.OfQ(h.Primes), firstPart)
	if err != nil {
		return nil, err
	}
	return system.Kernel(ctx)
}

// canonicalBasis returns the basis of a group on which a fixed sequence of quadratic characters of L is in
// reduced echelon form. So it does not depend on the units and the points of conics that libpari chose.
func (h *Group) canonicalBasis(ctx context.Context, elements []selmer.Element) ([]Class, error) {
	n := len(elements)
	exponents := fp.Identity(n)
	if n > 1 {
		absolute, err := h.ring.Absolute(ctx)
		if err != nil {
			return nil, err
		}
		signatures, err := absolute.Signatures(ctx, seq.Map(elements, h.Join), n, 2)
		if err != nil {
			return nil, err
		}
		exponents = h.P.Span(signatures).SolveAll(exponents)
	}
	return parallel.Map(ctx, exponents, func(ctx context.Context, e fp.Vector) (Class, error) {
		return h.Reduced(ctx, h.combine(elements, e)...)
	})
}

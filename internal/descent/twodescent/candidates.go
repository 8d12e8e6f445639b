package twodescent

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/internal/pari"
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

// units returns the S-units of the cubic field. At an odd prime whose Tamagawa number is odd, the local image
// is the unramified classes, so S need not hold it.
func (h *Cohomology) units(ctx context.Context) (*selmer.Candidates, error) {
	reductions, err := h.model.To.Reductions(ctx)
	if err != nil {
		return nil, err
	}
	ramified := []*big.Int{arith.Int(2)}
	for _, r := range reductions {
		if r.Tamagawa%2 == 0 {
			ramified = arith.Union(ramified, []*big.Int{r.Prime})
		}
	}
	return h.Algebra().Units(ctx, ramified)
}

// fromConics serves for L = Q x K, with K = Q(sqrt d), and needs no class group. A class is a pair (N a, a)
// with a in K. Its first part lies in the Selmer group of the 2-isogeny onto E, and a conic gives an element
// of each such norm. Two elements with the same norm modulo squares differ by a rational and a square.
func (h *Cohomology) fromConics(ctx context.Context) (*selmer.Candidates, error) {
	norms, err := h.isogenyClasses(ctx)
	if err != nil {
		return nil, err
	}
	c, k := &selmer.Candidates{Algebra: h.Algebra(), Primes: h.Primes}, h.fields[1].Field()
	for _, norm := range norms {
		a, err := withNorm(ctx, k, norm[0], h.Primes)
		if err != nil {
			return nil, err
		}
		c.Generators = append(c.Generators, selmer.Element{norm[0], a})
	}
	for _, r := range rationalClasses(k, h.Primes) {
		c.Generators = append(c.Generators, c.Algebra.Single(1, r))
	}
	return c, nil
}

// radicand returns d, for the field Q(sqrt d).
func radicand(k *nf.Field) nf.Elem { return k.Modulus()[0].Neg() }

// rationalClasses returns a basis of the rational S-units modulo the squares of Q(sqrt d). As d is one of
// those squares, one of its factors is left out.
func rationalClasses(k *nf.Field, primes []*big.Int) []nf.Elem {
	units := selmer.RationalUnits(F2, primes)
	last := 0
	for i, r := range units {
		if radicand(k).Div(r).IsInt() {
			last = i
		}
	}
	return slices.Delete(units, last, last+1)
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

// withNorm returns x + y sqrt(d), with x and y coprime, whose norm is n times a square. There must be one.
// The primes include 2 and those of d and n. Any other prime divides it at one ideal only, so to an even power.
func withNorm(ctx context.Context, k *nf.Field, n nf.Elem, primes []*big.Int) (nf.Elem, error) {
	zero := new(big.Int)
	gram := pari.Matrix{{arith.Int(1), zero, zero}, {zero, radicand(k).Neg().Num(), zero}, {zero, zero, n.Neg().Num()}}
	point, _, err := pari.Conic{Gram: gram, Primes: primes}.Point(ctx)
	if point == nil {
		return n, cmp.Or(err, fault.New(fault.Internal, "%s is not a norm where %s", n, k.Relations()))
	}
	a := k.FromCoeffs(nf.Big(point[0]), nf.Big(point[1]))
	return a.Div(nf.Content(a)), nil
}

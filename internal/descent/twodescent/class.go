package twodescent

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/quadnorm"
)

// Class is an element of a Cohomology.
type Class struct {
	H     *Cohomology
	parts selmer.Element
	memo  *lazy.Memo
}

func (h *Cohomology) trusted(x selmer.Element) Class { return Class{h, x, new(lazy.Memo)} }

// Class returns the class of an element of L, after checking that its norm is a nonzero square.
func (h *Cohomology) Class(ctx context.Context, a nf.Elem) (Class, error) {
	a = a.In(h.L.Field)
	_, ok, err := nf.Q.Root(ctx, a.Norm(), 2)
	if err == nil && (!ok || a.Norm().IsZero()) {
		err = fault.New(fault.Value, "%.200s is not in H^1(Q, E[2]): its norm %.200s is not a nonzero square", a, a.Norm())
	}
	return h.trusted(h.L.Components(a)), err
}

// reduced returns the class of x with a representative that is a small integer in each field, when it is
// unramified outside Primes. Any other would need factoring, and is left as it is.
func (h *Cohomology) reduced(ctx context.Context, x selmer.Element) (Class, error) {
	small := slices.Clone(x)
	for i, k := range h.fields {
		if k.Field() == nf.Q {
			if free, _, ok := quadnorm.Squarefree(x[i], h.Primes); ok {
				small[i] = free
			}
			continue
		}
		support, err := h.ideals(ctx, k, nil)
		if err != nil {
			return Class{}, err
		}
		if small[i], _, err = k.ReduceModPowers(ctx, x[i], 2, support); err != nil {
			return Class{}, err
		}
	}
	return h.trusted(small), nil
}

// Image returns the class of a rational point.
func (h *Cohomology) Image(ctx context.Context, p ec.Point) (Class, error) {
	return h.reduced(ctx, h.Connect(p))
}

// Product returns a product of powers of classes.
func (h *Cohomology) Product(ctx context.Context, classes []Class, exponents fp.Vector) (Class, error) {
	return h.reduced(ctx, h.Algebra().Product(nf.Each(classes, Class.Components), exponents))
}

// Components returns the representative in the fields of the Algebra.
func (c Class) Components() selmer.Element { return c.parts }

// Rep returns the representative in L.
func (c Class) Rep() nf.Elem { return c.H.L.Combine(c.parts) }

// Residues returns the representative modulo each irreducible factor of f.
func (c Class) Residues() []nf.Elem {
	rep := c.Rep()
	return nf.Each(c.H.fields, func(k field) nf.Elem {
		if k.Field() == nf.Q {
			return rep.At(k.t)
		}
		factor := nf.Extend(nf.Q, k.factor, "t")
		return rep.At(factor.Gen()).In(factor)
	})
}

// String writes the representative.
func (c Class) String() string { return c.Rep().String() }

// Mul returns the product with a class of the same curve.
func (c Class) Mul(ctx context.Context, d Class) (Class, error) {
	return c.H.Product(ctx, []Class{c, d}, fp.Vector{1, 1})
}

// Equal reports whether the classes are the same element of the same group.
func (c Class) Equal(ctx context.Context, d Class) (bool, error) {
	if !c.H.Curve.Equal(d.H.Curve) {
		return false, nil
	}
	a := c.H.Algebra()
	relations, err := a.Relations(ctx, []selmer.Element{a.Product([]selmer.Element{c.parts, d.parts}, []int{1, 1})})
	return len(relations) == 1, err
}

package threedescent

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
)

// Class is an element of H^1(Q, E[3]), by its values on the generating orbits.
type Class struct {
	H    *Cohomology
	Rep  []nf.Elem
	Memo *lazy.Memo
}

// Trusted returns the class of values that are known to make one.
func (h *Cohomology) Trusted(rep ...nf.Elem) Class {
	c := Class{H: h, Memo: new(lazy.Memo)}
	for i, o := range h.Generators() {
		c.Rep = append(c.Rep, rep[i].In(o.Field()))
	}
	return c
}

// Contains reports whether elements of the fields of the generating orbits make a class.
func (h *Cohomology) Contains(ctx context.Context, rep []nf.Elem) (bool, error) {
	if slices.ContainsFunc(rep, nf.Elem.IsZero) {
		return false, nil
	}
	if h.Fibre != nil {
		return h.Fibre.Contains(ctx, rep[0], rep[1])
	}
	classes, err := h.homomorphisms(ctx, []Class{h.Trusted(rep...)})
	return len(classes) == 1, err
}

// Reduced returns the class with small values. It factors their norms if the class is ramified at a
// good prime other than those given.
func (c Class) Reduced(ctx context.Context, primes ...*big.Int) (Class, error) {
	rep, likely := slices.Clone(c.Rep), arith.Union(c.H.Primes, primes)
	for i, o := range c.H.Generators() {
		_, err := o.WithSupport(ctx, c.H.Curve().Primes, c.Rep[i], likely, func(primes []*big.Int) (ok bool, err error) {
			rep[i], ok, err = o.ReduceModPowers(ctx, c.Rep[i], 3, primes)
			return ok, err
		})
		if err != nil {
			return Class{}, err
		}
		if nf.Compare(rep[i], nf.Int(0)) < 0 {
			rep[i] = rep[i].Neg()
		}
	}
	return c.H.Trusted(rep...), nil
}

// Image returns the class of a rational point of E.
func (h *Cohomology) Image(ctx context.Context, p ec.Point) (Class, error) {
	return h.Trusted(h.Connect(p)...).Reduced(ctx)
}

// Connect returns the values of the tangents at a rational point of E.
func (h *Cohomology) Connect(p ec.Point) selmer.Element {
	p = h.Model.Apply(p)
	return seq.Map(h.Generators(), func(o *Orbit) nf.Elem { return h.Curve().Connect(o.Tangent, o.T, p) })
}

// Combine returns a product of powers of classes, without reducing it.
func (h *Cohomology) Combine(classes []Class, exponents fp.Vector) Class {
	return h.Trusted(h.Algebra().Product(seq.Map(classes, Class.Components), seq.Map(exponents, F3.Reduce))...)
}

// Product is Combine followed by Reduced.
func (h *Cohomology) Product(ctx context.Context, classes []Class, exponents fp.Vector) (Class, error) {
	return h.Combine(classes, exponents).Reduced(ctx)
}

// Equal reports whether two classes of one group are the same.
func (c Class) Equal(ctx context.Context, d Class) (bool, error) {
	return c.H.Algebra().SameClass(ctx, c.Rep, d.Rep)
}

// values returns the values on all the orbits.
func (c Class) values() []nf.Elem {
	values := slices.Clone(c.Rep)
	for k, exponents := range c.H.derived {
		a, field := c.Rep[0], c.H.Orbits[2+k].Field()
		if exponents[1] != 0 {
			a = c.H.Fibre.Embed(a)
		}
		values = append(values, nf.PowerProduct([]nf.Elem{a, c.Rep[1]}, exponents[:]).In(field))
	}
	return values
}

// String writes the values in brackets.
func (c Class) String() string { return "[" + strings.Join(seq.Map(c.Rep, nf.Elem.String), ", ") + "]" }

// Components returns the values on the generating orbits.
func (c Class) Components() selmer.Element { return c.Rep }

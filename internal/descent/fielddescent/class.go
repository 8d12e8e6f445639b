package fielddescent

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
)

// Class is an element of a Cohomology.
type Class struct {
	H     *Cohomology
	parts selmer.Element // of a representative
	memo  *lazy.Memo
}

// Components returns the image of the representative in each field.
func (c Class) Components() selmer.Element { return c.parts }

// Rep returns the representative as an element of the Ring. For E[2] that is Lagrange's interpolation.
func (c Class) Rep() nf.Elem {
	h := c.H
	if len(h.fields) == 1 {
		return c.parts[0].In(h.Ring)
	}
	var sum nf.Poly
	for i, l := range h.fields {
		cofactor, _ := h.Ring.Modulus().DivMod(nf.Poly{l.gen.Neg(), nf.Int(1)})
		sum = sum.Add(nf.Each(cofactor.Scale(c.parts[i].Div(cofactor.Eval(l.gen))), func(x nf.Elem) nf.Elem { return h.trace(l, x) }))
	}
	return h.Ring.FromCoeffs(sum...)
}

func (c Class) String() string { return c.Rep().String() }

// Class returns the class of an element of the Ring, after checking that it lies in the group.
func (h *Cohomology) Class(ctx context.Context, a nf.Elem) (Class, error) {
	parts := selmer.Element{a.In(h.Ring)}
	if len(h.fields) > 1 {
		parts = nf.Each(h.fields, func(l field) nf.Elem { return a.In(h.Ring).At(l.gen).In(l.Field()) })
	}
	if slices.ContainsFunc(parts, nf.Elem.IsZero) {
		return Class{}, fault.New(fault.Value, "%.200s is not invertible, so it represents no class", a)
	}
	if h.hasNormCondition() {
		if _, ok, err := h.Field().Root(ctx, h.norm(parts), int(h.P)); err != nil {
			return Class{}, err
		} else if !ok {
			return Class{}, fault.New(fault.Value, "%.200s is not in %s: its norm %.200s is not in %s*^%d", a, h.Name(), h.norm(parts), h.Field(), h.P)
		}
	}
	return h.trusted(parts), nil
}

func (h *Cohomology) trusted(parts selmer.Element) Class { return Class{h, parts, new(lazy.Memo)} }

// reduced returns the class of x with a representative that is a small integer in each field, when it is unramified
// outside Primes. Any other would need factoring, and is left as it is.
func (h *Cohomology) reduced(ctx context.Context, x selmer.Element) (_ Class, err error) {
	x = slices.Clone(x)
	for i := 0; i < len(x) && err == nil; i++ {
		l := h.fields[i]
		x[i], _, err = l.ReduceModPowers(ctx, x[i].In(l.Field()), int(h.P), l.support)
	}
	return h.trusted(x), err
}

// Image returns the class of a point over K.
func (h *Cohomology) Image(ctx context.Context, p ec.Point) (Class, error) {
	return h.reduced(ctx, h.Connect(p))
}

// Product returns a product of powers of classes.
func (h *Cohomology) Product(ctx context.Context, classes []Class, exponents fp.Vector) (Class, error) {
	exponents = nf.Each(exponents, h.P.Reduce)
	if i := slices.Index(exponents, 1); i >= 0 && fp.IsZero(exponents[:i]) && fp.IsZero(exponents[i+1:]) {
		return classes[i], nil // with what has been computed of it
	}
	return h.reduced(ctx, h.Algebra().Product(nf.Each(classes, Class.Components), exponents))
}

// Equal reports whether the classes are the same element of the same group.
func (c Class) Equal(ctx context.Context, d Class) (ok bool, err error) {
	ok = c.H.Equal(d.H)
	for i := 0; i < len(c.parts) && ok; i++ {
		ok, err = c.H.fields[i].IsPower(ctx, c.parts[i].Mul(d.parts[i].Pow(int(c.H.P)-1)), int(c.H.P))
	}
	return ok, err
}

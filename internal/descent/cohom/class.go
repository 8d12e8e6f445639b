package cohom

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/quadnorm"
)

// Class is an element of a Group.
type Class struct {
	Group *Group
	Memo  *lazy.Memo
	parts selmer.Element // of a representative
}

// Trusted returns the class of a representative that is known to lie in the group, from its image in each field.
func (h *Group) Trusted(parts ...nf.Elem) Class {
	c := Class{h, new(lazy.Memo), make(selmer.Element, len(parts))}
	for i, l := range h.Factors {
		c.parts[i] = parts[i].In(l.Order.Field())
	}
	return c
}

// Components returns the image of the representative in each field.
func (c Class) Components() selmer.Element { return c.parts }

// Rep returns the representative as an element of the group's Field.
func (c Class) Rep() nf.Elem { return c.Group.Join(c.parts) }

// Residues returns the representative modulo each irreducible factor of the cubic. For an isogeny it is the one itself.
func (c Class) Residues() []nf.Elem {
	h, rep := c.Group, c.Rep()
	return seq.Map(h.Factors, func(l *Factor) nf.Elem {
		switch {
		case len(h.Factors) == 1:
			return rep
		case l.Degree() == 1:
			return rep.At(l.Root)
		}
		root := l.Root.In(l.Order.Field())
		k := nf.Extend(h.BaseField(), nf.Poly{root.Norm(), root.Trace().Neg(), nf.Int(1)}, h.ring.Name())
		return rep.At(k.Gen()).In(k)
	})
}

// String writes the representative.
func (c Class) String() string { return c.Rep().String() }

// Split returns the image in each field of an element of their product.
func (h *Group) Split(a nf.Elem) selmer.Element { return h.ring.Components(a) }

// Join is the inverse of Split.
func (h *Group) Join(x selmer.Element) nf.Elem { return h.ring.Combine(x) }

// Class returns the class of an element of the group's Field, after checking that it lies in the group.
func (h *Group) Class(ctx context.Context, a nf.Elem) (Class, error) {
	parts := h.Split(a)
	if slices.ContainsFunc(parts, nf.Elem.IsZero) {
		return Class{}, fault.New(fault.Value, "%.200s is not invertible, so it represents no class", a)
	}
	ok, err := h.Contains(ctx, parts...)
	switch {
	case err != nil:
		return Class{}, err
	case ok:
		return h.Trusted(parts...), nil
	case h.isEigenspace():
		return Class{}, fault.New(fault.Value, "%.200s is not in %s: its class is not in the right eigenspace of %s",
			a, h.Name(), h.Ambient())
	}
	return Class{}, fault.New(fault.Value, "%.200s is not in %s: its norm %.200s is not in %s*^%d",
		a, h.Name(), h.Norm(parts), h.BaseField(), h.P)
}

func (h *Group) isEigenspace() bool { return h.Isogeny != nil && h.Degree() > 2 }

// Contains reports whether an element, given by its image in each field, represents a class of the group.
func (h *Group) Contains(ctx context.Context, parts ...nf.Elem) (ok bool, err error) {
	switch {
	case slices.ContainsFunc(parts, nf.Elem.IsZero):
		return false, nil
	case h.IsEverything():
		return true, nil
	case h.isEigenspace():
		conjugate, g := h.Twist(parts[0])
		_, ok, err = h.ring.Root(ctx, conjugate.Mul(parts[0].Pow(int(h.P)-g)), int(h.P))
	default:
		_, ok, err = h.BaseField().Root(ctx, h.Norm(parts), int(h.P))
	}
	return ok, err
}

// Reduced returns the class of an element with a representative that is a small integer in each field, when it is
// unramified outside Primes. Any other would need factoring, and is left as it is.
func (h *Group) Reduced(ctx context.Context, parts ...nf.Elem) (Class, error) {
	c := h.Trusted(parts...)
	for i, l := range h.Factors {
		x := c.parts[i]
		if h.P == 2 && l.Order.Field() == nf.Q {
			if free, _, ok := quadnorm.Squarefree(x, h.Primes); ok {
				c.parts[i] = free
			}
			continue
		}
		x, _, err := l.Order.ReduceModPowers(ctx, x, int(h.P), h.Primes)
		if err != nil {
			return Class{}, err
		}
		if h.P != 2 && nf.Compare(x, nf.Int(0)) < 0 {
			x = x.Neg()
		}
		c.parts[i] = x.In(l.Order.Field())
	}
	return c, nil
}

// Connect returns the value of the connecting map at a point over K.
func (h *Group) Connect(p ec.Point) selmer.Element {
	p = h.Model.Apply(p)
	values := seq.Map(h.Factors, func(l *Factor) nf.Elem { return h.Curve().Connect(l.Function, l.S, p) })
	if h.P != 2 || p.IsZero() {
		return values
	}
	// A square makes them integers, whose roots are the quicker to find.
	return seq.Map(values, nf.Big(nf.Denominator(p.X)).Times(2).Square().Mul)
}

// Image returns the class of a point over K.
func (h *Group) Image(ctx context.Context, p ec.Point) (Class, error) {
	return h.Reduced(ctx, h.Connect(p)...)
}

// Product returns a product of powers of classes.
func (h *Group) Product(ctx context.Context, classes []Class, exponents fp.Vector) (Class, error) {
	exponents = seq.Map(exponents, h.P.Reduce)
	if i := slices.Index(exponents, 1); i >= 0 && fp.IsZero(exponents[:i]) && fp.IsZero(exponents[i+1:]) {
		return classes[i], nil // with what has been computed of it
	}
	return h.Reduced(ctx, h.combine(seq.Map(classes, Class.Components), exponents)...)
}

// combine returns a product of powers modulo p-th powers, taking the exponents nearest 0.
func (h *Group) combine(elements []selmer.Element, exponents fp.Vector) selmer.Element {
	return h.Algebra().Product(elements, seq.Map(exponents, h.P.Centre))
}

// Combine is that product for the elements of an isogeny's field.
func (h *Group) Combine(elements []nf.Elem, exponents fp.Vector) nf.Elem {
	return nf.PowerProduct(elements, seq.Map(exponents, h.P.Centre))
}

// Equal reports whether the classes are the same element of the same group.
func (c Class) Equal(ctx context.Context, d Class) (bool, error) {
	if !c.Group.Equal(d.Group) {
		return false, nil
	}
	return c.Group.Algebra().SameClass(ctx, c.parts, d.parts)
}

// Reps returns the representatives.
func Reps(classes []Class) []nf.Elem { return seq.Map(classes, Class.Rep) }

// Elements returns the elements of one field as the Selmer engine takes them.
func Elements(reps []nf.Elem) []selmer.Element { return slices.Collect(slices.Chunk(reps, 1)) }

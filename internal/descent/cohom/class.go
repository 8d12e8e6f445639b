package cohom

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

// Class is an element of a Group, by a representative in its field.
type Class struct {
	Group *Group
	Rep   nf.Elem
	Memo  *lazy.Memo
}

// Trusted returns the class of a representative that is known to lie in the group.
func (h *Group) Trusted(rep nf.Elem) Class { return Class{h, rep.In(h.Field()), new(lazy.Memo)} }

// Contains reports whether an element of the field represents a class of the group.
func (h *Group) Contains(ctx context.Context, a nf.Elem) (bool, error) {
	if a.IsZero() {
		return false, nil
	}
	conjugate, g := h.Twist(a)
	return h.isPower(ctx, conjugate.Mul(a.Pow(int(h.P)-g)))
}

func (h *Group) isPower(ctx context.Context, a nf.Elem) (bool, error) {
	_, ok, err := h.Field().Root(ctx, a, int(h.P))
	return ok, err
}

// Class returns the class of an element of the field, after checking that it lies in the group.
func (h *Group) Class(ctx context.Context, a nf.Elem) (Class, error) {
	ok, err := h.Contains(ctx, a)
	switch {
	case err != nil:
		return Class{}, err
	case a.IsZero():
		return Class{}, fault.New(fault.Value, "0 represents no class")
	case !ok && h.Field().Dim() == 2:
		return Class{}, fault.New(fault.Value, "%s is not in H^1(Q, E[phi]): its norm %s is not in Q*^%d", a, a.In(h.Field()).Norm(), h.P)
	case !ok:
		return Class{}, fault.New(fault.Value, "%s is not in H^1(Q, E[phi]): its class is not in the right eigenspace of %s", a, h.Ambient())
	}
	return h.Trusted(a), nil
}

var supportSlot lazy.Slot[[]nf.Prime]

// Reduced returns the class of a with a small representative, when it is unramified outside the bad
// primes and p. Any other would need factoring, and is left as it is.
func (h *Group) Reduced(ctx context.Context, a nf.Elem) (Class, error) {
	support, err := supportSlot.Get(&h.Memo, func() ([]nf.Prime, error) { return h.Order.PrimesAbove(ctx, h.Primes...) })
	if err != nil {
		return Class{}, err
	}
	a, _, err = h.Order.ReduceModPowers(ctx, a, int(h.P), support)
	if h.P != 2 && nf.Compare(a, nf.Int(0)) < 0 {
		a = a.Neg()
	}
	return h.Trusted(a), err
}

// Connect returns the value of the connecting map at a rational point of the codomain.
func (h *Group) Connect(p ec.Point) selmer.Element {
	return selmer.Element{h.Curve().Connect(h.Function, h.S, h.Model.Apply(p))}
}

// Image returns the class of a rational point of the codomain.
func (h *Group) Image(ctx context.Context, p ec.Point) (Class, error) {
	return h.Reduced(ctx, h.Connect(p)[0])
}

// Product returns a product of powers of classes.
func (h *Group) Product(ctx context.Context, classes []Class, exponents fp.Vector) (Class, error) {
	return h.Reduced(ctx, h.Combine(Reps(classes), exponents))
}

// Components returns the representative as the Selmer engine takes it.
func (c Class) Components() selmer.Element { return selmer.Element{c.Rep} }

// String writes the representative.
func (c Class) String() string { return c.Rep.String() }

// Mul returns the product with a class of the same group.
func (c Class) Mul(ctx context.Context, d Class) (Class, error) {
	return c.Group.Reduced(ctx, c.Rep.Mul(d.Rep))
}

// Pow returns the n-th power.
func (c Class) Pow(ctx context.Context, n int) (Class, error) {
	return c.Group.Reduced(ctx, c.Rep.Pow(c.Group.P.Reduce(n)))
}

// Equal reports whether the classes are the same element of the same group.
func (c Class) Equal(ctx context.Context, d Class) (bool, error) {
	if !c.Group.Equal(d.Group) {
		return false, nil
	}
	return c.Group.isPower(ctx, c.Rep.Div(d.Rep))
}

// Combine returns a product of powers modulo p-th powers, taking the exponents nearest 0.
func (h *Group) Combine(elements []nf.Elem, exponents fp.Vector) nf.Elem {
	return nf.PowerProduct(elements, nf.Each(exponents, h.P.Centre))
}

// Reps returns the representatives.
func Reps(classes []Class) []nf.Elem { return nf.Each(classes, func(c Class) nf.Elem { return c.Rep }) }

// Elements returns representatives as the Selmer engine takes them.
func Elements(reps []nf.Elem) []selmer.Element { return slices.Collect(slices.Chunk(reps, 1)) }

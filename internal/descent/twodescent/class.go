package twodescent

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
)

// Cohomology is H^1(Q, E[2]): the classes of square norm in L*/L*^2, where L = Q[t]/(f) and the roots of
// the monic cubic f are the x of the points of order 2. A point maps to x - t.
type Cohomology struct {
	Curve  *ec.Curve
	L      *nf.Field
	primes []*big.Int // 2 and the bad primes
	fields []field
}

// A field is a factor of L.
type field struct {
	*nf.Order
	root       nf.Elem // the image of t
	idempotent nf.Elem // in L
	support    []nf.Prime
}

func (k field) from(a nf.Elem) nf.Elem { return a.At(k.root).In(k.Field()) }

// into returns the element of L that is a in this field and 0 in the others.
func (k field) into(a nf.Elem) nf.Elem {
	if k.Field() != nf.Q {
		a = a.In(k.Field()).At(k.idempotent.Field().Gen())
	}
	return a.Mul(k.idempotent)
}

var cohomologySlot lazy.Slot[*Cohomology]

// CohomologyOf returns H^1(Q, E[2]).
func CohomologyOf(ctx context.Context, e *ec.Curve) (*Cohomology, error) {
	return cohomologySlot.Get(&e.Memo, func() (*Cohomology, error) {
		bad, err := e.BadPrimes(ctx)
		if err != nil {
			return nil, err
		}
		f := e.Cubic().Monic()
		h := &Cohomology{Curve: e, L: nf.Extend(nf.Q, f, "t"), primes: arith.Union(bad, []*big.Int{arith.Int(2)})}
		factors, err := nf.Q.Factor(ctx, f)
		for _, factor := range factors {
			k, err := h.newField(ctx, factor.Poly.Monic())
			if err != nil {
				return nil, err
			}
			h.fields = append(h.fields, k)
		}
		return h, err
	})
}

func (h *Cohomology) newField(ctx context.Context, factor nf.Poly) (k field, err error) {
	if k.root = factor[0].Neg(); factor.Degree() > 1 {
		k.root = nf.Extend(nf.Q, factor, "t").Gen()
	}
	if k.Order, err = k.root.Field().MaximalOrder(ctx, h.Curve.Primes); err != nil {
		return k, err
	}
	cofactor, _ := h.L.Modulus().DivMod(factor)
	k.idempotent = cofactor.Eval(h.L.Gen()).In(h.L)
	k.idempotent = k.into(cofactor.Eval(k.root).Inv())
	k.support, err = k.PrimesAbove(ctx, h.primes...)
	return k, err
}

// Algebra returns the fields of which L is the product.
func (h *Cohomology) Algebra() selmer.Algebra {
	return selmer.Algebra{P: F2, Orders: nf.Each(h.fields, func(k field) *nf.Order { return k.Order })}
}

// Ambient writes the group of classes in which this one lies.
func (h *Cohomology) Ambient() string { return "L*/L*^2, where L = Q[t] with " + h.L.Relations() }

// sqrt returns a square root of an element of L, and whether there is one.
func (h *Cohomology) sqrt(ctx context.Context, a nf.Elem) (nf.Elem, bool, error) {
	sum := h.L.Int(0)
	for _, k := range h.fields {
		root, ok, err := k.Field().Root(ctx, k.from(a), 2)
		if !ok {
			return a, false, err
		}
		sum = sum.Add(k.into(root))
	}
	return sum, true, nil
}

// Class is an element of a Cohomology, by a representative in its algebra.
type Class struct {
	H    *Cohomology
	Rep  nf.Elem
	memo *lazy.Memo
}

// Class returns the class of an element of L, after checking that its norm is a nonzero square.
func (h *Cohomology) Class(ctx context.Context, a nf.Elem) (Class, error) {
	a = a.In(h.L)
	_, ok, err := nf.Q.Root(ctx, a.Norm(), 2)
	if err == nil && (!ok || a.Norm().IsZero()) {
		err = fault.New(fault.Value, "%.200s is not in H^1(Q, E[2]): its norm %.200s is not a nonzero square", a, a.Norm())
	}
	return Class{h, a, new(lazy.Memo)}, err
}

// reduced returns the class of a with a representative that is a small integer in each field, when it is
// unramified outside 2 and the bad primes. Any other would need factoring, and is left as it is.
func (h *Cohomology) reduced(ctx context.Context, a nf.Elem) (Class, error) {
	sum := h.L.Int(0)
	for _, k := range h.fields {
		small, _, err := k.ReduceModPowers(ctx, k.from(a.In(h.L)), 2, k.support)
		if err != nil {
			return Class{}, err
		}
		sum = sum.Add(k.into(small))
	}
	return Class{h, sum, new(lazy.Memo)}, nil
}

// connect returns x - t at a rational point. At a point of order 2 that vanishes in one field, where the
// square norm puts f'(t) in its place.
func (h *Cohomology) connect(p ec.Point) nf.Elem {
	if p.IsZero() {
		return nf.Int(1)
	}
	a := p.X.Sub(h.L.Gen())
	if h.Curve.Ordinate(p).IsZero() {
		cofactor, _ := h.L.Modulus().DivMod(nf.Poly{p.X.Neg(), nf.Int(1)})
		a = a.Add(cofactor.Eval(h.L.Gen()))
	}
	return a
}

// Connect represents the class of a rational point.
func (h *Cohomology) Connect(p ec.Point) selmer.Element {
	return Class{H: h, Rep: h.connect(p)}.Components()
}

// Image returns the class of a rational point.
func (h *Cohomology) Image(ctx context.Context, p ec.Point) (Class, error) {
	return h.reduced(ctx, h.connect(p))
}

// Product returns a product of powers of classes.
func (h *Cohomology) Product(ctx context.Context, classes []Class, exponents fp.Vector) (Class, error) {
	return h.reduced(ctx, nf.PowerProduct(nf.Each(classes, func(c Class) nf.Elem { return c.Rep }), exponents))
}

// String writes the representative.
func (c Class) String() string { return c.Rep.String() }

// Components returns the images of the representative in the fields of which L is the product.
func (c Class) Components() []nf.Elem {
	return nf.Each(c.H.fields, func(k field) nf.Elem { return k.from(c.Rep) })
}

// Mul returns the product with a class of the same curve.
func (c Class) Mul(ctx context.Context, d Class) (Class, error) {
	return c.H.reduced(ctx, c.Rep.Mul(d.Rep))
}

// Equal reports whether the classes are the same element of the same group.
func (c Class) Equal(ctx context.Context, d Class) (bool, error) {
	if !c.H.Curve.Equal(d.H.Curve) {
		return false, nil
	}
	_, ok, err := c.H.sqrt(ctx, c.Rep.Mul(d.Rep))
	return ok, err
}

package nf

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Order is an order of a number field, as libpari holds it.
type Order struct {
	*Absolute
	Pari *pari.Field
	Memo lazy.Memo
	// Probable skips even a cheap proof of the class group, for callers that verify their result by other means.
	Probable bool
	classes  lazy.Value[*ClassGroup]
	above    lazy.Map[string, []*pari.Prime]
}

// OrderAt returns an order that is maximal at the given primes. It factors nothing.
func (k *Field) OrderAt(ctx context.Context, primes []*big.Int) (*Order, error) {
	a, err := k.AsField(ctx)
	if err != nil {
		return nil, err
	}
	field, err := pari.NewField(ctx, a.T, primes)
	return &Order{Absolute: a, Pari: field}, err
}

// OrderBy is OrderAt with the field presented by y, an integer that generates it. The order is maximal if
// the primes are all those in the discriminant of y.
func (k *Field) OrderBy(ctx context.Context, y Elem, primes []*big.Int) (*Order, error) {
	a, err := k.AbsoluteBy(ctx, y)
	if err != nil {
		return nil, err
	}
	field, err := pari.NewField(ctx, a.T, primes)
	return &Order{Absolute: a, Pari: field}, err
}

// LocalOrder returns an order that is maximal at the given primes, for work in completions only; see pari.NewLocalField.
func (a *Absolute) LocalOrder(ctx context.Context, primes []*big.Int) (*Order, error) {
	field, err := pari.NewLocalField(ctx, a.T, primes)
	return &Order{Absolute: a, Pari: field}, err
}

// SimplifiedOrder returns the integers of the field of a monic irreducible f over Z, presented by a
// polynomial with small coefficients, and a root of f. The primes are those of the discriminant of f.
func SimplifiedOrder(ctx context.Context, f Poly, primes []*big.Int, name string) (*Order, Elem, error) {
	field, simple, root, err := pari.SimplifiedField(ctx, f.Vector(), primes)
	if err != nil {
		return nil, Elem{}, err
	}
	k := Extend(Q, PolyOf(simple), name)
	a, err := k.Absolute(ctx)
	return &Order{Absolute: a, Pari: field}, k.fromVector(root), err
}

// MaximalOrder returns the ring of integers. The known primes help to factor the discriminant.
func (k *Field) MaximalOrder(ctx context.Context, known *arith.Primes) (*Order, error) {
	return k.order.Get(func() (*Order, error) {
		a, err := k.Absolute(ctx)
		if err != nil {
			return nil, err
		}
		disc, err := pari.Discriminant(ctx, a.T)
		if err != nil {
			return nil, err
		}
		primes, err := known.Support(ctx, disc)
		if err != nil {
			return nil, err
		}
		return k.OrderAt(ctx, primes)
	})
}

// Field returns the field of fractions.
func (o *Order) Field() *Field { return o.field }

// Disc returns the discriminant.
func (o *Order) Disc() *big.Int { return o.Pari.Disc }

// Basis returns a reduced Z-basis.
func (o *Order) Basis() []Elem { return seq.Map(o.Pari.Basis, o.Elem) }

// Prime is a prime ideal of an order.
type Prime struct {
	*pari.Prime
	Order *Order
}

// PrimesAbove returns the prime ideals above the given primes, at which the order must be maximal.
func (o *Order) PrimesAbove(ctx context.Context, primes ...*big.Int) ([]Prime, error) {
	o.above.Limit(1000 + len(primes)) // one order may serve millions of curves
	var ideals []Prime
	for _, p := range primes {
		above, err := o.above.Get(string(p.Bytes()), func() ([]*pari.Prime, error) { return o.Pari.PrimesAbove(ctx, p) })
		if err != nil {
			return nil, err
		}
		for _, ideal := range above {
			ideals = append(ideals, Prime{ideal, o})
		}
	}
	return ideals, nil
}

func bare(primes []Prime) []*pari.Prime {
	return seq.Map(primes, func(w Prime) *pari.Prime { return w.Prime })
}

// Generator returns an element that generates the ideal together with its rational prime.
func (w Prime) Generator() Elem { return w.Order.Elem(w.Gen) }

// Norm returns the size of the residue field.
func (w Prime) Norm() *big.Int { return arith.Pow(w.P, w.F) }

// Valuation returns the valuation of a nonzero x.
func (w Prime) Valuation(ctx context.Context, x Elem) (int, error) {
	return w.Order.Pari.Valuation(ctx, w.Order.Vector(x), w.Prime)
}

// String writes the ideal by its generators.
func (w Prime) String() string {
	if w.F == w.Order.field.dim {
		return fmt.Sprintf("(%s)", w.P)
	}
	return fmt.Sprintf("(%s, %s)", w.P, w.Generator())
}

// SupportOf returns rational primes outside which the nonzero elements are units. It factors their
// contents, and the norms of what is left.
func (o *Order) SupportOf(ctx context.Context, known *arith.Primes, elements ...Elem) ([]*big.Int, error) {
	var numbers []*big.Int
	for _, x := range elements {
		v := o.Vector(x)
		content := Content(PolyOf(v)...)
		numbers = append(numbers, content.Den(), content.Num(), x.In(o.field).Div(content).AbsoluteNorm().Num())
	}
	return known.Support(ctx, numbers...)
}

// Content returns g such that the elements generate g times an integral ideal of small norm, and that
// norm. The elements must not all be zero.
func (o *Order) Content(ctx context.Context, elements ...Elem) (g Elem, norm *big.Int, err error) {
	if o.field == Q {
		return Content(elements...), one, nil
	}
	v, norm, err := o.Pari.Content(ctx, seq.Map(elements, o.Vector))
	if err != nil {
		return g, nil, err
	}
	return o.Elem(v), norm, nil
}

// ReduceModPowers returns a small integer of the field in the class of x modulo n-th powers. It
// reports false if x has a valuation outside the primes that n does not divide.
func (o *Order) ReduceModPowers(ctx context.Context, x Elem, n int, primes []*big.Int) (Elem, bool, error) {
	support, err := o.PrimesAbove(ctx, primes...)
	if err != nil {
		return x, false, err
	}
	v, ok, err := o.Pari.ReduceModPowers(ctx, o.Vector(x), n, bare(support))
	if !ok || err != nil {
		return x, false, err
	}
	return o.Elem(v), true, nil
}

// Shrink is ReduceModPowers for an x that is known to have no such valuation.
func (o *Order) Shrink(ctx context.Context, x Elem, n int, primes []*big.Int) (Elem, error) {
	small, ok, err := o.ReduceModPowers(ctx, x, n, primes)
	if !ok && err == nil {
		err = fault.New(fault.Internal, "%.200s is ramified outside %v, in %s", x, primes, o.field.Described())
	}
	return small, err
}

// WithSupport makes an attempt with some primes at which x is likely to ramify. If that reports false, it factors x
// and adds its primes for a second one. It returns the primes that served.
func (o *Order) WithSupport(ctx context.Context, known *arith.Primes, x Elem, likely []*big.Int,
	attempt func(primes []*big.Int) (bool, error)) ([]*big.Int, error) {
	if ok, err := attempt(likely); ok || err != nil {
		return likely, err
	}
	primes, err := o.SupportOf(ctx, known, x)
	if primes = arith.Union(likely, primes); err == nil {
		_, err = attempt(primes)
	}
	return primes, err
}

// Multipliers returns a Z-basis of the g for which x g^n is integral, reduced so that these products are
// small, and its dual for the trace. It is empty if x has a valuation outside the primes that n does not divide.
func (o *Order) Multipliers(ctx context.Context, x Elem, n int, primes []*big.Int) (basis, dual []Elem, err error) {
	support, err := o.PrimesAbove(ctx, primes...)
	if err != nil {
		return nil, nil, err
	}
	b, d, err := o.Pari.Multipliers(ctx, o.Vector(x), n, bare(support))
	return seq.Map(b, o.Elem), seq.Map(d, o.Elem), err
}

// Simplified returns the field k as a simple extension of Q by a polynomial with small coefficients, and
// the element of k that its generator stands for. It works best when the ramified primes are known.
func (k *Field) Simplified(ctx context.Context, known *arith.Primes, name string) (*Field, Elem, error) {
	a, err := k.AsField(ctx)
	if err != nil {
		return nil, Elem{}, err
	}
	t, root, err := pari.Simplify(ctx, a.T, known.Known())
	if err != nil {
		return nil, Elem{}, err
	}
	return Extend(Q, PolyOf(t), name), a.Elem(root), nil
}

package nf

import (
	"context"
	"math/big"
)

// Etale is the algebra Q[t]/(f) of a squarefree polynomial, as the product of the fields of its factors.
type Etale struct {
	*Field
	Roots       []Elem // the image of t in each field, which it generates
	idempotents []Elem
}

// Split returns the algebra of a squarefree polynomial over Q.
func Split(ctx context.Context, f Poly, name string) (*Etale, error) {
	factors, err := Q.Factor(ctx, f)
	if err != nil {
		return nil, err
	}
	a := &Etale{Field: Extend(Q, f.Monic(), name)}
	for _, factor := range factors {
		g := factor.Poly.Monic()
		root := g[0].Neg()
		if g.Degree() > 1 {
			root = Extend(Q, g, name).Gen()
		}
		cofactor, _ := f.DivMod(g)
		a.Roots = append(a.Roots, root)
		a.idempotents = append(a.idempotents, cofactor.Eval(a.Gen()).Mul(a.lift(cofactor.Eval(root).Inv())))
	}
	return a, nil
}

// lift returns an element of the algebra that has the component x.
func (a *Etale) lift(x Elem) Elem {
	if x.Field() == Q {
		return x.In(a.Field)
	}
	return x.At(a.Gen()).In(a.Field)
}

// Components returns the image of x in each field.
func (a *Etale) Components(x Elem) []Elem {
	return Each(a.Roots, func(root Elem) Elem { return x.In(a.Field).At(root).In(root.Field()) })
}

// Combine is the inverse of Components.
func (a *Etale) Combine(components []Elem) Elem {
	sum := a.Int(0)
	for i, x := range components {
		sum = sum.Add(a.lift(x).Mul(a.idempotents[i]))
	}
	return sum
}

// Sqrt returns a square root of x, and whether there is one.
func (a *Etale) Sqrt(ctx context.Context, x Elem) (Elem, bool, error) {
	roots := a.Components(x)
	for i, c := range roots {
		root, ok, err := c.Field().Root(ctx, c, 2)
		if !ok {
			return x, false, err
		}
		roots[i] = root
	}
	return a.Combine(roots), true, nil
}

// OrdersAt returns an order of each field that is maximal at the given primes.
func (a *Etale) OrdersAt(ctx context.Context, primes []*big.Int) (orders []*Order, err error) {
	orders = make([]*Order, len(a.Roots))
	for i := 0; i < len(orders) && err == nil; i++ {
		orders[i], err = a.Roots[i].Field().OrderAt(ctx, primes)
	}
	return orders, err
}

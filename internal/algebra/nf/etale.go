package nf

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// Etale is the algebra Q[t]/(f) of a squarefree polynomial, as the product of the fields of its factors.
type Etale struct {
	*Field
	Roots    []Elem // the image of t in each field, which it generates
	lagrange []Poly // f(T)/((T - t) f'(t)) for each of them
}

// Split returns the algebra of a squarefree polynomial over Q.
func Split(ctx context.Context, f Poly, name string) (*Etale, error) {
	factors, err := Q.Factor(ctx, f)
	if err != nil {
		return nil, err
	}
	return NewEtale(f, name, seq.Map(factors, func(factor Factor) Elem {
		if g := factor.Poly; g.Degree() > 1 {
			return Extend(Q, g, name).Gen()
		}
		return factor.Poly[0].Neg()
	})), nil
}

// NewEtale is Split for a caller that has a root of each irreducible factor, in a field that it generates.
func NewEtale(f Poly, name string, roots []Elem) *Etale {
	return &Etale{Extend(Q, f.Monic(), name), roots, seq.Map(roots, func(t Elem) Poly {
		cofactor, _ := f.DivMod(Poly{t.Neg(), Int(1)})
		return cofactor.Scale(cofactor.Eval(t).Inv())
	})}
}

// Components returns the image of x in each field.
func (a *Etale) Components(x Elem) []Elem {
	return seq.Map(a.Roots, func(root Elem) Elem { return x.In(a.Field).At(root).In(root.Field()) })
}

// Combine is the inverse of Components, by Lagrange's interpolation over all the roots.
func (a *Etale) Combine(components []Elem) Elem {
	var sum Poly
	for i, x := range components {
		sum = sum.Add(seq.Map(a.lagrange[i], func(c Elem) Elem { return c.Mul(x).In(a.Roots[i].Field()).AbsoluteTrace() }))
	}
	return a.FromCoeffs(sum...)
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
func (a *Etale) OrdersAt(ctx context.Context, primes []*big.Int) ([]*Order, error) {
	return seq.Try(a.Roots, func(r Elem) (*Order, error) { return r.Field().OrderAt(ctx, primes) })
}

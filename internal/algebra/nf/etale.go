package nf

import (
	"context"
	"math/big"

	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Etale is the algebra K[t]/(f) of a squarefree polynomial, as the product of the fields of its factors.
type Etale struct {
	*Field
	Roots    []Elem // the image of t in each field, which it generates over K
	lagrange lazy.Map[int, Poly]
}

// Split returns the algebra of a squarefree polynomial over Q.
func Split(ctx context.Context, f Poly, name string) (*Etale, error) {
	factors, err := Q.Factor(ctx, f)
	if err != nil {
		return nil, err
	}
	return &Etale{Field: Extend(Q, f, name), Roots: seq.Map(factors, func(factor Factor) Elem {
		if g := factor.Poly; g.Degree() > 1 {
			return Extend(Q, g, name).Gen()
		}
		return factor.Poly[0].Neg()
	})}, nil
}

// Lagrange returns f(T)/((T - t) f'(t)) for a root t of f. Its coefficients are the basis that is dual to the
// powers of t for the trace.
func Lagrange(f Poly, t Elem) Poly {
	cofactor, _ := f.DivMod(Poly{t.Neg(), Int(1)})
	return cofactor.Scale(cofactor.Eval(t).Inv())
}

// Components returns the image of x in each field.
func (a *Etale) Components(x Elem) []Elem {
	if a.Roots[0].field == a.Field {
		return []Elem{x.In(a.Field)}
	}
	return seq.Map(a.Roots, func(root Elem) Elem { return x.In(a.Field).At(root).In(root.Field()) })
}

// Combine is the inverse of Components, by Lagrange's interpolation over all the roots.
func (a *Etale) Combine(components []Elem) Elem {
	if a.Roots[0].field == a.Field {
		return components[0]
	}
	var sum Poly
	for i, root := range a.Roots {
		cofactor, _ := a.lagrange.Get(i, func() (Poly, error) { return Lagrange(a.modulus, root), nil })
		terms := cofactor.Scale(components[i]).In(root.field)
		sum = sum.Add(seq.Map(terms, func(c Elem) Elem { return c.TraceTo(a.base) }))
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

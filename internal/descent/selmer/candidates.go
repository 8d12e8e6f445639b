package selmer

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/base/seq"
	"desc/internal/numbers/idealsieve"
)

// Candidates is a finite subgroup of A*/A*^p in which a descent seeks its classes.
type Candidates struct {
	Algebra    Algebra
	Generators []Element
	Primes     []*big.Int     // at any other, the valuations of the generators are multiples of p
	Assumes    hypothesis.Set // under which the group holds every class that is sought

	// Units leaves a generator of a class group's field as a quotient, and keeps what reduces its products.
	denominators []Element
	units        []*nf.CompactUnits
}

// Units returns a basis of a group that holds every class with no valuation outside the primes. These are
// the S-units, for an S that is enlarged until it generates each class group modulo p.
func (a Algebra) Units(ctx context.Context, primes []*big.Int) (*Candidates, error) {
	c := &Candidates{Algebra: a, Primes: primes}
	for k, o := range a.Orders {
		units, assumes, err := idealsieve.AnyUnits(ctx, o, primes, a.P)
		if err != nil {
			return nil, err
		}
		num, den, err := units.Generators(ctx)
		if err != nil {
			return nil, err
		}
		for i := range num {
			c.Generators, c.denominators = append(c.Generators, a.Single(k, num[i])), append(c.denominators, a.Single(k, den[i]))
		}
		c.units, c.Primes, c.Assumes = append(c.units, units), arith.Union(c.Primes, units.Primes), c.Assumes.And(assumes)
	}
	return c, nil
}

// RationalUnits returns a basis of the classes of Q*/Q*^p with no valuation outside the primes.
func RationalUnits(p fp.Field, primes []*big.Int) []nf.Elem {
	if p == 2 {
		return append([]nf.Elem{nf.Int(-1)}, seq.Map(primes, nf.Big)...)
	}
	return seq.Map(primes, nf.Big)
}

// Rows returns the value on each generator of a homomorphism on A*/A*^p, which maps elements to rows.
func (c *Candidates) Rows(ctx context.Context, f func(context.Context, ...Element) (fp.Matrix, error)) (fp.Matrix, error) {
	n := len(c.Generators)
	rows, err := f(ctx, append(c.Generators[:n:n], c.denominators...)...)
	if err != nil {
		return nil, err
	}
	c.Algebra.P.AddRows(rows, -1, rows[n:])
	return rows[:n], nil
}

// Products returns an element in the class of each product of the generators. For Units it is a small integer.
func (c *Candidates) Products(ctx context.Context, exponents fp.Matrix) ([]Element, error) {
	if c.units == nil {
		return seq.Map(exponents, func(e fp.Vector) Element { return c.Algebra.Product(c.Generators, seq.Map(e, c.Algebra.P.Centre)) }), nil
	}
	products, start := make([]Element, len(exponents)), 0
	for _, u := range c.units {
		values, err := u.Products(ctx, seq.Map(exponents, func(e fp.Vector) fp.Vector { return e[start : start+u.Dim] }))
		if err != nil {
			return nil, err
		}
		for i, x := range values {
			products[i] = append(products[i], x)
		}
		start += u.Dim
	}
	return products, nil
}

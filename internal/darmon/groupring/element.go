// Package groupring is the integral group ring of a class group of forms, filtered by the powers of
// its augmentation ideal I.
package groupring

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/numbers/qform"
)

// Element is an element of Z[G], with a coefficient for each class in the group's numbering.
type Element struct {
	Group  *qform.Group
	Coeffs []int
}

// IsZero reports whether every coefficient is 0.
func (e Element) IsZero() bool {
	return !slices.ContainsFunc(e.Coeffs, func(c int) bool { return c != 0 })
}

// Equal reports whether the elements are the same, for one group on the same generators.
func (e Element) Equal(f Element) bool {
	return e.Group.Equal(f.Group) && slices.Equal(e.Coeffs, f.Coeffs)
}

// Wide returns the image in the ring of the wide class group.
func (e Element) Wide(ctx context.Context) (Element, error) {
	wide, err := e.Group.Wide(ctx)
	if err != nil {
		return Element{}, err
	}
	image := Element{wide, make([]int, wide.Order())}
	for i, c := range e.Coeffs {
		image.Coeffs[wide.Index(e.Group.Element(i))] += c
	}
	return image, nil
}

// Term returns the image of e in I^n/I^(n+1), and false if e is not in I^n.
func (e Element) Term(ctx context.Context, n int) (Term, bool, error) {
	q, err := newQuotient(ctx, e.Group, n)
	if err != nil {
		return Term{}, false, err
	}
	v := q.zero()
	for class, c := range e.Coeffs {
		if err := context.Cause(ctx); err != nil {
			return Term{}, false, err
		} else if c == 0 {
			continue
		}
		// s^a = (1 + x)^a has the coefficient binomial(a, j) at x^j.
		var binomials [][]*big.Int
		for _, a := range e.Group.Exponents(class) {
			row := []*big.Int{arith.Int(1)}
			for j := range n {
				row = append(row, arith.Quo(arith.Mul(row[j], arith.Int(a-j)), arith.Int(j+1)))
			}
			binomials = append(binomials, row)
		}
		for i, m := range q.monomials {
			product := arith.Int(c)
			for l, j := range m {
				product.Mul(product, binomials[l][j])
			}
			v[i].Add(v[i], product)
		}
	}
	t, ok := q.term(v)
	return t, ok, nil
}

// Leading returns the first nonzero Term, whose degree is the order of vanishing. Unless G is a p-group
// the powers of I do not meet in 0, so a nonzero element may have none: then the answer is false.
func (e Element) Leading(ctx context.Context) (Term, bool, error) {
	if e.vanishesForEver() {
		return Term{}, false, nil
	}
	for n := 0; ; n++ {
		t, _, err := e.Term(ctx, n)
		if fault.Is(err, fault.Limit) {
			return Term{}, false, fault.New(fault.Limit, "the order of vanishing is at least %d, and %s", n, err)
		}
		if err != nil || !t.IsZero() {
			return t, true, err
		}
	}
}

// vanishesForEver reports whether e lies in every power of I. That is so exactly when e maps to 0 in
// the ring of each Sylow quotient, for the p-part of I/I^n is that of the quotient.
func (e Element) vanishesForEver() bool {
	rest := e.Group.Order()
	for p := range arith.SmallPrimes {
		if rest == 1 {
			break
		} else if rest%p != 0 {
			continue
		}
		size := 1
		for ; rest%p == 0; rest /= p {
			size *= p
		}
		// Raising to the power |G|/size is the map to the Sylow subgroup, up to an automorphism.
		image := Element{e.Group, make([]int, len(e.Coeffs))}
		for class, c := range e.Coeffs {
			exponents := e.Group.Exponents(class)
			for i := range exponents {
				exponents[i] *= e.Group.Order() / size
			}
			image.Coeffs[e.Group.Number(exponents)] += c
		}
		if !image.IsZero() {
			return false
		}
	}
	return e.Group.Order() > 1 || e.IsZero()
}

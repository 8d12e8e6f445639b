// Package selmer is the engine of every descent. A descent names an étale Algebra A, Candidates among the
// classes of A*/A*^p, and a Condition at each place, whose size it knows in advance. The classes that
// meet them all are the solutions of a linear System over F_p, and make a Group.
package selmer

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/idealsieve"
)

// Algebra is a product of number fields, each by its ring of integers, with the prime p of the descent.
type Algebra struct {
	P      fp.Field
	Orders []*nf.Order
}

// Element is an invertible element of an Algebra, by its component in each field.
type Element = []nf.Elem

// Single returns the element that is x in field k and 1 in the others.
func (a Algebra) Single(k int, x nf.Elem) Element {
	element := slices.Repeat(Element{nf.Int(1)}, len(a.Orders))
	element[k] = x
	return element
}

// Product returns a product of powers of elements.
func (a Algebra) Product(elements []Element, exponents []int) Element {
	product := make(Element, len(a.Orders))
	for k, o := range a.Orders {
		product[k] = nf.PowerProduct(components(elements, k), exponents).In(o.Field())
	}
	return product
}

func components(elements []Element, k int) []nf.Elem {
	return seq.Map(elements, func(x Element) nf.Elem { return x[k] })
}

// Relations returns a basis of the exponents for which a product of the elements is a p-th power.
func (a Algebra) Relations(ctx context.Context, elements []Element) (fp.Matrix, error) {
	return Relations(ctx, a.P, seq.Map(a.Orders, func(o *nf.Order) *nf.Absolute { return o.Absolute }), elements)
}

// SameClass reports whether the quotient of two elements is a p-th power.
func (a Algebra) SameClass(ctx context.Context, x, y Element) (bool, error) {
	relations, err := a.Relations(ctx, []Element{a.Product([]Element{x, y}, []int{1, a.P.Centre(-1)})})
	return len(relations) == 1, err
}

// Relations is Algebra.Relations for fields whose integers are not known. Each relation ends in a 1, at an
// element that depends on the earlier ones. Power residue characters cut down the possible relations, and
// p-th roots prove those that remain.
func Relations(ctx context.Context, p fp.Field, fields []*nf.Absolute, elements []Element) (fp.Matrix, error) {
	if len(elements) == 0 {
		return nil, nil
	}
	// A false relation survives each spare character with probability 1/p.
	const spare = 8
	for limit := len(elements) + spare; ; limit *= 2 {
		characters := p.Span(nil)
		for k, field := range fields {
			independent, err := field.Characters(ctx, components(elements, k), int(p), limit, func(values fp.Vector) bool {
				return characters.Add(values) && characters.Dim() == len(elements)
			})
			if independent || err != nil {
				return nil, err
			}
		}
		relations := p.Kernel(fp.Transpose(characters.Basis(), len(elements)))
		if proved, err := arePowers(ctx, p, fields, elements, relations); proved || err != nil {
			return relations, err
		}
	}
}

func arePowers(ctx context.Context, p fp.Field, fields []*nf.Absolute, elements []Element, relations fp.Matrix) (bool, error) {
	for _, exponents := range relations {
		// The root of an integer is the quicker to find, so an inverse is used only where it saves a high power.
		if p > 3 {
			exponents = seq.Map(exponents, p.Centre)
		}
		for k, field := range fields {
			if ok, err := field.IsPower(ctx, nf.PowerProduct(components(elements, k), exponents), int(p)); !ok {
				return false, err
			}
		}
	}
	return true, nil
}

// Certify proves the class group of each field without GRH, in a time that grows as the square root of
// its discriminant. It refuses a field so large that Units sieves in it: the proof would take weeks, and would
// not vouch for the sieve's factor base.
func (a Algebra) Certify(ctx context.Context) error {
	for _, o := range a.Orders {
		if idealsieve.Suits(o, a.P) {
			return fault.New(fault.Limit, "%s is too large to certify", SizeOf(o))
		}
		classes, err := o.ClassGroup(ctx)
		if err != nil {
			return err
		}
		if err := classes.Certify(ctx); err != nil {
			return err
		}
	}
	return nil
}

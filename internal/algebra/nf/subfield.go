package nf

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Subfield is a field F inside a field K, with K written again as an extension of F.
type Subfield struct {
	Field *Field // F, as a simple extension of Q
	Tower *Field // F[y]/(g), where y stands for the generator of the order of K
	order *Order
	root  Elem // the generator of F, in K
}

// MaximalSubfields returns the largest proper subfields of the field of an order, those of least index first.
func (o *Order) MaximalSubfields(ctx context.Context, known *arith.Primes) (subfields []Subfield, err error) {
	found, err := o.Pari.MaximalSubfields(ctx)
	if err != nil {
		return nil, err
	}
	y := o.Elem(Ints(0, 1).Vector())
	for _, f := range found {
		s := Subfield{Field: Q, order: o}
		if t := PolyOf(f.T); t.Degree() > 1 {
			var generator Elem
			if s.Field, generator, err = Extend(Q, t, "b").Simplified(ctx, known, "b"); err != nil {
				return nil, err
			}
			s.root = generator.At(o.Elem(f.Root))
		}
		factors, err := s.Field.Factor(ctx, PolyOf(o.T))
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(factors, func(g Factor) bool { return Poly(seq.Map(g.Poly, s.Embed)).Eval(y).IsZero() })
		if i < 0 {
			return nil, fault.New(fault.Internal, "%s is not a subfield of %s", s.Field.Described(), o.Field().Described())
		}
		s.Tower = Extend(s.Field, factors[i].Poly, "y")
		subfields = append(subfields, s)
	}
	slices.SortStableFunc(subfields, func(a, b Subfield) int { return a.Tower.Degree() - b.Tower.Degree() })
	return subfields, nil
}

// Embed maps an element of F into K.
func (s Subfield) Embed(x Elem) Elem {
	if x.IsRational() {
		return x.Lowest()
	}
	return x.Lowest().At(s.root)
}

// InTower maps an element of K into the Tower.
func (s Subfield) InTower(x Elem) Elem {
	return PolyOf(s.order.Vector(x)).Eval(s.Tower.Gen()).In(s.Tower)
}

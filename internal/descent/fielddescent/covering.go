package fielddescent

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
	"desc/internal/numbers/conic"
)

// Covering returns the covering of a class, with its map to the curve: a small quartic for p = 2, and a plane cubic
// for p = 3. A class of H^1(K, E[2]) outside the Selmer group may have no quartic, and then the error is of kind Insoluble.
func Covering(ctx context.Context, c cohom.Class) (model.Covering, error) {
	if c.Group.P == 3 {
		return planeOf(ctx, c)
	}
	return Quartic(ctx, c)
}

var quarticSlot lazy.Slot[*fieldquartic.Quartic]

// Quartic is Covering for p = 2.
func Quartic(ctx context.Context, c cohom.Class) (*fieldquartic.Quartic, error) {
	return quarticSlot.Get(c.Memo, func() (q *fieldquartic.Quartic, err error) {
		if c.Group.Isogeny == nil {
			q, err = twoCovering(ctx, c)
		} else {
			q, err = fieldquartic.Of(ctx, c.Quartic())
		}
		if err != nil {
			return nil, err
		}
		return q.Small(ctx, c.Group.Primes)
	})
}

// twoCovering returns the quartic of a class a, with its map to the curve.
//
// Let t be the root of the monic cubic f. The covering is x - t = a z^2/y^2 with z in the algebra. The coefficient of t^2
// in a z^2 is the trace of a z^2/f'(t), a conic in z. Once that is parametrised, the coefficient of t is minus the
// quartic, and the constant term is x times the quartic.
func twoCovering(ctx context.Context, c cohom.Class) (*fieldquartic.Quartic, error) {
	h := group{c.Group}
	form, basis, err := conicOf(ctx, c)
	if err != nil {
		return nil, err
	}
	point, err := form.Point(ctx)
	if fault.Is(err, fault.Insoluble) {
		return nil, fault.New(fault.Insoluble, "the class of %.200s has no quartic, since its conic has no point over %s", c, h.BaseField())
	} else if err != nil {
		return nil, err
	}
	coordinates, err := form.Parametrise(ctx, point)
	if err != nil {
		return nil, err
	}
	squares := make([]nf.Poly, len(h.Factors))
	for i := range h.Factors {
		var z nf.Poly
		for _, b := range basis[i] {
			z, coordinates = z.Add(coordinates[0].Scale(b)), coordinates[1:]
		}
		squares[i] = z.Mul(z).Scale(c.Components()[i])
	}
	return fieldquartic.Covering(ctx, h.Coefficient(squares, 1).Scale(nf.Int(-1)), h.Coefficient(squares, 0), h.Model)
}

// conicOf returns the conic of a class, and the basis over K of each field on which it is written. Its lattice is the z
// for which a z^2/f'(t) lies in the inverse different. There the form is integral, and its determinant has only bad primes.
func conicOf(ctx context.Context, c cohom.Class) (form conic.Conic, basis [][]nf.Elem, err error) {
	h := group{c.Group}
	form = conic.Conic{Order: h.Base, Primes: h.Curve().Primes}
	var gram []matrix.Vector
	for i, l := range h.Factors {
		powers, coordinates := []nf.Elem{nf.Int(1)}, func(z nf.Elem) []nf.Elem { return []nf.Elem{z} }
		if l.Degree() > 1 {
			powers, coordinates = l.Root.Powers(l.Degree()), nf.Elem.Coeffs
		}
		start := len(gram)
		inBlock := func(entries []nf.Elem) matrix.Vector {
			row := slices.Repeat(matrix.Vector{nf.Int(0)}, 3)
			copy(row[start:], entries)
			return row
		}
		weight := c.Components()[i].Mul(h.Weight(l, 2))
		for _, b := range powers {
			gram = append(gram, inBlock(seq.Map(powers, func(d nf.Elem) nf.Elem { return l.Trace(nf.Product(weight, b, d)) })))
		}
		var lattice []nf.Elem
		_, err = l.Order.WithSupport(ctx, form.Primes, c.Components()[i], h.Primes, func(primes []*big.Int) (bool, error) {
			lattice, err = l.Order.TraceLattice(ctx, weight, primes)
			return len(lattice) > 0, err
		})
		if err != nil {
			return form, nil, err
		}
		form.Lattice = append(form.Lattice, seq.Map(seq.Map(lattice, coordinates), inBlock)...)
		basis = append(basis, powers)
	}
	form.Gram = matrix.New(gram...)
	return form, basis, nil
}

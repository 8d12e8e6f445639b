package fielddescent

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
	"desc/internal/model/quartic"
	"desc/internal/numbers/conic"
)

// Covering returns the covering of a class, with its map to the curve: a small quartic for p = 2, and a plane cubic
// for p = 3. A class of H^1(K, E[2]) outside the Selmer group may have no quartic, and then the error is of kind Insoluble.
func (c Class) Covering(ctx context.Context) (model.Covering, error) {
	if c.H.P == 3 {
		return c.cubic(ctx)
	}
	return c.Quartic(ctx)
}

// QuarticSeconds predicts the time that Quartic takes.
func (h *Cohomology) QuarticSeconds() float64 {
	d, size := float64(h.Field().Dim()), float64(h.model.To.Disc.Bits())
	return 0.001 * d * d * (1 + size/100)
}

var quarticSlot lazy.Slot[*fieldquartic.Quartic]

// Quartic is Covering for p = 2.
func (c Class) Quartic(ctx context.Context) (*fieldquartic.Quartic, error) {
	return quarticSlot.Get(c.memo, func() (q *fieldquartic.Quartic, err error) {
		if c.H.Isogeny == nil {
			q, err = c.twoCovering(ctx)
		} else {
			q, err = c.isogenyCovering(ctx)
		}
		if err != nil {
			return nil, err
		}
		q.Equation.Map = q.Equation.Map.Back(c.H.model)
		return q.Small(ctx, c.H.Primes)
	})
}

// isogenyCovering returns y^2 = d x^4 + a x^2 z^2 + (b/d) z^4 for the class d, with its map to the small model.
func (c Class) isogenyCovering(ctx context.Context) (*fieldquartic.Quartic, error) {
	e, s := c.H.model.To, c.H.fields[0].s
	normal := e.Change(nf.Int(1), s.X, e.A1.Over(-2), s.Y)
	q := quartic.OfTwoIsogeny(normal.To, c.parts[0])
	q.Map = q.Map.Back(normal)
	return fieldquartic.Of(ctx, q)
}

// twoCovering returns the quartic of a class a, with its map to the small model.
//
// Let t be the root of the monic cubic f. The covering is x - t = a z^2/y^2 with z in the algebra. The coefficient of t^2
// in a z^2 is the trace of a z^2/f'(t), a conic in z. Once that is parametrised, the coefficient of t is minus the
// quartic, and the constant term is x times the quartic.
func (c Class) twoCovering(ctx context.Context) (*fieldquartic.Quartic, error) {
	h := c.H
	form, basis, err := c.conic(ctx)
	if err != nil {
		return nil, err
	}
	coordinates, err := form.Parametrise(ctx)
	if fault.Is(err, fault.Insoluble) {
		return nil, fault.New(fault.Insoluble, "the class of %.200s has no quartic, since its conic has no point over %s", c, h.Field())
	} else if err != nil {
		return nil, err
	}
	squares := make([]nf.Poly, len(h.fields))
	for i := range h.fields {
		var z nf.Poly
		for _, b := range basis[i] {
			z, coordinates = z.Add(coordinates[0].Scale(b)), coordinates[1:]
		}
		squares[i] = z.Mul(z).Scale(c.parts[i])
	}
	return fieldquartic.Covering(ctx, h.coefficient(squares, 1).Scale(nf.Int(-1)), h.coefficient(squares, 0), h.model.To)
}

// coefficient returns the coefficient of t^n in a polynomial over the algebra, which is given in each field.
// The coefficients of f(T)/((T - t) f'(t)) are the basis that is dual to the powers of t for the trace.
func (h *Cohomology) coefficient(parts []nf.Poly, n int) (sum nf.Poly) {
	for i, l := range h.fields {
		sum = sum.Add(nf.Each(parts[i].Scale(h.dualBasis(i)[n]), func(x nf.Elem) nf.Elem { return h.trace(l, x) }))
	}
	return sum
}

var dualSlot lazy.Slots[int, nf.Poly]

func (h *Cohomology) dualBasis(i int) nf.Poly {
	dual, _ := dualSlot.Get(&h.Memo, i, func() (nf.Poly, error) {
		t := h.fields[i].s.X
		cofactor, _ := h.model.To.Cubic().DivMod(nf.Poly{t.Neg(), nf.Int(1)})
		return cofactor.Scale(cofactor.Eval(t).Inv()), nil
	})
	return dual
}

// conic returns the conic of a class, and the basis over K of each field on which it is written. Its lattice is the z
// for which a z^2/f'(t) lies in the inverse different. There the form is integral, and its determinant has only bad primes.
func (c Class) conic(ctx context.Context) (form conic.Conic, basis [][]nf.Elem, err error) {
	h := c.H
	form = conic.Conic{Order: h.Order, Primes: h.Curve.Primes}
	var gram []matrix.Vector
	for i, l := range h.fields {
		powers, coordinates := []nf.Elem{nf.Int(1)}, func(z nf.Elem) []nf.Elem { return []nf.Elem{z} }
		if l.Order != h.Order {
			powers, coordinates = l.gen.Powers(l.Field().Degree()), nf.Elem.Coeffs
		}
		start := len(gram)
		inBlock := func(entries []nf.Elem) matrix.Vector {
			row := slices.Repeat(matrix.Vector{nf.Int(0)}, 3)
			copy(row[start:], entries)
			return row
		}
		weight := c.parts[i].Mul(h.dualBasis(i)[2])
		for _, b := range powers {
			gram = append(gram, inBlock(nf.Each(powers, func(d nf.Elem) nf.Elem { return h.trace(l, nf.Product(weight, b, d)) })))
		}
		lattice, err := l.TraceLattice(ctx, weight, l.support)
		if err == nil && len(lattice) == 0 { // the class is ramified at a good prime
			lattice, err = h.ramifiedLattice(ctx, l, c.parts[i], weight)
		}
		if err != nil {
			return form, nil, err
		}
		form.Lattice = append(form.Lattice, nf.Each(nf.Each(lattice, coordinates), inBlock)...)
		basis = append(basis, powers)
	}
	form.Gram = matrix.New(gram...)
	return form, basis, nil
}

func (h *Cohomology) ramifiedLattice(ctx context.Context, l field, a, weight nf.Elem) ([]nf.Elem, error) {
	primes, err := l.SupportOf(ctx, h.Curve.Primes, append(nf.Each(h.Primes, nf.Big), a)...)
	if err != nil {
		return nil, err
	}
	support, err := l.PrimesAbove(ctx, primes...)
	if err != nil {
		return nil, err
	}
	return l.TraceLattice(ctx, weight, support)
}

package nf

import (
	"context"
	"math/big"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// PrimePower is a power of a prime ideal.
type PrimePower struct {
	Prime    Prime
	Exponent int
}

// Ideal is a fractional ideal, as a product of powers of prime ideals.
type Ideal []PrimePower

// Norm returns the norm, a positive rational.
func (a Ideal) Norm() Elem {
	return Product(seq.Map(a, func(w PrimePower) Elem { return Big(w.Prime.Norm()).Pow(w.Exponent) })...)
}

// String writes the product.
func (a Ideal) String() string {
	if len(a) == 0 {
		return "(1)"
	}
	return strings.Join(seq.Map(a, func(w PrimePower) string { return FormatPower(w.Prime.String(), w.Exponent) }), " * ")
}

func (a Ideal) bare() []pari.PrimePower {
	return seq.Map(a, func(w PrimePower) pari.PrimePower { return pari.PrimePower{Prime: w.Prime.Prime, Exponent: w.Exponent} })
}

// IdealBasis returns a Z-basis of a fractional ideal of the order.
func (o *Order) IdealBasis(ctx context.Context, a Ideal) ([]Elem, error) {
	basis, err := o.Pari.IdealBasis(ctx, a.bare())
	return seq.Map(basis, o.Elem), err
}

// Generator returns a generator of a fractional ideal, and whether there is one.
func (g *ClassGroup) Generator(ctx context.Context, a Ideal) (Elem, bool, error) {
	v, err := g.ClassGroup.Generator(ctx, a.bare())
	if v == nil {
		return Elem{}, false, err
	}
	return g.Order.Elem(*v), true, nil
}

// Chinese returns an element that agrees with each target modulo its prime power, and is integral at every
// other prime.
func (o *Order) Chinese(ctx context.Context, moduli Ideal, targets []Elem) (Elem, error) {
	if len(moduli) == 0 {
		return Int(0), nil
	}
	v, err := o.Pari.Chinese(ctx, moduli.bare(), seq.Map(targets, o.Vector))
	if err != nil {
		return Elem{}, err
	}
	return o.Elem(v), nil
}

// Congruent returns a basis of the integer combinations of the rows, which hold integers of the field, whose
// entries all lie in a positive power of a prime ideal.
func (o *Order) Congruent(ctx context.Context, rows [][]Elem, w PrimePower) (pari.Matrix, error) {
	return o.Pari.Congruent(ctx, seq.Map(rows, func(row []Elem) []pari.Vector { return seq.Map(row, o.Vector) }), Ideal{w}.bare()[0])
}

// TraceLattice returns a Z-basis of the z for which x z^2 lies in the inverse different, at least at the
// primes. It is reduced so that these products are small. It is empty if x has odd valuation outside the primes.
func (o *Order) TraceLattice(ctx context.Context, x Elem, primes []*big.Int) ([]Elem, error) {
	support, err := o.PrimesAbove(ctx, primes...)
	if err != nil {
		return nil, err
	}
	basis, err := o.Pari.TraceLattice(ctx, o.Vector(x), bare(support))
	return seq.Map(basis, o.Elem), err
}

// Denominator returns the least positive integer whose products with the elements lie in the order.
func (o *Order) Denominator(ctx context.Context, elements ...Elem) (*big.Int, error) {
	rows, err := o.Pari.OnBasis(ctx, seq.Map(elements, o.Vector))
	den := one
	for _, row := range rows {
		den = arith.LCM(den, row.Den)
	}
	return den, err
}

// CommonSupport returns rational primes outside which the elements are integral and generate the unit
// ideal. It factors only their denominators and the common factor of their norms.
func (o *Order) CommonSupport(ctx context.Context, known *arith.Primes, elements ...Elem) ([]*big.Int, error) {
	den, err := o.Denominator(ctx, elements...)
	if err != nil {
		return nil, err
	}
	common := new(big.Int)
	for _, x := range elements {
		common = arith.GCD(common, x.In(o.field).AbsoluteNorm().Num())
	}
	return known.Support(ctx, den, common)
}

// Extension returns the integers of a field l that extends that of the maximal order o by one step. They are
// found from an integer y that generates the step, and rational primes outside which the discriminant of y over
// o is a unit. So the discriminant of a polynomial for l over Q, which has other factors, is never factored.
// From then on they are the MaximalOrder of l.
func (o *Order) Extension(ctx context.Context, l *Field, y Elem, primes []*big.Int) (*Order, error) {
	return l.order.Get(func() (*Order, error) { return o.extension(ctx, l, y, primes) })
}

func (o *Order) extension(ctx context.Context, l *Field, y Elem, primes []*big.Int) (*Order, error) {
	a, err := l.Absolute(ctx)
	if err != nil {
		return nil, err
	}
	var products []pari.Vector
	for _, power := range y.Powers(l.Degree()) {
		products = append(products, seq.Map(o.Basis(), func(b Elem) pari.Vector { return a.Vector(b.Mul(power)) })...)
	}
	field, root, err := pari.Enlarged(ctx, a.T, products, primes)
	if err != nil {
		return nil, err
	}
	simple, err := l.AbsoluteBy(ctx, a.Elem(root))
	return &Order{Absolute: simple, Pari: field}, err
}

// FreshName returns the name, with the digit 1 added to it until no generator of the tower has it.
func (k *Field) FreshName(name string) string {
	for l := k; l != Q; l = l.base {
		if l.name == name {
			return k.FreshName(name + "1")
		}
	}
	return name
}

// Described names the field with the equations of its generators, as in "Q(s) with s^2 - 2 = 0".
func (k *Field) Described() string {
	if k == Q {
		return "Q"
	}
	return k.String() + " with " + k.Relations()
}

package conic

import (
	"context"
	"math/big"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// OverQ returns the conic of a symmetric matrix of integers, with the primes of its determinant. That is the only
// number to be factored, so it needs no lattice.
func OverQ(gram [][]nf.Elem, primes []*big.Int) Conic {
	integers := seq.Map(gram, func(row []nf.Elem) []*big.Int { return seq.Map(row, nf.Elem.Num) })
	return Conic{Gram: matrix.New(gram...), rational: &pari.Conic{Gram: integers, Primes: primes}}
}

// rationalPoint returns a point in coprime integers.
func (c Conic) rationalPoint(ctx context.Context) (matrix.Vector, error) {
	point, place, err := c.rational.Point(ctx)
	if err == nil && point == nil {
		err = fault.New(fault.Insoluble, "its conic has no point over %s", local.Numbered(place).Completion())
	}
	return seq.Map(point, nf.Big), err
}

// rationalThrough returns quadratics whose resultants have no primes but 2 and those of the determinant.
func (c Conic) rationalThrough(ctx context.Context, point matrix.Vector) ([]nf.Poly, error) {
	quadratics, err := c.rational.Parametrise(ctx, seq.Map(point, nf.Elem.Num))
	return seq.Map(quadratics, nf.PolyOf), err
}

package conic

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadnorm"
)

// This file takes a conic as a X^2 + b Y^2 + c Z^2, on orthogonal vectors that have the values a, b and c.
// With d = -ab, it is zero at Z = 1 when (aX)^2 - d Y^2 = -ac. The caller names primes, with 2 among them,
// outside which the form is integral and abc is a unit times a square.

// Orthogonal makes each vector orthogonal to the earlier ones on which a form is not 0, and also returns its values.
func Orthogonal(gram matrix.Matrix, vectors []matrix.Vector) (basis []matrix.Vector, values []nf.Elem) {
	for _, w := range vectors {
		for j, value := range values {
			if !value.IsZero() {
				factor := matrix.Dot(w, gram.Apply(basis[j])).Div(value)
				w = matrix.FromColumns([]matrix.Vector{w, basis[j]}, len(w)).Apply(matrix.Vector{nf.Int(1), factor.Neg()})
			}
		}
		basis, values = append(basis, w), append(values, matrix.Dot(w, gram.Apply(w)))
	}
	return basis, values
}

// Obstructions takes the real places and those above the primes, and returns those at which there is no point.
func Obstructions(ctx context.Context, values []nf.Elem, places []local.Place) ([]local.Place, error) {
	places, err := seq.Filter(places, func(v local.Place) (bool, error) {
		squares, err := v.Squares(ctx)
		if err != nil {
			return false, err
		}
		symbol, err := squares.Symbol(ctx, values[0].Mul(values[1]).Neg(), values[0].Mul(values[2]).Neg())
		return symbol != 0, err
	})
	if len(places)%2 != 0 {
		return nil, fault.New(fault.Internal, "%v has no zero at %v, against the product formula", values, places)
	}
	return places, err
}

// PointOn returns a point of a conic that has points everywhere locally. The cost is that of the field of sqrt(d).
func PointOn(ctx context.Context, o *nf.Order, known *arith.Primes,
	basis []matrix.Vector, values []nf.Elem, primes []*big.Int) (matrix.Vector, error) {
	a, d := values[0], values[0].Mul(values[1]).Neg()
	others, err := o.SupportOf(ctx, known, a, d)
	if err != nil {
		return nil, err
	}
	x, y, err := quadnorm.Solve(ctx, o, d, a.Mul(values[2]).Neg(), arith.Union(primes, others), known)
	if err != nil {
		return nil, err
	}
	return matrix.FromColumns(basis, len(basis[0])).Apply(matrix.Vector{x.Div(a), y, nf.Int(1)}), nil
}

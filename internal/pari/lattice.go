package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// LLL returns the transformation that reduces the rows: its rows are the coordinates of a reduced
// basis (parameter 0.99) of the lattice that they span.
func LLL(ctx context.Context, rows Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.desc_lll, s.columns(rows), long(C.LLL_IM))) })
}

// LLLGram is LLL for the lattice with a positive definite Gram matrix.
func LLLGram(ctx context.Context, gram Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.lllgramint, s.columns(gram))) })
}

// Hermite returns the Hermite basis of the span of the rows. Each row ends further right than the one before.
func Hermite(ctx context.Context, rows Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.mathnf0, s.columns(rows), long(1)).at(1)) })
}

// Diagonalise returns unimodular matrices for which left * rows * right has only a diagonal, which ends in the
// lower right corner. Each of its entries divides the one before.
func Diagonalise(ctx context.Context, rows Matrix) (left, right Matrix, err error) {
	left, err = run(ctx, func(s *session) Matrix {
		changes := s.call(C.matsnf0, s.columns(rows), long(1))
		right = s.toRows(changes.at(1))
		return s.toRows(changes.at(2))
	})
	return left, right, err
}

// HermiteMod returns the Hermite basis of the span of the rows and of modulus times Z^n. Row i ends
// at column i.
func HermiteMod(ctx context.Context, rows Matrix, modulus *big.Int) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.ZM_hnfmodid, s.columns(rows), s.integer(modulus))) })
}

// Relations returns a reduced basis of the integer vectors v with sum v[i]*rows[i] = 0.
func Relations(ctx context.Context, rows Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.matkerint0, s.columns(rows), long(0))) })
}

// Smith returns the invariants above 1, largest first, of Z^n modulo rows of rank n, and a generator of
// each cyclic factor.
func Smith(ctx context.Context, rows Matrix) (invariants []*big.Int, generators Matrix, err error) {
	generators, err = run(ctx, func(s *session) Matrix {
		slot, columns := s.output()
		invariants = s.toIntegers(s.call(C.ZM_snf_group, s.call(C.ZM_hnf, s.columns(rows)), null, slot))
		return s.toRows(columns())
	})
	return invariants, generators, err
}

// ShortInSpan finds the integer vectors in the rational span of independent rows. It returns a reduced
// basis of them, by coordinates on the rows. Lengths are measured after multiplying each run of
// len(weight) entries by the square matrix weight.
func ShortInSpan(ctx context.Context, rows, weight Matrix) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		span := s.columns(rows)
		saturated := s.call(C.matrixqz0, span, s.small(-2))
		blocks := make([]gen, len(rows[0])/len(weight))
		for i := range blocks {
			blocks[i] = s.columns(weight)
		}
		metric := s.call(C.shallowmatconcat, s.call(C.diagonal_shallow, s.vec(blocks...)))
		change := s.call(C.desc_lll, s.call(C.ZM_mul, metric, saturated), long(C.LLL_IM))
		coordinates := s.call(C.inverseimage, span, s.call(C.ZM_mul, saturated, change))
		return seq.Map(coordinates.items(), func(column gen) Vector { return s.toVector(column, 0) })
	})
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// LLL returns the transformation that reduces the rows: its rows are the coordinates of a reduced
// basis (parameter 0.99) of the lattice that they span.
func LLL(ctx context.Context, rows Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.desc_lll, s.columns(rows), long(C.LLL_IM))) })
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

// Inverse returns the rows of the inverse of a square matrix, or nil if it is singular.
func Inverse(ctx context.Context, rows []Vector) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		m := s.container(C.t_MAT, each(rows, func(v Vector) gen { return s.over(s.col(each(v.Num, s.integer)...), v.Den) }))
		if s.callLong(C.rank, m) < len(rows) {
			return nil
		}
		return each(s.call(C.QM_inv, m).items(), func(column gen) Vector { return s.toVector(column, 0) })
	})
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// Dependencies picks a basis among integer vectors of one positive length, and writes every vector
// on it. The choice is made modulo a prime: it is nearly always the earliest basis, but not always.
func Dependencies(ctx context.Context, vectors Matrix) (basis []int, coordinates []Vector, err error) {
	coordinates, err = run(ctx, func(s *session) []Vector {
		m := s.columns(vectors)
		minor := s.call(C.ZM_indexrank, m)
		basis = seq.Map(minor.at(2).words()[1:], func(j uint) int { return int(j) - 1 })
		if len(basis) == 0 {
			return make([]Vector, len(vectors))
		}
		m = s.call(C.rowpermute, m, minor.at(1))
		solved := s.call(C.ZM_gauss, s.call(C.vecpermute, m, minor.at(2)), m)
		return seq.Map(solved.items(), func(column gen) Vector { return s.toVector(column, 0) })
	})
	return basis, coordinates, err
}

// Determinant returns the determinant of a square integer matrix.
func Determinant(ctx context.Context, rows Matrix) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int { return s.toInteger(s.call(C.ZM_det, s.columns(rows))) })
}

// Rank returns the rank of an integer matrix.
func Rank(ctx context.Context, rows Matrix) (int, error) {
	return run(ctx, func(s *session) int { return s.callLong(C.ZM_rank, s.columns(rows)) })
}

// Inverse returns the rows of the inverse of a square matrix, or nil if it is singular.
func Inverse(ctx context.Context, rows []Vector) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		m := s.container(C.t_MAT, seq.Map(rows, func(v Vector) gen { return s.over(s.col(seq.Map(v.Num, s.integer)...), v.Den) }))
		if s.callLong(C.rank, m) < len(rows) {
			return nil
		}
		return seq.Map(s.call(C.QM_inv, m).items(), func(column gen) Vector { return s.toVector(column, 0) })
	})
}

// CharPoly returns det(x - m) for a square integer matrix, constant term first.
func CharPoly(ctx context.Context, rows Matrix) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int { return s.toVector(s.call(C.ZM_charpoly, s.columns(rows)), 0).Num })
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/fault"
)

// HeightMatrix returns the Néron-Tate pairing of the points, normalised so that the height of a point
// is near the logarithm of the height of its x.
func (e Curve) HeightMatrix(ctx context.Context, points []Point, bits int) ([][]*big.Float, error) {
	return run(ctx, func(s *session) [][]*big.Float {
		m := s.call(C.ellheightmatrix, s.curve(e, bits), s.points(points), precision(bits))
		return each(m.items(), func(column gen) []*big.Float {
			return each(column.items(), func(entry gen) *big.Float { return s.toFloat(entry, bits) })
		})
	})
}

// Divide returns a rational point whose n-th multiple is p, which has infinite order, or nil if there is none.
func (e Curve) Divide(ctx context.Context, p Point, n int) (*Point, error) {
	return run(ctx, func(s *session) *Point {
		slot, quotient := s.output()
		if s.callLong(C.ellisdivisible, s.curve(e, curveBits), s.point(p), s.small(n), slot) == 0 {
			return nil
		}
		return new(s.toPoint(quotient()))
	})
}

// Periods returns the least positive real period of the model, and the imaginary part of tau, where
// the lattice is that period times Z + Z tau.
func (e Curve) Periods(ctx context.Context, bits int) (omega, imaginary *big.Float, err error) {
	omega, err = run(ctx, func(s *session) *big.Float {
		w := s.call(C.ellR_omega, s.curve(e, bits), precision(bits))
		imaginary = s.toFloat(s.call(C.gdiv, s.call(C.gimag, w.at(2)), w.at(1)), bits)
		imaginary.Abs(imaginary)
		return s.toFloat(w.at(1), bits)
	})
	return omega, imaginary, err
}

// RootNumber returns the local root number at the prime p, or the global one if p is nil.
func (e Curve) RootNumber(ctx context.Context, p *big.Int) (int, error) {
	return run(ctx, func(s *session) int {
		place := null
		if p != nil {
			place = s.integer(p)
		}
		return s.callLong(C.ellrootno, s.curve(e, curveBits), place)
	})
}

// AnalyticRank returns the order of the first derivative of L(E, s) at 1 that is above 2^(-bits/2),
// and that derivative.
func (e Curve) AnalyticRank(ctx context.Context, bits int) (order int, derivative *big.Float, err error) {
	derivative, err = run(ctx, func(s *session) *big.Float {
		r := s.call(C.ellanalyticrank_bitprec, s.curve(e, bits), null, long(bits))
		order = s.toSmall(r.at(1))
		return s.toFloat(r.at(2), bits)
	})
	return order, derivative, err
}

// Heegner returns a point of infinite order on a curve of analytic rank 1.
func (e Curve) Heegner(ctx context.Context) (Point, error) {
	p, err := run(ctx, func(s *session) Point { return s.toPoint(s.call(C.ellheegner, s.curve(e, curveBits))) })
	if hasCode(err, C.e_BUG) {
		return p, fault.New(fault.Undecided, "the Heegner point was not recognised as a rational point")
	}
	return p, err
}

// ReduceGram returns the coordinates of an LLL-reduced basis for a positive definite Gram matrix.
func ReduceGram(ctx context.Context, gram Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix { return s.toRows(s.call(C.lllgramint, s.columns(gram))) })
}

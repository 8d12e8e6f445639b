package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/fault"
)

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

// RootNumberAt returns the product of the local root numbers at the primes.
func (e Curve) RootNumberAt(ctx context.Context, primes []*big.Int) (int, error) {
	return run(ctx, func(s *session) int {
		curve, sign := s.curve(e, curveBits), 1
		for _, p := range primes {
			sign *= s.callLong(C.ellrootno, curve, s.integer(p))
		}
		return sign
	})
}

// AnalyticRank returns the order of the first derivative of L(E, s) at 1 that is above 2^(-bits/2),
// and that derivative.
func (e Curve) AnalyticRank(ctx context.Context, bits int) (order int, derivative *big.Float, err error) {
	derivative, err = run(ctx, func(s *session) *big.Float {
		r := s.call(C.desc_analytic_rank, s.curve(e, bits), long(bits))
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

// ModularSymbols integrates the newform of the curve from a/c to b/d, for each [a, b, c, d] of
// determinant 1. It returns the real parts over the least real period, and the imaginary parts over
// the least imaginary one.
func (e Curve) ModularSymbols(ctx context.Context, paths [][4]int) ([2][]*big.Rat, error) {
	return run(ctx, func(s *session) (parts [2][]*big.Rat) {
		symbols := s.call(C.msfromell, s.curve(e, curveBits), long(0))
		cusp := func(n, d int) gen {
			if d == 0 {
				return s.call(C.mkoo)
			}
			return s.rational(big.NewRat(int64(n), int64(d)))
		}
		for _, m := range paths {
			path := s.vec(cusp(m[0], m[2]), cusp(m[1], m[3]))
			for i := range parts {
				parts[i] = append(parts[i], s.toRational(s.call(C.mseval, symbols.at(1), symbols.at(2).at(i+1), path)))
			}
		}
		return parts
	})
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// PrimePowerOf returns the largest n for which q > 1 is an n-th power, with its root.
func PrimePowerOf(ctx context.Context, q *big.Int) (root *big.Int, n int, err error) {
	root, err = run(ctx, func(s *session) *big.Int {
		slot, base := s.output()
		n = max(1, s.callLong(C.Z_isanypower, s.integer(q), slot))
		if n == 1 {
			return q
		}
		return s.toInteger(base())
	})
	return root, n, err
}

// Irreducible returns a monic irreducible polynomial of degree n modulo p, constant term first.
func Irreducible(ctx context.Context, p *big.Int, n int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int { return s.toVector(s.call(C.init_Fq, s.integer(p), long(n), varX), 0).Num })
}

// FiniteCurve is a nonsingular Weierstrass model over F_P[t]/(Modulus). Elements are lists of coefficients,
// constant term first, and a point is a list of two elements.
type FiniteCurve struct {
	P       *big.Int
	Modulus []*big.Int
	A       Matrix
}

// finiteCurve returns the curve, and the way to make a list of elements of its field.
func (s *session) finiteCurve(e FiniteCurve) (curve gen, elements func(Matrix) gen) {
	field := s.call(C.Tp_to_FF, s.integerPolynomial(e.Modulus), s.integer(e.P))
	elements = func(list Matrix) gen {
		return s.vec(seq.Map(list, func(x []*big.Int) gen { return s.call(C.Fq_to_FF, s.integerPolynomial(x), field) })...)
	}
	return s.withCache(s.call(C.ellinit, elements(e.A), field, precision(curveBits))), elements
}

func (s *session) toFinite(e FiniteCurve, list gen) Matrix {
	return seq.Map(list.items(), func(x gen) []*big.Int { return s.toVector(s.call(C.FF_to_FpXQ, x), len(e.Modulus)-1).Num })
}

// Count returns the number of points.
func (e FiniteCurve) Count(ctx context.Context) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int {
		curve, _ := s.finiteCurve(e)
		return s.toInteger(s.call(C.ellcard, curve, null))
	})
}

// Group returns the invariants of the group of points, largest first, and generators. The first has the
// largest order, and the second generates the quotient by the first.
func (e FiniteCurve) Group(ctx context.Context) (invariants []*big.Int, generators []Matrix, err error) {
	generators, err = run(ctx, func(s *session) []Matrix {
		curve, _ := s.finiteCurve(e)
		group := s.call(C.ellgroup0, curve, null, long(1))
		invariants = s.toIntegers(group.at(2))
		return seq.Map(group.at(3).items(), func(p gen) Matrix { return s.toFinite(e, p) })
	})
	return invariants, generators, err
}

// Order returns the order of an affine point, from a multiple of it.
func (e FiniteCurve) Order(ctx context.Context, p Matrix, multiple *big.Int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int {
		curve, elements := s.finiteCurve(e)
		return s.toInteger(s.call(C.ellorder, curve, elements(p), s.integer(multiple)))
	})
}

// Ordinates returns the y of the points with the given x.
func (e FiniteCurve) Ordinates(ctx context.Context, x []*big.Int) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		curve, elements := s.finiteCurve(e)
		return s.toFinite(e, s.call(C.ellordinate, curve, elements(Matrix{x}).at(1), precision(curveBits)))
	})
}

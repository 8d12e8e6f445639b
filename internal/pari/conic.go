package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// Conic is the nonsingular curve v G v = 0 for a symmetric integer matrix G of size 3, with the primes
// of its determinant, which is the only number factored. Point also takes a quadric of any other size.
type Conic struct {
	Gram   Matrix
	Primes []*big.Int
}

// Point returns a rational point. If there is none it returns a prime at which there is none, or 0
// for the real place.
func (c Conic) Point(ctx context.Context) (point []*big.Int, obstruction *big.Int, err error) {
	point, err = run(ctx, func(s *session) []*big.Int {
		s.knowPrimes(c.Primes)
		v := s.call(C.qfsolve, s.columns(c.Gram))
		if v.typ() == C.t_INT {
			if obstruction = s.toInteger(v); obstruction.Sign() < 0 {
				obstruction = new(big.Int)
			}
			return nil
		}
		if v.typ() == C.t_MAT { // a subspace of solutions
			v = v.at(1)
		}
		s.verify(v.typ() == C.t_COL && s.holds(C.gequal0, s.call(C.qfeval, s.columns(c.Gram), v)), "qfsolve")
		return s.toIntegers(s.call(C.Q_primpart, v))
	})
	return point, obstruction, err
}

// Parametrise returns three quadratics, constant term first, whose values run through the conic. Their
// resultants have no primes but 2 and those of the determinant, whichever point is given.
func (c Conic) Parametrise(ctx context.Context, point []*big.Int) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		m := s.call(C.qfparam, s.columns(c.Gram), s.col(each(point, s.integer)...), long(0))
		return each(s.call(C.shallowtrans, m).items(), func(row gen) Vector { return s.toVector(row, 3) })
	})
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"desc/internal/base/seq"
)

// Conic is the nonsingular curve v G v = 0 for a symmetric integer matrix G of size 3, with the primes
// of its determinant, which is the only number factored. Point also takes a quadric of any other size.
type Conic struct {
	Gram   Matrix
	Primes []*big.Int
}

// Point returns a rational point. If there is none it returns a prime at which there is none, or 0
// for the real place.
//
// In four variables qfsolve can name an obstruction at 2 that is not there. Its test needs the principal minors of
// the reduced form, and it overlooks one that its last reduction has made zero. So each obstruction is checked.
// After a false one we hand it the minimised form, which it then reduces twice, and after that other bases.
func (c Conic) Point(ctx context.Context) (point []*big.Int, obstruction *big.Int, err error) {
	const tries = 20
	point, err = run(ctx, func(s *session) []*big.Int {
		s.knowPrimes(c.Primes)
		gram, random := s.columns(c.Gram), rand.New(rand.NewPCG(1, 2))
		basis := s.call(C.matid, long(len(c.Gram)))
		for try := range tries {
			v := s.call(C.qfsolve, s.call(C.Q_primpart, s.call(C.gmul, s.call(C.shallowtrans, basis), s.call(C.gmul, gram, basis))))
			if v.typ() == C.t_INT {
				if obstruction = s.toInteger(v); obstruction.Sign() < 0 {
					obstruction = new(big.Int)
				}
				if !s.hasLocalZero(gram, obstruction) {
					return nil
				}
				if obstruction = nil; try == 0 {
					basis = s.call(C.qfminimize, gram).at(2)
				} else {
					basis = s.call(C.gmul, basis, s.columns(shear(len(c.Gram), random)))
				}
				continue
			}
			if v.typ() == C.t_MAT { // a subspace of solutions
				v = v.at(1)
			}
			s.verify(v.typ() == C.t_COL, "qfsolve")
			v = s.call(C.gmul, basis, v)
			s.verify(s.holds(C.gequal0, s.call(C.qfeval, gram, v)), "qfsolve")
			return s.toIntegers(s.call(C.Q_primpart, v))
		}
		s.verify(false, "qfsolve")
		return nil
	})
	return point, obstruction, err
}

// shear returns a matrix of determinant 1 that adds one random basis vector to another.
func shear(n int, random *rand.Rand) Matrix {
	m := make(Matrix, n)
	for i := range m {
		for range n {
			m[i] = append(m[i], new(big.Int))
		}
		m[i][i].SetInt64(1)
	}
	pair := random.Perm(n)
	m[pair[0]][pair[1]].SetInt64(1)
	return m
}

// hasLocalZero reports whether a nonsingular form has a zero over Q_p, or over R if p is 0. It says no for every
// binary form, whose zeros qfsolve finds by a square root.
//
// Let the form be diagonal. In three variables, aX^2 + bY^2 + cZ^2 has a zero when the Hilbert symbol
// (-ab, -ac) is 1. A fourth variable adds a zero unless the determinant is a square, and a fifth always does.
func (s *session) hasLocalZero(gram gen, p *big.Int) bool {
	n := len(gram.items())
	if n < 3 {
		return false
	}
	diagonal := s.call(C.RgM_diagonal_shallow, s.call(C.qfgaussred, gram))
	if p.Sign() == 0 {
		sign := s.toRational(diagonal.at(1)).Sign()
		return slices.ContainsFunc(diagonal.items(), func(a gen) bool { return s.toRational(a).Sign() != sign })
	}
	const digits = 3 // a unit that is a square modulo p^3 is a square in Q_p
	prime, minusA := s.integer(p), s.call(C.gneg, diagonal.at(1))
	return n > 4 ||
		n == 4 && s.callLong(C.issquare, s.call(C.cvtop, s.call(C.ZM_det, gram), prime, long(digits))) == 0 ||
		s.callLong(C.hilbert, s.call(C.gmul, minusA, diagonal.at(2)), s.call(C.gmul, minusA, diagonal.at(3)), prime) == 1
}

// Parametrise returns three quadratics, constant term first, whose values run through the conic. Their
// resultants have no primes but 2 and those of the determinant, whichever point is given.
func (c Conic) Parametrise(ctx context.Context, point []*big.Int) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		m := s.call(C.qfparam, s.columns(c.Gram), s.col(seq.Map(point, s.integer)...), long(0))
		return seq.Map(s.call(C.shallowtrans, m).items(), func(row gen) Vector { return s.toVector(row, 3) })
	})
}

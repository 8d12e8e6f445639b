package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// Atan returns the arctangent of x, to the precision of x.
func Atan(ctx context.Context, x *big.Float) (*big.Float, error) {
	return transcendental(ctx, C.gatan, x)
}

// Thue returns the integer solutions of F(x, y) = n, with no hypothesis, for n != 0. The polynomial F(x, 1),
// constant term first, has the degree of F. It is irreducible of degree 3 or more, or has two different
// factors: on a power of one form, and on a quadratic form, libpari loses solutions.
func Thue(ctx context.Context, f []*big.Int, n *big.Int) (Matrix, error) {
	const certify = 1
	return run(ctx, func(s *session) Matrix {
		equation := s.call(C.thueinit, s.call(C.desc_polynomial, s.integers(f), varX), long(certify), precision(curveBits))
		return s.toRows(s.call(C.thue, equation, s.integer(n), null))
	})
}

// Representations returns a solution of a x^2 + b xy + c y^2 = n from each orbit of the proper automorphs,
// for a primitive positive definite form and n > 0 with the given primes.
func Representations(ctx context.Context, a, b, c, n *big.Int, primes []*big.Int) (Matrix, error) {
	const all, imprimitiveToo = 1, 2
	return run(ctx, func(s *session) Matrix {
		s.knowPrimes(primes)
		form := s.call(C.Qfb0, s.integer(a), s.integer(b), s.integer(c))
		return s.toRows(s.call(C.qfbsolve, form, s.integer(n), long(all|imprimitiveToo)))
	})
}

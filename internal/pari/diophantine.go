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

// QuadraticRoots returns the t for which n divides t^2 + bt + c, as residues modulo a divisor of n.
// The primes are those of n, which is positive.
func QuadraticRoots(ctx context.Context, b, c, n *big.Int, primes []*big.Int) (roots []*big.Int, modulus *big.Int, err error) {
	roots, err = run(ctx, func(s *session) []*big.Int {
		s.knowPrimes(primes)
		found := s.call(C.Zn_quad_roots, s.integer(n), s.integer(b), s.integer(c))
		if found == null {
			return nil
		}
		modulus = s.toInteger(found.at(1))
		return s.toIntegers(found.at(2))
	})
	return roots, modulus, err
}

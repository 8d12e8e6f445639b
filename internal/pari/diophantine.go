package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/fault"
)

// EllipticLogs returns the least positive real period of the model, and for each real point the real part
// of its logarithm for the differential dx/(2y + a1 x + a3). The imaginary part is 0, or half a period for
// a point off the identity component; that is checked.
func (e Curve) EllipticLogs(ctx context.Context, points []Point, bits int) (omega *big.Float, logs []*big.Float, err error) {
	logs, err = run(ctx, func(s *session) []*big.Float {
		curve := s.curve(e, bits)
		w := s.call(C.ellR_omega, curve, precision(bits))
		omega = s.toFloat(w.at(1), bits)
		twoComponents := s.toRational(s.call(C.member_disc, curve)).Sign() > 0
		return each(points, func(p Point) *big.Float {
			z := s.call(C.zell, curve, s.point(p), precision(bits))
			share, _ := s.toFloat(s.call(C.gdiv, s.call(C.gimag, z), s.call(C.gimag, w.at(2))), 64).Float64()
			if near := func(c float64) bool { return (share-c)*(share-c) < 1e-12 }; !near(0) && (!twoComponents || !near(0.5) && !near(-0.5)) {
				s.fail(fault.New(fault.Internal, "libpari gave a logarithm that belongs to no real point"))
			}
			return s.toFloat(s.call(C.greal, z), bits)
		})
	})
	return omega, logs, err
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

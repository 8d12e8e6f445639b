package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// SubgroupSums takes y^2 = x^3 + ax + b over C and an odd prime p. For each of the p + 1 subgroups of order p
// it returns the sums of px, (px)^2 and (px)^3 over the pairs ±Q of its affine points. They are right to the
// given number of bits if loss is well above log|j|, and a and b have bits + 2 loss.
//
// A subgroup is L'/L for lattices L = <u, v> and L' = <u/p, v>. Summing ℘ and its derivatives over it gives
// the differences between the Eisenstein series of L' and of L.
func SubgroupSums(ctx context.Context, a, b Complex, p, bits, loss int) ([][3]Complex, error) {
	return run(ctx, func(s *session) [][3]Complex {
		prec := precision(bits + 2*loss)
		times := func(g gen, num, den int) gen {
			return s.call(C.gmul, g, s.rational(big.NewRat(int64(num), int64(den))))
		}
		add := func(g, h gen) gen { return s.call(C.gadd, g, h) }
		sub := func(g, h gen) gen { return s.call(C.gsub, g, h) }
		// These are the sums of 1/w^2 (with the sum along v first), and the a and b of the lattice.
		invariants := func(u, v gen) (g2, a, b gen) {
			series := func(k long) gen { return s.call(C.elleisnum, s.vec(u, v), k, long(0), prec) }
			return times(series(2), -1, 12), times(series(4), -1, 48), times(series(6), 1, 864)
		}
		given := s.call(C.gmul, s.vec(s.complex(a), s.complex(b)), s.call(C.gsqrt, s.small(1), prec))
		periods := s.call(C.ellR_omega, s.withCache(s.call(C.ellinit, given, null, prec)), prec)
		sums := make([][3]Complex, p+1)
		for k := range sums {
			u, v := add(periods.at(1), times(periods.at(2), k, 1)), periods.at(2)
			if k == p {
				u, v = periods.at(2), periods.at(1)
			}
			g, a, b := invariants(u, v)
			g1, a1, b1 := invariants(times(u, 1, p), v)
			// By Vélu, a' = a - 5 sum (6x^2 + 2a) and b' = b - 7 sum (10x^3 + 6ax + 4b).
			n := p / 2
			first := times(sub(g1, times(g, p, 1)), 1, 2)
			second := times(sub(times(a, 1-10*n, 1), a1), 1, 30)
			third := times(sub(sub(times(b, 1-28*n, 1), b1), times(s.call(C.gmul, a, first), 42, 1)), 1, 70)
			for i, sum := range []gen{times(first, p, 1), times(second, p*p, 1), times(third, p*p*p, 1)} {
				sums[k][i] = s.toComplex(sum, bits)
			}
			if k == 0 {
				s.verify(s.agree(given, a, b, bits+loss), "ellR_omega")
			}
		}
		return sums
	})
}

// agree reports whether a and b, of weights 2 and 3, are the given pair to the given number of bits.
func (s *session) agree(given, a, b gen, bits int) bool {
	size := func(g gen) int { return max(s.callLong(C.gexpo, g), -1<<40) }
	scale := max(size(given.at(1))/2, size(given.at(2))/3)
	return size(s.call(C.gsub, a, given.at(1))) < 2*scale-bits && size(s.call(C.gsub, b, given.at(2))) < 3*scale-bits
}

// ClassPolynomial returns the polynomial of the j-invariants with complex multiplication by the order of
// discriminant d, constant term first. It returns nil unless the class number divides the given multiple.
func ClassPolynomial(ctx context.Context, d, multiple int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		if multiple%s.toSmall(s.call(C.classno, s.small(d))) != 0 {
			return nil
		}
		return s.toVector(s.call(C.polclass, s.small(d), long(0), varX), 0).Num
	})
}

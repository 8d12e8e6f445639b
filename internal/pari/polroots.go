package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// Complex is a complex number in floating point. Its arithmetic is in package mp.
type Complex struct{ Re, Im *big.Float }

// complex copies z exactly, with rational parts.
func (s *session) complex(z Complex) gen {
	re, _ := z.Re.Rat(nil)
	im, _ := z.Im.Rat(nil)
	return s.call(C.gadd, s.rational(re), s.call(C.mulcxI, s.rational(im)))
}

func (s *session) toComplex(g gen, bits int) Complex {
	return Complex{s.toFloat(s.call(C.greal, g), bits), s.toFloat(s.call(C.gimag, g), bits)}
}

// ComplexRoots returns the roots of a polynomial, constant term first, to the given relative precision.
func ComplexRoots(ctx context.Context, f []Complex, bits int) ([]Complex, error) {
	return run(ctx, func(s *session) []Complex {
		roots := s.call(C.roots, s.call(C.desc_polynomial, s.vec(seq.Map(f, s.complex)...), varX), precision(bits))
		return seq.Map(roots.items(), func(root gen) Complex { return s.toComplex(root, bits) })
	})
}

// RealRoots returns the real roots of an integer polynomial in increasing order, to the given relative
// precision. A root that is real to that precision may be among them.
func RealRoots(ctx context.Context, f []*big.Int, bits int) ([]*big.Rat, error) {
	const bisectionBits = 2000 // beyond this, roots can lie so close that bisection is the slower way to part them
	return run(ctx, func(s *session) (reals []*big.Rat) {
		g := s.integerPolynomial(f)
		var roots gen
		if s.callLong(C.gexpo, g) < bisectionBits {
			roots = s.call(C.realroots, g, null, precision(bits))
		} else {
			roots = s.call(C.cleanroots, g, precision(bits))
		}
		for _, root := range roots.items() {
			if root.typ() != C.t_COMPLEX {
				r, _ := s.toFloat(root, bits).Rat(nil)
				reals = append(reals, r)
			}
		}
		return reals
	})
}

// SeparatedRoots returns the distinct real roots of a nonzero integer polynomial in increasing order.
// Their number is exact, however close they lie. The error of each is below 2^-bits times its size, and
// below 2^-bits times its distance from the other real roots.
func SeparatedRoots(ctx context.Context, f []*big.Int, bits int) ([]*big.Rat, error) {
	return run(ctx, func(s *session) []*big.Rat {
		g := s.call(C.ZX_radical, s.integerPolynomial(f))
		for working := bits + 64; ; working *= 2 {
			roots := s.call(C.realroots, g, null, precision(working)).items()
			separated := true
			for i := 1; i < len(roots); i++ {
				gap := s.callLong(C.gexpo, s.call(C.gsub, roots[i], roots[i-1]))
				separated = separated && gap-bits > s.callLong(C.gexpo, roots[i])-working+16
			}
			if separated {
				return seq.Map(roots, func(root gen) *big.Rat {
					r, _ := s.toFloat(root, working).Rat(nil)
					return r
				})
			}
		}
	})
}

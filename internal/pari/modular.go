package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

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

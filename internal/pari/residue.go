package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// ResidueRoot returns an n-th root of a nonzero x in F_p[y]/(modulus), or nil if there is none. The
// modulus is monic and irreducible modulo p; nil stands for the prime field.
func ResidueRoot(ctx context.Context, x []*big.Int, n int, modulus []*big.Int, p *big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		prime, element, t := s.integer(p), s.integer(x[0]), null
		if modulus != nil {
			element = s.call(C.desc_polynomial, s.integers(x), varY)
			t = s.call(C.FpX_red, s.call(C.desc_polynomial, s.integers(modulus), varY), prime)
		}
		root := s.call(C.Fq_sqrtn, element, s.small(n), t, prime, null)
		if root == null {
			return nil
		}
		return s.toVector(root, len(x)).Num
	})
}

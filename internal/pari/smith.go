package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// Smith returns the invariants above 1, largest first, of Z^n modulo rows of rank n, and a generator of
// each cyclic factor.
func Smith(ctx context.Context, rows Matrix) (invariants []*big.Int, generators Matrix, err error) {
	generators, err = run(ctx, func(s *session) Matrix {
		slot, columns := s.output()
		invariants = s.toIntegers(s.call(C.ZM_snf_group, s.call(C.ZM_hnf, s.columns(rows)), null, slot))
		return s.toRows(columns())
	})
	return invariants, generators, err
}

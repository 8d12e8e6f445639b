package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// Smith returns the invariants above 1, largest first, of Z^n modulo the rows of a basis from
// HermiteMod, and a generator of each cyclic factor.
func Smith(ctx context.Context, hermite Matrix) (invariants []*big.Int, generators Matrix, err error) {
	generators, err = run(ctx, func(s *session) Matrix {
		slot, columns := s.output()
		invariants = s.toIntegers(s.call(C.ZM_snf_group, s.columns(hermite), null, slot))
		return s.toRows(columns())
	})
	return invariants, generators, err
}

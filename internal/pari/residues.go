package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// IsProbablePrime is the Baillie-PSW test. No composite is known to pass it, and none below 2^64 does.
func IsProbablePrime(ctx context.Context, n *big.Int) (bool, error) {
	return run(ctx, func(s *session) bool { return n.Sign() > 0 && s.callLong(C.BPSW_psp, s.integer(n)) != 0 })
}

// PreviousPrime returns the greatest probable prime that is at most n, for n >= 2.
func PreviousPrime(ctx context.Context, n *big.Int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int { return s.toInteger(s.call(C.precprime, s.integer(n))) })
}

// Kronecker returns the Kronecker symbol (a/n).
func Kronecker(ctx context.Context, a, n *big.Int) (int, error) {
	return run(ctx, func(s *session) int { return s.callLong(C.kronecker, s.integer(a), s.integer(n)) })
}

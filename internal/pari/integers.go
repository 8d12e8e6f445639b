package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
)

// Power is a factor with its multiplicity.
type Power struct {
	Base     *big.Int
	Exponent int
}

func (s *session) toPowers(factorisation gen) []Power {
	powers := make([]Power, len(factorisation.at(1).items()))
	for i := range powers {
		powers[i] = Power{s.toInteger(factorisation.at(1).at(i + 1)), s.toSmall(factorisation.at(2).at(i + 1))}
	}
	return powers
}

// IsPrime reports whether n is prime, with a proof.
func IsPrime(ctx context.Context, n *big.Int) (bool, error) {
	return run(ctx, func(s *session) bool { return n.Sign() > 0 && s.callLong(C.isprime, s.integer(n)) != 0 })
}

// NextPrime returns the least probable prime that is at least n.
func NextPrime(ctx context.Context, n *big.Int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int { return s.toInteger(s.call(C.nextprime, s.integer(n))) })
}

// Primes returns the primes from a to b.
func Primes(ctx context.Context, a, b *big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		return s.toIntegers(s.call(C.primes_interval, s.integer(a), s.integer(b)))
	})
}

// Root returns the rational k-th root of q, or nil if there is none.
func Root(ctx context.Context, q *big.Rat, k int) (*big.Rat, error) {
	if q.Sign() < 0 && k%2 == 0 {
		return nil, nil
	}
	return run(ctx, func(s *session) *big.Rat {
		den := s.exactRoot(q.Denom(), k)
		if den == nil {
			return nil
		}
		num := s.exactRoot(new(big.Int).Abs(q.Num()), k)
		if num == nil {
			return nil
		}
		if q.Sign() < 0 {
			num.Neg(num)
		}
		return new(big.Rat).SetFrac(num, den)
	})
}

// exactRoot returns the k-th root of n >= 0, or nil. libpari 2.15's ispower denies some large cubes, so
// a "no" is proved here by two consecutive powers on either side of n.
func (s *session) exactRoot(n *big.Int, k int) *big.Int {
	if n.BitLen() <= 1 {
		return new(big.Int).Set(n)
	}
	if k >= n.BitLen() {
		return nil
	}
	g := s.integer(n)
	root := s.call(C.sqrtnint, g, long(k))
	power := s.call(C.powiu, root, long(k))
	if s.holds(C.equalii, power, g) {
		return s.toInteger(root)
	}
	next := s.call(C.powiu, s.call(C.gadd, root, s.small(1)), long(k))
	s.verify(int32(s.callLong(C.cmpii, power, g)) < 0 && int32(s.callLong(C.cmpii, g, next)) < 0, "sqrtnint")
	return nil
}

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

// Hilbert returns the quadratic Hilbert symbol of nonzero rationals at a prime p, or for p = 0 at the real place.
func Hilbert(ctx context.Context, a, b *big.Rat, p *big.Int) (int, error) {
	return run(ctx, func(s *session) int {
		integral := func(q *big.Rat) gen { return s.integer(new(big.Int).Mul(q.Num(), q.Denom())) }
		return s.callLong(C.hilbert, integral(a), integral(b), s.integer(p))
	})
}

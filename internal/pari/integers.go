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

// SieveDigits is the size of the largest composite that Factor gives to the quadratic sieve.
const SieveDigits = 72

// Factor splits |n| > 0 into probable primes. A composite of more than SieveDigits digits gets a
// fixed amount of ECM; those that resist it come back in hard.
func Factor(ctx context.Context, n *big.Int) (primes, hard []Power, err error) {
	primes, err = run(ctx, func(s *session) (primes []Power) {
		pending := []Power{{new(big.Int).Abs(n), 1}}
		if !sievable(n) {
			pending = s.toPowers(s.call(C.absZ_factor_limit, s.integer(n), long(0)))
		}
		for len(pending) > 0 {
			next := pending[0]
			pending = pending[1:]
			parts, prime := s.split(next.Base)
			for i := range parts {
				parts[i].Exponent *= next.Exponent
			}
			switch {
			case prime:
				primes = append(primes, parts...)
			case parts == nil:
				hard = append(hard, next)
			default:
				pending = append(pending, parts...)
			}
		}
		return primes
	})
	return primes, hard, err
}

func sievable(n *big.Int) bool { return n.BitLen() <= SieveDigits*10/3 }

// split returns proper factors of n, or its prime factors, or nothing if n resists.
func (s *session) split(n *big.Int) (parts []Power, prime bool) {
	g := s.integer(n)
	if sievable(n) {
		return s.toPowers(s.call(C.Z_factor, g)), true
	}
	if s.callLong(C.BPSW_psp, g) != 0 {
		return []Power{{n, 1}}, true
	}
	slot, root := s.output()
	if k := s.callLong(C.Z_isanypower, g, slot); k > 1 {
		return []Power{{s.toInteger(root()), k}}, false
	}
	// The effort falls with the cost of a multiplication, so that giving up takes a few seconds.
	// Up to 190 digits, it finds most factors of 20 digits.
	for i, b1 := range []int{200, 2000, 11000} {
		if words := len(n.Bits()); b1*(75+words*words) > 2_000_000 {
			break
		}
		if found := s.call(C.Z_ECM, g, long(1), long(1+100*i), long(b1)); found != null {
			d := s.toInteger(found)
			return []Power{{d, 1}, {new(big.Int).Quo(n, d), 1}}, false
		}
	}
	return nil, false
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
	return run(ctx, func(s *session) *big.Rat {
		slot, root := s.output()
		if s.callLong(C.ispower, s.rational(q), s.small(k), slot) == 0 {
			return nil
		}
		return s.toRational(root())
	})
}

// RootsMod returns the roots in 0..p-1 of an integer polynomial that is not zero modulo the prime p.
func RootsMod(ctx context.Context, f []*big.Int, p *big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		return s.toIntegers(s.call(C.FpX_roots, s.call(C.desc_polynomial, s.integers(f), varX), s.integer(p)))
	})
}

// PadicRoots returns the roots in Q_p of a squarefree polynomial, each within p^digits of the truth.
func PadicRoots(ctx context.Context, f Vector, p *big.Int, digits int) ([]*big.Rat, error) {
	return run(ctx, func(s *session) []*big.Rat {
		// Scaling the variable by the leading coefficient c makes the roots integral, and the
		// precision absolute.
		g, prime := s.polynomial(Vector{f.Num, big.NewInt(1)}, varX), s.integer(p)
		slot, scale := s.output()
		monic := s.call(C.ZX_primitive_to_monic, s.call(C.Q_primpart, g), slot)
		extra := max(0, s.callLong(C.Q_pval, scale(), prime))
		return each(s.call(C.polrootspadic, monic, prime, long(digits+extra)).items(), func(root gen) *big.Rat {
			return s.toRational(s.call(C.gdiv, s.call(C.padic_to_Q, root), scale()))
		})
	})
}

// PadicSqrt returns a square root of the p-adic unit u modulo p^digits, or nil if there is none. The
// choice of sign does not depend on digits, which must be at least 3.
func PadicSqrt(ctx context.Context, u, p *big.Int, digits int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int {
		// One more digit, because modulo 2^n a square root is determined only modulo 2^(n-1).
		modulus := new(big.Int).Exp(p, big.NewInt(int64(digits+1)), nil)
		g := s.call(C.Zp_sqrt, s.integer(new(big.Int).Mod(u, modulus)), s.integer(p), long(digits+1))
		if g == null {
			return nil
		}
		root, step := s.toInteger(g), p
		if p.Bit(0) == 0 {
			step = big.NewInt(4)
		}
		if low := new(big.Int).Mod(root, step); low.Lsh(low, 1).Cmp(step) > 0 {
			root.Sub(modulus, root)
		}
		return root
	})
}

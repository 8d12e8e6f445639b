package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math"
	"math/big"
)

// factoring limits the work on one composite.
type factoring struct {
	digits int     // for the quadratic sieve
	ecm    float64 // the cost of the longest round of ECM
}

type factoringKey struct{}

// QuickFactoring is the effort at which Factor gives up within a fraction of a second.
const QuickFactoring = -2

// WithFactoringEffort returns a context in which Factor may work about 5^effort times as long as by default.
func WithFactoringEffort(ctx context.Context, effort int) context.Context {
	const most = 100 // libpari's sieve ends a little beyond this
	limit := factoring{min(72+7*effort, most), 2e6 * math.Pow(5, float64(effort))}
	if effort == QuickFactoring {
		limit = factoring{45, 3e5}
	}
	return context.WithValue(ctx, factoringKey{}, limit)
}

func factoringOf(ctx context.Context) factoring {
	if limit, ok := ctx.Value(factoringKey{}).(factoring); ok {
		return limit
	}
	return factoringOf(WithFactoringEffort(ctx, 0))
}

// SieveDigits returns the size of the largest composite that Factor gives to the quadratic sieve.
func SieveDigits(ctx context.Context) int { return factoringOf(ctx).digits }

// Factor splits |n| > 0 into probable primes. A composite of more than SieveDigits digits gets a
// limited amount of ECM; those that resist it come back in hard.
func Factor(ctx context.Context, n *big.Int) (primes, hard []Power, err error) {
	limit := factoringOf(ctx)
	primes, err = run(ctx, func(s *session) (primes []Power) {
		pending := []Power{{new(big.Int).Abs(n), 1}}
		if !limit.sievable(n) {
			pending = s.toPowers(s.call(C.absZ_factor_limit, s.integer(n), long(0)))
		}
		for len(pending) > 0 {
			next := pending[0]
			pending = pending[1:]
			parts, prime := s.split(next.Base, limit)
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

func (f factoring) sievable(n *big.Int) bool { return n.BitLen() <= f.digits*10/3 }

// split returns proper factors of n, or its prime factors, or nothing if n resists.
func (s *session) split(n *big.Int, limit factoring) (parts []Power, prime bool) {
	g := s.integer(n)
	if limit.sievable(n) {
		table := s.call(C.Z_factor, g)
		s.verify(s.holds(C.gequal, s.call(C.factorback, table), g), "Z_factor")
		return s.toPowers(table), true
	}
	if s.callLong(C.BPSW_psp, g) != 0 {
		return []Power{{n, 1}}, true
	}
	slot, root := s.output()
	if k := s.callLong(C.Z_isanypower, g, slot); k > 1 {
		return []Power{{s.toInteger(root()), k}}, false
	}
	// ECM with a bound b1 costs about b1 (75 + words^2). At effort 0 the rounds stop where that would pass a few
	// seconds. Then three run up to 190 digits, and they find most factors of 20 digits.
	for i, b1 := range []int{200, 2000, 11000, 50000, 250000, 1000000} {
		if words := len(n.Bits()); float64(b1*(75+words*words)) > limit.ecm {
			break
		}
		if found := s.call(C.Z_ECM, g, long(1), long(1+100*i), long(b1)); found != null {
			d := s.toInteger(found)
			return []Power{{d, 1}, {new(big.Int).Quo(n, d), 1}}, false
		}
	}
	return nil, false
}

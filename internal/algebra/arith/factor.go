package arith

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Power is a prime with its exponent.
type Power = pari.Power

// Primes factors related numbers, such as the discriminants of an isogeny class. It keeps every
// prime it finds and divides by those first. The zero value is ready, and safe for concurrent use.
type Primes struct {
	mu    sync.Mutex
	known []*big.Int // sorted, each proved prime

	// Probable skips the proofs, for callers that verify their result by other means.
	Probable bool
}

// Known returns the primes found so far, in order.
func (k *Primes) Known() []*big.Int {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.known
}

// Trust adds a prime that needs no test.
func (k *Primes) Trust(p *big.Int) { k.trustSorted([]*big.Int{p}) }

func (k *Primes) trustSorted(primes []*big.Int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if len(k.known) > 0 {
		primes = Union(k.known, primes)
	}
	k.known = primes
}

// Supply adds primes that the caller knows, and refuses any that is not prime.
func (k *Primes) Supply(ctx context.Context, primes ...*big.Int) error {
	for _, p := range primes {
		// Small numbers cost nothing to prove.
		if !k.Probable || p.Sign() < 0 || p.IsInt64() {
			if prime, err := IsPrime(ctx, p); err != nil {
				return err
			} else if !prime {
				return fault.New(fault.Value, "%s is not a prime", Abbreviate(p))
			}
		}
		k.Trust(p)
	}
	return nil
}

// proofDigits is the size of the largest prime that IsPrime proves, which takes some minutes.
const proofDigits = 1000

// IsPrime reports whether n is prime, with a proof.
func IsPrime(ctx context.Context, n *big.Int) (bool, error) {
	if n.IsUint64() {
		return word.IsPrime(n.Uint64()), nil
	} else if n.BitLen() <= proofDigits*10/3 {
		return pari.IsPrime(ctx, n)
	}
	if probable, err := pari.IsProbablePrime(ctx, n); !probable {
		return false, err
	}
	return false, fault.New(fault.Limit, "%s is a probable prime of %d digits, and a proof is limited to %d",
		Abbreviate(n), len(n.String()), proofDigits)
}

// Factor returns the factorisation of |n|, primes in order.
func (k *Primes) Factor(ctx context.Context, n *big.Int) ([]Power, error) {
	if n.Sign() == 0 {
		return nil, fault.New(fault.Value, "0 has no factorisation")
	}
	powers, rest := Divide(n, k.Known())
	if rest.BitLen() == 1 {
		return powers, nil
	}
	var more []Power
	if words(rest) > 1 && words(rest) < gmpByWord {
		more, rest = divideBySmallPrimes(rest)
	}
	if words(rest) == 1 {
		more = appendWordFactors(more, uint64(rest.Bits()[0]))
	} else if large, err := k.factorLarge(ctx, Abs(rest)); err != nil {
		return nil, err
	} else {
		more = append(more, large...)
	}
	k.trustSorted(Bases(more))
	if len(powers) == 0 {
		return more, nil
	}
	powers = append(powers, more...)
	slices.SortFunc(powers, func(a, b Power) int { return a.Base.Cmp(b.Base) })
	return powers, nil
}

// divideBySmallPrimes takes out the primes below word.TrialBound, but stops once the rest fits a word.
func divideBySmallPrimes(n *big.Int) (powers []Power, rest *big.Int) {
	for p := uint64(2); p < word.TrialBound && words(n) > 1; p++ {
		if word.IsPrime(p) && word.Mod(n, p) == 0 {
			power := Power{Base: Int(int(p))}
			power.Exponent, n = Remove(n, power.Base)
			powers = append(powers, power)
		}
	}
	return powers, n
}

func appendWordFactors(powers []Power, n uint64) []Power {
	var room [64]uint64
	primes := word.AppendFactors(room[:0], n)
	powers = slices.Grow(powers, len(primes))
	for i, p := range primes {
		if i == 0 || p != primes[i-1] {
			powers = append(powers, Power{Base: New(1).SetUint64(p)})
		}
		powers[len(powers)-1].Exponent++
	}
	return powers
}

// factorLarge factors a positive number with libpari.
func (k *Primes) factorLarge(ctx context.Context, n *big.Int) ([]Power, error) {
	if err := checkSize(ctx, n); err != nil {
		return nil, err
	}
	found, hard, err := pari.Factor(ctx, n)
	if err != nil {
		return nil, err
	}
	if len(hard) > 0 {
		return nil, fault.New(fault.Limit, "cannot factor %s, a composite of %d digits (the limit is %d); "+supplyPrimes,
			Abbreviate(hard[0].Base), len(hard[0].Base.String()), pari.SieveDigits(ctx))
	}
	primes := Union(Bases(found))
	if err := k.Supply(ctx, primes...); err != nil {
		return nil, err
	}
	powers, _ := Divide(n, primes)
	return powers, nil
}

const supplyPrimes = "if you know its prime factors, supply them as primes: [p, q] (to curve, for a discriminant; desc rank takes --primes p,q)"

// checkSize refuses n if trial division leaves so much that even a test of primality would take minutes.
func checkSize(ctx context.Context, n *big.Int) error {
	const trialBound, digits = 1 << 19, 10000
	for p := range SmallPrimes {
		if n.BitLen() <= digits*10/3 {
			break
		}
		if err := context.Cause(ctx); err != nil {
			return err
		}
		if p > trialBound {
			return fault.New(fault.Limit, "cannot factor a number that has more than %d digits after trial division; "+supplyPrimes, digits)
		}
		_, n = Remove(n, Int(p))
	}
	return nil
}

// FactorRat returns the factorisation of |q|, with negative exponents for the denominator.
func (k *Primes) FactorRat(ctx context.Context, q *big.Rat) ([]Power, error) {
	if q.IsInt() {
		return k.Factor(ctx, q.Num())
	}
	primes, err := k.Support(ctx, q.Denom(), q.Num())
	powers := make([]Power, len(primes))
	for i, p := range primes {
		powers[i] = Power{Base: p, Exponent: Valuation(q, p)}
	}
	return powers, err
}

// Support returns the primes that divide any of the nonzero numbers, in order.
func (k *Primes) Support(ctx context.Context, numbers ...*big.Int) ([]*big.Int, error) {
	var primes []*big.Int
	for _, n := range numbers {
		powers, err := k.Factor(ctx, n)
		if err != nil {
			return nil, err
		}
		primes = Union(primes, Bases(powers))
	}
	return primes, nil
}

// PowerFree writes a nonzero q as free * root^n, with root > 0 and free an integer with no n-th power in it.
func (k *Primes) PowerFree(ctx context.Context, q *big.Rat, n int) (free *big.Int, root *big.Rat, err error) {
	powers, err := k.FactorRat(ctx, q)
	free, root = Int(q.Sign()), big.NewRat(1, 1)
	for _, power := range powers {
		e := (power.Exponent%n + n) % n
		free.Mul(free, Pow(power.Base, e))
		if up := (power.Exponent - e) / n; up >= 0 {
			root.Mul(root, new(big.Rat).SetInt(Pow(power.Base, up)))
		} else {
			root.Quo(root, new(big.Rat).SetInt(Pow(power.Base, -up)))
		}
	}
	return free, root, err
}

// Divide takes the given primes out of a nonzero n.
func Divide(n *big.Int, primes []*big.Int) (powers []Power, rest *big.Int) {
	rest = n
	for _, p := range primes {
		var v int
		if v, rest = Remove(rest, p); v > 0 {
			powers = append(powers, Power{Base: p, Exponent: v})
		}
	}
	return powers, rest
}

// Bases returns the primes of a factorisation.
func Bases(powers []Power) []*big.Int {
	primes := make([]*big.Int, len(powers))
	for i, power := range powers {
		primes[i] = power.Base
	}
	return primes
}

// Union returns the distinct numbers of the lists, in order.
func Union(lists ...[]*big.Int) []*big.Int {
	all := slices.Concat(lists...)
	slices.SortFunc(all, (*big.Int).Cmp)
	return slices.CompactFunc(all, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// Contains reports whether n is in a sorted list.
func Contains(sorted []*big.Int, n *big.Int) bool {
	_, found := slices.BinarySearchFunc(sorted, n, (*big.Int).Cmp)
	return found
}

// SmallPrimes yields the primes in order, without end.
func SmallPrimes(yield func(int) bool) {
	for n := 2; ; n++ {
		if IsSmallPrime(n) && !yield(n) {
			return
		}
	}
}

// IsSmallPrime reports whether n is prime.
func IsSmallPrime(n int) bool { return n > 1 && word.IsPrime(uint64(n)) }

package word

import (
	"math"
	"math/bits"
	"slices"
)

// TrialBound is the limit of the table of small primes.
const TrialBound = 1 << 10

// A trialPrime tests divisibility by one product: n/p modulo 2^64 is at most limit exactly when p divides n.
type trialPrime struct{ p, inverse, limit uint64 }

var trialPrimes, isComposite = func() (odd []trialPrime, composite [TrialBound]bool) {
	composite[0], composite[1] = true, true
	for p := uint64(2); p < TrialBound; p++ {
		if composite[p] {
			continue
		}
		for n := p * p; n < TrialBound; n += p {
			composite[n] = true
		}
		if p > 2 {
			odd = append(odd, trialPrime{p, OddInverse(p), math.MaxUint64 / p})
		}
	}
	return odd, composite
}()

// IsPrime reports whether n is prime. The answer is proved.
func IsPrime(n uint64) bool {
	if n < TrialBound {
		return !isComposite[n]
	} else if n%2 == 0 {
		return false
	}
	for _, t := range trialPrimes[:24] {
		if n*t.inverse <= t.limit {
			return false
		} else if t.p*t.p > n {
			return true
		}
	}
	return passesStrongTests(n)
}

// passesStrongTests is the test of Miller and Rabin on an odd n > TrialBound. No composite below 4,759,123,141
// passes it to the first set of bases (Jaeschke), and none below 2^64 to the second (Sinclair).
func passesStrongTests(n uint64) bool {
	bases := []uint64{2, 7, 61}
	if n >= 4_759_123_141 {
		bases = []uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022}
	}
	k := NewMontgomery(n)
	for _, base := range bases {
		if !k.Passes(base) {
			return false
		}
	}
	return true
}

// Passes reports whether M is a strong probable prime to a base below it.
func (k Montgomery) Passes(base uint64) bool {
	twos := bits.TrailingZeros64(k.M - 1)
	x := k.Pow(k.In(base), k.M>>twos)
	if x == k.One {
		return true
	}
	for i := 1; i < twos && x != k.M-k.One; i++ {
		x = k.Mul(x, x)
	}
	return x == k.M-k.One
}

// AppendFactors appends the prime factors of a positive n, in order and with their repeats.
func AppendFactors(primes []uint64, n uint64) []uint64 {
	for ; n%2 == 0; n /= 2 {
		primes = append(primes, 2)
	}
	for _, t := range trialPrimes {
		for ; n*t.inverse <= t.limit; n *= t.inverse {
			primes = append(primes, t.p)
		}
		if t.p*t.p > n {
			break
		}
	}
	if n == 1 {
		return primes
	}
	start := len(primes)
	primes = append(primes, n)
	for i := start; i < len(primes); {
		if n := primes[i]; n < TrialBound*TrialBound || passesStrongTests(n) {
			i++
		} else {
			primes[i] = ProperFactor(n)
			primes = append(primes, n/primes[i])
		}
	}
	slices.Sort(primes[start:])
	return primes
}

// ProperFactor splits a composite without factors below 100, by Pollard's rho, in Brent's form. Two walks run side by side, since
// one alone leaves the multiplier idle, and their differences are multiplied together between gcds.
func ProperFactor(n uint64) uint64 {
	if root := Sqrt(n); root*root == n {
		return root
	}
	k := NewMontgomery(n)
	for c, batch := uint64(1), 64; ; c, batch = c+2, max(batch/4, 1) {
		x, y, g := c+1, c+2, uint64(1)
		for length := 16; g == 1; length *= 2 {
			fromX, fromY, productX, productY := x, y, k.One, k.One
			for done := 0; done < length && g == 1; done += batch {
				for range min(batch, length) {
					x, y = k.Sub(k.Mul(x, x), c), k.Sub(k.Mul(y, y), c+1)
					productX, productY = k.Mul(productX, k.Sub(x, fromX)), k.Mul(productY, k.Sub(y, fromY))
				}
				if g = UnsignedGCD(n, k.Mul(productX, productY)); g == n {
					g = UnsignedGCD(n, productX)
				}
			}
		}
		if g != n {
			return g
		}
	}
}

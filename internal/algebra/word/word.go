// Package word is modular arithmetic in machine words, for moduli below 2^63.
package word

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// Abs returns |n|.
func Abs(n int) uint64 { return uint64(max(n, -n)) }

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b int) int { return int(UnsignedGCD(Abs(a), Abs(b))) }

// UnsignedGCD is the binary algorithm, after one division to bring the two to one size.
func UnsignedGCD(a, b uint64) uint64 {
	a, b = max(a, b), min(a, b)
	if b == 0 {
		return a
	} else if a %= b; a == 0 {
		return b
	}
	shared, twos := bits.TrailingZeros64(a|b), bits.TrailingZeros64(a)
	for b >>= bits.TrailingZeros64(b); a != 0; {
		a >>= twos & 63
		twos = bits.TrailingZeros64(a - b)
		a, b = max(a, b)-min(a, b), min(a, b)
	}
	return b << shared
}

// Sqrt returns the square root of n, rounded down.
func Sqrt(n uint64) uint64 {
	root := min(uint64(math.Sqrt(float64(n))), math.MaxUint32) // rounding can make it 1 too large
	if root*root > n {
		root--
	}
	return root
}

// Residue returns n modulo m.
func Residue(n int, m uint64) uint64 {
	r := Abs(n) % m
	if n < 0 && r != 0 {
		return m - r
	}
	return r
}

// MulMod returns a*b modulo m, for a and b below m.
func MulMod(a, b, m uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, r := bits.Div64(high, low, m)
	return r
}

// PowMod returns a^n modulo m, for a below m.
func PowMod(a, n, m uint64) uint64 {
	result := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = MulMod(result, a, m)
		}
		a = MulMod(a, a, m)
	}
	return result
}

// Mod returns n modulo m.
func Mod(n *big.Int, m uint64) (r uint64) {
	for _, limb := range slices.Backward(n.Bits()) {
		if bits.UintSize == 32 {
			r = bits.Rem64(r>>32, r<<32|uint64(limb), m)
		} else {
			_, r = bits.Div64(r, uint64(limb), m)
		}
	}
	if n.Sign() < 0 && r != 0 {
		return m - r
	}
	return r
}

// Inverse returns 1/a modulo m, for an a below m, or 0 if there is no inverse. It is Euclid's algorithm.
func Inverse(a, m uint64) uint64 {
	x, next := int64(0), int64(1) // the multipliers of a that give r and a
	for r := m; a > 1; {
		r, a, x, next = a, r%a, next, x-int64(r/a)*next
	}
	if next < 0 {
		next += int64(m)
	}
	return uint64(next) * a
}

// Infinite stands for the valuation of 0. It is larger than any other, and small multiples of it fit an int.
const Infinite = 1 << 20

// Split writes n as q^v times a rest that the prime q does not divide, and returns v and the rest modulo m.
func Split(n *big.Int, q, m uint64) (v int, rest uint64) {
	if n.Sign() == 0 {
		return Infinite, 0
	}
	if rest = Mod(n, m); m%q == 0 && rest%q != 0 {
		return 0, rest
	}
	for Mod(n, q) == 0 {
		n, v = new(big.Int).Quo(n, new(big.Int).SetUint64(q)), v+1
	}
	return v, Mod(n, m)
}

// Factored is a nonzero integer, given by its exponents on a list of primes that is kept elsewhere.
type Factored struct {
	Negative  bool
	Exponents []int
}

// Unit returns, modulo m, the number without the prime in the given position.
func (f Factored) Unit(primes []uint64, without int, m uint64) uint64 {
	unit := uint64(1)
	if f.Negative {
		unit = m - 1
	}
	for i, e := range f.Exponents {
		if e != 0 && i != without {
			unit = MulMod(unit, PowMod(primes[i]%m, uint64(e), m), m)
		}
	}
	return unit
}

// Divided returns the number whose exponents are those of f divided by n, and rounded down.
func (f Factored) Divided(n int) Factored {
	exponents := make([]int, len(f.Exponents))
	for i, e := range f.Exponents {
		exponents[i] = e / n
	}
	return Factored{f.Negative, exponents}
}

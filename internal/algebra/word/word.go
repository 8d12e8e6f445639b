// Package word is modular arithmetic in machine words, for moduli below 2^63.
package word

import (
	"math/big"
	"math/bits"
	"slices"
)

// Abs returns |n|.
func Abs(n int) uint64 { return uint64(max(n, -n)) }

// GCD returns the greatest common divisor, which is not negative.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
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

// Inverse returns 1/a modulo a prime m that does not divide a.
func Inverse(a, m uint64) uint64 { return PowMod(a, m-2, m) }

package ratfunc

import (
	"math/big"
	"math/bits"

	"desc/internal/algebra/nf"
)

// product multiplies polynomials over Z by Kronecker's substitution: their values at a large power of 2 are
// multiplied as integers, and the coefficients are read from the digits.
func product(f, g nf.Poly) nf.Poly {
	const short = 4
	if min(len(f), len(g)) < short {
		return f.Mul(g)
	}
	width := uint(longest(f) + longest(g) + bits.Len(uint(len(f))) + 1)
	result := make(nf.Poly, len(f)+len(g)-1)
	unpack(result, new(big.Int).Mul(pack(f, width), pack(g, width)), width)
	return result
}

// longest returns the length in bits of the longest coefficient.
func longest(f nf.Poly) (n int) {
	for _, c := range f {
		n = max(n, c.Num().BitLen())
	}
	return n
}

// pack returns f(2^width).
func pack(f nf.Poly, width uint) *big.Int {
	if len(f) == 1 {
		return f[0].Num()
	}
	half := len(f) / 2
	value := new(big.Int).Lsh(pack(f[half:], width), uint(half)*width)
	return value.Add(value, pack(f[:half], width))
}

// unpack is the inverse of pack, for coefficients below 2^(width - 1) in size.
func unpack(f nf.Poly, value *big.Int, width uint) {
	if len(f) == 1 {
		f[0] = nf.Big(value)
		return
	}
	half := len(f) / 2
	shift := uint(half) * width
	high := new(big.Int).Rsh(value, shift-1) // to round to the nearest
	high.Rsh(high.Add(high, big.NewInt(1)), 1)
	low := new(big.Int).Lsh(high, shift)
	unpack(f[:half], low.Sub(value, low), width)
	unpack(f[half:], high, width)
}

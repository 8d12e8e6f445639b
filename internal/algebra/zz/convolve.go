package zz

import (
	"math/big"
	"math/bits"

	"desc/internal/algebra/arith"
)

// Bits returns the length of the longest entry.
func Bits(v []Int) (bits int) {
	for _, x := range v {
		bits = max(bits, x.BitLen())
	}
	return bits
}

// Convolve returns the product of two polynomials, each with at least one coefficient.
func Convolve(f, g []Int) []Int {
	if len(f) < len(g) {
		f, g = g, f
	}
	product := make([]Int, len(f)+len(g)-1)
	a, b := Bits(f), Bits(g)
	width := (a+b+bits.Len(uint(len(g))))/bits.UintSize + 1 // the words of a coefficient and its sign
	isSquare := &f[0] == &g[0] && len(f) == len(g)
	switch {
	case packingPays(len(g), a, b) && isSquare:
		packed := pack(f, width)
		unpack(product, arith.Mul(packed, packed), width)
	case packingPays(len(g), a, b):
		unpack(product, arith.Mul(pack(f, width), pack(g, width)), width)
	case a+b+bits.Len(uint(len(g))) <= smallBits:
		for i, x := range g {
			row := product[i:][:len(f)]
			for j, y := range f {
				row[j].small += x.small * y.small
			}
		}
	default:
		var sum Sum
		for n := range product {
			first, last := max(0, n-len(f)+1), min(n, len(g)-1)
			for ; isSquare && first < last; first, last = first+1, last-1 {
				sum.Add(f[first].Add(f[first]), f[last])
			}
			for i := first; i <= last; i++ {
				sum.Add(f[n-i], g[i])
			}
			product[n] = sum.Take()
		}
	}
	return product
}

// packingPays says whether one large product beats the schoolbook, given the number of terms of the shorter
// factor and the lengths of the coefficients. Short ones would be padded to the length of long ones.
func packingPays(terms, a, b int) bool {
	if max(a, b) <= smallBits {
		return terms >= 100
	}
	return terms >= 4+2*max(a, b)/max(min(a, b), bits.UintSize)
}

// pack returns the value of f at the power of 2 that has so many words (Kronecker's substitution).
func pack(f []Int, width int) *big.Int {
	plus, minus := make([]big.Word, len(f)*width), make([]big.Word, len(f)*width)
	for i, c := range f {
		slot := plus[i*width:]
		if c.Sign() < 0 {
			slot = minus[i*width:]
		}
		if slot[0] = big.Word(abs(c.small)); c.large != nil {
			copy(slot, c.large.Bits())
		}
	}
	value := new(big.Int).SetBits(plus)
	return value.Sub(value, new(big.Int).SetBits(minus))
}

// unpack is the inverse of pack, for coefficients below half of that power in size. It uses up the value.
// A slot whose top bit is set holds a negative coefficient, which has borrowed 1 from the next slot.
func unpack(f []Int, value *big.Int, width int) {
	limbs := append(value.Bits(), make([]big.Word, len(f)*width-len(value.Bits()))...)
	numbers := make([]big.Int, len(f))
	var borrowed uint
	for i := range f {
		slot := limbs[i*width : (i+1)*width : (i+1)*width]
		negative := uint(slot[width-1] >> (bits.UintSize - 1))
		carry := borrowed ^ negative // -(slot + borrowed) is the complement of the slot, plus 1 - borrowed
		for j, limb := range slot {
			var sum uint
			sum, carry = bits.Add(uint(limb)^-negative, 0, carry)
			slot[j] = big.Word(sum)
		}
		n := numbers[i].SetBits(slot)
		if (negative == 1) != (value.Sign() < 0) {
			n.Neg(n)
		}
		f[i], borrowed = Big(n), negative
	}
}

package word

import "math/bits"

// Montgomery multiplies modulo an odd M of up to 64 bits without dividing. A residue x is held as x 2^64.
type Montgomery struct {
	M       uint64
	One     uint64 // 2^64 modulo M
	inverse uint64 // of M modulo 2^64
}

// NewMontgomery prepares for an odd m > 1.
func NewMontgomery(m uint64) Montgomery { return Montgomery{m, -m % m, OddInverse(m)} }

// OddInverse returns 1/m modulo 2^64 for an odd m. Each of Newton's steps doubles the 5 bits that are right.
func OddInverse(m uint64) uint64 {
	inverse := 3*m ^ 2
	for range 4 {
		inverse *= 2 - m*inverse
	}
	return inverse
}

// In returns the form in which x is held.
func (k Montgomery) In(x uint64) uint64 { return MulMod(x, k.One, k.M) }

// Out is the inverse of In.
func (k Montgomery) Out(a uint64) uint64 { return k.Mul(a, 1) }

// Add returns a + b.
func (k Montgomery) Add(a, b uint64) uint64 { return k.Sub(a, k.M-b) }

// Mul returns the product of two held residues. It takes from a*b the multiple of M with the same low word.
func (k Montgomery) Mul(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	taken, _ := bits.Mul64(low*k.inverse, k.M)
	return k.Sub(high, taken)
}

// Sub returns a - b.
func (k Montgomery) Sub(a, b uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + k.M&-borrow
}

// Pow returns a^n for a held residue.
func (k Montgomery) Pow(a, n uint64) uint64 {
	power := k.One
	for ; n > 0; n >>= 1 {
		if product := k.Mul(power, a); n&1 == 1 {
			power = product
		}
		a = k.Mul(a, a)
	}
	return power
}

package word

import "math/bits"

// Jacobi returns the Jacobi symbol (a/n) for an odd n, by quadratic reciprocity.
func Jacobi(a, n uint64) int {
	flips := uint64(0) // bit 1 counts the changes of sign
	for a != 0 {
		twos := uint64(bits.TrailingZeros64(a))
		a >>= twos
		flips ^= twos << 1 & (n ^ n>>1) // (2/n) is -1 for n = 3 or 5 modulo 8
		if a < n {
			a, n, flips = n, a, flips^a&n // the sign changes if both are 3 modulo 4
		}
		a -= n
	}
	if n != 1 {
		return 0
	}
	return 1 - int(flips&2)
}

package divisors

import (
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
)

// MaxPrime bounds the primes, so that a sum of several products of residues suits a word.Divisor.
const MaxPrime = 1 << 20

// A poly has a degree of at most 4, and its constant term first.
type poly [5]int

func (f *poly) degree() int {
	n := len(f) - 1
	for n >= 0 && f[n] == 0 {
		n--
	}
	return n
}

// field is the integers modulo a prime.
type field struct{ word.Divisor }

// Roots returns the distinct roots modulo a prime p <= MaxPrime, in order. The polynomial has its constant term
// first and a degree of at most 4, and is not 0 modulo p. A table needs so many roots that libpari's would be too slow.
func Roots(coeffs []*big.Int, p int) (roots []uint64) {
	var f poly
	for i, c := range coeffs {
		f[i] = arith.Residue(c, p)
	}
	for _, g := range (field{word.NewDivisor(p)}).split(f) {
		if g.degree() > 0 {
			roots = word.CubicRoots(roots, [4]uint64{uint64(g[3]), uint64(g[2]), uint64(g[1]), uint64(g[0])}, uint64(p))
		}
	}
	slices.Sort(roots)
	return roots
}

// split returns coprime polynomials of degree at most 3, which together have the roots of f.
func (k field) split(f poly) []poly {
	if f.degree() < 4 {
		return []poly{f}
	}
	f = k.monic(f)
	frobenius := k.power(0, k.M, f)
	frobenius[1] = k.Reduce(frobenius[1] + k.M - 1)
	if g := k.gcd(f, frobenius); g.degree() < 4 {
		return []poly{g}
	}
	// There are four roots, and (x + shift)^((p-1)/2) is 1 at about half of them (Cantor and Zassenhaus).
	for shift := 0; ; shift++ {
		half := k.power(k.Reduce(shift), k.M/2, f)
		half[0] = k.Reduce(half[0] + k.M - 1)
		if g := k.gcd(f, half); g.degree() > 0 && g.degree() < 4 {
			h, _ := k.divide(f, g)
			return []poly{g, h}
		}
	}
}

func (k field) monic(f poly) poly {
	inverse := int(word.Inverse(uint64(f[f.degree()]), uint64(k.M)))
	for i, c := range f {
		f[i] = k.Reduce(c * inverse)
	}
	return f
}

// divide divides by a monic g.
func (k field) divide(f, g poly) (quotient, rest poly) {
	n := g.degree()
	for i := f.degree() - n; i >= 0; i-- {
		quotient[i] = f[i+n]
		for j, c := range g[:n+1] {
			f[i+j] = k.Reduce(f[i+j] + (k.M-quotient[i])*c)
		}
	}
	return quotient, f
}

// gcd takes a monic f, and returns a monic divisor.
func (k field) gcd(f, g poly) poly {
	for g.degree() >= 0 {
		g = k.monic(g)
		_, rest := k.divide(f, g)
		f, g = g, rest
	}
	return f
}

// power returns (x + shift)^exponent modulo a monic quartic.
func (k field) power(shift, exponent int, f poly) poly {
	result := poly{1}
	for bit := bits.Len(uint(exponent)) - 1; bit >= 0; bit-- {
		var product [8]int
		for i, a := range result[:4] {
			for j, b := range result[:4] {
				product[i+j] += a * b
			}
		}
		if exponent>>bit&1 == 1 {
			carry := 0
			for i := range product {
				c := k.Reduce(product[i])
				product[i], carry = c*shift+carry, c
			}
		}
		for i := 3; i >= 0; i-- {
			top := k.M - k.Reduce(product[i+4])
			for j, c := range f[:4] {
				product[i+j] += top * c
			}
		}
		for i := range 4 {
			result[i] = k.Reduce(product[i])
		}
	}
	return result
}

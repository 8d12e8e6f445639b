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
func Roots(coeffs []*big.Int, p int) (roots []int) {
	k, f := field{word.NewDivisor(p)}, poly{}
	for i, c := range coeffs {
		f[i] = arith.Residue(c, p)
	}
	const tryAll = 200
	if p < tryAll {
		for x := range p {
			if k.Reduce((((f[4]*x+f[3])*x+f[2])*x+f[1])*x+f[0]) == 0 {
				roots = append(roots, x)
			}
		}
		return roots
	}
	if f = k.monic(f); f.degree() > 1 {
		frobenius := k.power(0, p, f)
		frobenius[1] = k.Reduce(frobenius[1] + p - 1)
		f = k.gcd(f, frobenius)
	}
	roots = k.split(nil, f, 0)
	slices.Sort(roots)
	return roots
}

// split appends the roots of a monic product of distinct linear factors, by the method of Cantor and Zassenhaus:
// (x + shift)^((p-1)/2) is 1 at about half of them.
func (k field) split(roots []int, f poly, shift int) []int {
	n := f.degree()
	if n == 1 {
		return append(roots, k.Reduce(k.M-f[0]))
	}
	for ; n > 1; shift++ {
		half := k.power(k.Reduce(shift), k.M/2, f)
		half[0] = k.Reduce(half[0] + k.M - 1)
		if g := k.gcd(f, half); g.degree() > 0 && g.degree() < n {
			h, _ := k.divide(f, g)
			return k.split(k.split(roots, g, shift+1), h, shift+1)
		}
	}
	return roots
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

// power returns (x + shift)^exponent modulo a monic f of degree at least 2.
func (k field) power(shift, exponent int, f poly) poly {
	n, result := f.degree(), poly{1}
	for bit := bits.Len(uint(exponent)) - 1; bit >= 0; bit-- {
		var product [8]int
		for i, a := range result[:n] {
			for j, b := range result[:n] {
				product[i+j] += a * b
			}
		}
		if exponent>>bit&1 == 1 {
			carry := 0
			for i := range 2 * n {
				c := k.Reduce(product[i])
				product[i], carry = c*shift+carry, c
			}
		}
		for i := n - 1; i >= 0; i-- {
			top := k.M - k.Reduce(product[i+n])
			for j, c := range f[:n] {
				product[i+j] += top * c
			}
		}
		for i := range n {
			result[i] = k.Reduce(product[i])
		}
	}
	return result
}

package cubicdescent

import (
	"math/bits"

	"desc/internal/algebra/zz"
)

// wide is an integer modulo 2^256, low word first. It holds any value of F that a sieve meets, without allocation.
type wide [4]uint64

func wideOf(n zz.Int) (w wide) {
	for i := range w {
		w[i], n = n.Wrapped(), n.Shift(-64)
	}
	return w
}

func (w wide) plus(v wide) wide {
	var carry uint64
	for i := range w {
		w[i], carry = bits.Add64(w[i], v[i], carry)
	}
	return w
}

func (w wide) negated() wide { return wide{^w[0], ^w[1], ^w[2], ^w[3]}.plus(wide{1}) }

func (w wide) times(n int) wide {
	if n < 0 {
		w, n = w.negated(), -n
	}
	var carry uint64
	for i := range w {
		high, low := bits.Mul64(w[i], uint64(n))
		w[i], carry = bits.Add64(low, carry, 0)
		carry += high
	}
	return w
}

// size returns |F(a, b)|.
func (k *Field) size(u Pair) wide {
	if value := k.bigness(u); value < 1<<62 {
		a, b, c := uint64(u.A), uint64(u.B), &k.wides
		n := int((c[0][0]*a+c[1][0]*b)*a*a + (c[2][0]*a+c[3][0]*b)*b*b)
		return wide{uint64(max(n, -n))}
	}
	w := k.wides[0].times(u.A).plus(k.wides[1].times(u.B))
	w = w.times(u.A).plus(k.wides[2].times(u.B).times(u.B))
	w = w.times(u.A).plus(k.wides[3].times(u.B).times(u.B).times(u.B))
	if int64(w[3]) < 0 {
		return w.negated()
	}
	return w
}

// maxValue bounds the values that are factored.
const maxValue = 0x1p254

// bigness returns a bound on |F(a, b)|, up to rounding.
func (k *Field) bigness(u Pair) float64 {
	a, b, c := float64(u.A), float64(u.B), &k.floats
	return (abs(c[0]*a)+abs(c[1]*b))*a*a + (abs(c[2]*a)+abs(c[3]*b))*b*b
}

func (w *wide) isWord() bool { return w[1]|w[2]|w[3] == 0 }

// remove divides a positive w by a prime as often as it can, and appends the prime as often.
func (w *wide) remove(primes []uint64, p uint64) []uint64 {
	for !w.isWord() {
		var quotient wide
		var rest uint64
		top := 3
		for w[top] == 0 {
			top--
		}
		for i := top; i >= 0; i-- {
			quotient[i], rest = bits.Div64(rest, w[i], p)
		}
		if rest != 0 {
			return primes
		}
		*w, primes = quotient, append(primes, p)
	}
	for ; w[0]%p == 0; w[0] /= p {
		primes = append(primes, p)
	}
	return primes
}

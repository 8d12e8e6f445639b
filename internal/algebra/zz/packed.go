package zz

import (
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
)

// Packed is a polynomial whose coefficients lie side by side, constant term first. Each has the same number of words,
// in two's complement. That is one allocation, where a list of large integers is one for each.
type Packed struct {
	limbs []big.Word
	width int
}

// The factors in a column are below 2^columnBits in size and at most columnTerms in number, so that it cannot overflow.
const columnBits, columnTerms = 55, 64

// A column is a sum of products of a signed factor and a word, in two's complement.
type column struct{ low, high uint64 }

func (c column) add(factor int64, limb big.Word) column {
	high, low := bits.Mul64(uint64(factor), uint64(limb))
	low, carry := bits.Add64(c.low, low, 0)
	high, _ = bits.Add64(c.high, high-uint64(factor>>63)&uint64(limb), carry)
	return column{low, high}
}

// addAll adds the products with words that lie a stride apart. On its own, its loop stays in registers.
//
//go:noinline
func (c column) addAll(factors []int64, limbs []big.Word, stride int) column {
	at := 0
	for _, factor := range factors {
		c, at = c.add(factor, limbs[at]), at+stride
	}
	return c
}

// carry returns what the column passes to the next.
func (c column) carry() column { return column{c.high, uint64(int64(c.high) >> 63)} }

// Power returns f^n in a time that is linear in its size. It reports false unless f is short, with small coefficients
// and a constant term. The power g has f g' = n f' g, which is Euler's recurrence:
//
//	k f[0] g[k] = the sum over i > 0 of ((n + 1) i - k) f[i] g[k - i].
func Power(f []Int, n int) (g Packed, ok bool) {
	degree := len(f) - 1
	factorBits := Bits(f) + bits.Len(uint((n+1)*degree))
	if f[0].IsZero() || degree > min(columnTerms, 4*n) || factorBits > columnBits {
		return g, false
	}
	var total Int // its power bounds every coefficient
	for _, c := range f {
		total = total.Add(c.Abs())
	}
	w := (total.Pow(n).BitLen()+factorBits)/bits.UintSize + 1
	g = Packed{make([]big.Word, (n*degree+1)*w), w}
	first := f[0].Pow(n).Big()
	if copy(g.limbs, first.Bits()); first.Sign() < 0 {
		negate(g.slot(0))
	}
	// The factors are in the order of the coefficients of g that they multiply, and each falls by f[i] with k.
	var factors, steps [columnTerms]int64
	for i := 1; i <= degree; i++ {
		factors[degree-i], steps[degree-i] = int64((n+1)*i)*f[i].small, f[i].small
	}
	for k := 1; k <= n*degree; k++ {
		for i, step := range steps[:degree] {
			factors[i] -= step
		}
		slot, used := g.slot(k), factors[max(0, degree-k):degree]
		earlier := g.limbs[(k-len(used))*w:]
		var sum column
		for j := range slot {
			sum = sum.addAll(used, earlier[j:], w)
			slot[j], sum = big.Word(sum.low), sum.carry()
		}
		divideExactly(slot, int64(k)*f[0].small)
	}
	return g, true
}

// divideExactly divides a number in two's complement by one of its divisors, from the lowest word up.
func divideExactly(limbs []big.Word, divisor int64) {
	if divisor < 0 {
		negate(limbs)
		divisor = -divisor
	}
	twos := bits.TrailingZeros64(uint64(divisor))
	odd := uint64(divisor) >> twos
	inverse, borrow := word.OddInverse(odd), uint64(0)
	sign := signOf(limbs)
	for j, limb := range limbs {
		above := sign
		if j+1 < len(limbs) {
			above = limbs[j+1]
		}
		rest, short := bits.Sub64(uint64(limb>>(twos&63)|above<<1<<(^twos&63)), borrow, 0)
		quotient := rest * inverse
		high, _ := bits.Mul64(quotient, odd)
		limbs[j], borrow = big.Word(quotient), high+short
	}
}

func negate(limbs []big.Word) {
	carry := uint(1)
	for j, limb := range limbs {
		var sum uint
		sum, carry = bits.Add(uint(^limb), 0, carry)
		limbs[j] = big.Word(sum)
	}
}

// signOf returns the word that extends a number in two's complement.
func signOf(limbs []big.Word) big.Word { return -(limbs[len(limbs)-1] >> (bits.UintSize - 1)) }

// signed sets z to a number in two's complement, whose words it takes over.
func signed(z *big.Int, limbs []big.Word) Int {
	if signOf(limbs) == 0 {
		return Big(z.SetBits(limbs))
	}
	negate(limbs)
	return Big(z.Neg(z.SetBits(limbs)))
}

func (p Packed) slot(k int) []big.Word { return p.limbs[k*p.width:][:p.width:p.width] }

// Len returns the number of coefficients.
func (p Packed) Len() int { return len(p.limbs) / p.width }

// Bits bounds the length of a coefficient.
func (p Packed) Bits() int { return p.width * bits.UintSize }

// Coeffs unpacks the coefficients.
func (p Packed) Coeffs() []Int {
	p.limbs = slices.Clone(p.limbs)
	coeffs, numbers := make([]Int, p.Len()), make([]big.Int, p.Len())
	for k := range coeffs {
		coeffs[k] = signed(&numbers[k], p.slot(k))
	}
	return coeffs
}

// Eval returns the value at x.
func (p Packed) Eval(x Int) Int {
	const short = 64 // words; past that, Horner's rule is too slow
	length := p.width + p.Len()*x.BitLen()/bits.UintSize + 1
	if x.BitLen() > columnBits || length > short {
		return Eval(p.Coeffs(), x)
	}
	value := make([]big.Word, length)
	for k := p.Len() - 1; k >= 0; k-- {
		var sum column
		slot := p.slot(k)
		sign := signOf(slot)
		for j, limb := range value {
			next := sign
			if j < len(slot) {
				next = slot[j]
			}
			sum = sum.add(x.small, limb).add(1, next)
			value[j], sum = big.Word(sum.low), sum.carry()
		}
	}
	return signed(new(big.Int), value)
}

package zz

import (
	"math/big"
	"math/bits"
	"sync"

	"desc/internal/algebra/arith"
)

// Sum adds up products without making a number of each. The zero value is 0. It must not be copied.
type Sum struct {
	low, middle, high uint64 // the products of small factors, in two's complement
	rest              *scratch
}

// scratch holds the other products, the positive and the negative ones apart. Each total ends in a spare word.
type scratch struct {
	totals [2][]big.Word
	term   big.Int
}

// add adds the product of two numbers with the given words to a total.
func (s *scratch) add(negative bool, x, y []big.Word) {
	total := &s.totals[0]
	if negative {
		total = &s.totals[1]
	}
	for len(*total) <= len(x)+len(y) {
		*total = append(*total, 0)
	}
	for i, factor := range y {
		var carry uint
		row := (*total)[i:]
		for j, limb := range x {
			high, low := bits.Mul(uint(limb), uint(factor))
			low, first := bits.Add(low, uint(row[j]), 0)
			low, second := bits.Add(low, carry, 0)
			row[j], carry = big.Word(low), high+first+second
		}
		for j := len(x); carry != 0; j++ {
			var sum uint
			sum, carry = bits.Add(uint(row[j]), carry, 0)
			row[j] = big.Word(sum)
		}
	}
}

// take returns the difference of the totals, and empties them.
func (s *scratch) take() Int {
	var plus, minus big.Int
	sum := arith.Sub(plus.SetBits(s.totals[0]), minus.SetBits(s.totals[1]))
	s.totals[0], s.totals[1] = s.totals[0][:0], s.totals[1][:0]
	return Big(sum)
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

// Add adds x*y.
func (s *Sum) Add(x, y Int) {
	if !bothSmall(x, y) {
		s.addLarge(x, y)
		return
	}
	high, low := bits.Mul64(uint64(x.small), uint64(y.small))
	high -= uint64(x.small>>63&y.small + y.small>>63&x.small) // from the unsigned product to the signed one
	var carry uint64
	s.low, carry = bits.Add64(s.low, low, 0)
	s.middle, carry = bits.Add64(s.middle, high, carry)
	s.high += uint64(int64(high)>>63) + carry
}

func (s *Sum) addLarge(x, y Int) {
	if x.IsZero() || y.IsZero() {
		return
	}
	if s.rest == nil {
		s.rest = scratches.Get().(*scratch)
	}
	const short = 40 // the most products of words for which the loop of add beats a call
	a, b := []big.Word{big.Word(abs(x.small))}, []big.Word{big.Word(abs(y.small))}
	if x.large != nil {
		a = x.large.Bits()
	}
	if y.large != nil {
		b = y.large.Bits()
	}
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) > 1 && len(a)*len(b) > short {
		a, b = arith.SetProduct(&s.rest.term, x.large, y.large).Bits(), []big.Word{1}
	}
	s.rest.add(x.small^y.small < 0, a, b)
}

// Take returns the sum, and starts a new one.
func (s *Sum) Take() Int {
	old := *s
	*s = Sum{}
	sign := uint64(int64(old.low) >> 63)
	switch {
	case old.rest != nil:
		if old.low|old.middle|old.high != 0 {
			inline := old.inline(&old.rest.term)
			old.rest.add(inline.Sign() < 0, inline.Bits(), []big.Word{1})
		}
		sum := old.rest.take()
		scratches.Put(old.rest)
		return sum
	case old.middle == sign && old.high == sign:
		return ofWord(int64(old.low))
	case old.high == 0 && old.middle>>63 == 0, ^old.high == 0 && old.middle>>63 == 1:
		return ofLarge(old.inline(arith.New(2)))
	}
	return ofLarge(old.inline(arith.New(3)))
}

// inline sets z to the sum of the products of small factors.
func (s *Sum) inline(z *big.Int) *big.Int {
	sign := uint64(int64(s.high) >> 63)
	low, borrow := bits.Sub64(s.low^sign, sign, 0)
	middle, borrow := bits.Sub64(s.middle^sign, sign, borrow)
	limbs := append(z.Bits()[:0], big.Word(low), big.Word(middle))
	if high, _ := bits.Sub64(s.high^sign, sign, borrow); high != 0 {
		limbs = append(limbs, big.Word(high))
	}
	if z.SetBits(limbs); sign != 0 {
		z.Neg(z)
	}
	return z
}

// A sum of products is first computed in one word, which may overflow. The bit lengths of the factors are
// collected on the way. If they show that an overflow was possible, it is computed again as a Sum.

// magnitude returns |x| or |x| - 1 without a branch, and a number of 63 bits for a large x. The bitwise or
// of several magnitudes is as long as the longest.
func magnitude(x Int) int64 { return x.small ^ x.small>>63 }

func fits(left, right int64, terms int) bool {
	return length(left)+length(right)+length(int64(terms)) < smallBits
}

// Dot returns the sum of v[i]*w[i].
func Dot(v, w []Int) Int {
	var quick, left, right int64
	for i, x := range v {
		quick, left, right = quick+x.small*w[i].small, left|magnitude(x), right|magnitude(w[i])
	}
	if fits(left, right, len(v)) {
		return Int{small: quick}
	}
	var sum Sum
	for i, x := range v {
		sum.Add(x, w[i])
	}
	return sum.Take()
}

// Combine sets sums, which are 0, to the sum of c[i]*rows[i].
func Combine(sums, c []Int, rows [][]Int) {
	var left, right int64
	for i, row := range rows {
		if c[i].IsZero() {
			continue
		}
		factor := c[i].small
		left |= magnitude(c[i])
		for j, x := range row[:len(sums)] {
			sums[j].small += factor * x.small
			right |= magnitude(x)
		}
	}
	if fits(left, right, len(rows)) {
		return
	}
	var sum Sum
	for j := range sums {
		for i, row := range rows {
			sum.Add(c[i], row[j])
		}
		sums[j] = sum.Take()
	}
}

package checker

import "slices"

// FiveOrSeven is Fisher's descent on a curve with a point of order l = 5 or 7. With m = s/r the curve is
//
//	l = 5:  y^2 + (1 - m) xy - m y = x^3 - m x^2,
//	l = 7:  y^2 + (1 + m - m^2) xy + (m^2 - m^3) y = x^3 + (m^2 - m^3) x^2.
//
// The classes of its points are the products of a set P of primes that are l-th powers at each prime of a set Q.
// Those of the isogenous curve are the characters of order l, ramified only in Q, that are trivial on P. So one matrix
// gives both Selmer groups, and the rank is at most the sum of their dimensions, less 1.
type FiveOrSeven struct {
	Order  int   `json:"order"`
	M      Rat   `json:"m"`
	Primes []Int `json:"primes"` // the bad primes, at least
}

func (c *checker) fiveOrSeven(w *FiveOrSeven, f cubic) int {
	c.uses("Fisher's local conditions for descent by a point of order 5 or 7, and the Kronecker-Weber theorem")
	l := w.Order
	c.require(l == 5 || l == 7, "the order is 5 or 7, not %d", l)
	c.primes(w.Primes, MaxList)
	s, r := w.M.parts()

	// These are a1, a2 and a3 of an integral model, and the two factors of its discriminant.
	a1, a2, a3 := r.sub(s), term(-1, s, r), term(-1, s, r, r)
	first, second := s.mul(r), sum(term(1, s, s), term(-11, s, r), term(-1, r, r))
	wild := integer(25).divides(s.sub(r.times(18)))
	if l == 7 {
		a1 = sum(term(1, r, r), term(1, s, r), term(-1, s, s))
		a2 = term(1, s, s, r, r.sub(s))
		a3 = term(1, a2, r, r)
		first = term(1, s, r, s.sub(r))
		second = sum(term(1, s, s, s), term(-8, s, s, r), term(5, s, r, r), term(1, r, r, r))
		wild = integer(7).divides(s.sub(r.times(5)))
	}
	c.sameCurve(f, cubic{one, a1.pow(2).add(a2.times(4)), term(8, a1, a3), term(16, a3, a3)})

	candidates := c.support(first, w.Primes, "the discriminant")
	var rows [][]int
	for _, q := range c.support(second, w.Primes, "the discriminant") {
		if q.residue(l) == 1 {
			rows = append(rows, c.logarithms(candidates, l, q.div(integer(l)), q))
		}
	}
	if wild {
		rows = append(rows, c.logarithms(candidates, l, integer(l-1), integer(l*l)))
	}
	return len(candidates) + len(rows) - 2*c.rank(rows, l) - 1
}

// logarithms returns the values of a character of order l on some units. Their powers to the exponent lie in a group
// of order l, and the first of them that is not 1 serves as the base.
func (c *checker) logarithms(units []Int, l int, exponent, modulus Int) []int {
	powers := []Int{one}
	return row(units, func(p Int) int {
		value := c.power(p, exponent, modulus)
		if len(powers) == 1 && !value.equal(one) {
			for i := 1; i < l; i++ {
				powers = append(powers, powers[i-1].mul(value).mod(modulus))
			}
		}
		return slices.IndexFunc(powers, value.equal)
	})
}

package checker

import (
	"math/big"
	"slices"
)

// A place of Q is a prime, or 0 for the real place. Symbols are written additively.

// place requires that v is a place.
func (c *checker) place(v Int) {
	if !v.isZero() {
		c.prime(v)
	}
}

// places returns the real place and the primes.
func places(primes []Int) []Int { return slices.Concat([]Int{zero}, primes) }

// nonresidue returns 0 if a unit is a square modulo the odd prime p, and 1 if it is not.
func (c *checker) nonresidue(unit, p Int) int {
	c.spend(p.words() * (40*overhead + unit.words()))
	return (1 - big.Jacobi(unit.mod(p).Big(), p.Big())) / 2
}

// isLocalSquare reports whether x is a nonzero square at a place.
func (c *checker) isLocalSquare(x, place Int) bool {
	if place.isZero() || x.isZero() {
		return x.sign() > 0
	}
	v, unit := c.split(x, place)
	if place.equal(two) {
		return v%2 == 0 && unit.residue(8) == 1
	}
	return v%2 == 0 && c.nonresidue(unit, place) == 0
}

// hilbert returns the Hilbert symbol of nonzero a and b at a place, in F_2.
func (c *checker) hilbert(a, b, place Int) int {
	if place.isZero() {
		c.require(!a.isZero() && !b.isZero(), "a value at the real place is 0")
		return (1 - a.sign()) * (1 - b.sign()) / 4
	}
	i, u := c.split(a, place)
	j, v := c.split(b, place)
	i, j = i%2, j%2
	if place.equal(two) {
		s, t := u.residue(8), v.residue(8)
		return ((s-1)*(t-1)/4 + i*(t*t-1)/8 + j*(s*s-1)/8) % 2
	}
	if i+j == 0 {
		return 0
	}
	return c.nonresidue(term(1-2*i*j, u.pow(j), v.pow(i)), place)
}

// LocalX is the x of a point of y^2 = f(x) over the completion at a place, with y other than 0.
type LocalX struct {
	Place Int `json:"place"`
	X     Rat `json:"x"`
}

// localX checks a local point of y^2 = f(x), and returns the numerator and denominator of its x.
func (c *checker) localX(w LocalX, f cubic) (x, z Int) {
	c.place(w.Place)
	x, z = w.X.parts()
	c.require(c.isLocalSquare(z.mul(c.evaluate(f[:], x, z)), w.Place), "x = %v is no point at %v", w.X, w.Place)
	return x, z
}

// Eisenstein is the integer u + vw of Q(w), where w^2 + w + 1 = 0, as the pair u, v.
type Eisenstein [2]Int

func (b Eisenstein) norm() Int {
	return sum(term(1, b[0], b[0]), term(-1, b[0], b[1]), term(1, b[1], b[1]))
}

// cubicSymbol returns s_p(b, d) in F_3: the sum, over the places of Q(w) above p, of the cubic Hilbert symbols of a
// nonzero b with a nonzero integer d. If p is 1 modulo 3, then root has order 3 modulo p.
//
// Conjugation negates the symbol. So it is 0 for a rational b, and b can be divided by its content.
func (c *checker) cubicSymbol(b Eisenstein, d, p, root Int) int {
	c.spendProducts(20, b[:])
	g := content(b[:])
	c.require(!g.isZero(), "a value at %v is 0", p)
	b = Eisenstein{b[0].div(g), b[1].div(g)}
	j, unit := c.split(d, p)
	j %= 3
	switch p.residue(3) {
	case 0:
		return wildSymbol(b, j, unit.residue(9))
	case 1:
		// Take a place w = root at which b is a unit. At the other, b is its norm over that unit.
		if p.divides(b[0].add(b[1].mul(root))) {
			root = root.mul(root).mod(p)
		}
		i, norm := c.split(b.norm(), p)
		image := term(1, b[0].add(b[1].mul(root)).mod(p), norm.mod(p))
		tame := image.pow(2 * j).mul(unit.mod(p).pow(i % 3))
		value := c.power(tame, p.div(three), p)
		return slices.IndexFunc([]Int{one, root, root.mul(root).mod(p)}, value.equal)
	}
	if j == 0 {
		return 0
	}
	// The residue field has p^2 elements. In it b is a unit, and every rational unit is a cube.
	value := c.raise(ring{integer(-1), integer(-1)}, b[:], p.mul(p).div(three), p)
	switch {
	case value[1].isZero(): // 1
		return 0
	case value[0].isZero(): // w
		return j
	}
	return 2 * j % 3
}

// wildSymbol returns s_3(b, 3^j d) for a primitive b and a unit d, which is given modulo 9.
func wildSymbol(b Eisenstein, j, d int) int {
	// 2b = m + n sqrt(-3). The factor sqrt(-3) has the symbol 0, and is taken out.
	m, n := b[0].times(2).sub(b[1]), b[1]
	if three.divides(m) {
		m, n = n, m.div(integer(-3))
	}
	t := n.mul(m.mod(integer(9)).pow(5)).residue(9) // n/m
	return (t*(d*d-1)/3 + j*(t*t*t-t)/3) % 3
}

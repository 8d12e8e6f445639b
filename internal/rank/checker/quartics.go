package checker

// Quartics bounds Sha[2] from below. Each curve y^2 = g(x, z) has points everywhere locally, and the invariants of the
// curve of the descent, so it is a class of the 2-Selmer group. The classes of rational points lie in the kernel of the
// Cassels-Tate pairing. So the rank of the pairing on the quartics can be taken off a bound on that group.
//
// The pairing is Fisher's formula. Let t^3 = 3It - J. The class of a quartic in Q[t] modulo squares is the first
// coefficient h of its form H, below. Given two quartics, let u be such that h1 h2 u^2 is a unit of degree 1 in t; it
// is the h of a quartic in the class of their sum. Let gamma be the coefficient of t^2 in h2 u H1. The pairing is the
// sum over all places of the Hilbert symbols of g2(1, 0) with gamma, at points of the first quartic.
type Quartics struct {
	Scale  Rat       `json:"scale"`  // relates 16I and 32J to the c4 and c6 of the curve
	Primes []Int     `json:"primes"` // those of 210 (4I^3 - J^2), and of each g(1, 0) but the last, at least
	Forms  []Quartic `json:"forms"`
}

// Quartic is one class, with what is needed to pair it with those before it.
type Quartic struct {
	G     [5]Int   `json:"g"`
	Local []Rat    `json:"local"`       // the x of a point at the real place and at each prime
	U     [][3]Int `json:"u,omitempty"` // one for each earlier quartic
}

// quartics returns the rank of the pairing.
func (c *checker) quartics(w *Quartics, f cubic) int {
	c.uses("Fisher's formula for the Cassels-Tate pairing on binary quartics")
	c.uses("the Cassels-Tate pairing is alternating, vanishes on rational points, and makes dual isogenies adjoint")
	c.atMost(MaxPairings, len(w.Forms), "quartics")
	c.require(len(w.Forms) > 0, "there are no forms")
	c.primes(w.Primes, MaxList)
	i0, j0 := w.Forms[0].invariants()
	p, q := w.Scale.parts()
	c.spendProducts(1000, []Int{i0, j0, p, q})
	c.isomorphic(i0.times(16), j0.times(32), w.Scale, f)
	c.support(term(210, term(4, i0, i0, i0).sub(j0.pow(2))), w.Primes, "210 times the discriminant")

	matrix := make([][]int, len(w.Forms))
	for n, g := range w.Forms {
		c.spendProducts(100, g.G[:])
		i, j := g.invariants()
		c.require(i.equal(i0) && j.equal(j0), "the quartics have different invariants")
		c.require(len(g.Local) == len(w.Primes)+1, "a quartic needs a point at each place")
		for k, place := range places(w.Primes) {
			x, z := g.Local[k].parts()
			c.require(c.isLocalSquare(c.evaluate(g.G[:], x, z), place), "x = %v is no point at %v", g.Local[k], place)
		}
		c.require(len(g.U) == n, "a quartic needs one u for each quartic before it")
		matrix[n] = make([]int, len(w.Forms))
		for m, earlier := range w.Forms[:n] {
			matrix[n][m] = c.pair(g, earlier, g.U[m], w.Primes)
			matrix[m][n] = matrix[n][m]
		}
	}
	return c.rank(matrix, 2)
}

// pair returns the pairing of two quartics.
//
// At a prime outside the list the first has good reduction, and at least five points since the prime is above 7.
// At one of them the primitive gamma is a unit, as g2(1, 0) is, so the symbol is 0.
func (c *checker) pair(first, second Quartic, u [3]Int, primes []Int) (total int) {
	i, j := first.invariants()
	r := ring{j.times(-1), i.times(3), zero}
	h1, h2 := first.form(), second.form()
	factor := c.multiply(r, h2[0], u[:])
	third := c.multiply(r, c.multiply(r, factor, u[:]), h1[0])
	norm := c.evaluate([]Int{one, zero, i.times(-3), j}, third[0].times(-1), third[1])
	c.require(third[2].isZero() && !third[1].isZero() && !norm.isZero(), "h1 h2 u^2 is not a unit of degree 1")

	var gamma []Int
	for _, coefficient := range h1 {
		gamma = append(gamma, c.multiply(r, factor, coefficient)[2])
	}
	divisor := content(gamma)
	c.require(!divisor.isZero(), "gamma is 0")
	c.support(second.G[0], primes, "the first coefficient of a quartic")
	for k, place := range places(primes) {
		x, z := first.Local[k].parts()
		total ^= c.hilbert(second.G[0], c.evaluate(gamma, x, z).div(divisor), place)
	}
	return total
}

func (g Quartic) invariants() (i, j Int) {
	a, b, c, d, e := g.G[0], g.G[1], g.G[2], g.G[3], g.G[4]
	return sum(term(12, a, e), term(-3, b, d), term(1, c, c)),
		sum(term(72, a, c, e), term(9, b, c, d), term(-27, a, d, d), term(-27, b, b, e), term(-2, c, c, c))
}

// form returns the coefficients of the binary quadratic form H over Z[t]. Its square is 3h (4tg + the Hessian of g).
func (g Quartic) form() [3][]Int {
	a, b, c, d := g.G[0], g.G[1], g.G[2], g.G[3]
	return [3][]Int{
		{term(9, b, b).sub(term(24, a, c)), a.times(12), zero},
		{term(6, b, c).sub(term(36, a, d)), b.times(6), zero},
		{term(4, c, c).sub(term(9, b, d)), c.times(2), integer(-2)},
	}
}

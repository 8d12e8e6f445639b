package checker

// Pushout gives a row of the Cassels-Tate pairing for a 3-isogeny: a plane cubic C, and a form F that cuts three times
// a divisor on it. For the classes of E, F = P + wQ and N = P^2 - PQ + Q^2 is its norm. For those of E', F = P and
// N = PQ. In both cases N = K H^3 + CG.
type Pushout struct {
	C     []Int    `json:"c"`
	Scale Rat      `json:"scale"` // relates the invariants of C to those of the other curve
	P     []Int    `json:"p"`
	Q     []Int    `json:"q"`
	K     Int      `json:"k"`
	H     []Int    `json:"h"` // of degree 2, where the other forms have degree 3
	G     []Int    `json:"g"`
	Prime int      `json:"prime"` // below 2^15; modulo it C, P and Q have no common zero
	Local [][3]Int `json:"local"` // near a point of C at each prime of the descent
}

// pushout checks the forms, and returns C and F.
//
// On C the two factors of N have no common zero, and their product is a cube. So F cuts three times a divisor, which
// differs from a line section by a point T of order 1 or 3 on the Jacobian. If F is rational, so is T. Otherwise
// conjugation negates T. The Weil pairing allows only one such subgroup, so T lies in the kernel of the isogeny.
//
// At a prime outside the list, C is smooth and has points, and N is not 0 on its reduction. So the valuations of F are
// multiples of 3, and its symbols with the candidates are 0.
func (c *checker) pushout(w Pushout, side threeSide, primes []Int) (covering poly, form [2]poly) {
	c.spendProducts(20_000, w.C, w.P, w.Q, w.H, w.G, []Int{w.K})
	covering, p, q, h := c.ternary(3, w.C), c.ternary(3, w.P), c.ternary(3, w.Q), c.ternary(2, w.H)
	c4, c6 := c.planeInvariants(covering)
	c.isomorphic(c4, c6, w.Scale, side.other)

	form, n := [2]poly{p, q}, p.mul(p).sub(p.mul(q)).add(q.mul(q))
	if side.rational {
		form, n = [2]poly{p, {}}, p.mul(q)
	}
	difference := n.sub(h.mul(h).mul(h).scale(w.K)).sub(covering.mul(c.ternary(3, w.G)))
	c.require(difference.isZero(), "the norm of a form is not k h^3 + c g")
	c.require(c.haveNoCommonZero(w.Prime, covering, p, q), "c, p and q have a common zero modulo %d", w.Prime)

	c.support(c4.pow(3).sub(c6.pow(2)), primes, "the discriminant of a covering")
	c.support(w.K.mul(content(w.H)), primes, "k times the content of h")
	return covering, form
}

// haveNoCommonZero reports whether the multiples of some cubic forms span all the forms of degree 7, modulo a prime.
// Then they do so over Q, and x^7, y^7 and z^7 vanish at any common zero.
func (c *checker) haveNoCommonZero(prime int, forms ...poly) bool {
	c.require(prime < 1<<15, "the prime %d is not below 2^15", prime)
	c.prime(integer(prime))
	var rows [][]int
	for _, f := range forms {
		for _, m := range monomials(4) {
			multiple := f.mul(poly{m: one})
			rows = append(rows, row(monomials(7), func(n [3]int) int { return multiple[n].residue(prime) }))
		}
	}
	return c.rank(rows, prime) == len(monomials(7))
}

// planeInvariants returns c4 and c6 of a plane cubic C, which are those of its Jacobian. With H = hessian(C),
//
//	hessian(H)     = 3 c4^2 C - 2 c6 H,
//	hessian(C + H) = 3 (c4 + 2 c6 + c4^2) C + (1 - 3 c4 - 2 c6) H.
func (c *checker) planeInvariants(f poly) (c4, c6 Int) {
	c.uses("the classical invariants of a plane cubic give its Jacobian")
	h := hessian(f)
	for _, m := range monomials(3) {
		for _, n := range monomials(3) {
			// This minor is linear in g and vanishes on C, so it picks out the coefficient of H.
			minor := func(g poly) Int { return f[m].mul(g[n]).sub(f[n].mul(g[m])) }
			if unit := minor(h); !unit.isZero() {
				c6 = minor(hessian(h)).div(unit.times(-2))
				c4 = sum(one, c6.times(-2), minor(hessian(f.add(h))).div(unit).times(-1)).div(three)
				return c4, c6
			}
		}
	}
	c.require(false, "a covering is singular")
	return c4, c6
}

// hessian returns -1/2 times the determinant of the second derivatives of a cubic form. It is integral.
func hessian(f poly) poly {
	entry := func(i, j int) poly { return f.derivative(i).derivative(j % 3) }
	h := poly{}
	for j := range 3 {
		h = h.add(entry(0, j).mul(entry(1, j+1).mul(entry(2, j+2)).sub(entry(1, j+2).mul(entry(2, j+1)))))
	}
	for m, coefficient := range h {
		h[m] = coefficient.div(integer(-2))
	}
	return h
}

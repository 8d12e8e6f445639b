package checker

import "slices"

// A cubic is a binary form of degree 3. As a polynomial f it gives the curve y^2 = f(x).
type cubic [4]Int

func (f cubic) equal(g cubic) bool { return slices.EqualFunc(f[:], g[:], Int.equal) }

func (f cubic) disc() Int {
	a, b, c, d := f[0], f[1], f[2], f[3]
	return sum(term(1, b, b, c, c), term(-4, a, c, c, c), term(-4, b, b, b, d), term(-27, a, a, d, d),
		term(18, a, b, c, d))
}

// invariants returns c4 and c6 of y^2 = f(x), for a monic f.
func (f cubic) invariants() (c4, c6 Int) {
	b, c, d := f[1], f[2], f[3]
	return term(16, b, b).sub(c.times(48)), sum(term(-64, b, b, b), term(288, b, c), d.times(-864))
}

// cubicOf returns d^2 (4x^3 + b2 x^2 + 2 b4 x + b6), for the common denominator d of a1, a2, a3, a4 and a6.
// The curve is y^2 = f(x), with the same x as in the claim.
func (c *checker) cubicOf(ainvs []Rat) cubic {
	c.require(len(ainvs) == 5, "a curve has 5 coefficients, not %d", len(ainvs))
	d := one
	for _, q := range ainvs {
		_, z := q.parts()
		d = d.mul(z.div(d.gcd(z)))
	}
	var a []Int
	for _, q := range ainvs {
		x, z := q.parts()
		a = append(a, x.mul(d.div(z)))
	}
	a1, a2, a3, a4, a6 := a[0], a[1], a[2], a[3], a[4]
	f := cubic{term(4, d, d), a1.pow(2).add(term(4, d, a2)), term(2, a1, a3).add(term(4, d, a4)),
		a3.pow(2).add(term(4, d, a6))}
	c.require(!f.disc().isZero(), "the curve is singular")
	return f
}

// Link is an isogeny (x, y) -> (X, Scale y X') onto the curve y^2 = To(x), where X = Numerator(x)/Denominator(x).
// Isogenous curves have the same rank.
type Link struct {
	To          [4]Int `json:"to"`
	Numerator   []Int  `json:"numerator"`
	Denominator []Int  `json:"denominator"`
	Scale       Rat    `json:"scale"`
}

// follow checks that Scale^2 f X'^2 = To(X), and returns To.
func (c *checker) follow(w Link, f cubic) cubic {
	length := max(len(w.Numerator), len(w.Denominator))
	c.atMost(MaxDegree+1, length, "coefficients")
	p, q := w.Scale.parts()
	c.spendProducts(100*(length+2)*(length+2), w.Numerator, w.Denominator, w.To[:], f[:], []Int{p, q})
	g := cubic(w.To)
	c.require(!g[0].isZero() && !g.disc().isZero(), "a link leads to a singular curve")

	inX := func(coefficients []Int) poly { return substitute(coefficients, varX, constant(one)) }
	n, d := inX(w.Numerator), inX(w.Denominator)
	slope := n.derivative(0).mul(d).sub(n.mul(d.derivative(0))) // X' d^2
	c.require(!slope.isZero(), "a link is constant")
	left, right := inX(f[:]).mul(slope).mul(slope).scale(p.pow(2)), substitute(g[:], n, d).mul(d).scale(q.pow(2))
	c.require(left.sub(right).isZero(), "a link does not map one curve to the next")
	return g
}

// sameCurve requires that the links have led to the curve y^2 = g(x) of a descent.
func (c *checker) sameCurve(f, g cubic) {
	c.require(f.equal(g), "the links lead to the cubic %v, and the descent is on %v", f, g)
}

// isomorphic requires that c4 and c6 are u^4 and u^6 times those of y^2 = f(x), for a monic f.
func (c *checker) isomorphic(c4, c6 Int, u Rat, f cubic) {
	p, q := u.parts()
	own4, own6 := f.invariants()
	same := c4.mul(q.pow(4)).equal(own4.mul(p.pow(4))) && c6.mul(q.pow(6)).equal(own6.mul(p.pow(6)))
	c.require(same && !p.isZero(), "a covering does not have the invariants of the curve")
}

// factorDegrees returns the degrees of the distinct irreducible factors of a form modulo a prime that does not divide
// all its coefficients. Those of degree 1 are its roots on the projective line.
func (c *checker) factorDegrees(f cubic, disc, p Int) []int {
	c.spend(20 * p.words() * (overhead + disc.words()))
	a, b, e, d := f[0].mod(p), f[1].mod(p), f[2].mod(p), f[3].mod(p)
	if p.divides(disc) {
		hessian := []Int{term(1, b, b).sub(term(3, a, e)), term(1, b, e).sub(term(9, a, d)),
			term(1, e, e).sub(term(3, b, d))}
		if p.divides(content(hessian)) {
			return []int{1} // a triple root
		}
		return []int{1, 1}
	}
	// By Stickelberger's theorem there are two factors exactly if the discriminant is not a square in Q_p.
	if !c.isLocalSquare(disc.mod(p.times(4)), p) {
		return []int{1, 2}
	}
	if a.isZero() { // there is a root at infinity
		return []int{1, 1, 1}
	}
	// The form splits if t^p = t, where t is a times a root.
	t := []Int{zero, one, zero}
	if slices.EqualFunc(c.raise(ring{term(-1, a, a, d), term(-1, a, e), b.times(-1)}, t, p, p), t, Int.equal) {
		return []int{1, 1, 1}
	}
	return []int{3}
}

package checker

// TwoIsogeny is the descent on y^2 = x(x^2 + ax + b) and its isogenous curve, which has -2a and a^2 - 4b for a and b.
//
// On each curve the square class of x is a homomorphism, and its values are products of -1 and the primes of b.
// The rank is the sum of the dimensions of the two images, less 2.
type TwoIsogeny struct {
	A         Int     `json:"a"`
	B         Int     `json:"b"`
	Primes    []Int   `json:"primes"` // those of 2b(a^2 - 4b), at least
	Curve     TwoSide `json:"curve"`
	Isogenous TwoSide `json:"isogenous"`
}

// TwoSide has the conditions on the classes of one of the two curves.
type TwoSide struct {
	Local    []LocalX `json:"local"` // points of the other curve
	Pairings []Conic  `json:"pairings,omitempty"`
}

// Conic gives a row of the Cassels-Tate pairing. The covering of the class D is the double cover of the conic
// U^2 + aUV + bV^2 = D W^2 on which DUV is a square. On it, the tangent to the conic at Point, over V, is a function
// whose divisor is twice a divisor in the class of the kernel of the isogeny.
type Conic struct {
	D     Int      `json:"d"`
	Point [3]Int   `json:"point"`
	Local [][3]Int `json:"local"` // rational points of the conic that lift, at the real place and at each prime
}

func (c *checker) twoIsogeny(w *TwoIsogeny, f cubic) int {
	c.uses("descent by a 2-isogeny")
	a, b := w.A, w.B
	otherA, otherB := a.times(-2), a.pow(2).sub(b.times(4))
	c.sameCurve(f, cubic{one, a, b, zero})
	c.primes(w.Primes, MaxList)
	c.support(term(2, b, otherB), w.Primes, "the discriminant")
	return c.twoSide(w.Curve, a, b, cubic{one, otherA, otherB, zero}, w.Primes) +
		c.twoSide(w.Isogenous, otherA, otherB, f, w.Primes) - 2
}

// twoSide bounds the dimension of the classes of the points of y^2 = x(x^2 + ax + b).
func (c *checker) twoSide(w TwoSide, a, b Int, other cubic, primes []Int) int {
	c.atMost(MaxList, len(w.Local), "local points")
	c.atMost(MaxPairings, len(w.Pairings), "pairings")
	candidates := append(c.support(b, primes, "b"), integer(-1))
	var rows [][]int
	for _, point := range w.Local {
		c.uses(tateDuality)
		x, z := c.localX(point, other)
		class := x.mul(z)
		rows = append(rows, row(candidates, func(e Int) int { return c.hilbert(class, e, point.Place) }))
	}
	for _, conic := range w.Pairings {
		c.uses(brauer)
		values := c.tangentValues(conic, a, b, primes)
		rows = append(rows, row(candidates, func(e Int) (total int) {
			for i, place := range places(primes) {
				total ^= c.hilbert(values[i], e, place)
			}
			return total
		}))
	}
	return len(candidates) - c.rank(rows, 2)
}

// tangentValues returns the square class of the function at each local point.
//
// At any other prime the covering has good reduction, and so has points. There the conic is smooth, so both V and
// the primitive tangent have even valuation, and their symbols with the candidates are 0.
func (c *checker) tangentValues(w Conic, a, b Int, primes []Int) (values []Int) {
	c.support(w.D, primes, "the class of a conic")
	conic := poly{{2, 0, 0}: one, {1, 1, 0}: a, {0, 2, 0}: b, {0, 0, 2}: w.D.times(-1)}
	c.require(c.at(conic, w.Point).isZero(), "%v is not on the conic of %v", w.Point, w.D)
	var gradient []Int
	for i := range 3 {
		gradient = append(gradient, c.at(conic.derivative(i), w.Point))
	}
	g := content(gradient)
	c.require(!g.isZero(), "the point of the conic of %v is 0", w.D)
	tangent := c.ternary(1, []Int{gradient[0].div(g), gradient[1].div(g), gradient[2].div(g)})

	c.require(len(w.Local) == len(primes)+1, "the conic of %v needs a point at each place", w.D)
	for i, place := range places(primes) {
		point := w.Local[i]
		lifts := c.at(conic, point).isZero() && c.isLocalSquare(term(1, w.D, point[0], point[1]), place)
		c.require(lifts, "%v is no point of the covering of %v at %v", point, w.D, place)
		values = append(values, c.at(tangent, point).mul(point[1]))
	}
	return values
}

package checker

// ThreeIsogeny is the descent on a curve with a point of order 3. With D = a1^3 - 27 a3, the two curves are
//
//	E:  y^2 = x^3 + L^2,     L = a1 x + 4 a3,
//	E': y^2 = x^3 - 3 M^2,   M = 3 a1 x - 12 D.
//
// Modulo cubes, y - L is a homomorphism from E(Q) to the products of the primes of a3. And y - sqrt(-3) M is one from
// E'(Q) to the products of e/conj(e), where e is w or an element of Z[w] whose norm is a prime of D. The rank is the
// sum of the dimensions of the two images, less 1.
type ThreeIsogeny struct {
	A1        Int          `json:"a1"`
	A3        Int          `json:"a3"`
	Primes    []Int        `json:"primes"` // those of 6 a3 D, at least
	Split     []Eisenstein `json:"split"`  // an element of norm p for each of them that is 1 modulo 3
	Curve     ThreeSide    `json:"curve"`
	Isogenous ThreeSide    `json:"isogenous"`
}

// ThreeSide has the conditions on the classes of one of the two curves.
type ThreeSide struct {
	Local    []LocalPoint `json:"local"` // points of the other curve
	Pairings []Pushout    `json:"pairings,omitempty"`
}

// LocalPoint is an integer triple that is near a point of a plane cubic over Q_p.
type LocalPoint struct {
	Prime Int    `json:"prime"`
	Point [3]Int `json:"point"`
}

// A threeSide is the setting of the conditions on one curve.
type threeSide struct {
	candidates int
	symbols    func(value Eisenstein, p Int) []int // of a value at p with each candidate
	other      cubic                               // the other curve
	class      [2]poly                             // the class of its points, as a form over Z[w]
	rational   bool                                // whether those classes lie in Q
}

func (c *checker) threeIsogeny(w *ThreeIsogeny, f cubic) int {
	c.uses("descent by a 3-isogeny, and the formulas for the cubic Hilbert symbol")
	a1, a3 := w.A1, w.A3
	d := a1.pow(3).sub(a3.times(27))
	c.sameCurve(f, cubic{one, a1.pow(2), term(8, a1, a3), term(16, a3, a3)})
	isogenous := cubic{one, term(-27, a1, a1), term(216, a1, d), term(-432, d, d)}
	c.primes(w.Primes, MaxList)
	c.support(term(6, a3, d), w.Primes, "the discriminant")

	rationals := c.support(a3, w.Primes, "a3")
	elements := []Eisenstein{{zero, one}}
	roots := map[string]Int{} // of unity, modulo each prime that splits
	for _, p := range w.Primes {
		if p.residue(3) == 1 {
			i := len(roots)
			c.require(i < len(w.Split) && w.Split[i].norm().equal(p), "no element has the norm %v", p)
			roots[p.key()] = term(-1, w.Split[i][0], c.inverse(w.Split[i][1], p)).mod(p)
			if p.divides(d) {
				elements = append(elements, w.Split[i])
			}
		}
	}

	// As forms of degree 3 the classes are (y - L) z^2 and (y - M - 2wM) z^2.
	y := poly{{0, 1, 2}: one}
	l := poly{{1, 0, 2}: a1, {0, 0, 3}: a3.times(4)}
	m := poly{{1, 0, 2}: a1.times(3), {0, 0, 3}: d.times(-12)}
	first := threeSide{candidates: len(rationals), other: isogenous, class: [2]poly{y.sub(m), m.scale(integer(-2))},
		symbols: func(value Eisenstein, p Int) []int {
			return row(rationals, func(e Int) int { return c.cubicSymbol(value, e, p, roots[p.key()]) })
		}}
	second := threeSide{candidates: len(elements), other: f, class: [2]poly{y.sub(l), {}}, rational: true,
		symbols: func(value Eisenstein, p Int) []int {
			return row(elements, func(e Eisenstein) int { return c.cubicSymbol(e, value[0], p, roots[p.key()]) })
		}}
	return c.threeSide(w.Curve, first, w.Primes) + c.threeSide(w.Isogenous, second, w.Primes) - 1
}

// threeSide bounds the dimension of the classes of the points of one curve.
func (c *checker) threeSide(w ThreeSide, side threeSide, primes []Int) int {
	c.atMost(MaxList, len(w.Local), "local points")
	c.atMost(MaxPairings, len(w.Pairings), "pairings")
	var rows [][]int
	other := substitute(side.other[:], varX, varZ).sub(varY.mul(varY).mul(varZ))
	for _, local := range w.Local {
		c.uses(tateDuality)
		c.prime(local.Prime)
		c.support(local.Prime, primes, "the prime of a local point")
		rows = append(rows, side.symbols(c.localValue(other, side.class, local), local.Prime))
	}
	for _, pushout := range w.Pairings {
		c.uses(brauer)
		covering, form := c.pushout(pushout, side, primes)
		c.require(len(pushout.Local) == len(primes), "a covering needs a point at each prime")
		total := make([]int, side.candidates)
		for i, p := range primes {
			for j, symbol := range side.symbols(c.localValue(covering, form, LocalPoint{p, pushout.Local[i]}), p) {
				total[j] = (total[j] + symbol) % 3
			}
		}
		rows = append(rows, total)
	}
	return side.candidates - c.rank(rows, 3)
}

// localValue returns the value of a form at a point of a plane cubic over Q_p, up to cubes.
//
// Let the cubic have valuation n at the triple, and its gradient k. If n > 2k, Hensel's lemma gives a true point that
// agrees with the triple modulo p^(n-k). If that is p^2 times the norm of the value, or finer, the two values have a
// ratio that is 1 modulo p^2, and so a cube.
func (c *checker) localValue(curve poly, form [2]poly, w LocalPoint) Eisenstein {
	value := Eisenstein{c.at(form[0], w.Point), c.at(form[1], w.Point)}
	size, _ := c.split(value.norm(), w.Prime)
	if residual := c.at(curve, w.Point); !residual.isZero() {
		var gradient []Int
		for i := range 3 {
			gradient = append(gradient, c.at(curve.derivative(i), w.Point))
		}
		c.spendProducts(20, gradient)
		n, _ := c.split(residual, w.Prime)
		k, _ := c.split(content(gradient), w.Prime)
		c.require(n > 2*k && n-k >= size+2, "%v is not near enough to a point at %v", w.Point, w.Prime)
	}
	return value
}

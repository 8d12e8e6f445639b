package checker

// Points proves a lower bound on the rank of y^2 = f(x), where the leading coefficient of f is a square.
//
// A root e of f modulo a good odd prime gives a homomorphism from E(Q) to F_2, which takes a point to the Legendre
// symbol of x - e. The rank of these on the points is at most dim E(Q)/2E(Q), which is the rank plus dim E(Q)[2].
type Points struct {
	X            []Rat       `json:"x"`
	Characters   []Character `json:"characters"`
	TorsionPrime Int         `json:"torsion_prime"` // E(Q)[2] embeds in the points modulo this
}

// Character is a root of f modulo a prime.
type Character struct {
	Prime Int `json:"prime"`
	Root  Int `json:"root"`
}

func (c *checker) lowerBound(w *Points, f cubic) int {
	c.uses("reduction at a good prime is a homomorphism, and so is the square class of x - e")
	c.atMost(MaxList, len(w.X), "points")
	c.atMost(MaxList, len(w.Characters), "characters")
	for _, q := range w.X {
		x, z := q.parts()
		square := z.mul(c.evaluate(f[:], x, z))
		c.spendProducts(20, []Int{square})
		c.require(square.sign() >= 0 && square.sqrt().pow(2).equal(square), "x = %v is no rational point", q)
	}
	disc := f.disc()
	good := func(p Int) {
		c.prime(p)
		c.require(!p.equal(two) && !p.divides(f[0]) && !p.divides(disc), "%v is not a good odd prime", p)
	}
	var rows [][]int
	for _, character := range w.Characters {
		p, e := character.Prime, character.Root
		good(p)
		c.require(p.divides(c.evaluate(f[:], e, one)), "%v is not a root modulo %v", e, p)
		e = e.mod(p)
		slope := c.evaluate([]Int{f[0].times(3), f[1].times(2), f[2]}, e, one)
		rows = append(rows, row(w.X, func(q Rat) int {
			x, z := q.parts()
			x, z = x.mod(p), z.mod(p)
			switch difference := x.sub(e.mul(z)); {
			case z.isZero(): // the point reduces to O
				return 0
			case p.divides(difference): // or to (e, 0)
				return c.nonresidue(slope, p)
			default:
				return c.nonresidue(difference.mul(z), p)
			}
		}))
	}
	good(w.TorsionPrime)
	torsion := len(c.factorDegrees(f, disc, w.TorsionPrime)) - 1
	return max(0, c.rank(rows, 2)-torsion)
}

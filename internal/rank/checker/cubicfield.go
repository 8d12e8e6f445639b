package checker

import "math/big"

// CubicField is the 2-descent on y^2 = f(x), for a monic irreducible f with root theta. It needs no arithmetic in the
// field K of theta, only a binary cubic Form whose ring is the ring of integers of K.
//
// The prime ideals of degree 1 above p are the roots of Form modulo p. Coprime x and z give an ideal of norm
// |Form(x, z)|, made of the roots at which (x : z) lies, and all these ideals are in one class.
//
// The candidates are the classes of K modulo squares that have square norm, and even valuations outside Base. Each
// column (x, z) gives the element f(X)(X - theta), where X is the image of x/z under Substitution. A product of an
// even number of these is a candidate. The conditions are evaluated on those products alone, which can only lower
// their rank.
type CubicField struct {
	Form         [4]Int     `json:"form"`
	Substitution [4]Int     `json:"substitution"` // f(m0 x + m1 z, m2 x + m3 z) is a multiple of Form
	Inert        Int        `json:"inert"`        // a prime modulo which Form has no root
	Ramified     []Ramified `json:"ramified"`
	Base         []Int      `json:"base"`
	Bound        int        `json:"bound"`           // the primes up to this generate the class group
	Steps        [][3]Int   `json:"steps,omitempty"` // p, x, z: they lead from those primes down to the base
	Columns      [][2]Int   `json:"columns"`
	Local        []LocalX   `json:"local"`
}

// cubicField bounds the dimension of the 2-Selmer group.
func (c *checker) cubicField(w *CubicField, f cubic) int {
	c.uses("2-descent, Dirichlet's unit theorem, and the correspondence between cubic forms and cubic rings")
	c.require(f[0].equal(one), "the links must lead to a monic cubic")
	form, m := cubic(w.Form), w.Substitution
	c.spendProducts(1000, f[:], form[:], m[:])
	c.maximal(form, w.Inert, w.Ramified)
	image := substitute(f[:], substitute(m[:2], varX, varZ), substitute(m[2:], varX, varZ))
	multiple := image[[3]int{3, 0, 0}].div(form[0])
	same := image.sub(substitute(form[:], varX, varZ).scale(multiple)).isZero()
	c.require(same && !multiple.isZero(), "the substitution does not take the cubic to a multiple of the form")

	// Where Z[theta] is maximal, x - theta lies in at most one prime, so a point has even valuations.
	disc := form.disc()
	c.primes(w.Base, MaxBase)
	c.support(f.disc().div(disc), w.Base, "the index of the cubic's ring")
	c.generates(w, form, disc)

	// So the candidates are units outside the base. The norm maps these onto the rational ones, as 3 is odd.
	dimension := 1
	if disc.sign() > 0 {
		dimension = 2
	}
	for _, p := range w.Base {
		dimension += len(c.factorDegrees(form, disc, p)) - 1
	}

	// The row of ones picks out the products of an even number of columns.
	c.require(len(w.Columns) > 0, "there are no columns")
	c.atMost(MaxBase, len(w.Columns), "columns")
	ones := two.pow(len(w.Columns)).sub(one).Big()
	rows := append(append(c.valuationRows(w, f.disc()), c.localRows(w, f)...), ones)
	return dimension - (c.rankOfBits(rows) - 1)
}

// valuationRows returns the conditions for even valuations above the primes of the base at which f is smooth.
//
// For a product of columns and a root modulo p, let n be the sum of the valuations of Form at the columns that lie at
// that root. The product has valuation n + (the sum of all the n) there, and that sum at a prime of degree 2.
func (c *checker) valuationRows(w *CubicField, disc Int) (rows []*big.Int) {
	parities := make([]map[string]*big.Int, len(w.Base)) // for each prime and root, n on each column
	for j, column := range w.Columns {
		x, z := column[0], column[1]
		value := c.evaluate(w.Form[:], x, z)
		c.require(x.gcd(z).equal(one), "the column %v is not coprime", column)
		for i, v := range c.valuations(value, w.Base, "the value of a column") {
			if v%2 == 0 {
				continue
			}
			root := c.rootAt(x, z, w.Base[i])
			if parities[i] == nil {
				parities[i] = map[string]*big.Int{}
			}
			if parities[i][root] == nil {
				parities[i][root] = new(big.Int)
			}
			parities[i][root].SetBit(parities[i][root], j, 1)
		}
	}
	for i, roots := range parities {
		if w.Base[i].divides(disc) {
			continue
		}
		// All the valuations are even when the three n are equal. If fewer roots occur, each n must be 0.
		var n []*big.Int
		for _, parity := range roots {
			n = append(n, parity)
		}
		if len(n) == 3 {
			n = []*big.Int{n[0].Xor(n[0], n[2]), n[1].Xor(n[1], n[2])}
		}
		rows = append(rows, n...)
	}
	return rows
}

// rootAt names the point (x : z) modulo p, for coprime x and z.
func (c *checker) rootAt(x, z, p Int) string {
	if p.divides(z) {
		return "infinity"
	}
	return x.mul(c.inverse(z, p)).mod(p).key()
}

// localRows returns the local Tate pairing of each local point x0 with the columns. It is the sum of the Hilbert
// symbols of x0 - theta with f(X)(X - theta), which Steinberg's relation turns into the symbol of f(X) with x0 - X.
func (c *checker) localRows(w *CubicField, f cubic) (rows []*big.Int) {
	c.atMost(MaxList, len(w.Local), "local points")
	var images [][3]Int // the numerator and denominator of X, and the square class of f(X)
	for _, column := range w.Columns {
		x := c.evaluate(w.Substitution[:2], column[0], column[1])
		z := c.evaluate(w.Substitution[2:], column[0], column[1])
		images = append(images, [3]Int{x, z, z.mul(c.evaluate(f[:], x, z))})
	}
	for _, point := range w.Local {
		c.uses(tateDuality)
		x0, z0 := c.localX(point, f)
		bits := new(big.Int)
		for j, image := range images {
			x, z, value := image[0], image[1], image[2]
			c.spendProducts(10, []Int{x0, z0, x, z})
			if difference := term(1, x0.mul(z).sub(x.mul(z0)), z0, z); !difference.isZero() {
				bits.SetBit(bits, j, uint(c.hilbert(value, difference, point.Place)))
			}
		}
		rows = append(rows, bits)
	}
	return rows
}

package checker

import (
	"math/big"
	"slices"
)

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

	// The class of a local point has even valuations above p in two cases. If Z[theta] is maximal at p, x - theta lies in
	// one prime at most, which has degree 1. And if p ramifies and f has no triple root, then f = (x - r) q(x) with
	// factors that are coprime modulo p, and the valuations of x - theta are those of the two factors.
	disc := form.disc()
	index := f.disc().div(disc)
	var nodes []Int
	for _, r := range w.Ramified {
		if r.Prime.divides(disc) && !r.Prime.divides(f[1].pow(2).sub(f[2].times(3))) {
			nodes = append(nodes, r.Prime)
		}
	}
	c.primes(w.Base, MaxBase)
	c.support(index, slices.Concat(w.Base, nodes), "the index of the cubic's ring")
	c.generates(w, form, disc)

	// So the candidates are units outside the base. The norm maps these onto the rational ones, as 3 is odd.
	dimension := 1
	if disc.sign() > 0 {
		dimension = 2
	}
	c.require(len(w.Columns) > 0, "there are no columns")
	c.atMost(MaxBase, len(w.Columns), "columns")
	rows := c.localRows(w, f)
	for i, parities := range c.parities(w) {
		p := w.Base[i]
		ideals := len(c.factorDegrees(form, disc, p))
		dimension += ideals - 1
		c.spend(index.words() * p.words())
		if ideals > 1 && (!p.divides(index) || slices.ContainsFunc(nodes, p.equal)) {
			rows = append(rows, c.valuationRows(parities, form, disc, p)...)
		}
	}

	// The row of ones picks out the products of an even number of columns.
	ones := two.pow(len(w.Columns)).sub(one).Big()
	return dimension - (c.rankOfBits(append(rows, ones)) - 1)
}

// A parity belongs to a root modulo a prime. It has a bit for each column, which is the valuation of Form there if the
// column lies at that root.
type parity struct {
	x, z Int
	bits *big.Int
}

// parities returns those that are not 0, for each prime of the base.
func (c *checker) parities(w *CubicField) [][]parity {
	all := make([][]parity, len(w.Base))
	for j, column := range w.Columns {
		x, z := column[0], column[1]
		value := c.evaluate(w.Form[:], x, z)
		c.require(x.gcd(z).equal(one), "the column %v is not coprime", column)
		for i, v := range c.valuations(value, w.Base, "the value of a column") {
			if v%2 == 0 {
				continue
			}
			k := slices.IndexFunc(all[i], func(n parity) bool { return w.Base[i].divides(x.mul(n.z).sub(z.mul(n.x))) })
			if k < 0 {
				k, all[i] = len(all[i]), append(all[i], parity{x.mod(w.Base[i]), z.mod(w.Base[i]), new(big.Int)})
			}
			all[i][k].bits.SetBit(all[i][k].bits, j, 1)
		}
	}
	return all
}

// valuationRows returns the conditions for even valuations at the two or three prime ideals above p.
//
// On a product of columns, let s be the sum of the parities. The valuation at an ideal is s times its ramification
// index, plus its own parity if it has degree 1. So three parities must be equal. If p ramifies, that of the double root
// must be 0. In any other case all must be 0.
func (c *checker) valuationRows(n []parity, form cubic, disc, p Int) (rows []*big.Int) {
	if len(n) == 3 {
		return []*big.Int{new(big.Int).Xor(n[0].bits, n[2].bits), new(big.Int).Xor(n[1].bits, n[2].bits)}
	}
	for _, root := range n {
		if !p.divides(disc) || c.isMultipleRoot(form, root.x, root.z, p) {
			rows = append(rows, root.bits)
		}
	}
	return rows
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

package quartic

import (
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// A form is an integer binary quartic. Entry i is the coefficient of x^i z^(4-i). Minimising and reducing
// take hundreds of steps, so they work on forms, and carry the map along only once, at the end.
type form [5]*big.Int

// at returns g(x, 1).
func (g form) at(x *big.Int) *big.Int {
	value := new(big.Int)
	for _, c := range slices.Backward(g[:]) {
		value.Add(value.Mul(value, x), c)
	}
	return value
}

func (g form) poly() nf.Poly { return nf.Poly(seq.Map(g[:], nf.Big)).Add(nil) }

// A chart is a quartic in other variables: its value at x u + z v is a constant times the primitive form g(x, z).
type chart struct {
	g    form
	u, v [2]*big.Int
}

// chartOf writes a quartic as its content times the form of a chart.
func chartOf(g nf.Poly) (c chart, content nf.Elem) {
	content = nf.Content(g...)
	for i := range c.g {
		c.g[i] = g.Coeff(i).Div(content).Num()
	}
	zero, one := arith.Int(0), arith.Int(1)
	c.u, c.v = [2]*big.Int{one, zero}, [2]*big.Int{zero, one}
	return c, content
}

// swapped exchanges x and z.
func (c chart) swapped() chart {
	slices.Reverse(c.g[:])
	c.u, c.v = c.v, c.u
	return c
}

// mirrored substitutes -x for x.
func (c chart) mirrored() chart {
	c.g[1], c.g[3] = arith.Neg(c.g[1]), arith.Neg(c.g[3])
	c.u = [2]*big.Int{arith.Neg(c.u[0]), arith.Neg(c.u[1])}
	return c
}

// shifted substitutes x + rz for x.
func (c chart) shifted(r *big.Int) chart { return chart{form(arith.Shift(c.g[:], r)), c.u, c.at(r)} }

// at returns the old coordinates of the point (t : 1) of the chart.
func (c chart) at(t *big.Int) [2]*big.Int {
	return [2]*big.Int{arith.Add(arith.Mul(t, c.u[0]), c.v[0]), arith.Add(arith.Mul(t, c.u[1]), c.v[1])}
}

// zoomed substitutes px + rz for x, for a prime p, and takes the factor p^k out of the form. On the new
// chart, the residue class of r is the affine line modulo p, and all the other classes are at infinity.
func (c chart) zoomed(p, r *big.Int) (next chart, k int) {
	g, k := arith.Zoom(c.g[:], p, r)
	return chart{form(g), [2]*big.Int{arith.Mul(p, c.u[0]), arith.Mul(p, c.u[1])}, c.at(r)}, k
}

// abscissa returns the old x/z at the point (t : 1) of the chart, and false if that is at infinity.
func (c chart) abscissa(t *big.Int) (nf.Elem, bool) {
	old := c.at(t)
	if old[1].Sign() == 0 {
		return nf.Elem{}, false
	}
	return nf.Big(old[0]).Div(nf.Big(old[1])), true
}

// change returns the substitution that leads to the chart, with a scale for y.
func (c chart) change(scale nf.Elem) Change {
	linear := func(i int) nf.Poly { return nf.Poly{nf.Big(c.v[i]), nf.Big(c.u[i])}.Add(nil) }
	return Change{linear(0), linear(1), scale}
}

// modulo returns the residues of the coefficients of a polynomial, without leading zeros.
func modulo(f []*big.Int, p *big.Int) []*big.Int {
	residues := seq.Map(f, func(c *big.Int) *big.Int { return arith.Mod(c, p) })
	for len(residues) > 0 && residues[len(residues)-1].Sign() == 0 {
		residues = residues[:len(residues)-1]
	}
	return residues
}

// multipleRoots returns residues modulo p, in order, among which are the finite multiple roots of g.
// They are the roots of gcd(g, g'), which is a power of a linear factor or else a quadratic.
func (g form) multipleRoots(p *big.Int) []*big.Int {
	if p.BitLen() <= 2 { // modulo 2 and 3 the derivative may vanish
		return seq.Map([]int{0, 1, 2}[:p.Int64()], arith.Int)
	}
	var slope []*big.Int
	for i, c := range g[1:] {
		slope = append(slope, arith.Mul(arith.Int(i+1), c))
	}
	f, h := modulo(g[:], p), modulo(slope, p)
	for term := new(big.Int); len(h) > 0; f, h = h, modulo(f, p) {
		inverse := new(big.Int).ModInverse(h[len(h)-1], p)
		for ; len(f) >= len(h); f = f[:len(f)-1] {
			quotient := arith.Mod(term.Mul(f[len(f)-1], inverse), p)
			for i, c := range h[:len(h)-1] {
				f[len(f)-len(h)+i].Sub(f[len(f)-len(h)+i], term.Mul(quotient, c))
			}
		}
	}
	n, root := len(f)-1, new(big.Int)
	if n == 0 {
		return nil
	}
	if n == 2 && root.ModSqrt(arith.Mod(arith.Sub(arith.Mul(f[1], f[1]), arith.Mul(arith.Int(4), arith.Mul(f[0], f[2]))), p), p) == nil {
		return nil
	}
	inverse := new(big.Int).ModInverse(arith.Mul(arith.Int(-n), f[n]), p)
	return arith.Union(seq.Map([]*big.Int{arith.Add(f[n-1], root), arith.Sub(f[n-1], root)}, func(r *big.Int) *big.Int {
		return arith.Mod(arith.Mul(r, inverse), p)
	}))
}

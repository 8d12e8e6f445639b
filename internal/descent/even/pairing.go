package even

import (
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/algebra/wordlattice"
)

// pairing computes the Cassels-Tate pairing on a Selmer group without local points.
//
// Let K = Q(sqrt Disc), and let e = (-A + sqrt Disc)/2. The 2-descent takes a point to x - e in K*/K*^2,
// whose norm is the class of x. Lift a Selmer class xi to a gamma in K of norm xi. At each place gamma is
// x - e times a rational c, for a local point in the class xi, and <xi, eta> is the sum of the Hilbert
// symbols (c, eta). At the real place and at a node, c can be read off without the point. Only classes eta
// that are squares at 2 and at the additive primes are used, so that those places have no term.
type pairing struct {
	*selmer
	columns []class  // a basis of those eta
	roots   []uint64 // where T is at the node, the root of the squarefree part of Disc that puts e near -A
}

func (s *selmer) pairing() pairing {
	p := pairing{s, slices.Clone(s.basis), make([]uint64, len(s.places))}
	cofactor := s.Disc.Divided(2)
	cofactor.Negative = true
	for j := placeOf2; j < len(s.places); j++ {
		switch v := &s.places[j]; s.at[j].reduction {
		case other:
			for _, form := range v.generators {
				p.columns = kernel(p.columns, form)
			}
		case nodeAtT:
			p.roots[j] = word.MulMod(s.at[j].unitOfA, word.Inverse(cofactor.Unit(s.primes, j-1, v.prime), v.prime), v.prime)
		}
	}
	return p
}

// rank returns a lower bound on the rank of the pairing, and stops once that is enough. The pairing is
// alternating, so an odd rank of some of its rows shows the next even number.
func (p pairing) rank(enough int) int {
	radical := slices.Clone(p.columns) // the columns that pair trivially with the rows so far
	rank := 0
	for _, xi := range p.basis {
		if rank >= enough || len(radical) == 0 {
			break
		}
		row, ok := p.row(xi)
		if !ok || slices.Contains(p.columns, xi) && xi.dot(row) {
			return 0
		}
		radical = kernel(radical, row)
		rank = (len(p.columns) - len(radical) + 1) / 2 * 2
	}
	return rank
}

// row returns the pairing with xi, as a linear form that is right on the span of the columns.
func (p pairing) row(xi class) (row class, ok bool) {
	var w, z *big.Int // gamma = w + z sqrt(disc); if K is Q x Q, then gamma = (xi, 1) and these are nil
	if p.disc != 0 {
		if w, z = p.solveConic(p.disc, xi); w == nil {
			return 0, false
		}
		// If x can be negative, x - e is positive for the least root e, so c has the sign of w - z sqrt(disc).
		// The term that is larger in size decides, and that is w if the norm is positive.
		if p.at[realPlace].image == units && (!xi.has(realPlace) && w.Sign() < 0 || xi.has(realPlace) && z.Sign() > 0) {
			row = p.places[realPlace].pairing(nonsquare)
		}
	}
	for j := placeOf2 + 1; j < len(p.places); j++ {
		v, l := &p.places[j], p.at[j]
		x := v.localise(xi)
		switch {
		case l.reduction == nodeAtT:
			// For e near -A, x - e is a square on the identity component, and is in the class of A off it.
			row ^= v.pairing(gammaAt(v.prime, p.roots[j], w, z, x) ^ classIf(l.nonsplit && x&oddValuation != 0, nonsquare))
		case l.reduction == nodeApart && l.image == units:
			// Only the valuation of c counts. It is depth/2 off the identity component, where x is no square.
			row ^= v.pairing(classIf(x != 0 && l.depth/2%2 == 1, oddValuation))
		}
	}
	return row, true
}

// gammaAt returns the class of w + z root at an odd prime q, given that of its norm. Since w and z are coprime,
// q does not divide both that number and its conjugate.
func gammaAt(q, root uint64, w, z *big.Int, norm localClass) localClass {
	if w == nil {
		return classIf(root == 1, norm)
	}
	residue := word.Mod(w, q)
	if value := (residue + word.MulMod(word.Mod(z, q), root, q)) % q; value != 0 {
		return classOf(0, value, q)
	}
	return norm ^ classOf(0, 2*residue%q, q)
}

func (e *Primes) integer(c class) *big.Int {
	n, factor := big.NewInt(1), new(big.Int)
	for i, q := range e.primes {
		if c.has(i + 1) {
			n.Mul(n, factor.SetUint64(q))
		}
	}
	if c.has(realPlace) {
		n.Neg(n)
	}
	return n
}

// solveConic returns coprime w and z for which w^2 - d z^2 is in the class xi, or nil if it finds none.
//
// With g = gcd(d, xi) and w = gu the equation is g u^2 - (d/g) z^2 - (xi/g) y^2 = 0. Modulo a prime of one
// coefficient the form splits into lines. On the lattice that follows one line for each prime, the form is the
// product of the coefficients times a form of determinant 1 or -1, which has a zero among the shortest vectors.
func (e *Primes) solveConic(d, xi class) (w, z *big.Int) {
	const minus = 1 << realPlace
	g := d & xi &^ minus
	classes := [3]class{g, d ^ g ^ minus, xi ^ g ^ minus}
	var coeffs [3]*big.Int
	var weights, signs wordlattice.Point
	for i, c := range classes {
		coeffs[i] = e.integer(c)
		size, _ := coeffs[i].Float64()
		weights[i], signs[i] = math.Sqrt(math.Abs(size)), math.Copysign(1, size)
	}
	e.lattice.Reset(weights)
	for i, c := range classes {
		j, k := (i+1)%3, (i+2)%3
		for n, q := range e.primes {
			if c.has(n + 1) {
				var line [3]uint64
				line[j] = word.Mod(coeffs[j], q)
				line[k], _ = word.Root(word.MulMod(q-line[j], word.Mod(coeffs[k], q), q), 2, q)
				e.lattice.Restrict(line, q)
			}
		}
	}
	zero := e.lattice.Best(2, func(p wordlattice.Point) float64 {
		return math.Abs(signs[0]*p[0]*p[0] + signs[1]*p[1]*p[1] + signs[2]*p[2]*p[2])
	})
	sum, term := new(big.Int), new(big.Int)
	for i, c := range coeffs {
		sum.Add(sum, term.Mul(term.Mul(&zero[i], &zero[i]), c))
	}
	if sum.Sign() != 0 || zero[2].Sign() == 0 {
		return nil, nil
	}
	w, z = zero[0].Mul(&zero[0], coeffs[0]), &zero[1]
	common := term.GCD(nil, nil, w, z)
	return w.Quo(w, common), z.Quo(z, common)
}

package word

import (
	"math"
	"math/bits"
	"slices"
)

// CubicRoots appends the distinct roots of c[0] x^3 + c[1] x^2 + c[2] x + c[3] modulo a prime p < 2^62, in order.
// The coefficients are residues, and not all 0.
func CubicRoots(roots []uint64, c [4]uint64, p uint64) []uint64 {
	if 2 < p && p < 400 {
		return rootsByTrial(roots, c, p)
	}
	start := len(roots)
	switch {
	case p == 2:
		if c[3] == 0 {
			roots = append(roots, 0)
		}
		if c[0]^c[1]^c[2]^c[3] == 0 {
			roots = append(roots, 1)
		}
	case c[0] == 0: // x times the polynomial has one more root, unless 0 is one already
		if roots = CubicRoots(roots, [4]uint64{c[1], c[2], c[3]}, p); c[3] != 0 {
			roots = slices.Delete(roots, start, start+1)
		}
	default:
		roots = rootsByFrobenius(roots, c, NewMontgomery(p))
		slices.Sort(roots[start:])
	}
	return roots
}

// rootsByTrial steps through the values by their differences. A multiple of p is known by its product with
// 1/p modulo 2^64, which is then the quotient and so is small.
func rootsByTrial(roots []uint64, c [4]uint64, p uint64) []uint64 {
	inverse, limit := OddInverse(p), math.MaxUint64/p
	value, first := c[3]*inverse, (c[0]+c[1]+c[2])*inverse
	second, third := (6*c[0]+2*c[1])*inverse, 6*c[0]*inverse
	for x := range p {
		if value <= limit {
			roots = append(roots, x)
		}
		value, first, second = value+first, first+second, second+third
	}
	return roots
}

// rootsByFrobenius works with z = 3 c[0] x + c[1], for which the cubic becomes z^3 = az + b.
func rootsByFrobenius(roots []uint64, c [4]uint64, m Montgomery) []uint64 {
	thrice := func(n uint64) uint64 { return m.Add(n, m.Add(n, n)) }
	// The coefficients are read as if they were in Montgomery's form, which only scales the polynomial.
	lead := thrice(c[0])
	square, cross := m.Mul(c[1], c[1]), m.Mul(lead, c[2])
	a := thrice(m.Sub(square, cross))
	b := m.Sub(m.Mul(c[1], m.Sub(thrice(cross), m.Add(square, square))), thrice(m.Mul(m.Mul(lead, lead), c[3])))
	root := func(above, below uint64) uint64 { // the x for which z = above/below
		return MulMod(m.Sub(above, m.Mul(below, c[1])), Inverse(m.Mul(below, lead), m.M), m.M)
	}
	twice := m.Add(a, a)
	disc := m.Sub(m.Mul(m.Mul(twice, twice), a), thrice(thrice(thrice(m.Mul(b, b)))))
	switch {
	case a == 0 && b == 0:
		return append(roots, root(0, m.One))
	case disc == 0:
		return append(roots, root(thrice(b), a), root(m.Sub(0, thrice(b)), twice))
	}
	ring := cubicRing{m, a, b}
	h := ring.power(0, m.M)
	if h[1] = m.Sub(h[1], m.One); h != [3]uint64{} {
		if above, below := ring.commonRoot(h); below != 0 {
			roots = append(roots, root(above, below))
		}
		return roots
	}
	// All three are there. Mostly, z + shift is a square at just one of them, or at all but one.
	for shift := uint64(0); ; shift++ {
		h = ring.power(shift, m.M/2)
		above, below := ring.commonRoot([3]uint64{m.Sub(h[0], m.One), h[1], h[2]})
		if below == 0 {
			above, below = ring.commonRoot([3]uint64{m.Add(h[0], m.One), h[1], h[2]})
		}
		if below == 0 {
			continue
		}
		// The others are (-z +- sqrt(4a - 3z^2))/2.
		radicand := m.Sub(m.Mul(m.Add(twice, twice), m.Mul(below, below)), thrice(m.Mul(above, above)))
		s, _ := Root(m.Out(radicand), 2, m.M)
		s, half := m.In(s), m.Add(below, below)
		return append(roots, root(above, below), root(m.Sub(s, above), half), root(m.Sub(0, m.Add(s, above)), half))
	}
}

// cubicRing is F_p[z]/(z^3 - az - b). An element has its constant term first.
type cubicRing struct {
	Montgomery
	a, b uint64
}

// power returns (z + shift)^n.
func (r cubicRing) power(shift, n uint64) [3]uint64 {
	m, a, b := r.Montgomery, r.a, r.b
	if m.M < 1<<19 {
		power := smallPower(m.Out(a), m.Out(b), m.Out(shift), n, m.M)
		return [3]uint64{m.In(power[0]), m.In(power[1]), m.In(power[2])}
	}
	u, v, w := shift, m.One, uint64(0)
	for bit := uint64(1) << bits.Len64(n) / 4; bit > 0; bit /= 2 {
		u2, v2 := m.Add(u, u), m.Add(v, v)
		third, fourth := m.Mul(v2, w), m.Mul(w, w)
		u, v, w = m.Add(m.Mul(u, u), m.Mul(third, b)),
			m.Add(m.Mul(u2, v), m.Add(m.Mul(third, a), m.Mul(fourth, b))),
			m.Add(m.Mul(v, v), m.Add(m.Mul(u2, w), m.Mul(fourth, a)))
		if n&bit == 0 {
			continue
		}
		x, y, z := m.Mul(w, b), m.Add(u, m.Mul(w, a)), v
		if shift != 0 {
			x, y, z = m.Add(x, m.Mul(shift, u)), m.Add(y, m.Mul(shift, v)), m.Add(z, m.Mul(shift, w))
		}
		u, v, w = x, y, z
	}
	return [3]uint64{u, v, w}
}

// smallPower is power for p < 2^19, on plain residues. Sums of triple products then fit in a word, so each
// coefficient is reduced once, and only to below 2p.
func smallPower(a, b, shift, n, p uint64) [3]uint64 {
	reciprocal := math.MaxUint64 / p
	reduce := func(x uint64) uint64 {
		quotient, _ := bits.Mul64(x, reciprocal)
		return x - quotient*p
	}
	u, v, w := shift, uint64(1), uint64(0)
	for bit := uint64(1) << bits.Len64(n) / 4; bit > 0; bit /= 2 {
		third, fourth := 2*v*w, w*w
		u, v, w = reduce(u*u+third*b), reduce(2*u*v+third*a+fourth*b), reduce(v*v+2*u*w+fourth*a)
		if n&bit != 0 {
			u, v, w = reduce(w*b+shift*u), reduce(u+w*a+shift*v), reduce(v+shift*w)
		}
	}
	return [3]uint64{u, v, w}
}

// commonRoot returns the root that h shares with the cubic, as a fraction. That has 0 below unless there is
// just one. It is two steps of Euclid's algorithm, without divisions.
func (r cubicRing) commonRoot(h [3]uint64) (above, below uint64) {
	above, below = r.Sub(0, h[0]), h[1]
	if h[2] != 0 {
		square := r.Mul(h[2], h[2])
		above = r.Sub(r.Mul(r.b, square), r.Mul(h[0], h[1]))
		below = r.Sub(r.Mul(h[1], h[1]), r.Add(r.Mul(h[0], h[2]), r.Mul(r.a, square)))
	}
	square := r.Mul(below, below)
	cubic := r.Sub(r.Mul(above, r.Mul(above, above)), r.Mul(square, r.Add(r.Mul(r.a, above), r.Mul(r.b, below))))
	if cubic != 0 {
		return 0, 0
	}
	return above, below
}

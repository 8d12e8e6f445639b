package fourdescent

import (
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// residueField is arithmetic modulo a prime above 3, for the quadratic characters of the classes.
type residueField fp.Field

// reduce returns the residue of a rational.
func (k residueField) reduce(x nf.Elem) int { return x.Modulo(fp.Field(k))[0] }

// roots returns those of a polynomial of small degree, by trial.
func (k residueField) roots(f ...int) (roots []int) {
	p := fp.Field(k)
	for x := range int(p) {
		value := 0
		for _, c := range slices.Backward(f) {
			value = value*x + c
		}
		if value%int(p) == 0 {
			roots = append(roots, x)
		}
	}
	return roots
}

// splitting is a factor x^2 + h[1] x + h[0] of a quartic, and the root of the resolvent that belongs to it.
type splitting struct {
	h    [2]int
	root int
}

// splittings returns a quadratic factor of g for each root of the resolvent that has one.
func (k residueField) splittings(g, resolvent nf.Poly) (found []splitting) {
	p, monic := fp.Field(k), seq.Map(g.Monic(), k.reduce)
	for _, root := range k.roots(seq.Map(resolvent, k.reduce)...) {
		// If g/a = (x^2 + s x + t)(x^2 + s' x + t'), the root gives t + t'. Then g gives t t', s + s' and s s'.
		sum := k.reduce(g[2].Times(3).Sub(nf.Int(root)).Div(g[4].Times(9)))
		ts, ss := k.roots(monic[0], -sum, 1), k.roots(monic[2]-sum, -monic[3], 1)
		if len(ts) == 0 {
			continue
		}
		t := ts[0]
		if i := slices.IndexFunc(ss, func(s int) bool { return p.Reduce(s*(sum-t)+(monic[3]-s)*t) == monic[1] }); i >= 0 {
			found = append(found, splitting{[2]int{t, ss[i]}, root})
		}
	}
	return found
}

// norm returns that of a polynomial d modulo a monic quadratic.
func (k residueField) norm(d []int, h [2]int) int {
	p := fp.Field(k)
	u, v := 0, 0 // d = u + v x
	for _, c := range slices.Backward(d) {
		u, v = p.Reduce(c-v*h[0]), p.Reduce(u-v*h[1])
	}
	return p.Reduce(u*(u-p.Reduce(v*h[1])) + v*p.Reduce(v*h[0]))
}

// atPoint returns the class of x - root, for a point of y^2 = resolvent. A point that reduces to O has the
// trivial class, and one that reduces to (root, 0) has that of the derivative.
func (k residueField) atPoint(x nf.Elem, root int, resolvent nf.Poly) int {
	if arith.Residue(x.Den(), int(k)) == 0 {
		return 1
	}
	if difference := fp.Field(k).Reduce(k.reduce(x) - root); difference != 0 {
		return difference
	}
	return k.reduce(resolvent.Derivative().Eval(nf.Int(root)))
}

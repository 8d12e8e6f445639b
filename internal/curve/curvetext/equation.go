package curvetext

import (
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
)

// equation reads two sides, or one that is meant to vanish.
func (p *parser) equation() poly.Poly {
	p.flat = !strings.ContainsAny(p.text[p.at:], "^*({")
	f := p.sum()
	if p.take("==") || p.take("=") {
		f = f.Sub(p.sum())
	}
	return f
}

// coordinates finds the variables that stand for x and y, and sets a homogenising z to 1.
func (p *parser) coordinates(at int, f poly.Poly) (affine poly.Poly, x, y string) {
	vars := f.Vars()
	z := slices.IndexFunc(vars, func(name string) bool { return strings.EqualFold(name, "z") })
	if len(vars) == 3 && z >= 0 && f.IsHomogeneous() && f.Degree() == 3 {
		f = f.Substitute(vars[z:z+1], []poly.Poly{poly.Const(nf.Int(1))})
		vars = f.Vars()
	}
	switch {
	case len(vars) > 2:
		last := slices.MaxFunc(vars, func(a, b string) int { return p.letters[a] - p.letters[b] })
		return p.strayLetter(last, p.letters[last]), "", ""
	case len(vars) < 2:
		return p.fail(at, fault.Value, "expected five coefficients [a1, a2, a3, a4, a6], two [a4, a6], or an equation in x and y"), "", ""
	}
	x, y = vars[0], vars[1]
	if strings.EqualFold(x, "y") || !strings.EqualFold(x, "x") && !strings.EqualFold(y, "y") && f.DegreeIn(y) > f.DegreeIn(x) {
		x, y = y, x
	}
	return f, x, y
}

// weierstrass returns the coefficients of f = 0. It changes no coordinate, since the points that come
// back must lie on the user's own equation.
func (p *parser) weierstrass(at int, f poly.Poly) (ainvs [5]*big.Rat) {
	f, x, y := p.coordinates(at, f)
	if p.err != nil {
		return ainvs
	}
	vars := []string{x, y}
	for _, t := range f.TermsIn(vars) {
		if 2*t.Exponents[0]+3*t.Exponents[1] > 6 {
			p.fail(at, fault.Value, "a Weierstrass equation has no term in %s", poly.New(vars, []poly.Term{t}).Monic())
			return ainvs
		}
	}
	square, cube := f.Coeff(vars, 0, 2), f.Coeff(vars, 3, 0)
	if square.IsZero() || cube.IsZero() {
		p.fail(at, fault.Value, "a Weierstrass equation needs the terms %s^2 and %s^3", y, x)
		return ainvs
	}
	// With y^2 + ... = d x^3 + ..., the coordinates dx and dy satisfy a Weierstrass equation.
	left := func(i, j int) nf.Elem { return f.Coeff(vars, i, j).Div(square) }
	d := left(3, 0).Neg()
	a := []nf.Elem{left(1, 1), left(2, 0).Neg(), left(0, 1).Mul(d), left(1, 0).Mul(d).Neg(), left(0, 0).Mul(d.Square()).Neg()}
	if !d.IsOne() {
		p.fail(at, fault.Value, "%s^2 and %s^3 need the same coefficient; multiplying both coordinates by %s gives the isomorphic curve [%s]",
			y, x, d, strings.Join(nf.Each(a, nf.Elem.String), ", "))
	}
	return [5]*big.Rat(nf.Each(a, nf.Elem.Rat))
}

// magmaPair completes Magma's EllipticCurve(f, h), which is y^2 + h(x) y = f(x), and where h may be left out.
func (p *parser) magmaPair(f poly.Poly) poly.Poly {
	var h poly.Poly
	at := p.at
	if p.take(",") {
		h = p.sum()
	}
	if len(poly.VarsOf(f, h)) != 1 {
		return p.fail(at, fault.Value, "the two polynomials must be in one variable")
	}
	x, y := []poly.Poly{poly.Var("x")}, poly.Var("y")
	return y.Add(h.Substitute(f.Vars(), x)).Mul(y).Sub(f.Substitute(f.Vars(), x))
}

package curvetext

import (
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
)

// Model is an equation that is not in Weierstrass form.
type Model struct {
	Equation   poly.Poly // in x and y, and meant to vanish
	Text       string    // the equation in the variables that were written
	Vars       []string  // those that stand for x, y and, if it is projective, z
	Projective bool      // it was written with a third coordinate, which has been set to 1
	// Scale is set for an equation with the terms of a Weierstrass equation, such as y^2 = 4x^3 - 4x + 1.
	// The curve then has coefficients, and (Scale x, Scale y) lies on their equation.
	Scale *nf.Elem
}

// equation reads two sides, or one that is meant to vanish.
func (p *parser) equation() poly.Poly {
	p.flat = !strings.ContainsAny(p.text[p.at:], "^*({")
	f := p.sum()
	if p.take("==") || p.take("=") {
		f = f.Sub(p.sum())
	}
	return f
}

// homogeniser returns the third coordinate of a projective equation, or "". That is a form of degree 3,
// or where other models are allowed a conic or y^2 = g(x, z), in which y has the weight 2.
func (p *parser) homogeniser(f poly.Poly) string {
	vars := f.Vars()
	if len(vars) != 3 {
		return ""
	}
	z := slices.IndexFunc(vars, func(name string) bool { return strings.EqualFold(name, "z") })
	switch y := slices.IndexFunc(vars, func(name string) bool { return strings.EqualFold(name, "y") }); {
	case z >= 0 && f.IsHomogeneous() && f.Degree() == 3:
		return vars[z]
	case !p.Models:
	case f.IsHomogeneous() && f.Degree() <= 3 && z >= 0:
		return vars[z]
	case f.IsHomogeneous() && f.Degree() <= 3 && y < 0:
		return vars[2]
	case z >= 0 && y >= 0 && !slices.ContainsFunc(f.Terms(), func(t poly.Term) bool { return t.Exponents[0]+t.Exponents[1]+t.Exponents[2]+t.Exponents[y] != 4 }):
		return vars[z]
	}
	return ""
}

// coordinates finds the variables that stand for x and y, and sets a homogenising z to 1.
func (p *parser) coordinates(at int, f poly.Poly) (affine poly.Poly, x, y string) {
	if z := p.homogeniser(f); z != "" {
		if f.CoeffsIn(z)[0].IsZero() {
			return p.fail(at, fault.Value, "the equation is divisible by %s, so its curve is %w", z, fault.ErrSingular), "", ""
		}
		f = f.Substitute([]string{z}, []poly.Poly{poly.Const(nf.Int(1))})
	}
	vars := f.Vars()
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

func newModel(written, affine poly.Poly, x, y string) *Model {
	m := &Model{Equation: affine.Substitute([]string{x, y}, []poly.Poly{poly.Var("x"), poly.Var("y")}), Vars: []string{x, y}}
	for _, name := range written.Vars() {
		if name != x && name != y {
			m.Vars, m.Projective = append(m.Vars, name), true
		}
	}
	// Write y^2 + ... = g(x) if the equation is quadratic in y, and otherwise leave only the terms in z on the right.
	right := written.CoeffsIn(y)[0]
	if affine.DegreeIn(y) != 2 || affine.Degree() == 2 {
		right = written.Substitute([]string{x, y}, make([]poly.Poly, 2))
	}
	left := written.Sub(right)
	if left.Coeffs()[0].Lowest().Field() == nf.Q && left.Coeffs()[0].Sign() < 0 {
		left, right = left.Neg(), right.Neg()
	}
	m.Text = left.String() + " = " + right.Neg().String()
	return m
}

// fromEquation returns the curve f = 0. It changes no coordinate, since the points that come back must
// lie on the user's own equation.
func (p *parser) fromEquation(at int, written poly.Poly) Curve {
	f, x, y := p.coordinates(at, written)
	if p.err != nil {
		return Curve{}
	}
	vars := []string{x, y}
	var model *Model
	if p.Models {
		model = newModel(written, f, x, y)
	}
	terms, square, cube := f.TermsIn(vars), f.Coeff(vars, 0, 2), f.Coeff(vars, 3, 0)
	heavy := slices.IndexFunc(terms, func(t poly.Term) bool { return 2*t.Exponents[0]+3*t.Exponents[1] > 6 })
	if heavy >= 0 || square.IsZero() || cube.IsZero() {
		switch {
		case p.Models:
		case heavy >= 0:
			p.fail(at, fault.Value, "a Weierstrass equation has no term in %s", poly.New(vars, terms[heavy:heavy+1]).Monic())
		default:
			p.fail(at, fault.Value, "a Weierstrass equation needs the terms %s^2 and %s^3", y, x)
		}
		return Curve{Model: model}
	}
	// With y^2 + ... = d x^3 + ..., the coordinates dx and dy satisfy a Weierstrass equation.
	left := func(i, j int) nf.Elem { return f.Coeff(vars, i, j).Div(square) }
	d := left(3, 0).Neg()
	a := []nf.Elem{left(1, 1), left(2, 0).Neg(), left(0, 1).Mul(d), left(1, 0).Mul(d).Neg(), left(0, 0).Mul(d.Square()).Neg()}
	switch {
	case d.IsOne():
		model = nil
	case p.Models:
		model.Scale = &d
	default:
		p.fail(at, fault.Value, "%s^2 and %s^3 need the same coefficient; multiplying both coordinates by %s gives the isomorphic curve [%s]",
			y, x, d, strings.Join(nf.Each(a, nf.Elem.String), ", "))
	}
	return Curve{Ainvs: [5]nf.Elem(a), Model: model}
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

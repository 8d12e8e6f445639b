package curvetext

import (
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Model is an equation that is not in Weierstrass form, or a pair of quadratic equations.
type Model struct {
	*System
	Equation   poly.Poly // in x and y, and meant to vanish; 0 for a pair
	Vars       []string  // those that stand for x, y and, if it is projective, z; for a pair, all in order
	Projective bool      // it was written with a further coordinate, which has been set to 1
	Weighted   bool      // it is projective, and y has the weight 2
	// Scale is set for an equation with the terms of a Weierstrass equation, such as y^2 = 4x^3 - 4x + 1.
	// The curve then has coefficients, and (Scale x, Scale y) lies on their equation.
	Scale *nf.Elem
}

// seesForm reports whether the rest is a polynomial in any letters, rather than a list of numbers.
func (p *parser) seesForm() bool {
	rest := p.text[p.at:]
	hasLetter := strings.ContainsFunc(rest, func(c rune) bool { return isLetter(byte(c)) })
	return p.Models && p.Field == nil && hasLetter && strings.ContainsAny(rest, "^*(") &&
		!strings.ContainsAny(rest, ",[")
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

// homogeniser returns the third coordinate of a projective equation, or "". That is a cubic form with a z. Where
// other models are allowed it is any form, or one of degree 4 in which the variable heavy has the weight 2.
func (p *parser) homogeniser(s *System) (z, heavy string) {
	f, vars := s.Forms[0], s.Variables()
	if len(vars) != 3 {
		return "", ""
	}
	if !f.IsHomogeneous() {
		i := slices.IndexFunc(vars, func(name string) bool {
			return f.Substitute([]string{name}, []poly.Poly{poly.Var(name).Pow(2)}).IsHomogeneous() && f.Degree() == 4
		})
		if i < 0 || !p.Models {
			return "", ""
		}
		heavy = vars[i]
		vars = slices.Delete(vars, i, i+1)
	}
	i := slices.IndexFunc(vars, func(name string) bool { return strings.EqualFold(name, "z") })
	if !p.Models && (i < 0 || f.Degree() != 3) {
		return "", ""
	}
	if i < 0 {
		i = len(vars) - 1
	}
	if heavy == "" && f.Degree() > 3 && f.DegreeIn(vars[i]) == 2 { // the curve is a double cover by that variable
		i = (i + 2) % 3
	}
	return vars[i], heavy
}

// plane finds the variables that stand for x and y in one equation, and sets a homogenising z to 1.
func (p *parser) plane(at int, s *System) *Model {
	f := s.Forms[0]
	z, heavy := p.homogeniser(s)
	if z != "" {
		if f.CoeffsIn(z)[0].IsZero() {
			p.fail(at, fault.Value, "the equation is divisible by %s, so its curve is %w", z, fault.ErrSingular)
		}
		f = f.Substitute([]string{z}, []poly.Poly{poly.Const(nf.Int(1))})
	}
	vars := f.Vars()
	switch {
	case len(vars) > 2:
		last := slices.MaxFunc(vars, func(a, b string) int { return p.letters[a] - p.letters[b] })
		p.strayLetter(last, p.letters[last])
	case len(vars) < 2:
		p.fail(at, fault.Value,
			"expected five coefficients [a1, a2, a3, a4, a6], two [a4, a6], or an equation in x and y")
	}
	if p.err != nil {
		return nil
	}
	x, y := vars[0], vars[1]
	exchange := strings.EqualFold(x, "y") ||
		!strings.EqualFold(x, "x") && !strings.EqualFold(y, "y") && f.DegreeIn(y) > f.DegreeIn(x)
	if x == heavy || heavy == "" && exchange {
		x, y = y, x
	}
	m := &Model{System: s, Vars: []string{x, y}, Projective: z != "", Weighted: heavy != ""}
	m.Equation = f.Substitute(m.Vars, []poly.Poly{poly.Var("x"), poly.Var("y")})
	if m.Projective {
		m.Vars = append(m.Vars, z)
	}
	return m
}

// pair returns the model of two quadratics in three variables, or of two quadratic forms in four.
func (p *parser) pair(at int, s *System) *Model {
	m := &Model{System: s, Vars: s.Variables()}
	m.Projective = len(m.Vars) == 4
	unfit := func(f poly.Poly) bool { return f.Degree() != 2 || m.Projective && !f.IsHomogeneous() }
	if len(s.Forms) != 2 || len(m.Vars) < 3 || len(m.Vars) > 4 || slices.ContainsFunc(s.Forms, unfit) {
		p.fail(at, fault.Value,
			"simultaneous equations must be two quadratics in three variables, or two quadratic forms in four")
	}
	return m
}

// fromSystem returns the curve of some equations. It changes no coordinate, since the points that come back must
// lie on the user's own equations.
func (p *parser) fromSystem(at int, s *System) Curve {
	if p.err != nil {
		return Curve{}
	}
	if len(s.Forms) > 1 {
		return Curve{Model: p.pair(at, s), Written: s}
	}
	model := p.plane(at, s)
	if model == nil || model.Weighted {
		return Curve{Model: model, Written: s}
	}
	x, y, vars := model.Vars[0], model.Vars[1], model.Vars[:2]
	f := model.Equation.Substitute([]string{"x", "y"}, seq.Map(vars, poly.Var))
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
		return Curve{Model: model, Written: s}
	}
	// With y^2 + ... = d x^3 + ..., the coordinates dx and dy satisfy a Weierstrass equation.
	left := func(i, j int) nf.Elem { return f.Coeff(vars, i, j).Div(square) }
	d := left(3, 0).Neg()
	a := []nf.Elem{left(1, 1), left(2, 0).Neg(), left(0, 1).Mul(d), left(1, 0).Mul(d).Neg(), left(0, 0).Mul(d.Square()).Neg()}
	switch {
	case d.IsOne() && len(s.Denominators) == 0 && !p.KeepModel:
		model = nil
	case p.Models:
		model.Scale = &d
	default:
		p.fail(at, fault.Value, "%s^2 and %s^3 need the same coefficient; multiplying both coordinates by %s gives the isomorphic curve [%s]",
			y, x, d, strings.Join(seq.Map(a, nf.Elem.String), ", "))
	}
	return Curve{Ainvs: [5]nf.Elem(a), Model: model, Written: s}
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

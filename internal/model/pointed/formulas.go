package pointed

import (
	"context"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// Vars names the coordinates of the model.
func (m *Isomorphism) Vars() []string {
	if _, ok := m.Model.(*quadrics.Covering); ok {
		return quadrics.Vars
	}
	return cubic.Vars
}

// Inverse returns the coordinates on the model as polynomials of least degree in the x and y of the curve.
// They all vanish at one point at most, where Back still has a value.
func (m *Isomorphism) Inverse(ctx context.Context) ([]poly.Poly, error) {
	r := ringOf(m.Curve)
	coordinates := m.plane.Inverse()
	if len(m.steps) == 0 {
		lowest, err := r.lowest(ctx, coordinates, 3)
		return integral(lowest), err
	}
	coordinates = m.steps[len(m.steps)-1].(projection).inverse(coordinates)
	if len(m.steps) == 1 {
		lowest, err := r.lowest(ctx, coordinates, 4)
		return integral(lowest), err
	}
	// These are x^2, xz, z^2 and y on a quartic.
	zx, err := r.lowest(ctx, []poly.Poly{coordinates[2], coordinates[1]}, 2)
	if err != nil {
		return nil, err
	}
	zx = integral(zx)
	ordinate, err := Simplify(ctx, m.Curve, poly.Ratio{Num: coordinates[3].Mul(zx[0].Pow(2)), Den: coordinates[2]})
	if err == nil && ordinate.Den.Degree() > 0 {
		err = fault.New(fault.Internal, "y on %s is no polynomial on %s", m.Model, m.Curve)
	}
	return []poly.Poly{zx[1], ordinate.Num, zx[0]}, err
}

// integral scales polynomials together, to coprime integer coefficients.
func integral(polys []poly.Poly) []poly.Poly {
	if len(polys) == 0 {
		return nil
	}
	coeffs := slices.Concat(seq.Map(polys, poly.Poly.Coeffs)...)
	scale := model.Normalise(coeffs)[0].Div(coeffs[0])
	return seq.Map(polys, func(f poly.Poly) poly.Poly { return f.Scale(scale).Map(nf.Elem.Lowest) })
}

// inverse is back for the general point v of the cubic: L(v) v - q(v) P.
func (p projection) inverse(v []poly.Poly) []poly.Poly {
	linear, quadratic := p.linear[0].Substitute(cubic.Vars, v), p.quadratic[0].Substitute(cubic.Vars, v)
	coordinates := slices.Insert(seq.Map(v, linear.Mul), p.k, poly.Poly{})
	for i, c := range p.centre {
		coordinates[i] = coordinates[i].Sub(quadratic.Scale(c))
	}
	return coordinates
}

// Formulas returns the x and y of the image as quotients of forms in the coordinates of the model. Each
// denominator is a power of a linear form that vanishes at P.
func (m *Isomorphism) Formulas(ctx context.Context) (formulas []poly.Ratio, err error) {
	inverse, err := m.Inverse(ctx)
	if err != nil {
		return nil, err
	}
	r := ringOf(m.Curve)
	coordinates := seq.Map(inverse, r.of)
	for _, order := range []int{2, 3} {
		f, err := m.express(ctx, r, coordinates, monomial(order))
		if err != nil {
			return nil, err
		}
		formulas = append(formulas, f)
	}
	return formulas, nil
}

// polar returns the coefficients of a linear form that vanishes at P: a tangent, or on a quartic the line x = x(P).
func (m *Isomorphism) polar() []nf.Elem {
	switch c := m.Model.(type) {
	case *cubic.Covering:
		return seq.Map(cubic.Vars, func(name string) nf.Elem {
			return c.Form.Derivative(name).Eval(cubic.Vars, m.Point)
		})
	case *quadrics.Covering:
		return c.Matrices()[0].Apply(m.Point)
	}
	return []nf.Elem{m.Point[2], nf.Int(0), m.Point[0].Neg()}
}

// express finds the least k for which target L^k is a form N on the model, whose coordinates are the given functions.
// L is the polar form. As the target has a pole of order at most 3, and that at P, k is at most 3.
func (m *Isomorphism) express(ctx context.Context, r ring, coordinates []function,
	target function) (poly.Ratio, error) {
	polar := poly.Form(m.Vars(), 1, m.polar())
	onCurve := r.of(combine(m.polar(), seq.Map(coordinates, function.poly)))
	for k := 1; k <= 3; k++ {
		var forms []poly.Poly
		var values [][]function
		for _, exponents := range m.monomials(k) {
			forms = append(forms, poly.New(m.Vars(), []poly.Term{{Coeff: nf.Int(1), Exponents: exponents}}))
			values = append(values, []function{r.powerProduct(coordinates, exponents)})
		}
		target = r.mul(target, onCurve)
		kernel, err := relations(ctx, append(values, []function{target.neg()}))
		if err != nil {
			return poly.Ratio{}, err
		}
		if i := slices.IndexFunc(kernel, func(v matrix.Vector) bool { return v[len(forms)].IsOne() }); i >= 0 {
			return poly.Ratio{Num: combine(kernel[i], forms), Den: polar.Pow(k)}.Tidy(), nil
		}
	}
	return poly.Ratio{}, fault.New(fault.Internal, "the isomorphism from %s has no formula", m.Model)
}

// monomials returns the exponents of those of a degree. On a quartic, y counts twice.
func (m *Isomorphism) monomials(degree int) [][]int {
	all := poly.Monomials(len(m.Vars()), degree)
	if _, ok := m.Model.(*quartic.Quartic); !ok {
		return all
	}
	all = slices.DeleteFunc(all, func(exponents []int) bool { return exponents[1]%2 == 1 })
	return seq.Map(all, func(e []int) []int { return []int{e[0], e[1] / 2, e[2]} })
}

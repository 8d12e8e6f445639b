// Package pencil is quartics and plane cubics over Q(t), with their Jacobians.
package pencil

import (
	"context"
	"slices"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/surface"
	"desc/internal/model/cubic"
	"desc/internal/model/quartic"
)

// Point is the coordinates x, y and z. On a quartic y has weight 2.
type Point [3]ratfunc.Func

// Model is a smooth curve y^2 = g(x, z) for a binary quartic g, or F(x, y, z) = 0 for a cubic F.
type Model struct {
	Name   string         // of the variable
	Coeffs []ratfunc.Func // 5 or 10, in the order of poly.Monomials

	// classical is y^2 = x^3 - 27 c4 x - 54 c6, with I and J in place of c4 and 2 c6 for a quartic.
	classical *surface.Curve
}

// New returns the quartic with 5 coefficients, or the cubic with 10.
func New(ctx context.Context, name string, coeffs []ratfunc.Func) (*Model, error) {
	m := &Model{Name: name, Coeffs: coeffs}
	a, b, err := m.invariants(ctx)
	if err != nil {
		return nil, err
	}
	m.classical, err = surface.New(name, [5]ratfunc.Func{3: a.Times(-27), 4: b.Times(-27)})
	if fault.Is(err, fault.Value) {
		return nil, fault.New(fault.Value, "%.300s is %w", m, fault.ErrSingular)
	}
	return m, err
}

// IsQuartic tells the two kinds apart.
func (m *Model) IsQuartic() bool { return len(m.Coeffs) == 5 }

// invariants returns I and J, or c4 and 2 c6. They are forms in the coefficients, so once those are polynomials
// they can be interpolated from the fibres at enough integers.
func (m *Model) invariants(ctx context.Context) (a, b ratfunc.Func, err error) {
	degrees := [2]int{4, 6}
	if m.IsQuartic() {
		degrees = [2]int{2, 3}
	}
	common, degree := ratfunc.Of(ratfunc.Denominator(m.Coeffs...)), 0
	coeffs := seq.Map(m.Coeffs, common.Mul)
	for _, c := range coeffs {
		degree = max(degree, degrees[1]*c.Degree())
	}
	if err := ratfunc.CheckSize(float64(2*degree), 0); err != nil {
		return a, b, fault.New(fault.Limit, "the discriminant is too large: %v", err)
	}
	var found [2]nf.Poly
	// The discriminant has twice the degree, so if it is not 0 there are enough smooth fibres in this range.
	for n, passed := 0, nf.Ints(1); passed.Degree() <= degree; n++ {
		if err := context.Cause(ctx); err != nil || n > 3*degree {
			return a, b, err
		}
		t := nf.Int(n)
		values, smooth := invariantsOf(seq.Map(coeffs, func(c ratfunc.Func) nf.Elem {
			value, _ := c.At(t)
			return value
		}))
		if smooth {
			for i, f := range found {
				found[i] = f.Add(passed.Scale(values[i].Sub(f.Eval(t)).Div(passed.Eval(t))))
			}
			passed = passed.Mul(nf.Ints(-n, 1))
		}
	}
	return ratfunc.Of(found[0]).Div(common.Pow(degrees[0])), ratfunc.Of(found[1]).Div(common.Pow(degrees[1])), nil
}

// invariantsOf may report false for a singular fibre.
func invariantsOf(coeffs []nf.Elem) (values [2]nf.Elem, ok bool) {
	if len(coeffs) == 5 {
		values[0], values[1] = quartic.InvariantsOf(coeffs)
		return values, true
	}
	c, err := cubic.New(poly.Form(cubic.Vars, 3, coeffs))
	if err != nil {
		return values, false
	}
	return [2]nf.Elem{c.C4, c.C6.Times(2)}, true
}

// Jacobian returns the minimal model of the Jacobian.
func (m *Model) Jacobian(ctx context.Context) (*surface.Curve, error) {
	iso, err := m.classical.Minimal(ctx)
	return iso.To, err
}

// Equation writes the equation.
func (m *Model) Equation() string {
	if m.IsQuartic() {
		return "y^2 = " + ratfunc.FormatSum(m.Name, m.Coeffs, []string{"x^4", "x^3", "x^2", "x", ""})
	}
	monomials := strings.Fields("x^3 x^2*y x^2*z x*y^2 x*y*z x*z^2 y^3 y^2*z y*z^2 z^3")
	return ratfunc.FormatSum(m.Name, m.Coeffs, monomials) + " = 0"
}

func (m *Model) String() string { return m.Equation() + " over Q(" + m.Name + ")" }

// Contains reports whether the coordinates are those of a point.
func (m *Model) Contains(p Point) bool {
	if !slices.ContainsFunc(p[:], isUnit) {
		return false
	}
	if m.IsQuartic() {
		return form(m.Coeffs).at(p[0], p[2]).Equal(p[1].Square())
	}
	var sum ratfunc.Func
	for i, e := range poly.Monomials(3, 3) {
		sum = sum.Add(m.Coeffs[i].Mul(p[0].Pow(e[0])).Mul(p[1].Pow(e[1])).Mul(p[2].Pow(e[2])))
	}
	return sum.IsZero()
}

func isUnit(f ratfunc.Func) bool { return !f.IsZero() }

// normalised makes z equal to 1, or else the last coordinate of weight 1 that is not 0.
func (m *Model) normalised(p Point) Point {
	k := 2
	for p[k].IsZero() || k == 1 && m.IsQuartic() {
		k--
	}
	u := p[k].Inv()
	if m.IsQuartic() {
		return Point{p[0].Mul(u), p[1].Mul(u.Square()), p[2].Mul(u)}
	}
	return Point{p[0].Mul(u), p[1].Mul(u), p[2].Mul(u)}
}

// form is a binary form, by its coefficients from the highest power of the first variable.
type form []ratfunc.Func

func (f form) at(x, z ratfunc.Func) (value ratfunc.Func) {
	power := ratfunc.Int(1)
	for _, c := range f {
		value, power = value.Mul(x).Add(c.Mul(power)), power.Mul(z)
	}
	return value
}

func (f form) times(g form) form {
	product := make(form, len(f)+len(g)-1)
	for i, a := range f {
		for j, b := range g {
			product[i+j] = product[i+j].Add(a.Mul(b))
		}
	}
	return product
}

// add adds c*g, which has the same degree.
func (f form) add(c ratfunc.Func, g form) {
	for i := range f {
		f[i] = f[i].Add(c.Mul(g[i]))
	}
}

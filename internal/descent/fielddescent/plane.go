package fielddescent

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/model"
	"desc/internal/model/cubic"
)

// Plane is the covering of a class for an isogeny of degree 3: a plane cubic over K, even if its coefficients are
// rational. It satisfies model.Covering.
type Plane struct {
	model.OverField
	Equation *cubic.Cubic
	Map      model.Map // to the codomain
}

// Image maps a point to the codomain.
func (c *Plane) Image(_ context.Context, p model.Point) (ec.Point, error) { return c.Map.Apply(p), nil }

// planeOf returns the covering of a class a for an isogeny of degree 3.
//
// The function of S is (Y - l)/2 with l linear in x, and its product with the conjugate (Y + l)/2 is (x - x(S))^3. Put
// a u^3 for the one and a' u'^3 for the other, where a a' = n^3. Then x - x(S) = n u u', and their difference is the
// equation l + a u^3 - a' u'^3 = 0. If S lies over K, then u and u' are coordinates. If it lies over K(r), then they are
// the conjugates x + y r and x - y r.
func planeOf(ctx context.Context, c cohom.Class) (*Plane, error) {
	h, l := c.Group, c.Group.Factor
	x, y, z := poly.Var(cubic.Vars[0]), poly.Var(cubic.Vars[1]), poly.Var(cubic.Vars[2])
	a, u, other, n, r := c.Rep(), x, y, nf.Int(1), nf.Int(1)
	opposite := a.Inv()
	if !h.IsEverything() {
		var err error
		if n, _, err = h.BaseField().Root(ctx, a.Norm(), 3); err != nil {
			return nil, err
		}
		r, opposite = l.Root, a.Conj()
		u, other = x.Add(y.Scale(r)), x.Sub(y.Scale(r))
	}
	cube := z.Pow(3)
	abscissa := u.Mul(other).Mul(z).Scale(n).Add(cube.Scale(l.S.X))
	line := abscissa.Scale(l.Function.U.Coeff(1)).Add(cube.Scale(l.Function.U.Coeff(0))).Scale(nf.Int(-2))
	f, conjugate := u.Pow(3).Scale(a), other.Pow(3).Scale(opposite)
	form := line.Add(f).Sub(conjugate).Scale(r.Inv()).Map(nf.Elem.Lowest)
	e := h.Curve()
	ordinate := f.Add(conjugate).Sub(abscissa.Scale(e.A1)).Sub(cube.Scale(e.A3)).Scale(nf.Frac(1, 2))
	m := model.Map{Curve: e, Vars: cubic.Vars, Forms: [3]poly.Poly{abscissa.Map(nf.Elem.Lowest), ordinate.Map(nf.Elem.Lowest), cube}}
	equation, err := cubic.New(form.Scale(nf.Content(form.Coeffs()...).Inv()))
	if err != nil {
		return nil, err
	}
	plane := &Plane{model.OverField{Equations: equation.Over(nil), Curve: h.Model.From}, equation, m.Back(h.Model)}
	return plane, model.CheckJacobian(ctx, plane, h.Isogeny.Domain)
}

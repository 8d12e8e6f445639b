// Package cubic is smooth plane cubics as genus one models.
package cubic

import (
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
)

// Vars names the coordinates of the plane.
var Vars = []string{"x", "y", "z"}

// Cubic is a ternary cubic form that defines a smooth curve.
type Cubic struct {
	Form poly.Poly
	model.Invariants
}

// New returns the cubic of a form in x, y and z.
func New(form poly.Poly) (*Cubic, error) {
	if form.Degree() != 3 || !form.IsHomogeneous() || slices.ContainsFunc(form.Vars(), func(v string) bool { return !slices.Contains(Vars, v) }) {
		return nil, fault.New(fault.Value, "%s is not a form of degree 3 in x, y and z", form)
	}
	// The pencil of F and its Hessian H is closed under the Hessian: that of F + mH is
	// 3(c4 m + 2 c6 m^2 + c4^2 m^3) F + (1 - 3 c4 m^2 - 2 c6 m^3) H. Take the even part at m = 1.
	hessian := Hessian(form)
	even := Coeffs(Hessian(form.Add(hessian)).Add(Hessian(form.Sub(hessian))))
	f, h := Coeffs(form), Coeffs(hessian)
	for i := range f {
		for j := range i {
			if minor, ok := f[i].Mul(h[j]).Sub(f[j].Mul(h[i])).Inverse(); ok {
				c6 := even[i].Mul(h[j]).Sub(even[j].Mul(h[i])).Mul(minor).Over(12)
				c4 := nf.Int(2).Sub(f[i].Mul(even[j]).Sub(f[j].Mul(even[i])).Mul(minor)).Over(6)
				if c := (&Cubic{form, model.Invariants{C4: c4.Lowest(), C6: c6.Lowest()}}); !c.Disc().IsZero() {
					return c, nil
				}
				return nil, singular(form)
			}
		}
	}
	return nil, singular(form)
}

func singular(form poly.Poly) error {
	return fault.New(fault.Value, "the cubic %s = 0 is %w", form, fault.ErrSingular)
}

// Coeffs returns the coefficients of a cubic form on x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.
func Coeffs(form poly.Poly) []nf.Elem { return form.FormCoeffs(Vars, 3) }

// Hessian returns -1/2 times the determinant of the second derivatives.
func Hessian(form poly.Poly) poly.Poly {
	if form.Field() == nf.Q {
		f, den := zmat.Integral(Coeffs(form))
		return poly.Form(Vars, 3, zmat.Rational(integerForm(f).hessian(), den.Pow(3)))
	}
	second := seq.Map(gradient(form), gradient)
	return tripleProduct(second[0], second[1], second[2]).Scale(nf.Frac(-1, 2))
}

// CheckPoint returns an error unless the coordinates are those of a point of the cubic.
func (c *Cubic) CheckPoint(p model.Point) error {
	return model.CheckZero(p, Vars, []poly.Poly{c.Form}, func() string { return "the cubic " + c.String() })
}

// String writes the equation.
func (c *Cubic) String() string { return c.Form.String() + " = 0" }

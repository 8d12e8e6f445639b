// Package cubic is smooth plane cubics as genus one models.
package cubic

import (
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// Vars names the coordinates of the plane.
var Vars = []string{"x", "y", "z"}

// Cubic is a ternary cubic form that defines a smooth curve. Its invariants are scaled so that a
// Weierstrass equation has its usual c4 and c6.
type Cubic struct {
	Form   poly.Poly
	C4, C6 nf.Elem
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
				if c := (&Cubic{form, c4.Lowest(), c6.Lowest()}); !c.Disc().IsZero() {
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
	var m [3][3]poly.Poly
	for i, u := range Vars {
		for j, v := range Vars {
			m[i][j] = form.Derivative(u).Derivative(v)
		}
	}
	var det poly.Poly
	for i := range 3 {
		j, k := (i+1)%3, (i+2)%3
		det = det.Add(m[0][i].Mul(m[1][j].Mul(m[2][k]).Sub(m[1][k].Mul(m[2][j]))))
	}
	return det.Scale(nf.Frac(-1, 2))
}

// Disc returns the discriminant.
func (c *Cubic) Disc() nf.Elem { return c.C4.Pow(3).Sub(c.C6.Square()).Over(1728) }

// Jacobian returns the curve y^2 = x^3 - 27 c4 x - 54 c6.
func (c *Cubic) Jacobian() *ec.Curve {
	e, _ := ec.New([5]nf.Elem{nf.Int(0), nf.Int(0), nf.Int(0), c.C4.Times(-27), c.C6.Times(-54)})
	return e
}

// String writes the equation.
func (c *Cubic) String() string { return c.Form.String() + " = 0" }

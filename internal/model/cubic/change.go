package cubic

import (
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
)

// Change takes a form F to Scale * F(Matrix v), for the column v = (x, y, z). So Matrix takes points
// of the new cubic to points of the old.
type Change struct {
	Scale  nf.Elem
	Matrix matrix.Matrix
}

// changeTo returns the change to coordinates on three integer vectors.
func changeTo(scale nf.Elem, basis zmat.Matrix) Change {
	return Change{scale, matrix.Build(3, 3, func(i, j int) nf.Elem { return nf.Integer(basis[j][i]) })}
}

// Then returns t followed by u.
func (t Change) Then(u Change) Change { return Change{t.Scale.Mul(u.Scale), t.Matrix.Mul(u.Matrix)} }

// Det returns Scale times the determinant: c4 and c6 are multiplied by its 4th and 6th powers. A change
// with Det > 0 keeps the map to the Jacobian, and one with Det < 0 negates it.
func (t Change) Det() nf.Elem {
	m := t.Matrix.Rows()
	return t.Scale.Mul(matrix.Dot(m[0], matrix.Cross(m[1], m[2])))
}

// substitute returns f(m v).
func substitute(f poly.Poly, m matrix.Matrix) poly.Poly {
	return f.Substitute(Vars, LinearForms(m))
}

// LinearForms returns m v, for v = (x, y, z).
func LinearForms(m matrix.Matrix) []poly.Poly {
	return seq.Map(m.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(Vars, 1, row) })
}

// substitute returns the form at m v.
func (c *Cubic) substitute(m matrix.Matrix) poly.Poly {
	entries := slices.Concat(m.Rows()...)
	if c.Form.Field() != nf.Q || slices.ContainsFunc(entries, func(x nf.Elem) bool { return !x.IsRational() }) {
		return substitute(c.Form, m)
	}
	f, d := zmat.Integral(Coeffs(c.Form))
	rows, e := zmat.Integral(entries)
	basis := zmat.Transpose(slices.Collect(slices.Chunk(rows, 3)))
	return poly.Form(Vars, 3, zmat.Rational(integerForm(f).on(basis), d.Mul(e.Pow(3))))
}

// Transform returns the cubic after a change.
func (c *Cubic) Transform(t Change) (*Cubic, error) {
	if rows, columns := t.Matrix.Shape(); rows != 3 || columns != 3 {
		return nil, fault.New(fault.Value, "a change of variables is a 3 x 3 matrix, not %d x %d", rows, columns)
	}
	if _, err := model.CommonField(slices.Concat(slices.Concat(t.Matrix.Rows()...), c.Form.Coeffs(), []nf.Elem{t.Scale})); err != nil {
		return nil, err
	}
	det := t.Det()
	if !det.IsUnit() {
		return nil, fault.New(fault.Value, "the change of variables is not invertible")
	}
	return &Cubic{c.substitute(t.Matrix).Scale(t.Scale).Map(nf.Elem.Lowest), c.Scaled(det)}, nil
}

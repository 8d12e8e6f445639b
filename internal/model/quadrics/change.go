package quadrics

import (
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Change takes the forms Q1(v), Q2(v) to the combinations of Q1(Matrix v) and Q2(Matrix v) that the rows
// of Pencil give. So Matrix takes points of the new pair to points of the old.
type Change struct{ Pencil, Matrix matrix.Matrix }

// Det returns the product of the two determinants: c4 and c6 are multiplied by its 4th and 6th powers.
// A change with Det > 0 keeps the map to the Jacobian, and one with Det < 0 negates it.
func (t Change) Det() nf.Elem {
	entries, den := zmat.Integral(slices.Concat(t.Matrix.Rows()...))
	det := nf.Integer(determinant(slices.Collect(slices.Chunk(entries, 4)))).Div(nf.Integer(den.Pow(4)))
	return det.Mul(t.Pencil.At(0, 0).Mul(t.Pencil.At(1, 1)).Sub(t.Pencil.At(0, 1).Mul(t.Pencil.At(1, 0))))
}

// Then returns t followed by u.
func (t Change) Then(u Change) Change { return Change{u.Pencil.Mul(t.Pencil), t.Matrix.Mul(u.Matrix)} }

// Transform returns the pair after a change over Q.
func (p *Pair) Transform(t Change) (*Pair, error) {
	for i, m := range []matrix.Matrix{t.Pencil, t.Matrix} {
		if rows, columns := m.Shape(); rows != 2+2*i || columns != rows || m.Field() != nf.Q {
			return nil, fault.New(fault.Value, "a change of two quadrics has a 4 x 4 matrix for the variables and a 2 x 2 matrix for the forms, both over Q")
		}
	}
	if t.Det().IsZero() {
		return nil, fault.New(fault.Value, "the change of variables is not invertible")
	}
	columns, den := zmat.Integral(slices.Concat(t.Matrix.Transpose().Rows()...))
	moved := p.forms.on(slices.Collect(slices.Chunk(columns, 4)))
	coeffs := t.Pencil.Mul(matrix.New(seq.Map(moved[:], func(f form) matrix.Vector { return zmat.Rational(f, p.den.Mul(den.Pow(2))) })...)).Rows()
	return New(coeffs[0], coeffs[1])
}

// restriction is a pair written on the basis of a lattice, with some basis of its pencil there.
type restriction struct {
	forms pencil
	basis zmat.Matrix
}

// on passes to the lattice with the given basis, which is written on the present one.
func (r restriction) on(basis zmat.Matrix) restriction {
	return restriction{r.forms.on(basis), zmat.Mul(basis, r.basis)}
}

// finish returns a restriction of p as a pair, and the change with Det > 0 that leads to it. The forms of
// the restriction are divided by den.
func (p *Pair) finish(r restriction, den zmat.Int) (*Pair, Change) {
	content := zmat.Content(zmat.Flat(r.basis))
	basis := seq.Map(r.basis, func(v zmat.Vector) zmat.Vector { return zmat.Quo(v, content) })
	if determinant(basis).Sign() < 0 {
		r.forms[1] = r.forms[1].negated()
	}
	if zmat.Compare(r.forms[0], make(form, terms)) < 0 {
		r.forms = pencil{r.forms[0].negated(), r.forms[1].negated()}
	}
	// Cramer's rule writes each new form on the old ones. Their Gram matrix is invertible.
	old := p.forms.on(basis)
	a, b, c := zmat.Dot(old[0], old[0]), zmat.Dot(old[0], old[1]), zmat.Dot(old[1], old[1])
	rows := seq.Map(r.forms[:], func(f form) matrix.Vector {
		u, v := zmat.Dot(f, old[0]), zmat.Dot(f, old[1])
		return zmat.Rational(zmat.Scale(zmat.Vector{u.Mul(c).Sub(v.Mul(b)), v.Mul(a).Sub(u.Mul(b))}, p.den), a.Mul(c).Sub(b.Mul(b)).Mul(den))
	})
	return pairOf(r.forms, den), Change{matrix.New(rows...), matrix.New(seq.Map(basis, zmat.Elems)...).Transpose()}
}

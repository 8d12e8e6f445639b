package matrix

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Det returns the determinant of a square matrix.
func (m Matrix) Det(ctx context.Context) (nf.Elem, error) {
	need(len(m.rows) == m.columns, "a square matrix")
	if det, ok := m.smallDet(); ok {
		return det, nil
	}
	if rows, ok := m.integerRows(); ok {
		det, err := pari.Determinant(ctx, rows)
		if err != nil {
			return nf.Elem{}, err
		}
		scales := seq.Map(m.rows, func(row Vector) nf.Elem { return nf.Big(nf.Denominator(row...)) })
		return nf.Big(det).Div(nf.Product(scales...)), nil
	}
	det, rows := m.Field().Int(1), seq.Map(m.rows, slices.Clone)
	for j := range m.columns {
		i, zeroDivisors := pivotRow(rows[j:], j)
		switch {
		case zeroDivisors != nil:
			chi, err := m.Scale(nf.Int(-1)).CharPoly(ctx)
			return chi.Coeff(0), err
		case i < 0:
			return det.Times(0), nil
		case i > 0:
			rows[j], rows[j+i], det = rows[j+i], rows[j], det.Neg()
		}
		det = det.Mul(rows[j][j])
		pivot := seq.Map(rows[j][j:], rows[j][j].Inv().Mul)
		for _, row := range rows[j+1:] {
			if err := context.Cause(ctx); err != nil {
				return det, err
			}
			eliminate(row[j:], pivot)
		}
	}
	return det, nil
}

// smallDet reports false unless the entries are few and small integers.
func (m Matrix) smallDet() (nf.Elem, bool) {
	isOther := func(a nf.Elem) bool { return a.Field() != nf.Q || !a.IsInt() }
	if slices.ContainsFunc(m.rows, func(row Vector) bool { return slices.ContainsFunc(row, isOther) }) {
		return nf.Elem{}, false
	}
	det, ok := zz.Determinant(seq.Map(m.rows, func(row Vector) []zz.Int { return seq.Map(row, nf.Elem.Numerator) }))
	return nf.Integer(det), ok
}

// CharPoly returns det(x - m) for a square matrix. Berkowitz's recurrence divides by nothing, so it
// holds over a product of fields too.
func (m Matrix) CharPoly(ctx context.Context) (nf.Poly, error) {
	need(len(m.rows) == m.columns, "a square matrix")
	const leastForLibpari = 6
	if m.columns >= leastForLibpari && m.Field() == nf.Q {
		return m.charPolyOverQ(ctx)
	}
	// Border the leading block A by a column c, a row r and a corner a. Then the polynomial is
	// multiplied by x - a - r (x - A)^-1 c = x - a - sum of r A^i c / x^(i+1).
	chi := nf.Ints(1)
	for n, row := range m.rows {
		block := Matrix{seq.Map(m.rows[:n], func(row Vector) Vector { return row[:n] }), n}
		series, c := make(nf.Poly, n+2), m.Column(n)[:n]
		series[n+1], series[n] = nf.Int(1), row[n].Neg()
		for i := range n {
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
			series[n-1-i], c = Dot(row[:n], c).Neg(), block.Apply(c)
		}
		chi = chi.Mul(series)[n:]
	}
	return chi, nil
}

// charPolyOverQ scales the matrix by its denominator, and so the roots too.
func (m Matrix) charPolyOverQ(ctx context.Context) (nf.Poly, error) {
	den := nf.Integer(nf.CommonDenominator(slices.Concat(m.rows...)...))
	rows, _ := m.Scale(den).integerRows()
	coeffs, err := pari.CharPoly(ctx, rows)
	chi := seq.Map(coeffs, nf.Big)
	for i, c := range chi {
		chi[i] = c.Div(den.Pow(m.columns - i))
	}
	return chi, err
}

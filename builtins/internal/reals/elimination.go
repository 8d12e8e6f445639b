package reals

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

func (m MatrixValue) checkSquare() error {
	if m.Len() != m.width() {
		return fault.New(fault.Value, "this needs a square matrix, not a %d x %d one", m.Len(), m.width())
	}
	return nil
}

// eliminate turns the first columns of some rows into the identity, with the largest pivots, and returns their
// determinant. If a column may be 0 it stops, and Hadamard's inequality bounds what is left.
func (m MatrixValue) eliminate(ctx context.Context, rows [][]mp.Ball) (det mp.Ball, err error) {
	det = m.integer(1)
	for j := 0; j < len(rows) && err == nil; j++ {
		largest := j
		for i := j; i < len(rows); i++ {
			if rows[i][j].Mid.Norm().Cmp(rows[largest][j].Mid.Norm()) > 0 {
				largest = i
			}
		}
		if largest != j {
			rows[j], rows[largest], det = rows[largest], rows[j], det.Neg()
		}
		pivot := rows[j][j]
		if pivot.MayBeZero() {
			return det.Mul(m.boundOnMinor(rows, j)), nil
		}
		det = det.Mul(pivot)
		for k := j; k < len(rows[j]) && err == nil; k++ {
			rows[j][k], err = rows[j][k].Quo(pivot)
		}
		for i, row := range rows {
			for k := len(row) - 1; k >= j && i != j; k-- {
				row[k] = row[k].Sub(row[j].Mul(rows[j][k]))
			}
		}
		err = cmp.Or(err, ctx.Err())
	}
	return det, err
}

// boundOnMinor returns a ball about 0 that holds the minor from row and column j on.
func (m MatrixValue) boundOnMinor(rows [][]mp.Ball, j int) mp.Ball {
	zero, logBound := m.integer(0), 0.0
	for k := j; k < len(rows); k++ {
		column := zero
		for _, row := range rows[j:] {
			column = column.Add(zero.Reaching(row[k].Mid).Widen(row[k].Error))
		}
		logBound += column.Error
	}
	return zero.Widen(logBound)
}

func (m MatrixValue) det(ctx context.Context) (RealValue, error) {
	if err := m.checkSquare(); err != nil {
		return RealValue{}, err
	}
	det, err := m.eliminate(ctx, seq.Map(m.rows, slices.Clone))
	if err != nil {
		return RealValue{}, err
	}
	return New(det, m.digits)
}

func (m MatrixValue) inverse(ctx context.Context) (MatrixValue, error) {
	if err := m.checkSquare(); err != nil {
		return m, err
	}
	n := m.Len()
	wide := m.build(n, 2*n, func(i, j int) mp.Ball {
		if j < n {
			return m.rows[i][j]
		} else if j == n+i {
			return m.integer(1)
		}
		return m.integer(0)
	})
	det, err := m.eliminate(ctx, wide.rows)
	if err == nil && det.MayBeZero() {
		err = fault.New(fault.Undecided, "to this precision the matrix may be singular")
	}
	return m.build(n, n, func(i, j int) mp.Ball { return wide.rows[i][n+j] }), err
}

// SymmetricCentres returns a symmetric rational matrix that agrees with m, which must be real and symmetric.
func (m MatrixValue) SymmetricCentres(ctx context.Context) (matrix.Matrix, error) {
	symmetric, err := m.Equal(ctx, m.transpose())
	if !symmetric || slices.ContainsFunc(slices.Concat(m.Rows()...), RealValue.isComplex) {
		return matrix.Matrix{}, cmp.Or(err, fault.New(fault.Value, "the matrix must be real and symmetric"))
	}
	return matrix.Build(m.Len(), m.Len(), func(i, j int) nf.Elem {
		centre, _ := m.rows[min(i, j)][max(i, j)].Mid.Re.Rat(nil)
		return nf.Rat(centre)
	}), nil
}

// eigenvalues are those of the centres. By Weyl's inequality none moves further than the norm of the errors.
func (m MatrixValue) eigenvalues(ctx context.Context) ([]RealValue, error) {
	if _, err := m.SymmetricCentres(ctx); err != nil {
		return nil, err
	}
	radius := math.Inf(-1)
	for i, row := range m.rows {
		for j, x := range row {
			radius = max(radius, x.Reaching(m.rows[j][i].Mid).Error)
			radius = max(radius, float64(x.Mid.Re.MantExp(nil)-BitsFor(m.digits)))
		}
	}
	centres := seq.Map(m.rows, func(row []mp.Ball) []*big.Float { return seq.Map(row, func(x mp.Ball) *big.Float { return x.Mid.Re }) })
	values, err := pari.Eigenvalues(ctx, centres, BitsFor(m.digits)+64)
	return seq.Map(values, func(x *big.Float) RealValue {
		return RealValue{mp.Computed(mp.Real(x)).Widen(radius + math.Log2(float64(m.Len()))), m.digits}
	}), err
}

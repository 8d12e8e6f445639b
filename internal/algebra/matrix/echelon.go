package matrix

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// Echelon returns the nonzero rows of the reduced row echelon form, and the column of each leading 1.
// Over a product of fields it fails if a column offers only zero divisors as pivots.
func (m Matrix) Echelon(ctx context.Context) (echelon Matrix, pivots []int, err error) {
	if rows, ok := m.integerRows(); ok {
		if echelon, pivots, err = modularEchelon(ctx, rows); err != nil || pivots != nil {
			return echelon, pivots, err
		}
	}
	rows := seq.Map(m.rows, slices.Clone)
	for j := range m.columns {
		r := len(pivots)
		i, err := pivotRow(rows[r:], j)
		if err != nil {
			return echelon, nil, err
		} else if i < 0 {
			continue
		}
		rows[r], rows[r+i] = rows[r+i], rows[r]
		rows[r] = seq.Map(rows[r], rows[r][j].Inv().Mul)
		for i, row := range rows {
			if err := context.Cause(ctx); err != nil {
				return echelon, nil, err
			} else if i != r {
				eliminate(row[j:], rows[r][j:])
			}
		}
		pivots = append(pivots, j)
	}
	return Matrix{rows[:len(pivots)], m.columns}, pivots, nil
}

// pivotRow returns the row with the shortest invertible entry in column j, or -1 if the column is 0.
func pivotRow(rows []Vector, j int) (int, error) {
	best, nonzero := -1, -1
	for i, row := range rows {
		if row[j].IsZero() {
			continue
		}
		if nonzero = i; (best < 0 || row[j].Bits() < rows[best][j].Bits()) && row[j].IsUnit() {
			best = i
		}
	}
	if best < 0 && nonzero >= 0 {
		return -1, fault.New(fault.Value, "elimination met the zero divisor %s, and needs a field", rows[nonzero][j])
	}
	return best, nil
}

// eliminate clears the first entry of row with a pivot row that starts with 1.
func eliminate(row, pivot Vector) {
	c := row[0].Neg()
	if c.IsZero() {
		return
	}
	for j, entry := range pivot {
		if !entry.IsZero() {
			row[j] = row[j].Add(c.Mul(entry))
		}
	}
}

// integerRows scales each row of a nonempty matrix over Q by its denominator.
func (m Matrix) integerRows() (pari.Matrix, bool) {
	if len(m.rows) == 0 || m.columns == 0 || m.Field() != nf.Q {
		return nil, false
	}
	return seq.Map(m.rows, func(row Vector) []*big.Int { return nf.Poly(row).Vector().Num }), true
}

// modularEchelon writes each column on the earliest basis among the columns. It returns no pivots
// when libpari chose another basis.
func modularEchelon(ctx context.Context, rows pari.Matrix) (Matrix, []int, error) {
	columns := make(pari.Matrix, len(rows[0]))
	for j := range columns {
		columns[j] = seq.Map(rows, func(row []*big.Int) *big.Int { return row[j] })
	}
	pivots, solved, err := pari.Dependencies(ctx, columns)
	if err != nil {
		return Matrix{}, nil, err
	}
	echelon := Build(len(pivots), len(columns), func(i, j int) nf.Elem {
		return nf.Q.FromInts(solved[j].Num[i:i+1], solved[j].Den)
	})
	for i, row := range echelon.rows {
		if slices.IndexFunc(row, func(a nf.Elem) bool { return !a.IsZero() }) != pivots[i] || !slices.IsSorted(pivots) {
			return Matrix{}, nil, nil
		}
	}
	return echelon, pivots, nil
}

// Rank returns the rank.
func (m Matrix) Rank(ctx context.Context) (int, error) {
	if rows, ok := m.integerRows(); ok {
		return pari.Rank(ctx, rows)
	}
	_, pivots, err := m.Echelon(ctx)
	return len(pivots), err
}

// Kernel returns a basis of the columns v with m*v = 0. Each ends in a 1, at a column of m that
// depends on earlier ones, and involves no other such column.
func (m Matrix) Kernel(ctx context.Context) ([]Vector, error) {
	echelon, pivots, err := m.Echelon(ctx)
	if err != nil {
		return nil, err
	}
	var basis []Vector
	for j := range m.columns {
		if slices.Contains(pivots, j) {
			continue
		}
		v := slices.Repeat(Vector{nf.Int(0)}, m.columns)
		v[j] = nf.Int(1)
		for i, pivot := range pivots {
			v[pivot] = echelon.rows[i][j].Neg()
		}
		basis = append(basis, v)
	}
	return basis, nil
}

// Relations returns a basis of the rows v with v*m = 0: the linear relations among the rows of m.
func (m Matrix) Relations(ctx context.Context) ([]Vector, error) { return m.Transpose().Kernel(ctx) }

// SolveAll returns an x with m*x = b, and whether there is one. Free unknowns are set to 0.
func (m Matrix) SolveAll(ctx context.Context, b Matrix) (Matrix, bool, error) {
	echelon, pivots, err := m.Beside(b).Echelon(ctx)
	if err != nil || len(pivots) > 0 && pivots[len(pivots)-1] >= m.columns {
		return Matrix{}, false, err
	}
	rows := slices.Repeat([]Vector{slices.Repeat(Vector{nf.Int(0)}, b.columns)}, m.columns)
	for i, pivot := range pivots {
		rows[pivot] = echelon.rows[i][m.columns:]
	}
	return Matrix{rows, b.columns}, true, nil
}

// Solve returns a column x with m*x = b, and whether there is one. Free unknowns are set to 0.
func (m Matrix) Solve(ctx context.Context, b Vector) (Vector, bool, error) {
	x, ok, err := m.SolveAll(ctx, FromColumns([]Vector{b}, len(m.rows)))
	return x.Column(0), ok, err
}

// Inverse returns the inverse of a square matrix, and whether there is one.
func (m Matrix) Inverse(ctx context.Context) (Matrix, bool, error) {
	need(len(m.rows) == m.columns, "a square matrix")
	if m.columns == 0 || m.Field() != nf.Q {
		return m.SolveAll(ctx, Identity(m.columns))
	}
	rows, err := pari.Inverse(ctx, seq.Map(m.rows, func(row Vector) pari.Vector { return nf.Poly(row).Vector() }))
	inverse := Build(len(rows), len(rows), func(i, j int) nf.Elem { return nf.Q.FromInts(rows[i].Num[j:j+1], rows[i].Den) })
	return inverse, rows != nil, err
}

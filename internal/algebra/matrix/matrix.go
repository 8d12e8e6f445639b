// Package matrix is exact linear algebra over the fields of package nf, Q among them.
package matrix

import (
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Vector is a row or a column.
type Vector = []nf.Elem

// Matrix is an immutable matrix with its entries in one tower of fields. The zero value is 0 x 0.
// Shapes that do not fit an operation are a fault of the caller, and panic.
type Matrix struct {
	rows    []Vector
	columns int
}

// FromRows returns the matrix with the given rows, each of the given length. It keeps the rows.
func FromRows(rows []Vector, columns int) Matrix {
	for _, row := range rows {
		need(len(row) == columns, "rows of one length")
	}
	return Matrix{rows, columns}
}

// New is FromRows with the length of the first row.
func New(rows ...Vector) Matrix {
	if len(rows) == 0 {
		return Matrix{}
	}
	return FromRows(rows, len(rows[0]))
}

// FromColumns returns the matrix with the given columns, each of the given length.
func FromColumns(columns []Vector, rows int) Matrix { return FromRows(columns, rows).Transpose() }

// Build returns the matrix of the given shape with entry(i, j) in row i and column j, counted from 0.
func Build(rows, columns int, entry func(i, j int) nf.Elem) Matrix {
	m := Matrix{make([]Vector, rows), columns}
	for i := range m.rows {
		m.rows[i] = make(Vector, columns)
		for j := range columns {
			m.rows[i][j] = entry(i, j)
		}
	}
	return m
}

// Identity returns the identity matrix of size n.
func Identity(n int) Matrix {
	entries := map[bool]nf.Elem{false: nf.Int(0), true: nf.Int(1)}
	return Build(n, n, func(i, j int) nf.Elem { return entries[i == j] })
}

func need(condition bool, what string) {
	if !condition {
		panic(fault.New(fault.Internal, "a matrix operation needs %s", what))
	}
}

// Shape returns the numbers of rows and columns.
func (m Matrix) Shape() (rows, columns int) { return len(m.rows), m.columns }

// At returns the entry in row i and column j, counted from 0.
func (m Matrix) At(i, j int) nf.Elem { return m.rows[i][j] }

// Rows returns the rows, which the caller must not change.
func (m Matrix) Rows() []Vector { return m.rows }

// Column returns column j.
func (m Matrix) Column(j int) Vector {
	return seq.Map(m.rows, func(row Vector) nf.Elem { return row[j] })
}

// Field returns the largest field among those of the entries.
func (m Matrix) Field() *nf.Field {
	k := nf.Q
	for _, row := range m.rows {
		for _, entry := range row {
			k = nf.Common(k, entry.Field())
		}
	}
	return k
}

// Equal reports whether m = n.
func (m Matrix) Equal(n Matrix) bool {
	return m.columns == n.columns &&
		slices.EqualFunc(m.rows, n.rows, func(v, w Vector) bool { return slices.EqualFunc(v, w, nf.Elem.Equal) })
}

// Transpose returns the transpose.
func (m Matrix) Transpose() Matrix {
	return Build(m.columns, len(m.rows), func(i, j int) nf.Elem { return m.rows[j][i] })
}

// Beside returns the columns of m followed by those of n.
func (m Matrix) Beside(n Matrix) Matrix {
	need(len(m.rows) == len(n.rows), "as many rows on each side")
	joined := Matrix{make([]Vector, len(m.rows)), m.columns + n.columns}
	for i := range joined.rows {
		joined.rows[i] = slices.Concat(m.rows[i], n.rows[i])
	}
	return joined
}

// Map applies f to every entry.
func (m Matrix) Map(f func(nf.Elem) nf.Elem) Matrix {
	return Build(len(m.rows), m.columns, func(i, j int) nf.Elem { return f(m.rows[i][j]) })
}

// Scale returns c*m.
func (m Matrix) Scale(c nf.Elem) Matrix { return m.Map(c.Mul) }

// Add returns m + n.
func (m Matrix) Add(n Matrix) Matrix {
	need(len(m.rows) == len(n.rows) && m.columns == n.columns, "terms of one shape")
	return Build(len(m.rows), m.columns, func(i, j int) nf.Elem { return m.rows[i][j].Add(n.rows[i][j]) })
}

// Sub returns m - n.
func (m Matrix) Sub(n Matrix) Matrix { return m.Add(n.Map(nf.Elem.Neg)) }

// Cross returns the vector product, which is the point where two lines meet.
func Cross(v, w Vector) Vector {
	return seq.Map([]int{0, 1, 2}, func(i int) nf.Elem {
		j, k := (i+1)%3, (i+2)%3
		return v[j].Mul(w[k]).Sub(v[k].Mul(w[j]))
	})
}

// Dot returns the sum of v[i]*w[i].
func Dot(v, w Vector) nf.Elem {
	need(len(v) == len(w), "as many columns on the left as rows on the right")
	sum := nf.Int(0)
	for i, entry := range v {
		if !entry.IsZero() && !w[i].IsZero() {
			sum = sum.Add(entry.Mul(w[i]))
		}
	}
	return sum
}

// Apply returns m times the column v.
func (m Matrix) Apply(v Vector) Vector {
	return seq.Map(m.rows, func(row Vector) nf.Elem { return Dot(row, v) })
}

// Mul returns m*n.
func (m Matrix) Mul(n Matrix) Matrix {
	return Matrix{seq.Map(m.rows, n.Transpose().Apply), n.columns}
}

// Trace returns the trace of a square matrix.
func (m Matrix) Trace() nf.Elem {
	need(len(m.rows) == m.columns, "a square matrix")
	trace := nf.Int(0)
	for i, row := range m.rows {
		trace = trace.Add(row[i])
	}
	return trace
}

package builtins

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

// matrixValue is a matrix over a number field, or over F_p. There the entries are integers in 0..p-1,
// so that ring operations can be done over Z and reduced.
type matrixValue struct {
	m matrix.Matrix
	p fp.Field // 0 in characteristic 0
}

// fpMatrixValue returns a matrix over F_p. The number of columns matters when there are no rows.
func fpMatrixValue(p fp.Field, rows fp.Matrix, columns int) matrixValue {
	return matrixValue{matrix.Build(len(rows), columns, func(i, j int) nf.Elem { return nf.Int(p.Reduce(rows[i][j])) }), p}
}

// residues returns the rows of a matrix over F_p.
func (v matrixValue) residues() fp.Matrix {
	return nf.Each(v.m.Rows(), func(row matrix.Vector) fp.Vector {
		return nf.Each(row, func(a nf.Elem) int { return int(a.Num().Int64()) })
	})
}

// newMatrixValue reduces m modulo p, or for p = 0 moves its entries into one field.
func newMatrixValue(m matrix.Matrix, p fp.Field) (matrixValue, error) {
	entries := slices.Concat(m.Rows()...)
	for _, a := range entries {
		if p != 0 && (!a.IsRational() || arith.Residue(a.Den(), int(p)) == 0) {
			return matrixValue{}, fault.New(fault.Value, "%.100s has no residue modulo %d", a, p)
		}
	}
	if p != 0 {
		return matrixValue{p: p}.with(m), nil
	}
	k, err := fieldOf(entries...)
	if err != nil {
		return matrixValue{}, err
	}
	return matrixValue{m: m.Map(func(a nf.Elem) nf.Elem { return a.In(k) })}, nil
}

// with returns m in the characteristic of v.
func (v matrixValue) with(m matrix.Matrix) matrixValue {
	if v.p != 0 {
		m = m.Map(v.reduce)
	}
	return matrixValue{m, v.p}
}

func (v matrixValue) reduce(a nf.Elem) nf.Elem {
	if v.p == 0 {
		return a
	}
	return nf.Big(arith.RatMod(a.Rat(), arith.Int(int(v.p))))
}

var matrixAttrs = attrs[matrixValue]{
	attr("rows", "The rows, as lists. Over F_p the entries are integers in 0..p-1.", matrixValue.rows),
	attr("columns", "The columns, as lists.", func(v matrixValue) []matrix.Vector { return v.transpose().rows() }),
	attr("nrows", "The number of rows.", matrixValue.Len),
	attr("ncols", "The number of columns.", matrixValue.width),
	attr("characteristic", "p over F_p, and otherwise 0.", func(v matrixValue) int { return int(v.p) }),
	attr("transpose", "The transpose.", matrixValue.transpose),
	costlyAttr("rank", "The rank.", matrixRank),
	costlyAttr("kernel", "A basis of the vectors v with M*v = 0, as lists.", matrixKernel),
	costlyAttr("left_kernel", "A basis of the vectors v with v*M = 0.", func(ctx context.Context, v matrixValue) ([]matrix.Vector, error) {
		return matrixKernel(ctx, v.transpose())
	}),
	costlyAttr("det", "The determinant.", matrixDet),
	costlyAttr("inverse", "The inverse.", matrixInverse),
}

func (matrixValue) Type() string             { return "matrix" }
func (matrixValue) FieldNames() []string     { return matrixAttrs.names() }
func (v matrixValue) Len() int               { return len(v.rows()) }
func (v matrixValue) At(i int) runtime.Value { return matrixRow(v.rows()[i]) }
func (v matrixValue) rows() []matrix.Vector  { return v.m.Rows() }
func (v matrixValue) transpose() matrixValue { return matrixValue{v.m.Transpose(), v.p} }
func (v matrixValue) shape() string          { return fmt.Sprintf("%d x %d", v.Len(), v.width()) }

func (v matrixValue) width() int {
	_, columns := v.m.Shape()
	return columns
}

func (v matrixValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return matrixAttrs.get(ctx, v, name)
}

func (v matrixValue) JSON(context.Context) (runtime.Value, error) { return valueOf(v.rows()), nil }

func (v matrixValue) Key() runtime.Value {
	return runtime.NewList(runtime.Int(v.p), runtime.Int(v.width()), valueOf(v.rows()))
}

func (v matrixValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if w, ok := other.(matrixValue); ok {
		return v.p == w.p && v.m.Equal(w.m), nil
	}
	return equalItems(ctx, v, other)
}

// String aligns the columns on the right.
func (v matrixValue) String() string {
	suffix := ""
	if v.p != 0 {
		suffix = fmt.Sprintf(" mod %d", v.p)
	}
	if v.Len() == 0 || v.width() == 0 {
		return "[" + v.shape() + " matrix]" + suffix
	}
	cells := nf.Each(v.rows(), func(row matrix.Vector) []string { return nf.Each(row, nf.Elem.String) })
	widths, gap := make([]int, v.width()), " "
	for _, row := range cells {
		for j, cell := range row {
			if widths[j] = max(widths[j], utf8.RuneCountInString(cell)); strings.Contains(cell, " ") {
				gap = "   "
			}
		}
	}
	return strings.Join(nf.Each(cells, func(row []string) string {
		for j, cell := range row {
			row[j] = strings.Repeat(" ", widths[j]-utf8.RuneCountInString(cell)) + cell
		}
		return "[" + strings.Join(row, gap) + "]"
	}), "\n") + suffix
}

// matrixRow is M[i]. Were it a list, M[i][j] = v would change a copy and say nothing.
type matrixRow matrix.Vector

func (matrixRow) Type() string                                  { return "row of a matrix" }
func (r matrixRow) list() runtime.Value                         { return valueOf(matrix.Vector(r)) }
func (r matrixRow) String() string                              { return r.list().String() }
func (r matrixRow) Len() int                                    { return len(r) }
func (r matrixRow) At(i int) runtime.Value                      { return elemValue(r[i]) }
func (r matrixRow) JSON(context.Context) (runtime.Value, error) { return r.list(), nil }

func (r matrixRow) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if s, ok := other.(matrixRow); ok {
		other = s.list()
	}
	return equalItems(ctx, r, other)
}

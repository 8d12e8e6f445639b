package algebra

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// MatrixValue is a matrix over a number field, or over F_p.
type MatrixValue struct {
	M matrix.Matrix
	P matrix.Characteristic
}

// FpMatrixValue returns a matrix over F_p. The number of columns matters when there are no rows.
func FpMatrixValue(p fp.Field, rows fp.Matrix, columns int) MatrixValue {
	return MatrixValue{matrix.Characteristic(p).Lift(rows, columns), matrix.Characteristic(p)}
}

// NewMatrixValue reduces m modulo p, or for p = 0 moves its entries into one field.
func NewMatrixValue(m matrix.Matrix, p matrix.Characteristic) (MatrixValue, error) {
	entries := slices.Concat(m.Rows()...)
	for _, a := range entries {
		if p != 0 && (!a.IsRational() || arith.Residue(a.Den(), int(p)) == 0) {
			return MatrixValue{}, fault.New(fault.Value, "%.100s has no residue modulo %d", a, p)
		}
	}
	if p != 0 {
		return MatrixValue{P: p}.with(m), nil
	}
	k, err := FieldOf(entries...)
	if err != nil {
		return MatrixValue{}, err
	}
	return MatrixValue{M: m.Map(func(a nf.Elem) nf.Elem { return a.In(k) })}, nil
}

// with returns m in the characteristic of v.
func (v MatrixValue) with(m matrix.Matrix) MatrixValue {
	if v.P != 0 {
		m = m.Map(v.P.Reduce)
	}
	return MatrixValue{m, v.P}
}

var matrixAttrs = bind.Attrs[MatrixValue]{
	bind.Attr("rows", "The rows, as lists. Over F_p the entries are integers in 0..p-1.", MatrixValue.rows),
	bind.Attr("columns", "The columns, as lists.", func(v MatrixValue) []matrix.Vector { return v.transpose().rows() }),
	bind.Attr("nrows", "The number of rows.", MatrixValue.Len),
	bind.Attr("ncols", "The number of columns.", MatrixValue.width),
	bind.Attr("characteristic", "p over F_p, and otherwise 0.", func(v MatrixValue) int { return int(v.P) }),
	bind.Attr("transpose", "The transpose.", MatrixValue.transpose),
	bind.CostlyAttr("rank", "The rank.", matrixRank),
	bind.CostlyAttr("kernel", "A basis of the vectors v with M*v = 0, as lists.", matrixKernel),
	bind.CostlyAttr("left_kernel", "A basis of the vectors v with v*M = 0.", func(ctx context.Context, v MatrixValue) ([]matrix.Vector, error) {
		return matrixKernel(ctx, v.transpose())
	}),
	bind.CostlyAttr("det", "The determinant.", matrixDet),
	bind.CostlyAttr("inverse", "The inverse.", matrixInverse),
}

func (MatrixValue) Type() string             { return "matrix" }
func (v MatrixValue) Fields() runtime.Fields { return matrixAttrs.Of(v) }
func (v MatrixValue) Len() int               { return len(v.rows()) }
func (v MatrixValue) At(i int) runtime.Value { return matrixRow(v.rows()[i]) }
func (v MatrixValue) rows() []matrix.Vector  { return v.M.Rows() }
func (v MatrixValue) transpose() MatrixValue { return MatrixValue{v.M.Transpose(), v.P} }
func (v MatrixValue) shape() string          { return fmt.Sprintf("%d x %d", v.Len(), v.width()) }

func (v MatrixValue) width() int {
	_, columns := v.M.Shape()
	return columns
}

func (v MatrixValue) JSON(context.Context) (runtime.Value, error) { return bind.ValueOf(v.rows()), nil }

func (v MatrixValue) Key() runtime.Value {
	return runtime.NewList(runtime.Int(v.P), runtime.Int(v.width()), bind.ValueOf(v.rows()))
}

func (v MatrixValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if w, ok := other.(MatrixValue); ok {
		return v.P == w.P && v.M.Equal(w.M), nil
	}
	return equalItems(ctx, v, other)
}

func (v MatrixValue) String() string {
	suffix := ""
	if v.P != 0 {
		suffix = fmt.Sprintf(" mod %d", v.P)
	}
	if v.Len() == 0 || v.width() == 0 {
		return "[" + v.shape() + " matrix]" + suffix
	}
	return Aligned(seq.Map(v.rows(), func(row matrix.Vector) []string { return seq.Map(row, nf.Elem.String) })) + suffix
}

// Aligned writes the cells of a matrix that has some, with the columns aligned on the right.
func Aligned(cells [][]string) string {
	widths, gap := make([]int, len(cells[0])), " "
	for _, row := range cells {
		for j, cell := range row {
			if widths[j] = max(widths[j], utf8.RuneCountInString(cell)); strings.Contains(cell, " ") {
				gap = "   "
			}
		}
	}
	return strings.Join(seq.Map(cells, func(row []string) string {
		for j, cell := range row {
			row[j] = strings.Repeat(" ", widths[j]-utf8.RuneCountInString(cell)) + cell
		}
		return "[" + strings.Join(row, gap) + "]"
	}), "\n")
}

// matrixRow is M[i]. Were it a list, M[i][j] = v would change a copy and say nothing.
type matrixRow matrix.Vector

func (matrixRow) Type() string                                  { return "row of a matrix" }
func (r matrixRow) list() runtime.Value                         { return bind.ValueOf(matrix.Vector(r)) }
func (r matrixRow) String() string                              { return r.list().String() }
func (r matrixRow) Len() int                                    { return len(r) }
func (r matrixRow) At(i int) runtime.Value                      { return ElemValue(r[i]) }
func (r matrixRow) JSON(context.Context) (runtime.Value, error) { return r.list(), nil }

func (r matrixRow) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if s, ok := other.(matrixRow); ok {
		other = s.list()
	}
	return equalItems(ctx, r, other)
}

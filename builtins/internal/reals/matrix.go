package reals

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

const maxMatrixSide = 200

// MatrixValue is a matrix of real or complex numbers, with at least one entry.
type MatrixValue struct {
	rows   [][]mp.Ball
	digits int
}

const heights = "E = curve([0, 1, 1, -2, 0]); H = matrix(height_matrix([point(E, 0, 0), point(E, 1, 0)], 6)); "

func Matrices() bind.Subject {
	return bind.Subject{Title: "Real matrices", Types: []bind.TypeHelp{
		matrixAttrs.Describe("real matrix", "A matrix of real or complex numbers. It takes + - * and ==, also with an exact matrix. "+
			"In M*v the list v is a column."),
	}, Builtins: []bind.Builtin{{
		Sig: "matrix(rows)", Help: "The matrix with these rows of real or complex numbers.",
		Example: heights + "H", Output: "[ 0.327001 0.0585227]\n[0.0585227  0.476712]",
		Run: bind.Fn1(func(_ context.Context, rows [][]RealValue) (MatrixValue, error) { return newMatrix(rows) }),
	}, {
		Sig: "transpose(M)", Help: "The transpose of a real matrix.",
		Example: "transpose(matrix([[pi(2), 1]]))", Output: "[3.1]\n[1.0]",
		Run: bind.Pure1(MatrixValue.transpose),
	}, {
		Sig: "det(M)", Help: "The determinant of a real matrix.",
		Example: heights + "det(H)", Output: "0.152460",
		Run: bind.Fn1(withContext(MatrixValue.det)),
	}, {
		Sig: "inverse(M)", Help: `The inverse of a real matrix, or an error of kind "undecided" if it may be singular.`,
		Example: heights + "inverse(H) * H == identity_matrix(2)", Output: "true",
		Run: bind.Fn1(withContext(MatrixValue.inverse)),
	}, {
		Sig: "solve(M, b)", Help: "The list v with M*v = b, for an invertible real matrix.",
		Example: heights + "H * solve(H, [1, 2])", Output: "[1.00000, 2.00000]",
		Run: bind.Fn2(func(ctx context.Context, m MatrixValue, b runtime.Value) (runtime.Value, error) {
			inverse, err := m.inverse(ctx)
			if err != nil {
				return nil, err
			}
			return runtime.Binary(ctx, runtime.Mul, inverse, b)
		}),
	}, {
		Sig: "eigenvalues(M)", Help: "The eigenvalues of a symmetric real matrix, in increasing order.",
		Example: heights + "eigenvalues(H)", Output: "[0.306839, 0.496873]",
		Run: bind.Fn1(withContext(MatrixValue.eigenvalues)),
	}}}
}

// withContext puts the context of a method first, as a builtin has it.
func withContext[R any](f func(MatrixValue, context.Context) (R, error)) func(context.Context, MatrixValue) (R, error) {
	return func(ctx context.Context, m MatrixValue) (R, error) { return f(m, ctx) }
}

func newMatrix(rows [][]RealValue) (MatrixValue, error) {
	m := MatrixValue{digits: maxDigits}
	if len(rows) == 0 || len(rows[0]) == 0 || max(len(rows), len(rows[0])) > maxMatrixSide {
		return m, fault.New(fault.Limit, "a real matrix has from 1 to %d rows and columns", maxMatrixSide)
	}
	for i, row := range rows {
		if len(row) != len(rows[0]) {
			return m, fault.New(fault.Value, "row %d has length %d, but row 1 has length %d", i+1, len(row), len(rows[0]))
		}
		m.rows = append(m.rows, seq.Map(row, func(r RealValue) mp.Ball {
			m.digits = min(m.digits, r.digits)
			return r.ball
		}))
	}
	return m, nil
}

// Rows returns the entries.
func (m MatrixValue) Rows() [][]RealValue {
	return seq.Map(m.rows, func(row []mp.Ball) []RealValue {
		return seq.Map(row, func(b mp.Ball) RealValue { return RealValue{b, m.digits} })
	})
}

var matrixAttrs = bind.Attrs[MatrixValue]{
	bind.Attr("rows", "The rows, as lists.", MatrixValue.Rows),
	bind.Attr("nrows", "The number of rows.", MatrixValue.Len),
	bind.Attr("ncols", "The number of columns.", MatrixValue.width),
	bind.Attr("transpose", "The transpose.", MatrixValue.transpose),
	bind.CostlyAttr("det", "The determinant.", withContext(MatrixValue.det)),
}

func (MatrixValue) Type() string             { return "real matrix" }
func (m MatrixValue) Fields() runtime.Fields { return matrixAttrs.Of(m) }
func (m MatrixValue) Len() int               { return len(m.rows) }
func (m MatrixValue) width() int             { return len(m.rows[0]) }
func (m MatrixValue) At(i int) runtime.Value {
	return bind.ValueOf(MatrixValue{m.rows[i : i+1], m.digits}.Rows()[0])
}

func (m MatrixValue) JSON(context.Context) (runtime.Value, error) { return bind.ValueOf(m.Rows()), nil }

func (m MatrixValue) cells(write func(RealValue) string) [][]string {
	return seq.Map(m.Rows(), func(row []RealValue) []string { return seq.Map(row, write) })
}

func (m MatrixValue) String() string { return algebra.Aligned(m.cells(RealValue.String)) }

func (m MatrixValue) LaTeX() string {
	rows := seq.Map(m.cells(RealValue.LaTeX), func(row []string) string { return strings.Join(row, " & ") })
	return `\left(\begin{array}{` + strings.Repeat("r", m.width()) + "} " + strings.Join(rows, ` \\ `) + ` \end{array}\right)`
}

func (m MatrixValue) build(rows, columns int, entry func(i, j int) mp.Ball) MatrixValue {
	row := func(i int) []mp.Ball { return zmat.Build(columns, func(j int) mp.Ball { return entry(i, j) }) }
	return MatrixValue{zmat.Build(rows, row), m.digits}
}

func (m MatrixValue) transpose() MatrixValue {
	return m.build(m.width(), m.Len(), func(i, j int) mp.Ball { return m.rows[j][i] })
}

func (m MatrixValue) integer(n int64) mp.Ball {
	return mp.Rational(big.NewRat(n, 1), BitsFor(m.digits))
}

// operand reads a matrix, or a list as a column, to the precision of m.
func (m MatrixValue) operand(ctx context.Context, v runtime.Value) (_ MatrixValue, ok bool) {
	if w, ok := v.(MatrixValue); ok {
		return w, true
	}
	var rows [][]runtime.Value
	if list, isList := v.(*runtime.List); isList {
		rows = slices.Collect(slices.Chunk(list.Items, 1))
	} else if exact, isExact := v.(algebra.MatrixValue); isExact && exact.P == 0 {
		rows, _, _ = bind.As[[][]runtime.Value](ctx, v)
	}
	ok = true
	w, err := newMatrix(seq.Map(rows, func(row []runtime.Value) []RealValue {
		return seq.Map(row, func(item runtime.Value) RealValue {
			r, isNumber := asReal(item, m.digits)
			ok = ok && isNumber
			return r
		})
	}))
	return w, ok && err == nil
}

func (m MatrixValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	w, ok := m.operand(ctx, other)
	if !ok {
		return false, nil
	}
	return runtime.Equal(ctx, bind.ValueOf(m.Rows()), bind.ValueOf(w.Rows()))
}

func (m MatrixValue) Negate(ctx context.Context) (runtime.Value, error) {
	return m.Binary(ctx, runtime.Mul, m, runtime.Int(-1))
}

func (m MatrixValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	for _, v := range []runtime.Value{left, right} {
		if scalar, ok := asReal(v, m.digits); ok && op == runtime.Mul {
			m.digits = min(m.digits, scalar.digits)
			return m.build(m.Len(), m.width(), func(i, j int) mp.Ball { return m.rows[i][j].Mul(scalar.ball) }), nil
		}
	}
	a, okA := m.operand(ctx, left)
	b, okB := m.operand(ctx, right)
	_, isRow := left.(*runtime.List)
	_, isColumn := right.(*runtime.List)
	if !okA || !okB || isRow || isColumn && op != runtime.Mul {
		return nil, nil
	}
	a.digits = min(a.digits, b.digits)
	combine := map[runtime.Op]func(mp.Ball, mp.Ball) mp.Ball{runtime.Add: mp.Ball.Add, runtime.Sub: mp.Ball.Sub}[op]
	switch {
	case op == runtime.Mul && a.width() == b.Len() && isColumn:
		return a.times(b).transpose().At(0), nil
	case op == runtime.Mul && a.width() == b.Len():
		return a.times(b), nil
	case combine != nil && a.Len() == b.Len() && a.width() == b.width():
		return a.build(a.Len(), a.width(), func(i, j int) mp.Ball { return combine(a.rows[i][j], b.rows[i][j]) }), nil
	case combine != nil || op == runtime.Mul:
		return nil, fault.New(fault.Value, "the shapes %d x %d and %d x %d do not fit %s", a.Len(), a.width(), b.Len(), b.width(), op)
	}
	return nil, nil
}

func (m MatrixValue) times(w MatrixValue) MatrixValue {
	return m.build(m.Len(), w.width(), func(i, j int) mp.Ball {
		sum := m.integer(0)
		for k, x := range m.rows[i] {
			sum = sum.Add(x.Mul(w.rows[k][j]))
		}
		return sum
	})
}

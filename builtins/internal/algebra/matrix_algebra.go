package algebra

import (
	"cmp"
	"context"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

func (v MatrixValue) Negate(context.Context) (runtime.Value, error) {
	return v.with(v.M.Map(nf.Elem.Neg)), nil
}

func (v MatrixValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, isLeft := left.(MatrixValue)
	b, isRight := right.(MatrixValue)
	other := right
	if !isLeft {
		other = left
	}
	c, isScalar := AsElem(other)
	switch {
	case op == runtime.FloorDiv || op == runtime.Mod:
		return nil, nil
	case isLeft && op == runtime.Pow:
		return matrixPower(ctx, a, right)
	case isLeft && isRight:
		return matrixArithmetic(ctx, op, a, b)
	case isScalar && (op == runtime.Mul || isLeft && op == runtime.Div):
		return v.scaled(op, c)
	case isScalar && op != runtime.Pow:
		scalar, err := NewMatrixValue(matrix.Identity(v.Len()).Scale(c), v.P)
		if err := cmp.Or(v.needSquare("arithmetic with a scalar"), err); err != nil {
			return nil, err
		} else if isLeft {
			return matrixArithmetic(ctx, op, a, scalar)
		}
		return matrixArithmetic(ctx, op, scalar, b)
	}
	vector, ok, err := bind.As[matrix.Vector](ctx, other)
	if !ok || op != runtime.Mul {
		return nil, err
	}
	row := MatrixValue{M: matrix.New(vector)}
	if isLeft {
		b = row.transpose()
	} else {
		a = row
	}
	product, err := matrixArithmetic(ctx, op, a, b)
	return bind.ValueOf(slices.Concat(product.rows()...)), err
}

func (v MatrixValue) scaled(op runtime.Op, c nf.Elem) (MatrixValue, error) {
	v, scalar, err := overOneField(v, MatrixValue{M: matrix.New(matrix.Vector{c})})
	if err != nil {
		return v, err
	}
	if c = scalar.M.At(0, 0); op == runtime.Div {
		if c, err = invertElement(c); err != nil {
			return v, err
		}
	}
	return v.with(v.M.Scale(c)), nil
}

// overOneField reduces a rational matrix that meets one over F_p, and refuses other mixtures.
func overOneField(a, b MatrixValue) (_, _ MatrixValue, err error) {
	if a.P != 0 && b.P != 0 && a.P != b.P {
		return a, b, fault.New(fault.Type, "cannot mix matrices over F_%d and F_%d", a.P, b.P)
	}
	p := max(a.P, b.P)
	if a, err = NewMatrixValue(a.M, p); err != nil {
		return a, b, err
	}
	if b, err = NewMatrixValue(b.M, p); err != nil {
		return a, b, err
	}
	_, err = CommonField(a.M.Field(), b.M.Field())
	return a, b, err
}

func matrixArithmetic(ctx context.Context, op runtime.Op, a, b MatrixValue) (MatrixValue, error) {
	a, b, err := overOneField(a, b)
	if err == nil && op == runtime.Div {
		b, err = matrixInverse(ctx, b)
	}
	additive := op == runtime.Add || op == runtime.Sub
	switch {
	case err != nil:
		return a, err
	case additive && a.shape() != b.shape(), !additive && a.width() != b.Len():
		return a, fault.New(fault.Value, "cannot apply %s to shapes %s and %s", op, a.shape(), b.shape())
	case op == runtime.Add:
		return a.with(a.M.Add(b.M)), nil
	case op == runtime.Sub:
		return a.with(a.M.Sub(b.M)), nil
	}
	if err := cmp.Or(checkMatrixShape(a.Len(), b.width()), runtime.CheckBits(float64(a.height()+b.height()))); err != nil {
		return a, err
	}
	return a.times(ctx, b), context.Cause(ctx)
}

func (v MatrixValue) times(ctx context.Context, w MatrixValue) MatrixValue {
	return MatrixValue{v.P.Mul(ctx, v.M, w.M), v.P}
}

// height returns the bits of the longest entry.
func (v MatrixValue) height() int {
	bits := 1
	for _, a := range slices.Concat(v.rows()...) {
		bits = max(bits, a.Bits())
	}
	return bits
}

const maxMatrixEntries = 1_000_000

func checkMatrixShape(rows, columns int) error {
	switch {
	case rows < 0 || columns < 0:
		return fault.New(fault.Value, "a matrix cannot be %d x %d", rows, columns)
	case float64(max(rows, 1))*float64(max(columns, 1)) > maxMatrixEntries:
		return fault.New(fault.Limit, "a %d x %d matrix is past the limit of %d entries", rows, columns, maxMatrixEntries)
	}
	return nil
}

func (v MatrixValue) needSquare(what string) error {
	if v.Len() != v.width() {
		return fault.New(fault.Value, "%s needs a square matrix, and this one is %s", what, v.shape())
	}
	return nil
}

func matrixPower(ctx context.Context, v MatrixValue, exponent runtime.Value) (MatrixValue, error) {
	n, err := integerExponent(exponent)
	if err = cmp.Or(err, v.needSquare("a power")); err == nil && n.Sign() < 0 {
		v, err = matrixInverse(ctx, v)
	}
	if err != nil {
		return v, err
	}
	return BoundedPower(ctx, v, v.with(matrix.Identity(v.Len())), n,
		func(a, b MatrixValue) MatrixValue { return a.times(ctx, b) }, func(a MatrixValue) int { return a.height() * a.Len() })
}

func matrixEchelon(ctx context.Context, v MatrixValue) (MatrixValue, error) {
	echelon, err := v.P.Echelon(ctx, v.M)
	return MatrixValue{echelon, v.P}, err
}

func matrixRank(ctx context.Context, v MatrixValue) (int, error) {
	if v.P == 0 {
		return v.M.Rank(ctx)
	}
	echelon, err := matrixEchelon(ctx, v)
	return echelon.Len(), err
}

func matrixKernel(ctx context.Context, v MatrixValue) ([]matrix.Vector, error) {
	return v.P.Kernel(ctx, v.M)
}

func matrixDet(ctx context.Context, v MatrixValue) (nf.Elem, error) {
	if err := v.needSquare("a determinant"); err != nil {
		return nf.Elem{}, err
	}
	det, err := v.M.Det(ctx)
	if err != nil {
		return det, err
	}
	return v.P.Reduce(det), nil
}

func matrixInverse(ctx context.Context, v MatrixValue) (MatrixValue, error) {
	if err := v.needSquare("an inverse"); err != nil {
		return v, err
	}
	if v.P == 0 {
		if inverse, ok, err := v.M.Inverse(ctx); ok || err != nil {
			return v.with(inverse), err
		}
	}
	inverse, err := matrixSolve(ctx, v, v.with(matrix.Identity(v.Len())))
	if fault.Is(err, fault.Insoluble) {
		err = fault.New(fault.Value, "the matrix is singular")
	}
	return inverse, err
}

// matrixSolve returns an x with a*x = b.
func matrixSolve(ctx context.Context, a, b MatrixValue) (MatrixValue, error) {
	a, b, err := overOneField(a, b)
	if err == nil && a.Len() != b.Len() {
		err = fault.New(fault.Value, "the matrix has %d rows, but the right-hand side has %d", a.Len(), b.Len())
	}
	if err = cmp.Or(err, checkMatrixShape(a.width(), b.width())); err != nil {
		return a, err
	}
	x, ok, err := a.P.Solve(ctx, a.M, b.M)
	if err == nil && !ok {
		err = fault.New(fault.Insoluble, "the linear system has no solution")
	}
	return MatrixValue{x, a.P}, err
}

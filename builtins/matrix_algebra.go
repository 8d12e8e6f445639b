package builtins

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

func (v matrixValue) Negate(context.Context) (runtime.Value, error) {
	return v.with(v.m.Map(nf.Elem.Neg)), nil
}

func (v matrixValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, isLeft := left.(matrixValue)
	b, isRight := right.(matrixValue)
	other := right
	if !isLeft {
		other = left
	}
	c, isScalar := asElem(other)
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
		scalar, err := newMatrixValue(matrix.Identity(v.Len()).Scale(c), v.p)
		if err := cmp.Or(v.needSquare("arithmetic with a scalar"), err); err != nil {
			return nil, err
		} else if isLeft {
			return matrixArithmetic(ctx, op, a, scalar)
		}
		return matrixArithmetic(ctx, op, scalar, b)
	}
	vector, ok, err := as[matrix.Vector](ctx, other)
	if !ok || op != runtime.Mul {
		return nil, err
	}
	row := matrixValue{m: matrix.New(vector)}
	if isLeft {
		b = row.transpose()
	} else {
		a = row
	}
	product, err := matrixArithmetic(ctx, op, a, b)
	return valueOf(slices.Concat(product.rows()...)), err
}

func (v matrixValue) scaled(op runtime.Op, c nf.Elem) (matrixValue, error) {
	v, scalar, err := overOneField(v, matrixValue{m: matrix.New(matrix.Vector{c})})
	if err != nil {
		return v, err
	}
	if c = scalar.m.At(0, 0); op == runtime.Div {
		if c, err = invertElement(c); err != nil {
			return v, err
		}
	}
	return v.with(v.m.Scale(c)), nil
}

// overOneField reduces a rational matrix that meets one over F_p, and refuses other mixtures.
func overOneField(a, b matrixValue) (_, _ matrixValue, err error) {
	if a.p != 0 && b.p != 0 && a.p != b.p {
		return a, b, fault.New(fault.Type, "cannot mix matrices over F_%d and F_%d", a.p, b.p)
	}
	p := max(a.p, b.p)
	if a, err = newMatrixValue(a.m, p); err != nil {
		return a, b, err
	}
	if b, err = newMatrixValue(b.m, p); err != nil {
		return a, b, err
	}
	_, err = commonField(a.m.Field(), b.m.Field())
	return a, b, err
}

func matrixArithmetic(ctx context.Context, op runtime.Op, a, b matrixValue) (matrixValue, error) {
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
		return a.with(a.m.Add(b.m)), nil
	case op == runtime.Sub:
		return a.with(a.m.Sub(b.m)), nil
	}
	if err := cmp.Or(checkMatrixShape(a.Len(), b.width()), runtime.CheckBits(float64(a.height()+b.height()))); err != nil {
		return a, err
	}
	return a.times(ctx, b), context.Cause(ctx)
}

// times returns v*w, or a matrix of that shape if ctx is done.
func (v matrixValue) times(ctx context.Context, w matrixValue) matrixValue {
	if v.p != 0 {
		return fpMatrixValue(v.p, v.p.Mul(v.residues(), w.residues(), w.width()), w.width())
	}
	columns := w.transpose().rows()
	return v.with(matrix.Build(v.Len(), len(columns), func(i, j int) nf.Elem {
		if ctx.Err() != nil {
			return nf.Int(0)
		}
		return matrix.Dot(v.rows()[i], columns[j])
	}))
}

// height returns the bits of the longest entry.
func (v matrixValue) height() int {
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

func (v matrixValue) needSquare(what string) error {
	if v.Len() != v.width() {
		return fault.New(fault.Value, "%s needs a square matrix, and this one is %s", what, v.shape())
	}
	return nil
}

func matrixPower(ctx context.Context, v matrixValue, exponent runtime.Value) (matrixValue, error) {
	n, err := integerExponent(exponent)
	if err = cmp.Or(err, v.needSquare("a power")); err == nil && n.Sign() < 0 {
		v, err = matrixInverse(ctx, v)
	}
	if err != nil {
		return v, err
	}
	return boundedPower(ctx, v, v.with(matrix.Identity(v.Len())), n,
		func(a, b matrixValue) matrixValue { return a.times(ctx, b) }, func(a matrixValue) int { return a.height() * a.Len() })
}

func matrixEchelon(ctx context.Context, v matrixValue) (matrixValue, error) {
	if v.p != 0 {
		return fpMatrixValue(v.p, v.p.Span(v.residues()).Basis(), v.width()), nil
	}
	echelon, _, err := v.m.Echelon(ctx)
	return v.with(echelon), err
}

func matrixRank(ctx context.Context, v matrixValue) (int, error) {
	echelon, err := matrixEchelon(ctx, v)
	return echelon.Len(), err
}

func matrixKernel(ctx context.Context, v matrixValue) ([]matrix.Vector, error) {
	if v.p != 0 {
		return fpMatrixValue(v.p, v.p.Kernel(v.transpose().residues()), v.width()).rows(), nil
	}
	return v.m.Kernel(ctx)
}

func matrixDet(ctx context.Context, v matrixValue) (nf.Elem, error) {
	if err := v.needSquare("a determinant"); err != nil {
		return nf.Elem{}, err
	}
	det, err := v.m.Det(ctx)
	if err != nil {
		return det, err
	}
	return v.reduce(det), nil
}

func matrixInverse(ctx context.Context, v matrixValue) (matrixValue, error) {
	if err := v.needSquare("an inverse"); err != nil {
		return v, err
	}
	inverse, err := matrixSolve(ctx, v, v.with(matrix.Identity(v.Len())))
	if fault.Is(err, fault.Insoluble) {
		err = fault.New(fault.Value, "the matrix is singular")
	}
	return inverse, err
}

// matrixSolve returns an x with a*x = b.
func matrixSolve(ctx context.Context, a, b matrixValue) (matrixValue, error) {
	a, b, err := overOneField(a, b)
	if err == nil && a.Len() != b.Len() {
		err = fault.New(fault.Value, "the matrix has %d rows, but the right-hand side has %d", a.Len(), b.Len())
	}
	if err = cmp.Or(err, checkMatrixShape(a.width(), b.width())); err != nil {
		return a, err
	}
	insoluble := fault.New(fault.Insoluble, "the linear system has no solution")
	if a.p == 0 {
		x, ok, err := a.m.SolveAll(ctx, b.m)
		if err == nil && !ok {
			err = insoluble
		}
		return a.with(x), err
	}
	span := a.p.Span(a.transpose().residues())
	var columns fp.Matrix
	for _, column := range b.transpose().residues() {
		x, ok := span.Solve(column)
		if !ok {
			return a, insoluble
		}
		columns = append(columns, x)
	}
	return fpMatrixValue(a.p, columns, a.width()).transpose(), nil
}

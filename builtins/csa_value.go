package builtins

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/numbers/csa"
	"desc/runtime"
)

// csaValue is a central simple algebra over Q.
type csaValue struct {
	a     *csa.Algebra
	known *arith.Primes
	names []string // of the basis, with "" for 1
}

// numberedAlgebra calls the basis e1, e2, ...
func numberedAlgebra(a *csa.Algebra, known *arith.Primes) csaValue {
	return csaValue{a, known, zmat.Build(a.Dim(), func(i int) string { return fmt.Sprint("e", i+1) })}
}

func (v csaValue) element(x matrix.Vector) csaElement { return csaElement{v, x} }

var csaAttrs = attrs[csaValue]{
	attr("degree", "The degree n.", func(v csaValue) int { return v.a.Degree }),
	attr("dim", "The dimension n^2.", func(v csaValue) int { return v.a.Dim() }),
	attr("basis", "The basis, as elements.", func(v csaValue) []csaElement { return nf.Each(v.a.Basis(), v.element) }),
	attr("one", "The identity.", func(v csaValue) csaElement { return v.element(v.a.Scalar(nf.Int(1))) }),
	attr("constants", "The structure constants: constants[i][j] holds the coordinates of basis[i]*basis[j].",
		func(v csaValue) [][]matrix.Vector { return v.a.Products() }),
	methodAttr[csaValue]("element(coeffs)", "The element with these coordinates on the basis.",
		fn2(func(_ context.Context, v csaValue, coeffs []*big.Rat) (csaElement, error) {
			if len(coeffs) != v.a.Dim() {
				return csaElement{}, fault.New(fault.Value, "an element of this algebra has %d coordinates, not %d", v.a.Dim(), len(coeffs))
			}
			return v.element(nf.Each(coeffs, nf.Rat)), nil
		})),
}

func (csaValue) Type() string         { return "central simple algebra" }
func (csaValue) FieldNames() []string { return csaAttrs.names() }

func (v csaValue) String() string {
	return fmt.Sprintf("algebra of degree %d with basis %s", v.a.Degree, strings.Join(nf.Each(nf.Each(v.a.Basis(), v.element), csaElement.String), ", "))
}

func (v csaValue) JSON(context.Context) (runtime.Value, error) { return valueOf(v.a.Products()), nil }

func (v csaValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return csaAttrs.get(ctx, v, name)
}

func (v csaValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(csaValue)
	return ok && v.a.Equal(w.a), nil
}

// coordinates reads an element of this algebra or a rational. It reports false for any other sort of value.
func (v csaValue) coordinates(value runtime.Value) (matrix.Vector, bool, error) {
	if x, ok := value.(csaElement); ok {
		if !v.a.Equal(x.in.a) {
			return nil, false, fault.New(fault.Value, "%.100s lies in another algebra", x)
		}
		return x.x, true, nil
	}
	if q, ok := runtime.AsRat(value); ok {
		return v.a.Scalar(nf.Rat(q)), true, nil
	}
	return nil, false, nil
}

// csaElement is an element of a central simple algebra.
type csaElement struct {
	in csaValue
	x  matrix.Vector
}

var csaElementAttrs = attrs[csaElement]{
	attr("coeffs", "The coordinates on the basis.", func(v csaElement) matrix.Vector { return v.x }),
	attr("algebra", "The algebra that it lies in.", func(v csaElement) csaValue { return v.in }),
}

func (csaElement) Type() string         { return "algebra element" }
func (csaElement) FieldNames() []string { return csaElementAttrs.names() }

func (v csaElement) String() string {
	return nf.FormatSum(zmat.Build(len(v.x), func(i int) nf.Term { return nf.Term{Coeff: v.x[i], Monomial: v.in.names[i]} }))
}

func (v csaElement) JSON(context.Context) (runtime.Value, error) { return valueOf(v.x), nil }

func (v csaElement) Field(ctx context.Context, name string) (runtime.Value, error) {
	return csaElementAttrs.get(ctx, v, name)
}

func (v csaElement) Equal(_ context.Context, other runtime.Value) (bool, error) {
	y, ok, _ := v.in.coordinates(other) // an element of another algebra is just unequal
	return ok && slices.EqualFunc(v.x, y, nf.Elem.Equal), nil
}

func (v csaElement) Negate(context.Context) (runtime.Value, error) {
	return v.in.element(nf.Each(v.x, nf.Elem.Neg)), nil
}

func (v csaElement) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	x, okX, err := v.in.coordinates(left)
	if err != nil || !okX {
		return nil, err
	}
	if n, ok := runtime.AsInt(right); ok && op == runtime.Pow {
		return v.power(ctx, n)
	}
	y, okY, err := v.in.coordinates(right)
	if err != nil || !okY {
		return nil, err
	}
	switch op {
	case runtime.Add:
		return v.in.element(matrix.New(x).Add(matrix.New(y)).Rows()[0]), nil
	case runtime.Sub:
		return v.in.element(matrix.New(x).Sub(matrix.New(y)).Rows()[0]), nil
	case runtime.Mul:
		return v.in.element(v.in.a.Mul(x, y)), nil
	case runtime.Div:
		inverse, err := v.in.element(y).inverse()
		if err != nil {
			return nil, err
		}
		return v.in.element(v.in.a.Mul(x, inverse.x)), nil
	}
	return nil, nil
}

func (v csaElement) inverse() (csaElement, error) {
	x, ok := v.in.a.Inverse(v.x)
	if !ok {
		return v, fault.New(fault.Value, "%.100s has reduced norm 0, and no inverse", v)
	}
	return v.in.element(x), nil
}

func (v csaElement) power(ctx context.Context, n *big.Int) (_ runtime.Value, err error) {
	if n.Sign() < 0 {
		if v, err = v.inverse(); err != nil {
			return nil, err
		}
	}
	x, err := boundedPower(ctx, v.x, v.in.a.Scalar(nf.Int(1)), n, v.in.a.Mul, func(x matrix.Vector) int {
		return len(x) * slices.Max(nf.Each(x, nf.Elem.Bits))
	})
	return v.in.element(x), err
}

// trivialisationValue is an isomorphism from an algebra to the matrices over Q.
type trivialisationValue struct {
	from   csaValue
	images []matrix.Matrix
}

var trivialisationAttrs = attrs[trivialisationValue]{
	attr("algebra", "The algebra.", func(v trivialisationValue) csaValue { return v.from }),
	attr("matrices", "The images of the basis.", func(v trivialisationValue) []matrixValue {
		return nf.Each(v.images, func(m matrix.Matrix) matrixValue { return matrixValue{m: m} })
	}),
	methodAttr[trivialisationValue]("inverse(M)", "The element that goes to a rational matrix.",
		fn2(func(ctx context.Context, v trivialisationValue, rows [][]*big.Rat) (csaElement, error) {
			n := v.from.a.Degree
			if len(rows) != n || slices.ContainsFunc(rows, func(row []*big.Rat) bool { return len(row) != n }) {
				return csaElement{}, fault.New(fault.Value, "the matrix must be %d x %d", n, n)
			}
			x, _, err := v.linearMap().Solve(ctx, nf.Each(slices.Concat(rows...), nf.Rat))
			return v.from.element(x), err
		})),
}

// linearMap takes the coordinates of an element to the entries of its matrix.
func (v trivialisationValue) linearMap() matrix.Matrix {
	return matrix.FromColumns(nf.Each(v.images, func(m matrix.Matrix) matrix.Vector { return slices.Concat(m.Rows()...) }), len(v.images))
}

func (trivialisationValue) Type() string         { return "trivialisation" }
func (trivialisationValue) FieldNames() []string { return trivialisationAttrs.names() }

func (v trivialisationValue) String() string {
	return strings.Join(zmat.Build(len(v.images), func(i int) string {
		return fmt.Sprintf("%s -> %s", v.from.element(v.from.a.Basis()[i]), valueOf(v.images[i].Rows()))
	}), "\n")
}

func (v trivialisationValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return trivialisationAttrs.get(ctx, v, name)
}

func (v trivialisationValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		x, ok, err := v.from.coordinates(args.Values[0])
		if err != nil {
			return nil, err
		}
		if ok {
			return matrixValue{m: matrix.New(slices.Collect(slices.Chunk(v.linearMap().Apply(x), v.from.a.Degree))...)}, nil
		}
	}
	return nil, fault.New(fault.Type, "a trivialisation is called with one element of its algebra")
}

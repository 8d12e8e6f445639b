package numbers

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/csa"
	"desc/runtime"
)

// CSAValue is a central simple algebra over Q.
type CSAValue struct {
	a     *csa.Algebra
	known *arith.Primes
	names []string // of the basis, with "" for 1
}

// NumberedAlgebra calls the basis e1, e2, ...
func NumberedAlgebra(a *csa.Algebra, known *arith.Primes) CSAValue {
	return CSAValue{a, known, zmat.Build(a.Dim(), func(i int) string { return fmt.Sprint("e", i+1) })}
}

func (v CSAValue) element(x matrix.Vector) csaElement { return csaElement{v, x} }

var csaAttrs = bind.Attrs[CSAValue]{
	bind.Attr("degree", "The degree n.", func(v CSAValue) int { return v.a.Degree }),
	bind.Attr("dim", "The dimension n^2.", func(v CSAValue) int { return v.a.Dim() }),
	bind.Attr("basis", "The basis, as elements.", func(v CSAValue) []csaElement { return seq.Map(v.a.Basis(), v.element) }),
	bind.Attr("one", "The identity.", func(v CSAValue) csaElement { return v.element(v.a.Scalar(nf.Int(1))) }),
	bind.Attr("constants", "The structure constants: constants[i][j] holds the coordinates of basis[i]*basis[j].",
		func(v CSAValue) [][]matrix.Vector { return v.a.Products() }),
	bind.MethodAttr[CSAValue]("element(coeffs)", "The element with these coordinates on the basis.",
		bind.Fn2(func(_ context.Context, v CSAValue, coeffs []*big.Rat) (csaElement, error) {
			if len(coeffs) != v.a.Dim() {
				return csaElement{}, fault.New(fault.Value, "an element of this algebra has %d coordinates, not %d", v.a.Dim(), len(coeffs))
			}
			return v.element(seq.Map(coeffs, nf.Rat)), nil
		})),
}

func (CSAValue) Type() string             { return "central simple algebra" }
func (v CSAValue) Fields() runtime.Fields { return csaAttrs.Of(v) }

func (v CSAValue) String() string {
	return fmt.Sprintf("algebra of degree %d with basis %s", v.a.Degree, strings.Join(seq.Map(seq.Map(v.a.Basis(), v.element), csaElement.String), ", "))
}

func (v CSAValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(v.a.Products()), nil
}

func (v CSAValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(CSAValue)
	return ok && v.a.Equal(w.a), nil
}

// coordinates reads an element of this algebra or a rational. It reports false for any other sort of value.
func (v CSAValue) coordinates(value runtime.Value) (matrix.Vector, bool, error) {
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
	in CSAValue
	x  matrix.Vector
}

var csaElementAttrs = bind.Attrs[csaElement]{
	bind.Attr("coeffs", "The coordinates on the basis.", func(v csaElement) matrix.Vector { return v.x }),
	bind.Attr("algebra", "The algebra that it lies in.", func(v csaElement) CSAValue { return v.in }),
}

func (csaElement) Type() string             { return "algebra element" }
func (v csaElement) Fields() runtime.Fields { return csaElementAttrs.Of(v) }

func (v csaElement) String() string {
	return nf.FormatSum(zmat.Build(len(v.x), func(i int) nf.Term { return nf.Term{Coeff: v.x[i], Monomial: v.in.names[i]} }))
}

func (v csaElement) JSON(context.Context) (runtime.Value, error) { return bind.ValueOf(v.x), nil }

func (v csaElement) Equal(_ context.Context, other runtime.Value) (bool, error) {
	y, ok, _ := v.in.coordinates(other) // an element of another algebra is just unequal
	return ok && slices.EqualFunc(v.x, y, nf.Elem.Equal), nil
}

func (v csaElement) Negate(context.Context) (runtime.Value, error) {
	return v.in.element(seq.Map(v.x, nf.Elem.Neg)), nil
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
	x, err := algebra.BoundedPower(ctx, v.x, v.in.a.Scalar(nf.Int(1)), n, v.in.a.Mul, func(x matrix.Vector) int {
		return len(x) * slices.Max(seq.Map(x, nf.Elem.Bits))
	})
	return v.in.element(x), err
}

// trivialisationValue is an isomorphism from an algebra to the matrices over Q.
type trivialisationValue struct {
	from   CSAValue
	images []matrix.Matrix
}

var trivialisationAttrs = bind.Attrs[trivialisationValue]{
	bind.Attr("algebra", "The algebra.", func(v trivialisationValue) CSAValue { return v.from }),
	bind.Attr("matrices", "The images of the basis.", func(v trivialisationValue) []algebra.MatrixValue {
		return seq.Map(v.images, func(m matrix.Matrix) algebra.MatrixValue { return algebra.MatrixValue{M: m} })
	}),
	bind.MethodAttr[trivialisationValue]("inverse(M)", "The element that goes to a rational matrix.",
		bind.Fn2(func(ctx context.Context, v trivialisationValue, rows [][]*big.Rat) (csaElement, error) {
			n := v.from.a.Degree
			if len(rows) != n || slices.ContainsFunc(rows, func(row []*big.Rat) bool { return len(row) != n }) {
				return csaElement{}, fault.New(fault.Value, "the matrix must be %d x %d", n, n)
			}
			x, _, err := v.linearMap().Solve(ctx, seq.Map(slices.Concat(rows...), nf.Rat))
			return v.from.element(x), err
		})),
}

// linearMap takes the coordinates of an element to the entries of its matrix.
func (v trivialisationValue) linearMap() matrix.Matrix {
	return matrix.FromColumns(seq.Map(v.images, func(m matrix.Matrix) matrix.Vector { return slices.Concat(m.Rows()...) }), len(v.images))
}

func (trivialisationValue) Type() string             { return "trivialisation" }
func (v trivialisationValue) Fields() runtime.Fields { return trivialisationAttrs.Of(v) }

func (v trivialisationValue) String() string {
	return strings.Join(zmat.Build(len(v.images), func(i int) string {
		return fmt.Sprintf("%s -> %s", v.from.element(v.from.a.Basis()[i]), bind.ValueOf(v.images[i].Rows()))
	}), "\n")
}

func (v trivialisationValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		x, ok, err := v.from.coordinates(args.Values[0])
		if err != nil {
			return nil, err
		}
		if ok {
			return algebra.MatrixValue{M: matrix.New(slices.Collect(slices.Chunk(v.linearMap().Apply(x), v.from.a.Degree))...)}, nil
		}
	}
	return nil, fault.New(fault.Type, "a trivialisation is called with one element of its algebra")
}

package models

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/runtime"
)

// changeValue is a linear change of variables of a plane cubic.
type changeValue struct{ t *cubic.Change }

var changeAttrs = bind.Attrs[*cubic.Change]{
	bind.Attr("scale", "The factor s in s*F(M*[x, y, z]).", func(t *cubic.Change) nf.Elem { return t.Scale }),
	bind.Attr("matrix", "The matrix M.", func(t *cubic.Change) algebra.MatrixValue { return algebra.MatrixValue{M: t.Matrix} }),
	bind.Attr("det", "s*det(M). The invariants c4 and c6 are multiplied by its 4th and 6th powers.", (*cubic.Change).Det),
}

func (changeValue) Type() string             { return "change of variables" }
func (v changeValue) Fields() runtime.Fields { return changeAttrs.Of(v.t) }

func (v changeValue) String() string {
	forms := cubic.LinearForms(v.t.Matrix)
	return "F -> " + nf.FormatSum([]nf.Term{{Coeff: v.t.Scale, Monomial: fmt.Sprintf("F(%s, %s, %s)", forms[0], forms[1], forms[2])}})
}

func (v changeValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(changeValue)
	return ok && v.t.Scale.Equal(w.t.Scale) && v.t.Matrix.Equal(w.t.Matrix), nil
}

func (v changeValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	return applyMatrix(ctx, v.t.Matrix, args, cubic.Vars)
}

// applyMatrix calls a change of the given variables on a point.
func applyMatrix(ctx context.Context, m matrix.Matrix, args runtime.Args, vars []string) (runtime.Value, error) {
	point, err := pointArgument(ctx, args)
	if err != nil {
		return nil, err
	}
	if len(point) != len(vars) {
		return nil, fault.New(fault.Type, "this map is called with one point [%s]", strings.Join(vars, ", "))
	}
	if _, err := curves.CurveField(ctx, append(slices.Concat(m.Rows()...), point...)...); err != nil {
		return nil, err
	}
	return bind.ValueOf(model.Normalise(m.Apply(point))), nil
}

// pointArgument reads the argument of a map from a model.
func pointArgument(ctx context.Context, args runtime.Args) ([]nf.Elem, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		point, ok, err := bind.As[[]nf.Elem](ctx, args.Values[0])
		if err != nil || ok && slices.ContainsFunc(point, nf.Elem.IsUnit) {
			return seq.Map(point, nf.Elem.Lowest), err
		}
	}
	return nil, fault.New(fault.Type, "this map is called with one point, a list of coordinates that are not all 0")
}

// squareMatrix reads a matrix of size n, or a list of its rows.
func squareMatrix(ctx context.Context, m runtime.Value, n int) (matrix.Matrix, error) {
	if given, ok := m.(algebra.MatrixValue); ok && given.P != 0 {
		return matrix.Matrix{}, fault.New(fault.Value, "a change of variables cannot be a matrix over F_%d", given.P)
	}
	rows, _, err := bind.As[[]matrix.Vector](ctx, m)
	if err != nil || len(rows) != n || slices.ContainsFunc(rows, func(row matrix.Vector) bool { return len(row) != n }) {
		return matrix.Matrix{}, cmp.Or(err, fault.New(fault.Value, "a change of variables is a %d x %[1]d matrix of numbers", n))
	}
	if _, err := algebra.FieldOf(slices.Concat(rows...)...); err != nil {
		return matrix.Matrix{}, err
	}
	return matrix.New(rows...).Map(nf.Elem.Lowest), nil
}

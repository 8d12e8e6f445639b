package models

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
	"desc/runtime"
)

// PairValue is a smooth intersection of two quadrics, with its map to the Jacobian.
type PairValue struct{ C *quadrics.Covering }

var pairAttrs = slices.Concat(bind.Attrs[PairValue]{
	bind.Attr("forms", "The two quadratic forms in x1, x2, x3 and x4.", func(v PairValue) []poly.Poly { return v.C.Forms() }),
	bind.Attr("coeffs", "Two lists of the coefficients of x1^2, x1x2, x1x3, x1x4, x2^2, x2x3, x2x4, x3^2, x3x4, x4^2.", func(v PairValue) [][]nf.Elem { return v.C.Coeffs() }),
	bind.Attr("matrices", "The matrices M1 and M2 of their second derivatives.", func(v PairValue) []algebra.MatrixValue { return seq.Map(v.C.Matrices(), matrixValue) }),
}, arithmeticAttrs[PairValue](), bind.Attrs[PairValue]{
	bind.CostlyAttr("quartic", "The 2-covering y^2 = det(x*M1 + z*M2), through which the map passes.",
		func(ctx context.Context, v PairValue) (*quartic.Quartic, error) { return v.C.Quartic(ctx) }),
	bind.MethodAttr[PairValue]("map(P)", "The image on the curve of a point [x1, x2, x3, x4].", bind.Fn2(ImageOf[PairValue])),
	bind.MethodAttr[PairValue]("to_quartic(P)", "The image [x, y, z] of a point on the quartic.",
		bind.Fn2(func(ctx context.Context, v PairValue, point []nf.Elem) ([]nf.Elem, error) {
			point, err := PointOn(ctx, v.C, point)
			if err != nil {
				return nil, err
			}
			below, err := v.C.Down(ctx, point)
			return []nf.Elem{below.X, below.Y, below.Z}, err
		})),
	bind.Attr("change", "The change by which minimise, reduce or transform made it from their argument, or nil.", func(v PairValue) *quadrics.Change { return v.C.Change }),
})

func matrixValue(m matrix.Matrix) algebra.MatrixValue { return algebra.MatrixValue{M: m} }

func (v PairValue) Model() model.Model     { return v.C }
func (PairValue) Type() string             { return "pair of quadrics" }
func (v PairValue) String() string         { return v.C.String() }
func (v PairValue) Fields() runtime.Fields { return pairAttrs.Of(v) }
func (v PairValue) Key() runtime.Value     { return bind.ValueOf(v.C.Coeffs()) }

func (v PairValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v PairValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(PairValue)
	return ok && v.C.Equal(w.C.Pair), nil
}

func (v PairValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	coordinates, ok, err := bind.As[[]nf.Elem](ctx, item)
	if err == nil && (!ok || len(coordinates) != 4) {
		return false, fault.New(fault.Type, "a point of a pair of quadrics is a list of four numbers, not %.100s", item)
	}
	return err == nil && v.C.CheckPoint(coordinates) == nil, err
}

func (v PairValue) LaTeX() string { return show.Formula(v.String()) }

func (v PairValue) Export(x *show.Exporter) show.Code {
	forms := seq.Map(v.C.Forms(), func(f poly.Poly) string { return x.Polynomial(f).Text })
	if len(x.Variables()) > 4 {
		x.Fail(fault.New(fault.Unsupported, "a pair of quadrics cannot be written in one list with other variables than x1, x2, x3 and x4"))
	}
	return x.Format(show.Forms{GP: "[%s, %s]", Sage: "Curve([%s, %s])", Magma: "GenusOneModel([%s, %s])"}, forms[0], forms[1])
}

// pairChangeValue is a change of the variables and of the two forms of a pair of quadrics.
type pairChangeValue struct{ t *quadrics.Change }

var pairChangeAttrs = bind.Attrs[*quadrics.Change]{
	bind.Attr("pencil", "The 2 x 2 matrix A.", func(t *quadrics.Change) algebra.MatrixValue { return matrixValue(t.Pencil) }),
	bind.Attr("matrix", "The 4 x 4 matrix M.", func(t *quadrics.Change) algebra.MatrixValue { return matrixValue(t.Matrix) }),
	bind.Attr("det", "det(A)*det(M). The invariants c4 and c6 are multiplied by its 4th and 6th powers.", (*quadrics.Change).Det),
}

func (pairChangeValue) Type() string             { return "change of quadrics" }
func (v pairChangeValue) Fields() runtime.Fields { return pairChangeAttrs.Of(v.t) }

func (v pairChangeValue) String() string {
	linear := func(vars []string, m matrix.Matrix) string {
		return strings.Join(seq.Map(m.Rows(), func(row matrix.Vector) string { return poly.Form(vars, 1, row).String() }), ", ")
	}
	return fmt.Sprintf("[Q1, Q2] -> [%s](%s)", linear([]string{"Q1", "Q2"}, v.t.Pencil), linear(quadrics.Vars, v.t.Matrix))
}

func (v pairChangeValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(pairChangeValue)
	return ok && v.t.Pencil.Equal(w.t.Pencil) && v.t.Matrix.Equal(w.t.Matrix), nil
}

func (v pairChangeValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	return applyMatrix(ctx, v.t.Matrix, args, quadrics.Vars)
}

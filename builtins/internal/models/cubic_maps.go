package models

import (
	"context"
	"fmt"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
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

func (changeValue) Type() string         { return "change of variables" }
func (changeValue) FieldNames() []string { return changeAttrs.Names() }

func (v changeValue) String() string {
	forms := cubic.LinearForms(v.t.Matrix)
	return "F -> " + nf.FormatSum([]nf.Term{{Coeff: v.t.Scale, Monomial: fmt.Sprintf("F(%s, %s, %s)", forms[0], forms[1], forms[2])}})
}

func (v changeValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return changeAttrs.Get(ctx, v.t, name)
}

func (v changeValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(changeValue)
	return ok && v.t.Scale.Equal(w.t.Scale) && v.t.Matrix.Equal(w.t.Matrix), nil
}

func (v changeValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	point, err := planePoint(ctx, args)
	if err != nil {
		return nil, err
	}
	if _, err := curves.CurveField(ctx, append(slices.Concat(v.t.Matrix.Rows()...), point...)...); err != nil {
		return nil, err
	}
	return bind.ValueOf(model.Normalise(v.t.Matrix.Apply(point))), nil
}

// planePoint reads the argument of a map from a plane cubic.
func planePoint(ctx context.Context, args runtime.Args) ([]nf.Elem, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		point, ok, err := bind.As[[]nf.Elem](ctx, args.Values[0])
		if err != nil || ok && len(point) == 3 && slices.ContainsFunc(point, nf.Elem.IsUnit) {
			return nf.Each(point, nf.Elem.Lowest), err
		}
	}
	return nil, fault.New(fault.Type, "this map is called with one point [x, y, z], whose coordinates are not all 0")
}

// pointedCubicValue is the isomorphism from a plane cubic to its Jacobian that sends a point to O.
type pointedCubicValue struct {
	m     *cubic.Isomorphism
	point []nf.Elem
}

var pointedCubicAttrs = bind.Attrs[pointedCubicValue]{
	bind.Attr("domain", "The cubic.", func(v pointedCubicValue) CubicValue { return CubicValue{v.m.Cubic.Over(v.m.Curve)} }),
	bind.Attr("codomain", "The Jacobian.", func(v pointedCubicValue) *ec.Curve { return v.m.Curve }),
	bind.MethodAttr[pointedCubicValue]("inverse(Q)", "The point [x, y, z] of the cubic that goes to Q.",
		bind.Fn2(func(ctx context.Context, v pointedCubicValue, q runtime.Value) ([]nf.Elem, error) {
			p, err := curves.PointOn(ctx, v.m.Curve, q)
			if err == nil {
				err = v.checkField(curves.PointValue{P: p}.Coordinates())
			}
			if err != nil {
				return nil, err
			}
			return v.m.Back(p), nil
		})),
}

func (v pointedCubicValue) checkField(coordinates []nf.Elem) error {
	_, err := algebra.FieldOf(slices.Concat(coordinates, v.point, v.m.Cubic.Form.Coeffs())...)
	return err
}

func (pointedCubicValue) Type() string         { return "cubic isomorphism" }
func (pointedCubicValue) FieldNames() []string { return pointedCubicAttrs.Names() }

func (v pointedCubicValue) String() string {
	return fmt.Sprintf("isomorphism from %s to %s", v.m.Cubic, v.m.Curve)
}

func (v pointedCubicValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return pointedCubicAttrs.Get(ctx, v, name)
}

func (v pointedCubicValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	point, err := planePoint(ctx, args)
	if err == nil {
		point, err = PointOn(ctx, v.m.Cubic.Over(v.m.Curve), point)
	}
	if err == nil {
		err = v.checkField(point)
	}
	if err != nil {
		return nil, err
	}
	return curves.PointValue{E: v.m.Curve, P: v.m.Apply(point)}, nil
}

package models

import (
	"context"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/runtime"
)

// CubicValue is a smooth plane cubic with a map to an elliptic curve.
type CubicValue struct{ C *cubic.Covering }

var cubicAttrs = slices.Concat(bind.Attrs[CubicValue]{
	bind.Attr("form", "The cubic form in x, y and z.", func(v CubicValue) poly.Poly { return v.C.Form }),
	bind.Attr("coeffs", "The coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.", func(v CubicValue) []nf.Elem { return cubic.Coeffs(v.C.Form) }),
}, arithmeticAttrs[CubicValue](), bind.Attrs[CubicValue]{
	bind.CostlyAttr("map_forms", "The map to that curve, as forms [X, Y, Z] with x = X/Z and y = Y/Z. Their degree is 9, or 3 for an isogeny.",
		func(ctx context.Context, v CubicValue) ([3]poly.Poly, error) {
			m, err := v.C.Map(ctx)
			return m.Forms, err
		}),
	bind.MethodAttr[CubicValue]("map(P)", "The image on that curve of a point [x, y, z].", bind.Fn2(ImageOf[CubicValue])),
	bind.Attr("change", "The change of variables by which minimise, reduce or transform made it from their argument, or nil.",
		func(v CubicValue) *cubic.Change { return v.C.Change }),
})

func (v CubicValue) Model() model.Model     { return v.C }
func (CubicValue) Type() string             { return "plane cubic" }
func (v CubicValue) String() string         { return v.C.String() }
func (v CubicValue) Fields() runtime.Fields { return cubicAttrs.Of(v) }
func (v CubicValue) Key() runtime.Value     { return bind.ValueOf(cubic.Coeffs(v.C.Form)) }

func (v CubicValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v CubicValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(CubicValue)
	return ok && v.C.Form.Equal(w.C.Form), nil
}

func (v CubicValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	coordinates, ok, err := bind.As[[]nf.Elem](ctx, item)
	if err == nil && (!ok || len(coordinates) != 3) {
		return false, fault.New(fault.Type, "a point of a plane cubic is a list [x, y, z] of numbers, not %.100s", item)
	}
	return err == nil && v.C.CheckPoint(coordinates) == nil, err
}

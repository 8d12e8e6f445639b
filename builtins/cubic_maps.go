package builtins

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
	"desc/runtime"
)

// changeValue is a linear change of variables of a plane cubic.
type changeValue struct{ t *cubic.Change }

var changeAttrs = attrs[*cubic.Change]{
	attr("scale", "The factor s in s*F(M*[x, y, z]).", func(t *cubic.Change) nf.Elem { return t.Scale }),
	attr("matrix", "The matrix M.", func(t *cubic.Change) matrixValue { return matrixValue{m: t.Matrix} }),
	attr("det", "s*det(M). The invariants c4 and c6 are multiplied by its 4th and 6th powers.", (*cubic.Change).Det),
}

func (changeValue) Type() string         { return "change of variables" }
func (changeValue) FieldNames() []string { return changeAttrs.names() }

func (v changeValue) String() string {
	forms := nf.Each(v.t.Matrix.Rows(), func(row matrix.Vector) poly.Poly { return poly.Form(cubic.Vars, 1, row) })
	return "F -> " + nf.FormatSum([]nf.Term{{Coeff: v.t.Scale, Monomial: fmt.Sprintf("F(%s, %s, %s)", forms[0], forms[1], forms[2])}})
}

func (v changeValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return changeAttrs.get(ctx, v.t, name)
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
	if _, err := curveField(ctx, append(slices.Concat(v.t.Matrix.Rows()...), point...)...); err != nil {
		return nil, err
	}
	return valueOf(cubic.Normalise(v.t.Matrix.Apply(point))), nil
}

// planePoint reads the argument of a map from a plane cubic.
func planePoint(ctx context.Context, args runtime.Args) ([]nf.Elem, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		point, ok, err := as[[]nf.Elem](ctx, args.Values[0])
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

var pointedCubicAttrs = attrs[pointedCubicValue]{
	attr("domain", "The cubic.", func(v pointedCubicValue) cubicValue { return cubicValue{c: v.m.Cubic, jacobian: v.m.Curve} }),
	attr("codomain", "The Jacobian.", func(v pointedCubicValue) *ec.Curve { return v.m.Curve }),
	methodAttr[pointedCubicValue]("inverse(Q)", "The point [x, y, z] of the cubic that goes to Q.",
		fn2(func(ctx context.Context, v pointedCubicValue, q runtime.Value) ([]nf.Elem, error) {
			p, err := pointOn(ctx, v.m.Curve, q)
			if err == nil {
				err = v.checkField(pointValue{p: p}.coordinates())
			}
			if err != nil {
				return nil, err
			}
			return v.m.Back(p), nil
		})),
}

func (v pointedCubicValue) checkField(coordinates []nf.Elem) error {
	_, err := fieldOf(slices.Concat(coordinates, v.point, v.m.Cubic.Form.Coeffs())...)
	return err
}

func (pointedCubicValue) Type() string         { return "cubic isomorphism" }
func (pointedCubicValue) FieldNames() []string { return pointedCubicAttrs.names() }

func (v pointedCubicValue) String() string {
	return fmt.Sprintf("isomorphism from %s to %s", v.m.Cubic, v.m.Curve)
}

func (v pointedCubicValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return pointedCubicAttrs.get(ctx, v, name)
}

func (v pointedCubicValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	point, err := planePoint(ctx, args)
	if err == nil {
		point, err = cubicValue{c: v.m.Cubic}.point(ctx, point)
	}
	if err == nil {
		err = v.checkField(point)
	}
	if err != nil {
		return nil, err
	}
	return pointValue{v.m.Curve, v.m.Apply(point)}, nil
}

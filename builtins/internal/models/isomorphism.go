package models

import (
	"context"
	"fmt"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/pointed"
	"desc/runtime"
)

// isomorphismValue is the isomorphism from a genus one model to its Jacobian that sends a point to O.
type isomorphismValue struct{ m *pointed.Isomorphism }

// JacobianModel returns the model of its Jacobian that a covering was made with, or else the minimal one.
func JacobianModel(ctx context.Context, c model.Covering) (*ec.Curve, error) {
	if plane, ok := c.(*cubic.Covering); ok {
		return plane.JacobianModel(ctx)
	}
	e, err := c.Target(ctx)
	if err != nil {
		return nil, err
	}
	if _, ok, err := e.IsomorphismTo(ctx, c.Jacobian()); ok || err != nil {
		return e, err
	}
	return c.MinimalJacobian(ctx)
}

func isomorphismAt(ctx context.Context, c model.Arithmetic, point []nf.Elem) (v isomorphismValue, err error) {
	if point, err = PointOn(ctx, c, point); err != nil {
		return v, err
	}
	e, err := JacobianModel(ctx, c)
	if err != nil {
		return v, err
	}
	v.m, err = pointed.At(ctx, c, point, e)
	return v, err
}

var isomorphismAttrs = bind.Attrs[isomorphismValue]{
	bind.Attr("domain", "The model.", func(v isomorphismValue) model.Model { return v.m.Model }),
	bind.Attr("codomain", "The Jacobian.", func(v isomorphismValue) *ec.Curve { return v.m.Curve }),
	bind.CostlyAttr("formulas", "The x and y of the image, as quotients of forms in the coordinates of the model.",
		func(ctx context.Context, v isomorphismValue) ([]algebra.QuotientValue, error) {
			formulas, err := v.m.Formulas(ctx)
			return algebra.Quotients(formulas, v.m.Vars()), err
		}),
	bind.CostlyAttr("inverse_formulas", "The coordinates on the model, in the x and y of the Jacobian.",
		func(ctx context.Context, v isomorphismValue) ([]algebra.QuotientValue, error) {
			inverse, err := v.m.Inverse(ctx)
			return algebra.Quotients(seq.Map(inverse, poly.Whole), []string{"x", "y"}), err
		}),
	bind.MethodAttr[isomorphismValue]("inverse(Q)", "The point of the model that goes to Q.",
		bind.Fn2(func(ctx context.Context, v isomorphismValue, q runtime.Value) ([]nf.Elem, error) {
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

// checkField returns an error unless one field holds the coordinates, the chosen point and the equations.
func (v isomorphismValue) checkField(coordinates []nf.Elem) error {
	numbers := slices.Concat(coordinates, v.m.Point)
	if plane, ok := v.m.Model.(*cubic.Covering); ok {
		numbers = append(numbers, plane.Form.Coeffs()...)
	}
	_, err := algebra.FieldOf(numbers...)
	return err
}

func (v isomorphismValue) Type() string {
	if v.m != nil {
		if _, ok := v.m.Model.(*cubic.Covering); ok {
			return "cubic isomorphism"
		}
	}
	return "model isomorphism"
}

func (v isomorphismValue) Fields() runtime.Fields { return isomorphismAttrs.Of(v) }

func (v isomorphismValue) String() string {
	return fmt.Sprintf("isomorphism from %s to %s", v.m.Model, v.m.Curve)
}

func (v isomorphismValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	point, err := pointArgument(ctx, args)
	if err == nil {
		point, err = PointOn(ctx, v.m.Model, point)
	}
	if err == nil {
		err = v.checkField(point)
	}
	if err != nil {
		return nil, err
	}
	return curves.PointValue{E: v.m.Curve, P: v.m.Apply(point)}, nil
}

package models

import (
	"context"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
	"desc/runtime"
)

// CubicValue is a smooth plane cubic with a map to an elliptic curve. All but c may be nil.
type CubicValue struct {
	C        *cubic.Cubic
	Jacobian *ec.Curve     // the model that the map of degree 9 goes to; it knows the bad primes
	Partial  *cubic.Map    // the map of degree 3 of a covering for an isogeny, which takes its place
	supplied *arith.Primes // for a cubic that was typed in
	change   *cubic.Change // how it was made from another
}

var cubicAttrs = bind.Attrs[CubicValue]{
	bind.Attr("form", "The cubic form in x, y and z.", func(v CubicValue) poly.Poly { return v.C.Form }),
	bind.Attr("coeffs", "The coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.", func(v CubicValue) []nf.Elem { return cubic.Coeffs(v.C.Form) }),
	bind.Attr("c4", "The invariant c4, scaled as for a Weierstrass equation.", func(v CubicValue) nf.Elem { return v.C.C4 }),
	bind.Attr("c6", "The invariant c6.", func(v CubicValue) nf.Elem { return v.C.C6 }),
	bind.Attr("discriminant", "(c4^3 - c6^2)/1728.", func(v CubicValue) nf.Elem { return v.C.Disc() }),
	bind.CostlyAttr("obstructions", "The primes p for which it has no point over Q_p.", func(ctx context.Context, v CubicValue) ([]*big.Int, error) {
		return v.C.InsolublePrimes(ctx, v.primes())
	}),
	bind.CostlyAttr("curve", "The elliptic curve that it covers: its Jacobian, or for the covering of a class of an isogeny, the codomain.",
		func(ctx context.Context, v CubicValue) (*ec.Curve, error) {
			if v.Partial != nil {
				return v.Partial.Curve, nil
			}
			return v.JacobianModel(ctx)
		}),
	bind.CostlyAttr("map_forms", "The map to that curve, as forms [X, Y, Z] with x = X/Z and y = Y/Z. Their degree is 9, or 3 for an isogeny.",
		func(ctx context.Context, v CubicValue) ([3]poly.Poly, error) {
			m, err := v.coveringMap(ctx)
			return m.Forms, err
		}),
	bind.MethodAttr[CubicValue]("map(P)", "The image on that curve of a point [x, y, z].",
		bind.Fn2(func(ctx context.Context, v CubicValue, point []nf.Elem) (curves.PointValue, error) {
			point, err := v.Point(ctx, point)
			if err != nil {
				return curves.PointValue{}, err
			}
			m, err := v.coveringMap(ctx)
			if err != nil {
				return curves.PointValue{}, err
			}
			return curves.PointValue{E: m.Curve, P: m.Apply(point)}, nil
		})),
	bind.Attr("change", "The change of variables by which minimise, reduce or transform made it from their argument, or nil.",
		func(v CubicValue) *cubic.Change { return v.change }),
}

func (v CubicValue) primes() *arith.Primes {
	switch {
	case v.Jacobian != nil:
		return v.Jacobian.Primes
	case v.supplied != nil:
		return v.supplied
	}
	return new(arith.Primes)
}

// JacobianModel returns the model that was asked for, or else the minimal one if there is such a thing.
func (v CubicValue) JacobianModel(ctx context.Context) (*ec.Curve, error) {
	if v.Jacobian != nil {
		return v.Jacobian, nil
	}
	return v.C.MinimalJacobian(ctx, v.primes())
}

func (v CubicValue) coveringMap(ctx context.Context) (cubic.Map, error) {
	if v.Partial != nil {
		return *v.Partial, nil
	}
	e, err := v.JacobianModel(ctx)
	if err != nil {
		return cubic.Map{}, err
	}
	return v.C.CoveringMap(ctx, e)
}

// Point checks that the coordinates are those of a point of the cubic over a field.
func (v CubicValue) Point(ctx context.Context, coordinates []nf.Elem) ([]nf.Elem, error) {
	coordinates = nf.Each(coordinates, nf.Elem.Lowest)
	if _, err := curves.CurveField(ctx, coordinates...); err != nil {
		return nil, err
	}
	return coordinates, v.C.CheckPoint(coordinates)
}

// becomes returns the cubic c that a change makes of v, with the map carried along.
func (v CubicValue) becomes(c *cubic.Cubic, t cubic.Change, err error) (CubicValue, error) {
	if err != nil {
		return v, err
	}
	v.C, v.change = c, &t
	if v.Partial != nil {
		v.Partial = new(v.Partial.After(t))
	}
	return v, nil
}

func (CubicValue) Type() string         { return "plane cubic" }
func (v CubicValue) String() string     { return v.C.String() }
func (CubicValue) FieldNames() []string { return cubicAttrs.Names() }
func (v CubicValue) Key() runtime.Value { return bind.ValueOf(cubic.Coeffs(v.C.Form)) }

func (v CubicValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v CubicValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return cubicAttrs.Get(ctx, v, name)
}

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

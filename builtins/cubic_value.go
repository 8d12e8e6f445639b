package builtins

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
	"desc/runtime"
)

// cubicValue is a smooth plane cubic with a map to an elliptic curve. All but c may be nil.
type cubicValue struct {
	c        *cubic.Cubic
	jacobian *ec.Curve     // the model that the map of degree 9 goes to; it knows the bad primes
	partial  *cubic.Map    // the map of degree 3 of a covering for an isogeny, which takes its place
	supplied *arith.Primes // for a cubic that was typed in
	change   *cubic.Change // how it was made from another
}

var cubicAttrs = attrs[cubicValue]{
	attr("form", "The cubic form in x, y and z.", func(v cubicValue) poly.Poly { return v.c.Form }),
	attr("coeffs", "The coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.", func(v cubicValue) []nf.Elem { return cubic.Coeffs(v.c.Form) }),
	attr("c4", "The invariant c4, scaled as for a Weierstrass equation.", func(v cubicValue) nf.Elem { return v.c.C4 }),
	attr("c6", "The invariant c6.", func(v cubicValue) nf.Elem { return v.c.C6 }),
	attr("discriminant", "(c4^3 - c6^2)/1728.", func(v cubicValue) nf.Elem { return v.c.Disc() }),
	costlyAttr("obstructions", "The primes p for which it has no point over Q_p.", func(ctx context.Context, v cubicValue) ([]*big.Int, error) {
		return v.c.InsolublePrimes(ctx, v.primes())
	}),
	costlyAttr("curve", "The elliptic curve that it covers: its Jacobian, or for the covering of a class of an isogeny, the codomain.",
		func(ctx context.Context, v cubicValue) (*ec.Curve, error) {
			if v.partial != nil {
				return v.partial.Curve, nil
			}
			return v.jacobianModel(ctx)
		}),
	costlyAttr("map_forms", "The map to that curve, as forms [X, Y, Z] with x = X/Z and y = Y/Z. Their degree is 9, or 3 for an isogeny.",
		func(ctx context.Context, v cubicValue) ([3]poly.Poly, error) {
			m, err := v.coveringMap(ctx)
			return m.Forms, err
		}),
	methodAttr[cubicValue]("map(P)", "The image on that curve of a point [x, y, z].",
		fn2(func(ctx context.Context, v cubicValue, point []nf.Elem) (pointValue, error) {
			point, err := v.point(ctx, point)
			if err != nil {
				return pointValue{}, err
			}
			m, err := v.coveringMap(ctx)
			if err != nil {
				return pointValue{}, err
			}
			return pointValue{m.Curve, m.Apply(point)}, nil
		})),
	attr("change", "The change of variables by which minimise, reduce or transform made it from their argument, or nil.",
		func(v cubicValue) *cubic.Change { return v.change }),
}

func (v cubicValue) primes() *arith.Primes {
	switch {
	case v.jacobian != nil:
		return v.jacobian.Primes
	case v.supplied != nil:
		return v.supplied
	}
	return new(arith.Primes)
}

// jacobianModel returns the model that was asked for, or else the minimal one if there is such a thing.
func (v cubicValue) jacobianModel(ctx context.Context) (*ec.Curve, error) {
	if v.jacobian != nil {
		return v.jacobian, nil
	}
	return v.c.MinimalJacobian(ctx, v.primes())
}

func (v cubicValue) coveringMap(ctx context.Context) (cubic.Map, error) {
	if v.partial != nil {
		return *v.partial, nil
	}
	e, err := v.jacobianModel(ctx)
	if err != nil {
		return cubic.Map{}, err
	}
	return v.c.CoveringMap(ctx, e)
}

// point checks that the coordinates are those of a point of the cubic over a field.
func (v cubicValue) point(ctx context.Context, coordinates []nf.Elem) ([]nf.Elem, error) {
	coordinates = nf.Each(coordinates, nf.Elem.Lowest)
	if _, err := curveField(ctx, coordinates...); err != nil {
		return nil, err
	}
	return coordinates, v.c.CheckPoint(coordinates)
}

// becomes returns the cubic c that a change makes of v, with the map carried along.
func (v cubicValue) becomes(c *cubic.Cubic, t cubic.Change, err error) (cubicValue, error) {
	if err != nil {
		return v, err
	}
	v.c, v.change = c, &t
	if v.partial != nil {
		v.partial = new(v.partial.After(t))
	}
	return v, nil
}

func (cubicValue) Type() string         { return "plane cubic" }
func (v cubicValue) String() string     { return v.c.String() }
func (cubicValue) FieldNames() []string { return cubicAttrs.names() }
func (v cubicValue) Key() runtime.Value { return valueOf(cubic.Coeffs(v.c.Form)) }

func (v cubicValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v cubicValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return cubicAttrs.get(ctx, v, name)
}

func (v cubicValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(cubicValue)
	return ok && v.c.Form.Equal(w.c.Form), nil
}

func (v cubicValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	coordinates, ok, err := as[[]nf.Elem](ctx, item)
	if err == nil && (!ok || len(coordinates) != 3) {
		return false, fault.New(fault.Type, "a point of a plane cubic is a list [x, y, z] of numbers, not %.100s", item)
	}
	return err == nil && v.c.CheckPoint(coordinates) == nil, err
}

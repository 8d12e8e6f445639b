package builtins

import (
	"context"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model/quartic"
	"desc/runtime"
)

// quarticValue is a curve y^2 = g(x, z) with its map to an elliptic curve.
type quarticValue struct{ q *quartic.Quartic }

var quarticAttrs = attrs[quarticValue]{
	attr("form", "The binary form g in x and z.", func(v quarticValue) poly.Poly { return poly.Form([]string{"x", "z"}, 4, v.q.Coeffs()) }),
	attr("coeffs", "The coefficients of x^4, x^3z, x^2z^2, xz^3, z^4.", func(v quarticValue) []nf.Elem { return v.q.Coeffs() }),
	attr("I", "The invariant 12ae - 3bd + c^2.", func(v quarticValue) nf.Elem { return v.q.I }),
	attr("J", "The invariant 72ace + 9bcd - 27ad^2 - 27b^2e - 2c^3.", func(v quarticValue) nf.Elem { return v.q.J }),
	attr("c4", "16 I, scaled as for a Weierstrass equation.", func(v quarticValue) nf.Elem { return v.q.C4() }),
	attr("c6", "32 J.", func(v quarticValue) nf.Elem { return v.q.C6() }),
	attr("discriminant", "(c4^3 - c6^2)/1728.", func(v quarticValue) nf.Elem { return v.q.Disc() }),
	costlyAttr("obstructions", "The places at which it has no point, with 0 for the real place.",
		func(ctx context.Context, v quarticValue) ([]*big.Int, error) { return v.q.Obstructions(ctx) }),
	attr("curve", "The elliptic curve that it covers: for a quartic that was typed in, its Jacobian.", func(v quarticValue) *ec.Curve { return v.q.Map.Curve }),
	attr("x_map", "The x of the image of (x, y), as [numerator, denominator].", func(v quarticValue) []nf.Poly { return []nf.Poly{v.q.Map.X.Num, v.q.Map.X.Den} }),
	attr("y_map", "The y of the image, as [numerator, denominator].", func(v quarticValue) []poly.Poly {
		m := v.q.Map
		cofactor, _ := m.Y.Den.DivMod(m.X.Den)
		rest := m.X.Num.Scale(m.Curve.A1).Mul(cofactor).Add(m.Y.Den.Scale(m.Curve.A3))
		numerator := poly.Univariate(m.Y.Num, "x").Mul(poly.Var("y")).Sub(poly.Univariate(rest, "x"))
		return []poly.Poly{numerator.Scale(nf.Frac(1, 2)), poly.Univariate(m.Y.Den, "x")}
	}),
	methodAttr[quarticValue]("map(P)", "The image on that curve of a rational point [x, y, z] or [x, y].",
		fn2(func(_ context.Context, v quarticValue, coordinates []*big.Rat) (pointValue, error) {
			p, ok := v.point(coordinates)
			if !ok {
				return pointValue{}, fault.New(fault.Value, "%.200s is not a point [x, y, z] or [x, y] of %s", valueOf(coordinates), v)
			}
			return pointValue{v.q.Map.Curve, v.q.Map.Apply(p)}, nil
		})),
}

func (v quarticValue) point(coordinates []*big.Rat) (quartic.Point, bool) {
	if len(coordinates) != 2 && len(coordinates) != 3 {
		return quartic.Point{}, false
	}
	c := append(nf.Each(coordinates, nf.Rat), nf.Int(1))
	p := quartic.Point{X: c[0], Y: c[1], Z: c[2]}
	return p, v.q.Contains(p)
}

func (quarticValue) Type() string         { return "quartic" }
func (v quarticValue) String() string     { return v.q.String() }
func (quarticValue) FieldNames() []string { return quarticAttrs.names() }
func (v quarticValue) Key() runtime.Value { return valueOf(v.q.Coeffs()) }

func (v quarticValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v quarticValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return quarticAttrs.get(ctx, v, name)
}

func (v quarticValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(quarticValue)
	return ok && v.q.G.Equal(w.q.G), nil
}

func (v quarticValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	coordinates, _, err := as[[]*big.Rat](ctx, item)
	_, ok := v.point(coordinates)
	return ok, err
}

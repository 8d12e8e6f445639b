package models

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/quartic"
	"desc/runtime"
)

// QuarticValue is a curve y^2 = g(x, z) with its map to an elliptic curve.
type QuarticValue struct{ Q *quartic.Quartic }

var quarticAttrs = slices.Concat(bind.Attrs[QuarticValue]{
	bind.Attr("form", "The binary form g in x and z.", func(v QuarticValue) poly.Poly { return poly.Form([]string{"x", "z"}, 4, v.Q.Coeffs()) }),
	bind.Attr("coeffs", "The coefficients of x^4, x^3z, x^2z^2, xz^3, z^4.", func(v QuarticValue) []nf.Elem { return v.Q.Coeffs() }),
	bind.Attr("I", "The invariant 12ae - 3bd + c^2, which is c4/16.", func(v QuarticValue) nf.Elem { return v.Q.I }),
	bind.Attr("J", "The invariant 72ace + 9bcd - 27ad^2 - 27b^2e - 2c^3, which is c6/32.", func(v QuarticValue) nf.Elem { return v.Q.J }),
}, arithmeticAttrs[QuarticValue](), bind.Attrs[QuarticValue]{
	bind.Attr("x_map", "The x of the image of (x, y), as [numerator, denominator].", func(v QuarticValue) []nf.Poly { return []nf.Poly{v.Q.Map.X.Num, v.Q.Map.X.Den} }),
	bind.Attr("y_map", "The y of the image, as [numerator, denominator].", func(v QuarticValue) []poly.Poly {
		m := v.Q.Map
		cofactor, _ := m.Y.Den.DivMod(m.X.Den)
		rest := m.X.Num.Scale(m.Curve.A1).Mul(cofactor).Add(m.Y.Den.Scale(m.Curve.A3))
		numerator := poly.Univariate(m.Y.Num, "x").Mul(poly.Var("y")).Sub(poly.Univariate(rest, "x"))
		return []poly.Poly{numerator.Scale(nf.Frac(1, 2)), poly.Univariate(m.Y.Den, "x")}
	}),
	bind.MethodAttr[QuarticValue]("map(P)", "The image on that curve of a rational point [x, y, z] or [x, y].",
		bind.Fn2(func(_ context.Context, v QuarticValue, coordinates []*big.Rat) (curves.PointValue, error) {
			p, ok := v.point(coordinates)
			if !ok {
				return curves.PointValue{}, fault.New(fault.Value, "%.200s is not a point [x, y, z] or [x, y] of %s", bind.ValueOf(coordinates), v)
			}
			return curves.PointValue{E: v.Q.Map.Curve, P: v.Q.Map.Apply(p)}, nil
		})),
})

func (v QuarticValue) point(coordinates []*big.Rat) (quartic.Point, bool) {
	if len(coordinates) != 2 && len(coordinates) != 3 {
		return quartic.Point{}, false
	}
	c := append(seq.Map(coordinates, nf.Rat), nf.Int(1))
	p := quartic.Point{X: c[0], Y: c[1], Z: c[2]}
	return p, v.Q.Contains(p)
}

func (v QuarticValue) Model() model.Model     { return v.Q }
func (QuarticValue) Type() string             { return "quartic" }
func (v QuarticValue) String() string         { return v.Q.String() }
func (v QuarticValue) Fields() runtime.Fields { return quarticAttrs.Of(v) }
func (v QuarticValue) Key() runtime.Value     { return bind.ValueOf(v.Q.Coeffs()) }

func (v QuarticValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v QuarticValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(QuarticValue)
	return ok && v.Q.G.Equal(w.Q.G), nil
}

func (v QuarticValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	coordinates, _, err := bind.As[[]*big.Rat](ctx, item)
	_, ok := v.point(coordinates)
	return ok, err
}

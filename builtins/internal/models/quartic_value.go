package models

import (
	"context"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
	"desc/internal/model/quartic"
	"desc/runtime"
)

// quarticValue is a curve y^2 = g(x, z) over Q or a number field, with its map to an elliptic curve.
type quarticValue struct {
	q     *quartic.Quartic
	overK *fieldquartic.Quartic // nil over Q
}

var quarticAttrs = slices.Concat(bind.Attrs[quarticValue]{
	bind.Attr("form", "The binary form g in x and z.", func(v quarticValue) poly.Poly { return poly.Form([]string{"x", "z"}, 4, v.coeffs()) }),
	bind.Attr("coeffs", "The coefficients of x^4, x^3z, x^2z^2, xz^3, z^4.", quarticValue.coeffs),
	bind.Attr("field", "The field that it is over.", quarticValue.field),
	bind.Attr("I", "The invariant 12ae - 3bd + c^2, which is c4/16.", func(v quarticValue) nf.Elem { return v.q.I }),
	bind.Attr("J", "The invariant 72ace + 9bcd - 27ad^2 - 27b^2e - 2c^3, which is c6/32.", func(v quarticValue) nf.Elem { return v.q.J }),
}, arithmeticAttrs[quarticValue](), bind.Attrs[quarticValue]{
	bind.Attr("x_map", "The x of the image of (x, y), as [numerator, denominator].", func(v quarticValue) []nf.Poly { return []nf.Poly{v.q.Map.X.Num, v.q.Map.X.Den} }),
	bind.Attr("y_map", "The y of the image, as [numerator, denominator].", func(v quarticValue) []poly.Poly {
		m := v.q.Map
		cofactor, _ := m.Y.Den.DivMod(m.X.Den)
		rest := m.X.Num.Scale(m.Curve.A1).Mul(cofactor).Add(m.Y.Den.Scale(m.Curve.A3))
		numerator := poly.Univariate(m.Y.Num, "x").Mul(poly.Var("y")).Sub(poly.Univariate(rest, "x"))
		return []poly.Poly{numerator.Scale(nf.Frac(1, 2)), poly.Univariate(m.Y.Den, "x")}
	}),
	bind.MethodAttr[quarticValue]("map(P)", "The image on that curve of a point [x, y, z] or [x, y].", bind.Fn2(ImageOf[quarticValue])),
})

// projective gives z = 1 to a pair [x, y].
func projective(p []nf.Elem) []nf.Elem {
	if len(p) == 2 {
		return append(slices.Clip(p), nf.Int(1))
	}
	return p
}

func (v quarticValue) field() *nf.Field  { return v.q.Map.Curve.Field() }
func (v quarticValue) coeffs() []nf.Elem { return nf.Poly(v.q.Coeffs()).In(v.field()) }

func (v quarticValue) Model() model.Model {
	if v.overK != nil {
		return v.overK
	}
	return v.q
}

func (v quarticValue) Type() string {
	if v.overK != nil {
		return "quartic over a number field"
	}
	return "quartic"
}

func (v quarticValue) String() string         { return v.Model().String() }
func (v quarticValue) Fields() runtime.Fields { return quarticAttrs.Of(v) }
func (v quarticValue) Key() runtime.Value     { return runtime.Str(v.String()) }

func (v quarticValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(v.coeffs()), nil
}

func (v quarticValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(quarticValue)
	return ok && v.field().Equal(w.field()) && v.q.G.Equal(w.q.G), nil
}

func (v quarticValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	p, _, err := bind.As[[]nf.Elem](ctx, item)
	return v.Model().CheckPoint(projective(p)) == nil, err
}

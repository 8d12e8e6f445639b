package models

import (
	"context"
	"slices"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/numbers"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
	"desc/runtime"
)

// QuarticsOverFields declares the value that quartic(g) and covering(c) give over a number field.
func QuarticsOverFields() bind.Subject {
	return bind.Subject{Title: "Quartics over number fields", Intro: "`minimise`, `reduce`, `is_locally_soluble`, `find_points` and `jacobian` take these too. " +
		"See [Number fields](curves.md#number-fields-and-finite-fields).", Conversions: []bind.Conversion{
		bind.Wraps(func(q *fieldquartic.Quartic) fieldQuarticValue { return fieldQuarticValue{q} }, func(v fieldQuarticValue) *fieldquartic.Quartic { return v.q }),
	}, Types: []bind.TypeHelp{
		fieldQuarticAttrs.Describe("quartic over a number field", "A smooth curve y^2 = g(x, z) over K, with a map to an elliptic curve. Its points are lists [x, y, z]."),
	}, Builtins: []bind.Builtin{{
		Sig: "is_locally_soluble(C, v)", Help: "Whether a quartic over a number field has a point at one place. With a prime p, or 0, it asks for all the places above that.",
		Example: curves.RootTwo + "C = quartic(s*(x^4 + 1)); [is_locally_soluble(C, v) for v in real_places(K)]", Output: "[false, true]",
		Run: bind.Fn2(func(ctx context.Context, q *fieldquartic.Quartic, place runtime.Value) (bool, error) {
			v, err := numbers.PlaceOf(ctx, q.Order, place)
			if err != nil {
				return false, err
			}
			return q.IsSolubleAt(ctx, v)
		}),
	}}}
}

type fieldQuarticValue struct{ q *fieldquartic.Quartic }

var fieldQuarticAttrs = bind.Attrs[fieldQuarticValue]{
	bind.Attr("form", "The binary form g in x and z.", func(v fieldQuarticValue) poly.Poly { return poly.Form([]string{"x", "z"}, 4, v.coeffs()) }),
	bind.Attr("coeffs", "The coefficients of x^4, x^3z, x^2z^2, xz^3, z^4.", fieldQuarticValue.coeffs),
	bind.Attr("field", "The number field.", func(v fieldQuarticValue) *nf.Field { return v.q.Field() }),
	bind.Attr("I", "The invariant 12ae - 3bd + c^2, which is c4/16.", func(v fieldQuarticValue) nf.Elem { return v.q.Equation.I }),
	bind.Attr("J", "The invariant 72ace + 9bcd - 27ad^2 - 27b^2e - 2c^3, which is c6/32.", func(v fieldQuarticValue) nf.Elem { return v.q.Equation.J }),
	bind.Attr("discriminant", "(c4^3 - c6^2)/1728.", func(v fieldQuarticValue) nf.Elem { return v.q.Equation.Disc() }),
	bind.CostlyAttr("obstructions", "The places at which it has no point.", func(ctx context.Context, v fieldQuarticValue) ([]runtime.Value, error) {
		places, err := v.q.Obstructions(ctx)
		return seq.Map(places, numbers.PlaceValue), err
	}),
	bind.Attr("curve", "The elliptic curve that it covers.", func(v fieldQuarticValue) *ec.Curve { return v.q.Curve() }),
	bind.Attr("x_map", "The x of the image of (x, y), as [numerator, denominator].", func(v fieldQuarticValue) []nf.Poly {
		return []nf.Poly{v.q.Equation.Map.X.Num, v.q.Equation.Map.X.Den}
	}),
	bind.MethodAttr[fieldQuarticValue]("map(P)", "The image on that curve of a point [x, y, z] or [x, y].",
		bind.Fn2(func(ctx context.Context, v fieldQuarticValue, p []nf.Elem) (curves.PointValue, error) {
			return ImageOf(ctx, v.q, projective(p))
		})),
}

// projective gives z = 1 to a pair [x, y].
func projective(p []nf.Elem) []nf.Elem {
	if len(p) == 2 {
		return append(slices.Clip(p), nf.Int(1))
	}
	return p
}

func (v fieldQuarticValue) coeffs() []nf.Elem { return nf.Poly(v.q.Equation.Coeffs()).In(v.q.Field()) }

func (v fieldQuarticValue) Model() model.Model     { return v.q }
func (fieldQuarticValue) Type() string             { return "quartic over a number field" }
func (v fieldQuarticValue) String() string         { return v.q.String() }
func (v fieldQuarticValue) LaTeX() string          { return show.Over(v.q.Equation.String(), v.q.Field()) }
func (v fieldQuarticValue) Fields() runtime.Fields { return fieldQuarticAttrs.Of(v) }
func (v fieldQuarticValue) Key() runtime.Value     { return runtime.Str(v.String()) }

func (v fieldQuarticValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(v.coeffs()), nil
}

func (v fieldQuarticValue) Export(x *show.Exporter) show.Code {
	x.Include(v.q.Field())
	return x.Format(show.Forms{GP: "Polrev([%[2]s])", Sage: "HyperellipticCurve(%s['x']([%s]))", Magma: "HyperellipticCurve(Polynomial([%s | %s]))"},
		x.Ground(), x.Elements(v.q.Equation.G))
}

func (v fieldQuarticValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(fieldQuarticValue)
	return ok && v.q.Field().Equal(w.q.Field()) && v.q.Equation.G.Equal(w.q.Equation.G), nil
}

func (v fieldQuarticValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	p, _, err := bind.As[[]nf.Elem](ctx, item)
	return v.q.CheckPoint(projective(p)) == nil, err
}

package models

import (
	"context"
	"fmt"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/composite"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
	"desc/runtime"
)

const cubic7823 = "E = curve([0, 7823]); C3 = three_descent(E)[1]; "

// CompositeCoverings declares 6- and 12-descent.
func CompositeCoverings() bind.Subject {
	return bind.Subject{Title: "6- and 12-descent", Intro: "See [Generators of large height](rank.md#generators-of-large-height).", Conversions: []bind.Conversion{
		bind.Wraps(func(c *composite.Covering) compositeValue { return compositeValue{c} }, func(v compositeValue) *composite.Covering { return v.c }),
	}, Types: []bind.TypeHelp{
		compositeAttrs.Describe("composite covering", "A 6-covering in P^5 or a 12-covering in P^11, with its maps down. It has `find_points` and `jacobian`, and `P in C` tests a point."),
	}, Builtins: []bind.Builtin{{
		Sig: "six_descent(C2, C3)", Help: "A list of the one 6-covering that a quartic and a plane cubic with the same Jacobian make. Both are first minimised and reduced.",
		Example: cubic7823 + "[C] = six_descent(covering(selmer(E, 2).basis[1]), C3); height(C.map(find_points(C, 1000)[1]), 6)", Output: "77.6178",
		Run: bind.Fn2(func(ctx context.Context, c2 *quartic.Quartic, c3 *cubic.Covering) (six [1]*composite.Covering, err error) {
			if c2, err = model.Small(ctx, c2); err != nil {
				return six, err
			}
			if c3, err = model.Small(ctx, c3); err != nil {
				return six, err
			}
			six[0], err = composite.Six(ctx, c2, c3)
			return six, err
		}),
	}, {
		Sig: "twelve_descent(C3, C4)", Help: "The two 12-coverings that a plane cubic and a pair of quadrics with the same Jacobian make. Both are first minimised and reduced. " +
			"A small point may lie on either, so search both.",
		Example: cubic7823 + "sort([len(find_points(C, 100)) for C in twelve_descent(C3, four_descent(E)[1])])", Output: "[0, 1]",
		Run: bind.Fn2(func(ctx context.Context, c3 *cubic.Covering, c4 *quadrics.Covering) (both []*composite.Covering, err error) {
			if c3, err = model.Small(ctx, c3); err != nil {
				return nil, err
			}
			if c4, err = model.Small(ctx, c4); err != nil {
				return nil, err
			}
			return composite.Twelve(ctx, c3, c4)
		}),
	}}}
}

// compositeValue is a 6- or 12-covering.
type compositeValue struct{ c *composite.Covering }

var compositeAttrs = bind.Attrs[compositeValue]{
	bind.Attr("degree", "6 or 12.", func(v compositeValue) int { return v.c.Degree() }),
	bind.Attr("quadrics", "Its 9 or 54 equations. The coordinates a11, a12, ... are the entries of a matrix that projects the upper model onto the lower.",
		func(v compositeValue) []poly.Poly { return v.c.Quadrics() }),
	bind.CostlyAttr("curve", "The elliptic curve that it covers, which is that of the cubic.",
		func(ctx context.Context, v compositeValue) (*ec.Curve, error) { return v.c.Target(ctx) }),
	bind.Attr("lower", "The model of degree 2 or 3 below it.", func(v compositeValue) model.Covering { return v.c.Lower }),
	bind.Attr("upper", "The model of degree 3 or 4 below it.", func(v compositeValue) model.Covering { return v.c.Upper }),
	bind.MethodAttr[compositeValue]("map(P)", "The image of a point on the curve.", bind.Fn2(ImageOf[compositeValue])),
	bind.MethodAttr[compositeValue]("to_lower(P)", "The image of a point on the lower model. It has the same image on the curve, up to sign.",
		bind.Fn2(func(ctx context.Context, v compositeValue, point []nf.Elem) (model.Point, error) {
			point, err := PointOn(ctx, v.c, point)
			if err != nil {
				return nil, err
			}
			return v.c.OnLower(ctx, point)
		})),
	bind.MethodAttr[compositeValue]("to_upper(P)", "The image of a point on the upper model, through which the map passes.",
		bind.Fn2(func(ctx context.Context, v compositeValue, point []nf.Elem) (model.Point, error) {
			point, err := PointOn(ctx, v.c, point)
			if err != nil {
				return nil, err
			}
			return v.c.OnUpper(point), nil
		})),
}

func (v compositeValue) Model() model.Model     { return v.c }
func (compositeValue) Type() string             { return "composite covering" }
func (v compositeValue) String() string         { return v.c.String() }
func (v compositeValue) Fields() runtime.Fields { return compositeAttrs.Of(v) }

func (compositeValue) Summary() []string { return []string{"degree", "lower", "upper"} }

func (v compositeValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	point, ok, err := bind.As[[]nf.Elem](ctx, item)
	if !ok {
		return false, err
	}
	if _, err = PointOn(ctx, v.c, point); fault.Is(err, fault.Value) {
		return false, nil
	}
	return err == nil, err
}

func (v compositeValue) LaTeX() string {
	return fmt.Sprintf(`C_{%d} \subset \mathbf{P}^{%d}`, v.c.Degree(), v.c.Degree()-1)
}

// Export writes the list of the quadrics.
func (v compositeValue) Export(x *show.Exporter) show.Code {
	return x.Value(bind.ValueOf(v.c.Quadrics()))
}

package builtins

import (
	"context"

	"desc/internal/cubic"
	"desc/internal/nf"
	"desc/internal/poly"
	"desc/runtime"
)

// cubicValue is a smooth plane cubic.
type cubicValue struct{ c *cubic.Cubic }

var cubicAttrs = attrs[cubicValue]{
	attr("form", "The cubic form in x, y and z.", func(v cubicValue) poly.Poly { return v.c.Form }),
	attr("coeffs", "The coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3.", func(v cubicValue) []nf.Elem { return cubic.Coeffs(v.c.Form) }),
	attr("c4", "The invariant c4, scaled as for a Weierstrass equation.", func(v cubicValue) nf.Elem { return v.c.C4 }),
	attr("c6", "The invariant c6.", func(v cubicValue) nf.Elem { return v.c.C6 }),
	attr("discriminant", "(c4^3 - c6^2)/1728.", func(v cubicValue) nf.Elem { return v.c.Disc() }),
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

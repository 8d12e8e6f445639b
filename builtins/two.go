package builtins

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/twodescent"
	"desc/internal/model/quartic"
	"desc/runtime"
)

const selmer571 = "S = selmer(curve([0, -1, 1, -929, -10595]), 2); "

func twoDescent() subject {
	return subject{title: "Full 2-descent", intro: "`selmer(E, 2)` is described in [Descent at 2](two-descent.md).", conversions: []conversion{
		wraps(func(c twodescent.Class) twoClassValue { return twoClassValue{c} }, func(v twoClassValue) twodescent.Class { return v.c }),
	}, types: []typeHelp{
		twoSelmerAttrs.describe("2-Selmer group", "The 2-Selmer group of a curve. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		twoClassAttrs.describe("2-descent class", "A class of H^1(Q, E[2]), with `*`, `/`, `^`, and `==` up to squares."),
	}, builtins: []builtin{{
		sig: "covering(c)", help: "The 2-covering of a class of selmer(E, 2): a minimised, reduced quartic with its map to E.",
		example: selmer571 + "C = covering(S.basis[1]); [is_locally_soluble(C), find_points(C), jacobian(C) == S.curve]", output: "[true, [], true]",
		run: fn1(func(ctx context.Context, c twodescent.Class) (*quartic.Quartic, error) { return c.Covering(ctx) }),
	}, {
		sig: "cassels_tate(S, T = nil)", help: "The matrix over F_2 of the pairing on the basis of a 2-Selmer group. T can only be S, and there is no choice of method.",
		example: selmer571 + "cassels_tate(S).rows", output: "[[0, 1], [1, 0]]",
		run: fn2(pairTwoSelmer),
	}, {
		sig: "cassels_tate(c, d)", help: "The pairing of two classes of a 2-Selmer group, 0 or 1.",
		example: selmer571 + "[c, d] = S.basis; cassels_tate(c, c * d)", output: "1",
		run: fn2(pairTwoClasses),
	}}}
}

func twoSelmer(ctx context.Context, e *ec.Curve, certify bool) (twoSelmerValue, error) {
	d, err := twodescent.Of(ctx, e)
	if err == nil && certify {
		d, err = d.Certified(ctx)
	}
	if err != nil {
		return twoSelmerValue{}, err
	}
	s, err := d.Selmer(ctx)
	return twoSelmerValue{s}, err
}

func pairTwoSelmer(ctx context.Context, v, w twoSelmerValue) (matrixValue, error) {
	if w.s != nil && !w.s.H.Curve.Equal(v.s.H.Curve) {
		return matrixValue{}, fault.New(fault.Value, "the groups belong to different curves: %s and %s", v.s.H.Curve, w.s.H.Curve)
	}
	matrix, err := v.s.Pairing(ctx)
	if err != nil {
		return matrixValue{}, err
	}
	return fpMatrixValue(twodescent.F2, matrix, v.s.Dim()), nil
}

func pairTwoClasses(ctx context.Context, c, d twodescent.Class) (int, error) {
	v, err := twoSelmer(ctx, c.H.Curve, false)
	if err != nil {
		return 0, err
	}
	return v.span().pair(ctx, c, d, func() (fp.Matrix, error) { return v.s.Pairing(ctx) })
}

// twoSelmerValue is the 2-Selmer group of a curve.
type twoSelmerValue struct{ s *twodescent.Selmer }

var twoSelmerAttrs = selmerAttrsWith(attrs[twoSelmerValue]{
	attr("curve", "The curve.", func(v twoSelmerValue) *ec.Curve { return v.s.H.Curve }),
	attr("field", "The cubic algebra Q[t] of the representatives, where t is the x of a point of order 2.", func(v twoSelmerValue) *nf.Field { return v.s.H.Algebra }),
})

func (v twoSelmerValue) span() selmerSpan[twodescent.Class] {
	read := func(ctx context.Context, item runtime.Value) (twodescent.Class, error) {
		return twoClassIn(ctx, v.s.H, item)
	}
	return selmerSpan[twodescent.Class]{v.s, twodescent.F2, v.s.Basis, v.s.GRH, v.s.H.Curve, read, v.s.H.Image}
}

func (twoSelmerValue) Type() string         { return "2-Selmer group" }
func (v twoSelmerValue) String() string     { return v.s.String() }
func (twoSelmerValue) FieldNames() []string { return twoSelmerAttrs.names() }

func (v twoSelmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return twoSelmerAttrs.get(ctx, v, name)
}

func (v twoSelmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "dim", "field", "basis", "assumes")
}

func (v twoSelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(twoSelmerValue)
	return ok && v.s.H.Curve.Equal(w.s.H.Curve), nil
}

func (v twoSelmerValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	return v.span().contains(ctx, item)
}

func (v twoSelmerValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	return v.span().each(ctx, visit)
}

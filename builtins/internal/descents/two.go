package descents

import (
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/twodescent"
	"desc/internal/model/quartic"
	"desc/runtime"
)

const selmer571 = "S = selmer(curve([0, -1, 1, -929, -10595]), 2); "

func TwoDescent() bind.Subject {
	return bind.Subject{Title: "Full 2-descent", Intro: "`selmer(E, 2)` is described in [Descent at 2](two-descent.md).", Conversions: []bind.Conversion{
		bind.Wraps(func(c twodescent.Class) twoClassValue { return twoClassValue{c} }, func(v twoClassValue) twodescent.Class { return v.c }),
	}, Types: []bind.TypeHelp{
		twoSelmerAttrs.Describe("2-Selmer group", "The 2-Selmer group of a curve. `c in S` takes a class or a representative, and a loop runs through all its classes."),
		twoClassAttrs.Describe("2-descent class", "A class of H^1(Q, E[2]), with `*`, `/`, `^`, and `==` up to squares."),
	}, Builtins: []bind.Builtin{{
		Sig: "covering(c)", Help: "The 2-covering of a class of selmer(E, 2): a minimised, reduced quartic with its map to E.",
		Example: selmer571 + "C = covering(S.basis[1]); [is_locally_soluble(C), find_points(C), jacobian(C) == S.curve]", Output: "[true, [], true]",
		Run: bind.Fn1(func(ctx context.Context, c twodescent.Class) (*quartic.Quartic, error) { return c.Covering(ctx) }),
	}, {
		Sig: "cassels_tate(S, T = nil)", Help: "The matrix over F_2 of the pairing on the basis of a 2-Selmer group. T can only be S, and there is no choice of method.",
		Example: selmer571 + "cassels_tate(S).rows", Output: "[[0, 1], [1, 0]]",
		Run: bind.Fn2(pairTwoSelmer),
	}, {
		Sig: "cassels_tate(c, d)", Help: "The pairing of two classes of a 2-Selmer group, 0 or 1.",
		Example: selmer571 + "[c, d] = S.basis; cassels_tate(c, c * d)", Output: "1",
		Run: bind.Fn2(pairTwoClasses),
	}}}
}

func twoSelmer(ctx context.Context, e *ec.Curve, certify bool) (TwoSelmerValue, error) {
	s, err := twodescent.Of(ctx, e)
	if err == nil && certify {
		s, err = s.Certified(ctx)
	}
	if err != nil {
		return TwoSelmerValue{}, err
	}
	return twoSelmerValue(s), nil
}

func pairTwoSelmer(ctx context.Context, v, w TwoSelmerValue) (algebra.MatrixValue, error) {
	if w.S != nil && !w.S.H.Curve.Equal(v.S.H.Curve) {
		return algebra.MatrixValue{}, fault.New(fault.Value, "the groups belong to different curves: %s and %s", v.S.H.Curve, w.S.H.Curve)
	}
	matrix, err := v.S.Pairing(ctx)
	if err != nil {
		return algebra.MatrixValue{}, err
	}
	return algebra.FpMatrixValue(twodescent.F2, matrix, v.S.Dim()), nil
}

func pairTwoClasses(ctx context.Context, c, d twodescent.Class) (int, error) {
	v, err := twoSelmer(ctx, c.H.Curve, false)
	if err != nil {
		return 0, err
	}
	return v.pair(ctx, c, d, func() (fp.Matrix, error) { return v.S.Pairing(ctx) })
}

// TwoSelmerValue is the 2-Selmer group of a curve.
type TwoSelmerValue struct {
	selmerSpan[twodescent.Class]
	S *twodescent.Selmer
}

func twoSelmerValue(s *twodescent.Selmer) TwoSelmerValue {
	read := func(ctx context.Context, item runtime.Value) (twodescent.Class, error) {
		return twoClassIn(ctx, s.H, item)
	}
	return TwoSelmerValue{selmerSpan[twodescent.Class]{&s.Group, read}, s}
}

var twoSelmerAttrs = selmerAttrsWith(bind.Attrs[TwoSelmerValue]{
	bind.Attr("curve", "The curve.", func(v TwoSelmerValue) *ec.Curve { return v.S.H.Curve }),
	bind.Attr("field", "The cubic algebra Q[t] of the representatives, where t is the x of a point of order 2.", func(v TwoSelmerValue) *nf.Field { return v.S.H.L.Field }),
})

func (TwoSelmerValue) Type() string         { return "2-Selmer group" }
func (TwoSelmerValue) FieldNames() []string { return twoSelmerAttrs.Names() }

func (v TwoSelmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return twoSelmerAttrs.Get(ctx, v, name)
}

func (v TwoSelmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return bind.RecordOfFields(ctx, v, "dim", "field", "basis", "assumes")
}

func (v TwoSelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(TwoSelmerValue)
	return ok && v.S.H.Curve.Equal(w.S.H.Curve), nil
}

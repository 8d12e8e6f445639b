package descents

import (
	"context"
	"fmt"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cubicdescent"
	"desc/runtime"
)

// dimensionValue is the 2-Selmer group of a curve over Q without a point of order 2, of which only the dimension is
// known so far. Its field and its classes are built when something asks for them.
type dimensionValue struct {
	curve   *ec.Curve
	dim     int
	assumes hypothesis.Set
}

func twoSelmer(ctx context.Context, e *ec.Curve, certify bool) (runtime.Value, error) {
	if e.Field() == nf.Q {
		v, ok, err := dimensionOf(ctx, e, certify)
		if ok || err != nil {
			return v, err
		}
	}
	return wholeTwoSelmer(ctx, e, certify)
}

// dimensionOf reports false unless the relations in a cubic field give the dimension.
func dimensionOf(ctx context.Context, e *ec.Curve, certify bool) (v dimensionValue, ok bool, err error) {
	k, err := cubicdescent.Of(ctx, e)
	if k == nil {
		return v, false, err
	}
	if k.Partial && (certify || k.Check() != nil) { // a factor may be repeated, and make the field smaller
		return v, false, nil
	}
	opts := cubicdescent.Options{Progress: runtime.ConfigOf(ctx).Status}
	if !k.IsSmall() && opts.Progress != nil {
		defer opts.Progress("")
	}
	bound, err := k.Dimension(ctx, opts)
	if err != nil || !bound.Exact() {
		return v, false, err
	}
	assumes, err := k.Assumes(ctx, certify)
	return dimensionValue{e, bound.Upper, assumes}, err == nil, err
}

func wholeTwoSelmer(ctx context.Context, e *ec.Curve, certify bool) (SelmerValue, error) {
	h, err := cohom.OfTwo(ctx, e)
	if err != nil {
		return SelmerValue{}, err
	}
	return selmerIn(ctx, h, certify)
}

func (v dimensionValue) whole(ctx context.Context) (SelmerValue, error) {
	k, err := cubicdescent.Of(ctx, v.curve)
	if err == nil {
		err = k.CheckGroup()
	}
	if err != nil {
		return SelmerValue{}, err
	}
	return wholeTwoSelmer(ctx, v.curve, v.assumes.Proved())
}

func asSelmer(ctx context.Context, v runtime.Value) (SelmerValue, bool, error) {
	deferred, ok := v.(dimensionValue)
	if !ok {
		return SelmerValue{}, false, nil
	}
	whole, err := deferred.whole(ctx)
	return whole, true, err
}

func (v dimensionValue) Whole(ctx context.Context) (runtime.Value, error) { return v.whole(ctx) }

func (dimensionValue) Type() string         { return "2-Selmer group" }
func (dimensionValue) FieldNames() []string { return SelmerValue{}.Fields().FieldNames() }

func (v dimensionValue) String() string {
	return fmt.Sprintf("a 2-Selmer group of dimension %d%s", v.dim, v.assumes.Clause())
}

func (v dimensionValue) LaTeX() string { return show.Text(v.String()) }

func (dimensionValue) Summary() []string { return []string{"dim", "assumes"} }

func (v dimensionValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	switch name {
	case "dim":
		return runtime.Int(v.dim), nil
	case "assumes":
		return bind.ValueOf([]string(v.assumes)), nil
	case "curve":
		return curves.CurveValue{E: v.curve}, nil
	}
	whole, err := v.whole(ctx)
	if err != nil {
		return nil, err
	}
	return whole.Fields().Field(ctx, name)
}

func (v dimensionValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	switch w := other.(type) {
	case dimensionValue:
		return v.curve.Equal(w.curve), nil
	case SelmerValue:
		return w.S.H.Isogeny == nil && v.curve.Equal(w.S.Curve), nil
	}
	return false, nil
}

func (v dimensionValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	whole, err := v.whole(ctx)
	if err != nil {
		return false, err
	}
	return whole.Contains(ctx, item)
}

func (v dimensionValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	whole, err := v.whole(ctx)
	if err != nil {
		return err
	}
	return whole.Each(ctx, visit)
}

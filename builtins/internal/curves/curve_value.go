package curves

import (
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/curve/ec"
	"desc/runtime"
)

type CurveValue struct{ E *ec.Curve }

var curveAttrs = bind.Attrs[*ec.Curve]{
	bind.Attr("ainvs", "The coefficients [a1, a2, a3, a4, a6].", statedCoefficients),
	bind.Attr("binvs", "[b2, b4, b6, b8].", func(e *ec.Curve) []nf.Elem { return []nf.Elem{e.B2, e.B4, e.B6, e.B8} }),
	bind.Attr("c4", "The invariant c4 of this model.", func(e *ec.Curve) nf.Elem { return e.C4.Lowest() }),
	bind.Attr("c6", "The invariant c6 of this model.", func(e *ec.Curve) nf.Elem { return e.C6.Lowest() }),
	bind.Attr("discriminant", "The discriminant of this model.", func(e *ec.Curve) nf.Elem { return e.Disc.Lowest() }),
	bind.Attr("j", "The j-invariant.", func(e *ec.Curve) nf.Elem { return e.J().Lowest() }),
	bind.Attr("field", "The base field.", (*ec.Curve).Field),
	bind.Attr("equation", "The left side minus the right, in x and y.", func(e *ec.Curve) poly.Poly {
		left, right := e.Sides()
		return left.Sub(right)
	}),
	bind.Attr("zero", "The origin O.", func(e *ec.Curve) PointValue { return PointValue{E: e} }),
	bind.CostlyAttr("minimal", "The reduced minimal model. Over a number field that has none, one that is minimal but at one small prime.", func(ctx context.Context, e *ec.Curve) (*ec.Curve, error) {
		m, err := e.SemiMinimal(ctx)
		return m.To, err
	}),
	bind.CostlyAttr("conductor", "The conductor: an integer, or over a number field an ideal.", conductorOf),
	bind.CostlyAttr("bad_primes", "The primes or prime ideals of bad reduction.", badPrimesOf),
	bind.CostlyAttr("label", "The label of the minimal model in Cremona's tables, or nil beyond them.", func(ctx context.Context, e *ec.Curve) (runtime.Value, error) {
		label, err := e.Label(ctx)
		if label == "" {
			return runtime.Nil, err
		}
		return runtime.Str(label), err
	}),
	bind.CostlyAttr("torsion", "The torsion subgroup over the base field.", func(ctx context.Context, e *ec.Curve) (TorsionValue, error) {
		t, err := e.Torsion(ctx)
		return TorsionValue{e, t}, err
	}),
}

func (CurveValue) Type() string             { return "curve" }
func (v CurveValue) String() string         { return v.E.String() }
func (v CurveValue) Fields() runtime.Fields { return curveAttrs.Of(v.E) }
func (v CurveValue) Key() runtime.Value     { return curveKey(v.E) }

func (v CurveValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(CurveValue)
	return ok && v.E.Equal(w.E), nil
}

// Contains takes a point, or a pair of coordinates.
func (v CurveValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	if p, ok := item.(PointValue); ok {
		return p.E.Equal(v.E), nil
	}
	xy, ok, err := bind.As[[]nf.Elem](ctx, item)
	if !ok || len(xy) != 2 {
		return false, err
	}
	if _, err := algebra.CommonField(v.E.Field(), xy[0].Field(), xy[1].Field()); err != nil {
		return false, err
	}
	return v.E.Contains(ec.Point{X: xy[0], Y: xy[1]}), nil
}

type TorsionValue struct {
	E *ec.Curve
	T *ec.Torsion
}

var torsionAttrs = bind.Attrs[TorsionValue]{
	bind.Attr("order", "The number of points.", TorsionValue.Len),
	bind.Attr("invariants", "The orders of the cyclic factors, largest first.", func(v TorsionValue) []int { return v.T.Invariants }),
	bind.Attr("generators", "A generator of each cyclic factor.", func(v TorsionValue) []PointValue { return PointValues(v.E, v.T.Generators) }),
	bind.Attr("points", "All the points, O first.", func(v TorsionValue) []PointValue { return PointValues(v.E, v.T.Points) }),
}

func (TorsionValue) Type() string             { return "torsion group" }
func (v TorsionValue) Fields() runtime.Fields { return torsionAttrs.Of(v) }
func (v TorsionValue) Len() int               { return len(v.T.Points) }
func (v TorsionValue) At(i int) runtime.Value { return PointValue{v.E, v.T.Points[i]} }

func (v TorsionValue) String() string { return algebra.CyclicFactors(v.T.Invariants) }

func (v TorsionValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(TorsionValue)
	return ok && v.E.Equal(w.E), nil
}

func (TorsionValue) Summary() []string { return []string{"invariants", "generators"} }

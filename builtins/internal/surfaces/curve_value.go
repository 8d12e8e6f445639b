package surfaces

import (
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/grouplaw"
	"desc/internal/curve/surface"
	"desc/runtime"
)

// CurveValue is an elliptic curve over Q(t).
type CurveValue struct{ E *surface.Curve }

func baseField(e *surface.Curve) fieldValue { return fieldValue{e.Name} }

var curveAttrs = bind.Attrs[*surface.Curve]{
	bind.Attr("ainvs", "The coefficients [a1, a2, a3, a4, a6].",
		func(e *surface.Curve) []functionValue { return baseField(e).values(e.Ainvs()...) }),
	bind.Attr("binvs", "[b2, b4, b6, b8].",
		func(e *surface.Curve) []functionValue { return baseField(e).values(e.B2, e.B4, e.B6, e.B8) }),
	bind.Attr("c4", "The invariant c4 of this model.",
		func(e *surface.Curve) functionValue { return baseField(e).value(e.C4) }),
	bind.Attr("c6", "The invariant c6 of this model.",
		func(e *surface.Curve) functionValue { return baseField(e).value(e.C6) }),
	bind.Attr("discriminant", "The discriminant of this model.",
		func(e *surface.Curve) functionValue { return baseField(e).value(e.Disc) }),
	bind.Attr("j", "The j-invariant.", func(e *surface.Curve) functionValue { return baseField(e).value(e.J()) }),
	bind.Attr("field", "The function field.", baseField),
	bind.Attr("zero", "The zero section O.", func(e *surface.Curve) sectionValue { return sectionValue{e: e} }),
	bind.CostlyAttr("minimal", "The model y^2 = x^3 + Ax + B over Z[t] that is minimal at every finite t.",
		func(ctx context.Context, e *surface.Curve) (*surface.Curve, error) {
			m, err := e.Minimal(ctx)
			return m.To, err
		}),
	bind.CostlyAttr("chi", "The Euler characteristic of the surface: 0 if the curve is constant, 1 if the surface is rational, 2 if it is K3.",
		func(ctx context.Context, e *surface.Curve) (int, error) {
			m, err := e.Minimal(ctx)
			if err != nil {
				return 0, err
			}
			return m.To.Chi(), nil
		}),
	bind.CostlyAttr("singular_fibres", "A record for each place of bad reduction, with its Kodaira symbol and the number of its components over C. "+
		"The place is an irreducible polynomial, or 1/t for infinity.", singularFibres),
	bind.CostlyAttr("torsion", "The sections of finite order.", func(ctx context.Context, e *surface.Curve) (torsionValue, error) {
		group, err := e.Torsion(ctx)
		return torsionValue{e, group}, err
	}),
}

func singularFibres(ctx context.Context, e *surface.Curve) ([]*runtime.Record, error) {
	fibres, err := e.Fibres(ctx)
	return seq.Map(fibres, func(f surface.Fibre) *runtime.Record {
		place := ratfunc.Gen().Inv()
		if f.Place != nil {
			place = ratfunc.Of(f.Place)
		}
		return new(runtime.Record).Set("place", baseField(e).value(place)).Set("kodaira", runtime.Str(f.Kodaira)).
			Set("components", runtime.Int(f.Components))
	}), err
}

func (CurveValue) Type() string             { return "curve over a function field" }
func (v CurveValue) String() string         { return v.E.String() }
func (v CurveValue) Fields() runtime.Fields { return curveAttrs.Of(v.E) }
func (v CurveValue) Key() runtime.Value     { return runtime.Str(v.String()) }

func (v CurveValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(CurveValue)
	return ok && v.E.Equal(w.E), nil
}

// Contains takes a section, or a pair of coordinates.
func (v CurveValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	if p, ok := item.(sectionValue); ok {
		return p.e.Equal(v.E), nil
	}
	pair, _, err := bind.As[[]runtime.Value](ctx, item)
	if err != nil || len(pair) != 2 {
		return false, err
	}
	xy, err := baseField(v.E).functions(pair...)
	return err == nil && v.E.Contains(grouplaw.Affine(xy[0], xy[1])), err
}

// sectionValue is a point over Q(t) with its curve.
type sectionValue struct {
	e *surface.Curve
	p surface.Section
}

func sectionValues(e *surface.Curve, sections []surface.Section) []sectionValue {
	return seq.Map(sections, func(p surface.Section) sectionValue { return sectionValue{e, p} })
}

// SectionOn reads a section of e, or a pair [x, y].
func SectionOn(ctx context.Context, e *surface.Curve, v runtime.Value) (surface.Section, error) {
	if p, ok := v.(sectionValue); ok {
		return p.on(e)
	}
	pair, _, err := bind.As[[]runtime.Value](ctx, v)
	if err != nil {
		return surface.Section{}, err
	}
	if len(pair) != 2 {
		return surface.Section{}, fault.New(fault.Type, "expected a section or a pair [x, y], not %s", runtime.Describe(v))
	}
	xy, err := baseField(e).functions(pair...)
	if err != nil {
		return surface.Section{}, err
	}
	return e.Point(xy[0], xy[1])
}

func (v sectionValue) on(e *surface.Curve) (surface.Section, error) {
	if !v.e.Equal(e) {
		return v.p, fault.New(fault.Value, "the section %.200s is on %.300s, not on %.300s", v, v.e, e)
	}
	return v.p, nil
}

var sectionAttrs = bind.Attrs[sectionValue]{
	bind.CostlyAttr("x", "The x-coordinate.",
		func(_ context.Context, v sectionValue) (functionValue, error) { return v.coordinate(v.p.X) }),
	bind.CostlyAttr("y", "The y-coordinate.",
		func(_ context.Context, v sectionValue) (functionValue, error) { return v.coordinate(v.p.Y) }),
	bind.Attr("curve", "The curve that it lies on.", func(v sectionValue) *surface.Curve { return v.e }),
	bind.Attr("is_zero", "Whether it is the zero section O.", func(v sectionValue) bool { return !v.p.Affine }),
	bind.CostlyAttr("order", "The order, or 0 if that is infinite.",
		func(ctx context.Context, v sectionValue) (int, error) { return v.e.Order(ctx, v.p) }),
}

func (v sectionValue) coordinate(f ratfunc.Func) (functionValue, error) {
	if !v.p.Affine {
		return functionValue{}, fault.New(fault.Value, "O is the point at infinity and has no x or y")
	}
	return baseField(v.e).value(f), nil
}

func (v sectionValue) coordinates() []functionValue {
	if !v.p.Affine {
		return nil
	}
	return baseField(v.e).values(v.p.X, v.p.Y)
}

func (sectionValue) Type() string             { return "section" }
func (v sectionValue) String() string         { return v.e.Format(v.p) }
func (v sectionValue) Fields() runtime.Fields { return sectionAttrs.Of(v) }
func (v sectionValue) Key() runtime.Value     { return bind.ValueOf([]string{v.e.String(), v.String()}) }

func (v sectionValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(v.coordinates()), nil
}

func (v sectionValue) Negate(context.Context) (runtime.Value, error) {
	return sectionValue{v.e, v.e.Neg(v.p)}, nil
}

func (v sectionValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(sectionValue)
	return ok && v.e.Equal(w.e) && surface.Same(v.p, w.p), nil
}

func (v sectionValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(sectionValue)
	b, okB := right.(sectionValue)
	if okA && okB && (op == runtime.Add || op == runtime.Sub) {
		q, err := b.on(a.e)
		if err != nil {
			return nil, err
		}
		if op == runtime.Sub {
			q = a.e.Neg(q)
		}
		sum, err := a.e.CheckedAdd(ctx, a.p, q)
		return sectionValue{a.e, sum}, err
	}
	if okA {
		left = right
	}
	if n, ok := runtime.AsInt(left); ok && op == runtime.Mul {
		multiple, err := v.e.Times(ctx, n, v.p)
		return sectionValue{v.e, multiple}, err
	}
	return nil, nil
}

type torsionValue struct {
	e     *surface.Curve
	group *surface.Torsion
}

var torsionAttrs = bind.Attrs[torsionValue]{
	bind.Attr("order", "The number of sections.", torsionValue.Len),
	bind.Attr("invariants", "The orders of the cyclic factors, largest first.",
		func(v torsionValue) []int { return v.group.Invariants }),
	bind.Attr("generators", "A generator of each cyclic factor.",
		func(v torsionValue) []sectionValue { return sectionValues(v.e, v.group.Generators) }),
	bind.Attr("points", "All the sections, O first.",
		func(v torsionValue) []sectionValue { return sectionValues(v.e, v.group.Sections) }),
}

func (torsionValue) Type() string             { return "group of torsion sections" }
func (v torsionValue) Fields() runtime.Fields { return torsionAttrs.Of(v) }
func (v torsionValue) Len() int               { return len(v.group.Sections) }
func (v torsionValue) At(i int) runtime.Value { return sectionValue{v.e, v.group.Sections[i]} }
func (v torsionValue) String() string         { return algebra.CyclicFactors(v.group.Invariants) }

func (torsionValue) Summary() []string { return []string{"invariants", "generators"} }

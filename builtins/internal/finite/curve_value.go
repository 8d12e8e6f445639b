package finite

import (
	"context"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/ff"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/finite"
	"desc/internal/curve/grouplaw"
	"desc/runtime"
)

type curveValue struct{ e *finite.Curve }

func elementValues(k *ff.Field, elements []ff.Elem) []elementValue {
	return seq.Map(elements, func(a ff.Elem) elementValue { return elementValue{k, a} })
}

var curveAttrs = bind.Attrs[*finite.Curve]{
	bind.Attr("ainvs", "The coefficients [a1, a2, a3, a4, a6].", func(e *finite.Curve) []elementValue { return elementValues(e.Field, e.Ainvs()) }),
	bind.Attr("discriminant", "The discriminant of this model.", func(e *finite.Curve) elementValue { return elementValue{e.Field, e.Disc} }),
	bind.Attr("j", "The j-invariant.", func(e *finite.Curve) elementValue { return elementValue{e.Field, e.J()} }),
	bind.Attr("field", "The finite field.", func(e *finite.Curve) *ff.Field { return e.Field }),
	bind.Attr("zero", "The origin O.", func(e *finite.Curve) pointValue { return pointValue{e: e} }),
	bind.CostlyAttr("order", "The number of points.", func(ctx context.Context, e *finite.Curve) (*big.Int, error) { return e.Count(ctx) }),
	bind.CostlyAttr("trace", "The trace of Frobenius: q + 1 less the number of points.", func(ctx context.Context, e *finite.Curve) (*big.Int, error) {
		count, err := e.Count(ctx)
		if err != nil {
			return nil, err
		}
		return arith.Sub(arith.Add(e.Field.Size(), arith.Int(1)), count), nil
	}),
	bind.CostlyAttr("invariants", "The orders of the cyclic factors of the group of points, largest first.", func(ctx context.Context, e *finite.Curve) ([]*big.Int, error) {
		g, err := e.Group(ctx)
		return g.Invariants, err
	}),
	bind.CostlyAttr("generators", "A point of largest order, and one that generates the quotient by it if the group is not cyclic.",
		func(ctx context.Context, e *finite.Curve) ([]pointValue, error) {
			g, err := e.Group(ctx)
			return pointValues(e, g.Generators), err
		}),
	bind.CostlyAttr("points", "All the points, O first, if there are at most a million.", func(ctx context.Context, e *finite.Curve) ([]pointValue, error) {
		points, err := e.Points(ctx)
		return pointValues(e, points), err
	}),
}

func (curveValue) Type() string             { return "curve over a finite field" }
func (v curveValue) String() string         { return v.e.String() }
func (v curveValue) Fields() runtime.Fields { return curveAttrs.Of(v.e) }
func (v curveValue) Key() runtime.Value     { return runtime.Str(v.String()) }

func (curveValue) Summary() []string { return []string{"ainvs", "field"} }

func (v curveValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(curveValue)
	return ok && v.e.Is(w.e), nil
}

// Contains takes a point, or a pair of coordinates.
func (v curveValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	if p, ok := item.(pointValue); ok {
		return p.e.Is(v.e), nil
	}
	pair, _, err := bind.As[[]runtime.Value](ctx, item)
	if err != nil || len(pair) != 2 {
		return false, err
	}
	xy, err := elementsIn(v.e.Field, pair...)
	return err == nil && v.e.Contains(grouplaw.Affine(xy[0], xy[1])), err
}

type pointValue struct {
	e *finite.Curve
	p finite.Point
}

func pointValues(e *finite.Curve, points []finite.Point) []pointValue {
	return seq.Map(points, func(p finite.Point) pointValue { return pointValue{e, p} })
}

var pointAttrs = bind.Attrs[pointValue]{
	bind.CostlyAttr("x", "The x-coordinate.", func(_ context.Context, v pointValue) (elementValue, error) { return v.coordinate(v.p.X) }),
	bind.CostlyAttr("y", "The y-coordinate.", func(_ context.Context, v pointValue) (elementValue, error) { return v.coordinate(v.p.Y) }),
	bind.Attr("curve", "The curve that it lies on.", func(v pointValue) *finite.Curve { return v.e }),
	bind.Attr("is_zero", "Whether it is the origin O.", func(v pointValue) bool { return !v.p.Affine }),
	bind.CostlyAttr("order", "The order.", func(ctx context.Context, v pointValue) (*big.Int, error) { return v.e.Order(ctx, v.p) }),
}

func (v pointValue) coordinate(a ff.Elem) (elementValue, error) {
	if !v.p.Affine {
		return elementValue{}, fault.New(fault.Value, "O is the point at infinity and has no x or y")
	}
	return elementValue{v.e.Field, a}, nil
}

func (v pointValue) coordinates() []ff.Elem {
	if !v.p.Affine {
		return nil
	}
	return []ff.Elem{v.p.X, v.p.Y}
}

func (pointValue) Type() string             { return "point over a finite field" }
func (v pointValue) Fields() runtime.Fields { return pointAttrs.Of(v) }
func (v pointValue) Key() runtime.Value     { return bind.ValueOf([]string{v.e.String(), v.String()}) }

func (v pointValue) String() string {
	if !v.p.Affine {
		return "O"
	}
	return "(" + v.e.Field.Format(v.p.X) + ", " + v.e.Field.Format(v.p.Y) + ")"
}

func (v pointValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(elementValues(v.e.Field, v.coordinates())), nil
}

func (v pointValue) Negate(context.Context) (runtime.Value, error) {
	return pointValue{v.e, v.e.Neg(v.p)}, nil
}

// Equal also takes the coordinates as a list, and 0 for the origin.
func (v pointValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	switch w := other.(type) {
	case *runtime.List:
		return runtime.Equal(ctx, bind.ValueOf(elementValues(v.e.Field, v.coordinates())), w)
	case pointValue:
		return v.e.Is(w.e) && !v.e.Add(v.p, v.e.Neg(w.p)).Affine, nil
	}
	return other == runtime.Int(0) && !v.p.Affine, nil
}

func (v pointValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(pointValue)
	b, okB := right.(pointValue)
	if okA && okB && (op == runtime.Add || op == runtime.Sub) {
		if !a.e.Is(b.e) {
			return nil, fault.New(fault.Value, "the point %.200s is on %.300s, not on %.300s", b, b.e, a.e)
		}
		if op == runtime.Sub {
			b.p = b.e.Neg(b.p)
		}
		return pointValue{a.e, a.e.Add(a.p, b.p)}, nil
	}
	if okA {
		left = right
	}
	if n, ok := runtime.AsInt(left); ok && op == runtime.Mul {
		multiple, err := v.e.Times(ctx, n, v.p)
		return pointValue{v.e, multiple}, err
	}
	return nil, nil
}

package curves

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/runtime"
)

// PointValue is a point with its curve.
type PointValue struct {
	E *ec.Curve
	P ec.Point
}

func PointValues(e *ec.Curve, points []ec.Point) []PointValue {
	return seq.Map(points, func(p ec.Point) PointValue { return PointValue{e, p} })
}

var pointAttrs = bind.Attrs[PointValue]{
	bind.CostlyAttr("x", "The x-coordinate.", func(_ context.Context, v PointValue) (nf.Elem, error) { return v.P.X, v.affine() }),
	bind.CostlyAttr("y", "The y-coordinate.", func(_ context.Context, v PointValue) (nf.Elem, error) { return v.P.Y, v.affine() }),
	bind.Attr("curve", "The curve that it lies on.", func(v PointValue) *ec.Curve { return v.E }),
	bind.Attr("is_zero", "Whether it is the origin O.", func(v PointValue) bool { return v.P.IsZero() }),
	bind.CostlyAttr("order", "The order, or 0 if that is infinite.", func(ctx context.Context, v PointValue) (int, error) { return v.E.Order(ctx, v.P) }),
}

func (v PointValue) affine() error {
	if v.P.IsZero() {
		return fault.New(fault.Value, "O is the point at infinity and has no x or y")
	}
	return nil
}

func (v PointValue) Coordinates() []nf.Elem {
	if v.P.IsZero() {
		return nil
	}
	return []nf.Elem{v.P.X, v.P.Y}
}

func (PointValue) Type() string             { return "point" }
func (v PointValue) String() string         { return v.P.String() }
func (v PointValue) Fields() runtime.Fields { return pointAttrs.Of(v) }
func (v PointValue) Key() runtime.Value {
	return runtime.NewList(curveKey(v.E), bind.ValueOf(v.Coordinates()))
}

func (v PointValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(v.Coordinates()), nil
}

func (v PointValue) Negate(context.Context) (runtime.Value, error) {
	return PointValue{v.E, v.E.Neg(v.P)}, nil
}

// Equal also takes the coordinates as a list, and 0 for the origin.
func (v PointValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	switch w := other.(type) {
	case *runtime.List:
		return runtime.Equal(ctx, bind.ValueOf(v.Coordinates()), w)
	case PointValue:
		if !v.P.Equal(w.P) || !nf.Poly(v.E.Ainvs()).Equal(w.E.Ainvs()) {
			return false, nil
		}
		_, err := w.On(v.E) // the same point over another field is not different, but needs a base change
		return err == nil, err
	}
	return other == runtime.Int(0) && v.P.IsZero(), nil
}

func (v PointValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(PointValue)
	b, okB := right.(PointValue)
	if okA && okB && (op == runtime.Add || op == runtime.Sub) {
		q, err := b.On(a.E)
		if err != nil {
			return nil, err
		}
		if _, err := algebra.FieldOf(append(a.Coordinates(), b.Coordinates()...)...); err != nil {
			return nil, err
		}
		if op == runtime.Sub {
			q = a.E.Neg(q)
		}
		return PointValue{a.E, a.E.Add(a.P, q).Map(nf.Elem.Lowest)}, nil
	}
	if okA {
		left = right
	}
	if n, ok := runtime.AsInt(left); ok && op == runtime.Mul {
		return v.times(ctx, n)
	}
	return nil, nil
}

func (v PointValue) times(ctx context.Context, n *big.Int) (runtime.Value, error) {
	p := v.P
	if n.Sign() < 0 {
		p = v.E.Neg(p)
	}
	if order, err := v.E.Order(ctx, p); err != nil {
		return nil, err
	} else if order > 0 {
		n = new(big.Int).Rem(n, big.NewInt(int64(order)))
	}
	// Each doubling makes the coordinates four times as long; gcds of a million digits take minutes.
	const maxBits = 1 << 20
	var multiple ec.Point
	n = new(big.Int).Abs(n)
	for i := n.BitLen() - 1; i >= 0; i-- {
		if multiple = v.E.Add(multiple, multiple); n.Bit(i) == 1 {
			multiple = v.E.Add(multiple, p)
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if bits := (PointValue{P: multiple}).Bits(); i > 0 && bits > 4096+64*v.Bits() && (i > 20 || bits<<(2*i) > maxBits) {
			return nil, fault.New(fault.Limit, "this multiple would have coordinates of more than %d bits", maxBits)
		}
	}
	return PointValue{v.E, multiple.Map(nf.Elem.Lowest)}, nil
}

func (v PointValue) Bits() int {
	if v.P.IsZero() {
		return 0
	}
	return v.P.X.Bits()
}

// On returns the point, after checking that it lies on the model e.
func (v PointValue) On(e *ec.Curve) (ec.Point, error) {
	if !v.E.Equal(e) {
		return v.P, fault.New(fault.Value, "the point %.200s is on %s, not on %s", v, v.E, e)
	}
	return v.P, nil
}

// PointOn reads a point of e, a pair [x, y], or a point that was saved.
func PointOn(ctx context.Context, e *ec.Curve, v runtime.Value) (ec.Point, error) {
	if p, ok := v.(PointValue); ok {
		return p.On(e)
	}
	if text, ok, err := asSaved(ctx, v); err != nil {
		return ec.Point{}, err
	} else if ok {
		return savedPoint(e, text)
	}
	xy, ok, err := bind.As[[]nf.Elem](ctx, v)
	if err != nil {
		return ec.Point{}, err
	}
	if !ok || len(xy) != 2 {
		return ec.Point{}, fault.New(fault.Type, "expected a point or a pair [x, y], not %s", runtime.Describe(v))
	}
	return newPoint(ctx, e, xy[0], xy[1])
}

// RationalPointOn is PointOn for a point over the base field.
func RationalPointOn(ctx context.Context, e *ec.Curve, v runtime.Value) (ec.Point, error) {
	p, err := PointOn(ctx, e, v)
	switch {
	case err != nil || e.Holds(p):
	case e.Field() == nf.Q:
		err = fault.New(fault.Value, "the point %.200s is not rational; to work over its field K, use base_change(P, K)", p)
	default:
		err = fault.New(fault.Value, "the point %.200s is not defined over %s", p, e.Field())
	}
	return p, err
}

// RationalPointsOn is RationalPointOn for a list.
func RationalPointsOn(ctx context.Context, e *ec.Curve, values []runtime.Value) ([]ec.Point, error) {
	return seq.Try(values, func(v runtime.Value) (ec.Point, error) { return RationalPointOn(ctx, e, v) })
}

func newPoint(ctx context.Context, e *ec.Curve, x, y nf.Elem) (ec.Point, error) {
	if _, err := CurveField(ctx, e.Field().Gen(), x, y); err != nil {
		return ec.Point{}, err
	}
	return e.Point(x, y)
}

// CurveField returns the common field of coefficients and coordinates. The group law divides, so a
// product of fields will not do.
func CurveField(ctx context.Context, elements ...nf.Elem) (*nf.Field, error) {
	k, err := algebra.FieldOf(seq.Map(elements, nf.Elem.Lowest)...)
	if err == nil {
		_, err = k.AsField(ctx)
	}
	return k, err
}

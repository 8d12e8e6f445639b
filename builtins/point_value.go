package builtins

import (
	"context"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/runtime"
)

// pointValue is a point with its curve.
type pointValue struct {
	e *ec.Curve
	p ec.Point
}

func pointValues(e *ec.Curve, points []ec.Point) []pointValue {
	return nf.Each(points, func(p ec.Point) pointValue { return pointValue{e, p} })
}

var pointAttrs = attrs[pointValue]{
	costlyAttr("x", "The x-coordinate.", func(_ context.Context, v pointValue) (nf.Elem, error) { return v.p.X, v.affine() }),
	costlyAttr("y", "The y-coordinate.", func(_ context.Context, v pointValue) (nf.Elem, error) { return v.p.Y, v.affine() }),
	attr("curve", "The curve that it lies on.", func(v pointValue) *ec.Curve { return v.e }),
	attr("is_zero", "Whether it is the origin O.", func(v pointValue) bool { return v.p.IsZero() }),
	costlyAttr("order", "The order, or 0 if that is infinite.", func(ctx context.Context, v pointValue) (int, error) { return v.e.Order(ctx, v.p) }),
}

func (v pointValue) affine() error {
	if v.p.IsZero() {
		return fault.New(fault.Value, "O is the point at infinity and has no x or y")
	}
	return nil
}

func (v pointValue) coordinates() []nf.Elem {
	if v.p.IsZero() {
		return nil
	}
	return []nf.Elem{v.p.X, v.p.Y}
}

func (pointValue) Type() string         { return "point" }
func (v pointValue) String() string     { return v.p.String() }
func (pointValue) FieldNames() []string { return pointAttrs.names() }
func (v pointValue) Key() runtime.Value { return valueOf([][]nf.Elem{v.e.Ainvs(), v.coordinates()}) }

func (v pointValue) JSON(context.Context) (runtime.Value, error) {
	return valueOf(v.coordinates()), nil
}

func (v pointValue) Negate(context.Context) (runtime.Value, error) {
	return pointValue{v.e, v.e.Neg(v.p)}, nil
}

func (v pointValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return pointAttrs.get(ctx, v, name)
}

func (v pointValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(pointValue)
	return ok && v.e.Equal(w.e) && v.p.Equal(w.p), nil
}

func (v pointValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(pointValue)
	b, okB := right.(pointValue)
	if okA && okB && (op == runtime.Add || op == runtime.Sub) {
		q, err := b.on(a.e)
		if err != nil {
			return nil, err
		}
		if _, err := fieldOf(append(a.coordinates(), b.coordinates()...)...); err != nil {
			return nil, err
		}
		if op == runtime.Sub {
			q = a.e.Neg(q)
		}
		return pointValue{a.e, a.e.Add(a.p, q).Map(nf.Elem.Lowest)}, nil
	}
	if okA {
		left = right
	}
	if n, ok := runtime.AsInt(left); ok && op == runtime.Mul {
		return v.times(ctx, n)
	}
	return nil, nil
}

func (v pointValue) times(ctx context.Context, n *big.Int) (runtime.Value, error) {
	p := v.p
	if n.Sign() < 0 {
		p = v.e.Neg(p)
	}
	if order, err := v.e.Order(ctx, p); err != nil {
		return nil, err
	} else if order > 0 {
		n = new(big.Int).Rem(n, big.NewInt(int64(order)))
	}
	// Each doubling makes the coordinates four times as long; gcds of a million digits take minutes.
	const maxBits = 1 << 20
	var multiple ec.Point
	n = new(big.Int).Abs(n)
	for i := n.BitLen() - 1; i >= 0; i-- {
		if multiple = v.e.Add(multiple, multiple); n.Bit(i) == 1 {
			multiple = v.e.Add(multiple, p)
		}
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		if bits := (pointValue{p: multiple}).bits(); i > 0 && bits > 4096+64*v.bits() && (i > 20 || bits<<(2*i) > maxBits) {
			return nil, fault.New(fault.Limit, "this multiple would have coordinates of more than %d bits", maxBits)
		}
	}
	return pointValue{v.e, multiple.Map(nf.Elem.Lowest)}, nil
}

func (v pointValue) bits() int {
	if v.p.IsZero() {
		return 0
	}
	return v.p.X.Bits()
}

// on returns the point, after checking that it lies on the model e.
func (v pointValue) on(e *ec.Curve) (ec.Point, error) {
	if !v.e.Equal(e) {
		return v.p, fault.New(fault.Value, "the point %.200s is on %s, not on %s", v, v.e, e)
	}
	return v.p, nil
}

// pointOn reads a point of e, or a pair [x, y].
func pointOn(ctx context.Context, e *ec.Curve, v runtime.Value) (ec.Point, error) {
	if p, ok := v.(pointValue); ok {
		return p.on(e)
	}
	xy, ok, err := as[[]nf.Elem](ctx, v)
	if err != nil {
		return ec.Point{}, err
	}
	if !ok || len(xy) != 2 {
		return ec.Point{}, fault.New(fault.Type, "expected a point or a pair [x, y], not %s", runtime.Describe(v))
	}
	return newPoint(ctx, e, xy[0], xy[1])
}

// rationalPointOn is pointOn for a point of E(Q).
func rationalPointOn(ctx context.Context, e *ec.Curve, v runtime.Value) (ec.Point, error) {
	p, err := pointOn(ctx, e, v)
	if err == nil && !p.IsRational() {
		err = fault.New(fault.Value, "the point %.200s is not rational", p)
	}
	return p, err
}

func newPoint(ctx context.Context, e *ec.Curve, x, y nf.Elem) (ec.Point, error) {
	if _, err := curveField(ctx, e.Disc, x, y); err != nil {
		return ec.Point{}, err
	}
	return e.Point(x, y)
}

// curveField returns the common field of coefficients and coordinates. The group law divides, so a
// product of fields will not do.
func curveField(ctx context.Context, elements ...nf.Elem) (*nf.Field, error) {
	k, err := fieldOf(nf.Each(elements, nf.Elem.Lowest)...)
	if err == nil {
		_, err = k.AsField(ctx)
	}
	return k, err
}

package builtins

import (
	"context"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/curve/ec"
	"desc/runtime"
)

type curveValue struct{ e *ec.Curve }

var curveAttrs = attrs[*ec.Curve]{
	attr("ainvs", "The coefficients [a1, a2, a3, a4, a6].", (*ec.Curve).Ainvs),
	attr("binvs", "[b2, b4, b6, b8].", func(e *ec.Curve) []nf.Elem { return []nf.Elem{e.B2, e.B4, e.B6, e.B8} }),
	attr("c4", "The invariant c4 of this model.", func(e *ec.Curve) nf.Elem { return e.C4.Lowest() }),
	attr("c6", "The invariant c6 of this model.", func(e *ec.Curve) nf.Elem { return e.C6.Lowest() }),
	attr("discriminant", "The discriminant of this model.", func(e *ec.Curve) nf.Elem { return e.Disc.Lowest() }),
	attr("j", "The j-invariant.", func(e *ec.Curve) nf.Elem { return e.J().Lowest() }),
	attr("field", "The field of the coefficients.", (*ec.Curve).Field),
	attr("equation", "The left side minus the right, in x and y.", func(e *ec.Curve) poly.Poly {
		left, right := e.Sides()
		return left.Sub(right)
	}),
	attr("zero", "The origin O.", func(e *ec.Curve) pointValue { return pointValue{e: e} }),
	costlyAttr("minimal", "The reduced minimal model.", func(ctx context.Context, e *ec.Curve) (*ec.Curve, error) {
		m, err := e.Minimal(ctx)
		return m.To, err
	}),
	costlyAttr("conductor", "The conductor.", func(ctx context.Context, e *ec.Curve) (*big.Int, error) { return e.Conductor(ctx) }),
	costlyAttr("bad_primes", "The primes of bad reduction.", func(ctx context.Context, e *ec.Curve) ([]*big.Int, error) { return e.BadPrimes(ctx) }),
	costlyAttr("torsion", "The torsion subgroup of E(Q).", func(ctx context.Context, e *ec.Curve) (torsionValue, error) {
		t, err := e.Torsion(ctx)
		return torsionValue{e, t}, err
	}),
}

func (curveValue) Type() string         { return "curve" }
func (v curveValue) String() string     { return v.e.String() }
func (curveValue) FieldNames() []string { return curveAttrs.names() }
func (v curveValue) Key() runtime.Value { return valueOf(v.e.Ainvs()) }

func (v curveValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v curveValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return curveAttrs.get(ctx, v.e, name)
}

func (v curveValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(curveValue)
	return ok && v.e.Equal(w.e), nil
}

// Contains takes a point, or a pair of coordinates.
func (v curveValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	if p, ok := item.(pointValue); ok {
		return p.e.Equal(v.e), nil
	}
	xy, ok, err := as[[]nf.Elem](ctx, item)
	if !ok || len(xy) != 2 {
		return false, err
	}
	if _, err := commonField(v.e.Field(), xy[0].Field(), xy[1].Field()); err != nil {
		return false, err
	}
	return v.e.Contains(ec.Point{X: xy[0], Y: xy[1]}), nil
}

type torsionValue struct {
	e *ec.Curve
	t *ec.Torsion
}

var torsionAttrs = attrs[torsionValue]{
	attr("order", "The number of points.", torsionValue.Len),
	attr("invariants", "The orders of the cyclic factors, largest first.", func(v torsionValue) []int { return v.t.Invariants }),
	attr("generators", "A generator of each cyclic factor.", func(v torsionValue) []pointValue { return pointValues(v.e, v.t.Generators) }),
	attr("points", "All the points, O first.", func(v torsionValue) []pointValue { return pointValues(v.e, v.t.Points) }),
}

func (torsionValue) Type() string             { return "torsion group" }
func (torsionValue) FieldNames() []string     { return torsionAttrs.names() }
func (v torsionValue) Len() int               { return len(v.t.Points) }
func (v torsionValue) At(i int) runtime.Value { return pointValue{v.e, v.t.Points[i]} }

func (v torsionValue) String() string { return cyclicFactors(v.t.Invariants) }

// cyclicFactors writes a finite abelian group.
func cyclicFactors(orders []int) string {
	if len(orders) == 0 {
		return "0"
	}
	return "Z/" + strings.Join(nf.Each(orders, strconv.Itoa), " x Z/")
}

func (v torsionValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return torsionAttrs.get(ctx, v, name)
}

func (v torsionValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "invariants", "generators")
}

// kodairaSymbol decodes libpari's number for a fibre.
func kodairaSymbol(code int) string {
	star := ""
	if code < 0 {
		code, star = -code, "*"
	}
	if code > 4 {
		return fmt.Sprintf("I%d%s", code-4, star)
	}
	return []string{"I0", "II", "III", "IV"}[code-1] + star
}

// CurveOf returns the curve that a value holds, or nil. It serves the desc command, and is not for other programs.
func CurveOf(v runtime.Value) *ec.Curve {
	curve, _ := v.(curveValue)
	return curve.e
}

// Package finite holds the builtins for finite fields and the curves over them.
package finite

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/finite"
	"desc/internal/curve/grouplaw"
	"desc/internal/numbers/local"
	"desc/runtime"
)

const curve7 = "E = curve([1, 1], over: finite_field(7)); "

// FiniteFields declares them, with the curves over them and reduction.
func FiniteFields() bind.Subject {
	return bind.Subject{Title: "Finite fields", Intro: "Points are counted over fields with fewer than 2^128 elements.", Conversions: []bind.Conversion{
		bind.Wraps(func(k *ff.Field) fieldValue { return fieldValue{k} }, func(v fieldValue) *ff.Field { return v.k }),
		bind.Wraps(func(e *finite.Curve) curveValue { return curveValue{e} }, func(v curveValue) *finite.Curve { return v.e }),
	}, Types: []bind.TypeHelp{
		fieldAttrs.Describe("finite field", "A field with finitely many elements. `F(a)` is the residue of a rational, and a loop runs through the elements."),
		elementAttrs.Describe("finite field element", "An element of a finite field. It mixes with rationals in arithmetic."),
		curveAttrs.Describe("curve over a finite field", "An elliptic curve in Weierstrass form over a finite field."),
		pointAttrs.Describe("point over a finite field", "A point of such a curve. Points add, subtract and are multiplied by integers."),
	}, Builtins: []bind.Builtin{{
		Sig: `finite_field(q, name = "t")`, Help: "A field with q elements, for a prime power q below 2^1024. Unless q is prime, its generator has the given name.",
		Example: "F = finite_field(9); print(F); [F.gen^4, F(1/2)]", Output: "F_3(t) with t^2 + t + 2 = 0\n[2, 2]",
		Run: bind.Fn2(func(ctx context.Context, q *big.Int, name string) (*ff.Field, error) {
			if err := algebra.CheckSymbol(name); err != nil {
				return nil, err
			}
			return ff.New(ctx, q, name)
		}),
	}, {
		Sig: "curve(text, over = nil)", Help: "The curve of a text or of JSON, over the finite field that it names or that is given as over.",
		Example: `curve("y^2 = x^3 + x + 1 over F_7").order`, Output: "5",
		Run: bind.Fn2(savedCurve),
	}, {
		Sig: "curve(ainvs, over = nil)", Help: "The curve over a finite field, which is that of the coefficients if over is not given.",
		Example: curve7 + "print(E); [E.order, E.invariants, E.points]", Output: "y^2 = x^3 + x + 1 over F_7\n[5, [5], [O, (0, 1), (0, 6), (2, 2), (2, 5)]]",
		Run: bind.Fn2(newCurve),
	}, {
		Sig: "base_change(E, F)", Help: "A curve over Q, or over a prime field, with its coefficients taken in the finite field F.",
		Example: "base_change(curve([1, 1]), finite_field(49)).order", Output: "55",
		Run: bind.Fn2(func(ctx context.Context, e *ec.Curve, k *ff.Field) (*finite.Curve, error) {
			if e.Field() != nf.Q {
				return nil, fault.New(fault.Value, "a curve over %s is reduced at a prime ideal P, by reduce(E, P)", e.Field())
			}
			return newCurve(ctx, seq.Map(e.Ainvs(), algebra.ElemValue), k)
		}),
	}, {
		Sig: "base_change(E, F)", Help: "The same for a curve over a prime field.",
		Example: curve7 + "base_change(E, finite_field(49)).trace", Output: "-5",
		Run: bind.Fn2(func(ctx context.Context, e *finite.Curve, k *ff.Field) (*finite.Curve, error) {
			return newCurve(ctx, seq.Map(e.Ainvs(), func(a ff.Elem) runtime.Value { return elementValue{e.Field, a} }), k)
		}),
	}, {
		Sig: "reduce(E, p)", Help: "The reduction of a curve at a prime or a prime ideal of good reduction. A model that is not minimal there is first made so.",
		Example: curves.RootTwo + "print(reduce(curve([0, 0, 1, -1, 0]), 5).order); reduce(curve([s, 1]), primes_above(K, 7)[1])",
		Output:  "8\ny^2 = x^3 + 3*x + 1 over F_7",
		Run: bind.Fn2(func(ctx context.Context, e *ec.Curve, prime runtime.Value) (*finite.Curve, error) {
			v, err := primeOf(ctx, e, prime)
			if err != nil {
				return nil, err
			}
			reduced, _, err := finite.Reduce(ctx, e, v)
			return reduced, err
		}),
	}, {
		Sig: "reduce(P, p)", Help: "The reduction of a point, on that curve.",
		Example: "P = point(curve([0, 0, 1, -1, 0]), 0, 0); [reduce(P, 5).order, reduce(8*P, 5)]", Output: "[8, O]",
		Run: bind.Fn2(reducePoint),
	}, {
		Sig: "point(E, x, y)", Help: "The point (x, y) of a curve over a finite field.",
		Example: curve7 + "2 * point(E, 0, 1)", Output: "(2, 5)",
		Run: bind.Fn3(func(_ context.Context, e *finite.Curve, x, y runtime.Value) (pointValue, error) {
			xy, err := elementsIn(e.Field, x, y)
			if err != nil {
				return pointValue{}, err
			}
			p := pointValue{e, grouplaw.Affine(xy[0], xy[1])}
			if !e.Contains(p.p) {
				return p, fault.New(fault.Value, "%.200s is not on %.300s", p, e)
			}
			return p, nil
		}),
	}, {
		Sig: "point(E, saved)", Help: "The point of such a curve that was saved by str, json or write_csv.",
		Example: curve7 + `point(E, "(0, 8)")`, Output: "(0, 1)",
		Run: bind.Fn2(savedPoint),
	}, {
		Sig: "parse_points(E, text)", Help: "The points of such a curve in a text.",
		Example: curve7 + `parse_points(E, "[[0, 1], O]")`, Output: "[(0, 1), O]",
		Run: bind.Fn2(parsePoints),
	}, {
		Sig: "lift_x(E, x)", Help: "The points with this x on a curve over a finite field.",
		Example: curve7 + "[lift_x(E, 2), lift_x(E, 3)]", Output: "[[(2, 2), (2, 5)], []]",
		Run: bind.Fn2(func(ctx context.Context, e *finite.Curve, x runtime.Value) ([]pointValue, error) {
			xs, err := elementsIn(e.Field, x)
			if err != nil {
				return nil, err
			}
			points, err := e.LiftX(ctx, xs[0])
			return pointValues(e, points), err
		}),
	}}}
}

func newCurve(_ context.Context, values []runtime.Value, k *ff.Field) (*finite.Curve, error) {
	if k == nil {
		k = largestField(values...)
	}
	if k == nil { // it is the other form of curve that was meant
		return nil, &bind.Misfit{Index: 0, Want: "a list of exact numbers", Got: "a list that holds other values"}
	}
	if len(values) == 2 {
		values = append([]runtime.Value{runtime.Int(0), runtime.Int(0), runtime.Int(0)}, values...)
	}
	if len(values) != 5 {
		return nil, fault.New(fault.Value, "a curve has the coefficients [a1, a2, a3, a4, a6] or [a4, a6], not a list of %d", len(values))
	}
	a, err := elementsIn(k, values...)
	if err != nil {
		return nil, err
	}
	return finite.New(k, a)
}

func primeOf(ctx context.Context, e *ec.Curve, prime runtime.Value) (local.Place, error) {
	o, err := e.Integers(ctx)
	if err != nil {
		return local.Place{}, err
	}
	return numbers.PrimeOf(ctx, o, prime)
}

func reducePoint(ctx context.Context, p curves.PointValue, prime runtime.Value) (pointValue, error) {
	if _, err := curves.RationalPointOn(ctx, p.E, p); err != nil {
		return pointValue{}, err
	}
	v, err := primeOf(ctx, p.E, prime)
	if err != nil {
		return pointValue{}, err
	}
	reduced, images, err := finite.Reduce(ctx, p.E, v, p.P.Map(nf.Elem.Lowest))
	if err != nil {
		return pointValue{}, err
	}
	return pointValue{reduced, images[0]}, nil
}

package descents

import (
	"cmp"
	"context"
	"fmt"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/oneil"
	"desc/internal/model"
	"desc/internal/model/quintic"
	"desc/runtime"
)

func FullTorsion() bind.Subject {
	return bind.Subject{Title: "Curves with full 3- or 5-torsion", Intro: "See [O'Neil's models](selmer.md#oneils-models).", Conversions: []bind.Conversion{
		bind.Produces(func(c *quintic.Quintic) runtime.Value { return quinticValue{c} }),
		bind.Produces(func(c *quintic.Covering) runtime.Value { return quinticValue{c.Quintic} }),
	}, Types: []bind.TypeHelp{
		levelAttrs.Describe("level curve", "The curve E_lambda in P^2 or P^4, with a basis S, T of its torsion."),
		quinticAttrs.Describe("quintic", "A genus one curve cut out by five quadrics in P^4. `[x0, x1, x2, x3, x4] in C` tests a point."),
	}, Builtins: []bind.Builtin{{
		Sig: "level_curve(p, parameter, K = nil)", Help: "The curve over X(p), for p = 3 or 5, with O'Neil's parameter lambda. " +
			"K must hold the p-th roots of unity; by default it is the parameter's field, or Q(zeta) for a rational.",
		Example: "level_curve(3, -6).equations", Output: "[x^3 - 6*x*y*z + y^3 + z^3]",
		Run: bind.Fn3(func(ctx context.Context, p int, lambda nf.Elem, k *nf.Field) (levelValue, error) {
			if k = cmp.Or(k, lambda.Field()); k == nf.Q && (p == 3 || p == 5) {
				k = nf.Cyclotomic(p)
			}
			lambda, err := algebra.MoveTo(k, lambda)
			if err != nil {
				return levelValue{}, err
			}
			l, err := oneil.New(ctx, p, lambda, k)
			return levelValue{l}, err
		}),
	}}}
}

type levelValue struct{ l *oneil.Level }

var levelAttrs = bind.Attrs[levelValue]{
	bind.Attr("field", "The field K.", func(v levelValue) *nf.Field { return v.l.Field }),
	bind.Attr("zeta", "The root of unity by which S acts.", func(v levelValue) nf.Elem { return v.l.Zeta }),
	bind.Attr("equations", "The cubic, or the five quadrics.", func(v levelValue) []poly.Poly { return v.l.Equations }),
	bind.Attr("curve", "A Weierstrass model, on which points are held and added.", func(v levelValue) *ec.Curve { return v.l.Curve }),
	bind.Attr("S", "The torsion point that acts as diag(1, zeta, ...).", func(v levelValue) curves.PointValue { return curves.PointValue{E: v.l.Curve, P: v.l.S} }),
	bind.Attr("T", "The torsion point that shifts the coordinates.", func(v levelValue) curves.PointValue { return curves.PointValue{E: v.l.Curve, P: v.l.T} }),
	bind.Attr("hyperplanes", "Linear forms [H, F, G] with f_S = F/H and f_T = G/H.", func(v levelValue) []poly.Poly { return v.l.Hyperplanes() }),
	bind.MethodAttr[levelValue]("point(coordinates)", "The point with these projective coordinates.",
		bind.Fn2(func(ctx context.Context, v levelValue, coordinates []nf.Elem) (curves.PointValue, error) {
			if _, err := curves.CurveField(ctx, append(coordinates, v.l.Zeta, v.l.Lambda)...); err != nil {
				return curves.PointValue{}, err
			}
			p, err := v.l.Point(coordinates)
			return curves.PointValue{E: v.l.Curve, P: p}, err
		})),
	bind.MethodAttr[levelValue]("coordinates(P)", "The projective coordinates of a point.", bind.Fn2(ofLevelPoint((*oneil.Level).Coordinates))),
	bind.MethodAttr[levelValue]("descent(P)", "The class [f_S(P), f_T(P)] of a point, up to p-th powers.", bind.Fn2(ofLevelPoint((*oneil.Level).Descent))),
	bind.MethodAttr[levelValue]("obstruction(a, b)", "The prime ideals at which the period-index obstruction of (a, b) does not vanish.",
		bind.Fn3(func(ctx context.Context, v levelValue, a, b nf.Elem) ([]nf.Prime, error) {
			a, b, err := v.pair(a, b)
			if err != nil {
				return nil, err
			}
			return v.l.Obstruction(ctx, a, b)
		})),
	bind.MethodAttr[levelValue]("model(a, b, beta = nil)", "The class (a, b) as a record: its `curve`, the matrices `M_S` and `M_T` by which the torsion acts, "+
		"and `beta`, of norm b in K[t]/(t^p - a). You may give beta, or its coefficients.", bind.Fn4(levelModel)),
}

func ofLevelPoint(read func(*oneil.Level, ec.Point) []nf.Elem) func(context.Context, levelValue, runtime.Value) ([]nf.Elem, error) {
	return func(ctx context.Context, v levelValue, item runtime.Value) ([]nf.Elem, error) {
		p, err := curves.PointOn(ctx, v.l.Curve, item)
		if err == nil {
			_, err = algebra.FieldOf(append(curves.PointValue{P: p}.Coordinates(), v.l.Zeta, v.l.Lambda)...)
		}
		if err != nil {
			return nil, err
		}
		return read(v.l, p), nil
	}
}

func (v levelValue) pair(a, b nf.Elem) (nf.Elem, nf.Elem, error) {
	if a.IsZero() || b.IsZero() {
		return a, b, fault.New(fault.Value, "a and b must not be 0")
	}
	a, errA := algebra.MoveTo(v.l.Field, a)
	b, errB := algebra.MoveTo(v.l.Field, b)
	return a, b, cmp.Or(errA, errB)
}

// beta reads a solution of the norm equation, or finds one.
func (v levelValue) beta(ctx context.Context, a, b nf.Elem, given runtime.Value) (nf.Elem, error) {
	if given == nil || given == runtime.Nil {
		return v.l.Trivialise(ctx, a, b)
	}
	radical := nf.Radical(v.l.Field, v.l.P, a, "t")
	if x, ok := algebra.AsElem(given); ok {
		x, err := representative(radical, x)
		if err != nil {
			return x, err
		}
		given = algebra.ElemValue(x)
	}
	read, err := runtime.Call(ctx, algebra.FieldValue{K: radical}, given)
	if err != nil {
		return a, err
	}
	beta, _ := algebra.AsElem(read)
	if !beta.Norm().Equal(b) {
		return a, fault.New(fault.Value, "beta has norm %.200s, not %.200s", beta.Norm(), b)
	}
	return beta, nil
}

func levelModel(ctx context.Context, v levelValue, a, b nf.Elem, given runtime.Value) (runtime.Value, error) {
	a, b, err := v.pair(a, b)
	if err != nil {
		return nil, err
	}
	beta, err := v.beta(ctx, a, b, given)
	if err != nil {
		return nil, err
	}
	m, err := v.l.Model(ctx, beta)
	if err != nil {
		return nil, err
	}
	return new(runtime.Record).Set("curve", bind.ValueOf(m.Curve)).Set("M_S", bind.ValueOf(m.MS)).Set("M_T", bind.ValueOf(m.MT)).Set("beta", algebra.ElemValue(beta)), nil
}

func (levelValue) Type() string             { return "level curve" }
func (v levelValue) Fields() runtime.Fields { return levelAttrs.Of(v) }

func (v levelValue) String() string {
	return fmt.Sprintf("curve with full %d-torsion and lambda = %s, over %s", v.l.P, v.l.Lambda, algebra.FieldValue{K: v.l.Field})
}

type quinticValue struct{ c *quintic.Quintic }

var quinticAttrs = bind.Attrs[quinticValue]{
	bind.Attr("quadrics", "The five quadratic forms in x0, ..., x4.", func(v quinticValue) []poly.Poly { return v.c.Quadrics }),
}

func (v quinticValue) Model() model.Model     { return v.c }
func (quinticValue) Type() string             { return "quintic" }
func (v quinticValue) String() string         { return v.c.String() }
func (v quinticValue) Fields() runtime.Fields { return quinticAttrs.Of(v) }

func (v quinticValue) JSON(ctx context.Context) (runtime.Value, error) {
	return v.Fields().Field(ctx, "quadrics")
}

func (v quinticValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	point, ok, err := bind.As[[]nf.Elem](ctx, item)
	if !ok {
		return false, err
	}
	if _, err := algebra.FieldOf(append(point, poly.Sum(v.c.Quadrics...).Field().Gen())...); err != nil {
		return false, err
	}
	return v.c.CheckPoint(point) == nil, nil
}

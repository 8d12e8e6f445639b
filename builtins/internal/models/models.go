// Package models holds the builtins for genus one models.
package models

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/runtime"
)

// Value is a script value that holds a genus one model. The functions of this file take any such
// value whose model can do what they ask.
type Value interface {
	runtime.Value
	Model() model.Model
}

// acceptsModel lets an interface of package model be a parameter.
func acceptsModel[M model.Model](noun string) bind.Conversion {
	return bind.Accepts(noun, func(_ context.Context, v runtime.Value) (m M, ok bool, err error) {
		if holder, isModel := v.(Value); isModel {
			m, ok = holder.Model().(M)
		}
		return m, ok, nil
	})
}

// GenusOneModels declares the functions that models of several degrees share.
func GenusOneModels() bind.Subject {
	const smallDegree = "a quartic, a plane cubic or a pair of quadrics"
	return bind.Subject{Title: "Genus one models", Intro: "These functions serve models of several degrees.", Conversions: []bind.Conversion{
		acceptsModel[model.Model]("a genus one model"), acceptsModel[model.Searchable]("a genus one model with a map"), acceptsModel[model.Arithmetic](smallDegree),
	}, Types: []bind.TypeHelp{
		isomorphismAttrs.Describe("cubic isomorphism", "An isomorphism from a plane cubic to its Jacobian. It is called on a point [x, y, z]."),
		isomorphismAttrs.Describe("model isomorphism", "The same from a quartic or a pair of quadrics."),
		algebra.QuotientHelp,
	}, Builtins: []bind.Builtin{{
		Sig: "jacobian(C)", Help: "The Jacobian of a genus one model, on a minimal model if it is over Q.",
		Example: "[jacobian(quartic(2*x^4 - 34)), jacobian(" + SelmersCubic + ")]", Output: "[y^2 = x^3 + 17*x, y^2 = x^3 - 24300]",
		Run: bind.Fn1(func(ctx context.Context, m model.Model) (*ec.Curve, error) { return m.MinimalJacobian(ctx) }),
	}, {
		Sig: "minimise(C)", Help: "An equivalent model with integer coefficients and the least discriminant that such a one can have. It keeps the map. " +
			"For a pair of quadrics, that it is least is proved only at the primes where the curve has a point.",
		Example: "print(minimise(quartic(x^4 + 1875))); D = minimise(cubic(x^3 + y^3 + 250*z^3)); print(D); D.change",
		Output:  "y^2 = x^4 + 3\nx^3 + y^3 + 2*z^3 = 0\nF -> 1/125*F(5*x, 5*y, z)",
		Run:     bind.Fn1(func(ctx context.Context, m model.Arithmetic) (model.Arithmetic, error) { return m.Minimise(ctx) }),
	}, {
		Sig: "reduce(C)", Help: "The model with small coefficients that is equivalent under integer changes of determinant 1. It keeps the map.",
		Example: "print(reduce(quartic((7*x + 3)^4 + 3*(5*x + 2)^4))); reduce(cubic(3*(x + 7*y)^3 + 4*(y - 9*z)^3 + 5*z^3))",
		Output:  "y^2 = x^4 + 3\n3*x^3 + 4*y^3 + 5*z^3 = 0",
		Run:     bind.Fn1(func(ctx context.Context, m model.Arithmetic) (model.Arithmetic, error) { return m.Reduce(ctx) }),
	}, {
		Sig: "is_locally_soluble(C, p = nil)", Help: "Whether a model has a point over Q_p, over R for p = 0, or without p at every place. " +
			"C.obstructions lists the places where it has none.",
		Example: "C = cubic(x^3 + 2*y^3 + 7*z^3); [is_locally_soluble(C), is_locally_soluble(C, 2), C.obstructions]", Output: "[false, true, [7]]",
		Run: bind.Fn2(isLocallySoluble),
	}, {
		Sig: "find_points(C, bound = 1000, first = false)", Help: "The points of a model with coprime integer coordinates up to the bound, smallest first. " +
			"On a quartic the bound is on x and z, and the time grows as its square; in degree n from 3 up it grows as the bound to the power 2/(n - 1). " +
			"With first: true it stops at one point. Finding none proves nothing.",
		Example: sumOfCubes + "print(find_points(C, 20)); find_points(quartic(17*x^4 - 18*x^2 + 5), 1)",
		Output:  "[[1, -1, 0], [2, 1, 1], [1, 2, 1], [20, -17, 7], [17, -20, -7]]\n[[1, 2, 1], [1, -2, 1], [-1, 2, 1], [-1, -2, 1]]",
		Run: bind.Fn3(func(ctx context.Context, m model.Searchable, bound *big.Int, first bool) ([]model.Point, error) {
			return m.FindPoints(ctx, bound, first)
		}),
	}, {
		Sig: "isomorphism(C, P)", Help: "The isomorphism from a quartic, a plane cubic or a pair of quadrics to its Jacobian that takes the point P to O. " +
			"P may lie over a number field.",
		Example: sumOfCubes + "f = isomorphism(C, [1, -1, 0]); f.inverse(2*f([1, 2, 1]))", Output: "[20, -17, 7]",
		Run: bind.Fn2(isomorphismAt),
	}}}
}

func isLocallySoluble(ctx context.Context, m model.Arithmetic, p *big.Int) (bool, error) {
	if p == nil {
		places, err := m.Obstructions(ctx)
		return len(places) == 0, err
	}
	if err := algebra.CheckPlace(ctx, p); err != nil {
		return false, err
	}
	return m.IsSolubleAt(ctx, local.Numbered(p))
}

// arithmeticAttrs returns the fields of every value whose model is a model.Arithmetic.
func arithmeticAttrs[T Value]() bind.Attrs[T] {
	return bind.Attrs[T]{
		bind.Attr("c4", "The invariant c4, scaled as for a Weierstrass equation.", func(v T) nf.Elem { return v.Model().Classical().C4 }),
		bind.Attr("c6", "The invariant c6.", func(v T) nf.Elem { return v.Model().Classical().C6 }),
		bind.Attr("discriminant", "(c4^3 - c6^2)/1728.", func(v T) nf.Elem { return v.Model().Classical().Disc() }),
		bind.CostlyAttr("obstructions", "The places at which it has no point, with 0 for the real place of Q.",
			func(ctx context.Context, v T) ([]runtime.Value, error) {
				places, err := v.Model().(model.Arithmetic).Obstructions(ctx)
				return seq.Map(places, numbers.PlaceValue), err
			}),
		bind.CostlyAttr("curve", "The elliptic curve that it covers: its Jacobian, or for the covering of a class of an isogeny, the codomain.",
			func(ctx context.Context, v T) (*ec.Curve, error) { return v.Model().(model.Covering).Target(ctx) }),
	}
}

// PointOn checks that the coordinates are those of a point of a model over a field. On a quartic, z = 1 may be left out.
func PointOn(ctx context.Context, m model.Model, coordinates []nf.Elem) (model.Point, error) {
	coordinates = seq.Map(coordinates, nf.Elem.Lowest)
	switch m.(type) {
	case *quartic.Quartic, *fieldquartic.Quartic:
		coordinates = projective(coordinates)
	}
	if _, err := curves.CurveField(ctx, coordinates...); err != nil {
		return nil, err
	}
	return coordinates, m.CheckPoint(coordinates)
}

// ImageOf checks a point of a covering, and maps it to the curve.
func ImageOf[T Value](ctx context.Context, v T, coordinates []nf.Elem) (image curves.PointValue, err error) {
	c := v.Model().(model.Covering)
	point, err := PointOn(ctx, c, coordinates)
	if err != nil {
		return image, err
	}
	if image.E, err = c.Target(ctx); err == nil {
		image.P, err = c.Image(ctx, point)
	}
	return image, err
}

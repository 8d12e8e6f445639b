package models

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/runtime"
)

const (
	SelmersCubic = "cubic(3*x^3 + 4*y^3 + 5*z^3)"
	sumOfCubes   = "C = cubic(x^3 + y^3 - 9*z^3); "
)

func PlaneCubics() bind.Subject {
	return bind.Subject{Title: "Plane cubics", Intro: "They are introduced in [Plane cubics and central simple algebras](three-descent.md#plane-cubics-and-central-simple-algebras).", Conversions: []bind.Conversion{
		bind.Wraps(func(c *cubic.Covering) CubicValue { return CubicValue{c} }, func(v CubicValue) *cubic.Covering { return v.C }),
		bind.Wraps(func(t *cubic.Change) changeValue { return changeValue{t} }, func(v changeValue) *cubic.Change { return v.t }),
	}, Types: []bind.TypeHelp{
		cubicAttrs.Describe("plane cubic", "A smooth plane cubic, with a map to an elliptic curve. Its points are lists [x, y, z], and `P in C` tests one."),
		changeAttrs.Describe("change of variables", "It takes a form F to s*F(M*[x, y, z]). Called on a point of the new cubic, it gives the point of the old."),
	}, Builtins: []bind.Builtin{{
		Sig: "cubic(coeffs, curve = nil, primes = [])", Help: "The plane cubic with these coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3. " +
			"It maps to the given model of its Jacobian, or else to the minimal one. Known primes help to factor its invariants.",
		Example: "cubic([3, 0, 0, 0, 0, 0, 4, 0, 0, 5])", Output: "3*x^3 + 4*y^3 + 5*z^3 = 0",
		Run: bind.Fn3(func(ctx context.Context, coeffs []nf.Elem, e *ec.Curve, primes []*big.Int) (CubicValue, error) {
			if len(coeffs) != 10 {
				return CubicValue{}, fault.New(fault.Value, "a plane cubic has 10 coefficients, that of x^3 first, not %d", len(coeffs))
			}
			if _, err := algebra.FieldOf(coeffs...); err != nil {
				return CubicValue{}, err
			}
			return cubicOf(ctx, poly.Form(cubic.Vars, 3, coeffs), e, primes)
		}),
	}, {
		Sig: "cubic(form, curve = nil, primes = [])", Help: "The same from a cubic form in x, y and z, or from a polynomial of degree 3 in x and y.",
		Example: "cubic(x^3 + y^3 - 9)", Output: "x^3 + y^3 - 9*z^3 = 0",
		Run: bind.Fn3(cubicOf),
	}, {
		Sig: "cubic(E)", Help: "The Weierstrass equation as a plane cubic. Its map to E is multiplication by 3.",
		Example: "cubic(curve([0, 1]))", Output: "-x^3 + y^2*z - z^3 = 0",
		Run: bind.Fn1(func(ctx context.Context, e *ec.Curve) (CubicValue, error) {
			// A cubic is over the field of its coefficients, which must not be less than that of the curve.
			if !nf.Sum(e.Ainvs()...).Field().Equal(e.Field()) {
				return CubicValue{}, e.OverQ()
			}
			left, right := e.Sides()
			return cubicOf(ctx, left.Sub(right), e, nil)
		}),
	}, {
		Sig: "hessian(C)", Help: "The Hessian form: -1/2 times the determinant of the second derivatives.",
		Example: "hessian(" + SelmersCubic + ")", Output: "-6480*x*y*z",
		Run: bind.Pure1(func(v CubicValue) poly.Poly { return cubic.Hessian(v.C.Form) }),
	}, {
		Sig: "covariants(C)", Help: "The covariants [H, Theta, J] of a plane cubic. The point (Theta/H^2, J/H^3) lies on y^2 = x^3 - 27*c4*x - 54*c6.",
		Example: "[degree(f) for f in covariants(" + SelmersCubic + ")]", Output: "[3, 6, 9]",
		Run: bind.Pure1(func(v CubicValue) []poly.Poly {
			h, theta, j := v.C.Covariants()
			return []poly.Poly{h, theta, j}
		}),
	}, {
		Sig: "transform(C, change)", Help: "The plane cubic after a change of variables.",
		Example: sumOfCubes + "D = reduce(C); transform(C, D.change) == D", Output: "true",
		Run: bind.Fn2(func(ctx context.Context, v CubicValue, t *cubic.Change) (CubicValue, error) {
			return transformCubic(ctx, v, *t)
		}),
	}, {
		Sig: "transform(C, M, scale = nil)", Help: "The plane cubic scale*F(M*[x, y, z]), for a matrix or a list of its rows.",
		Example: sumOfCubes + "transform(C, [[1, 0, 0], [0, 1, 0], [0, 0, 1/3]], 3)", Output: "3*x^3 + 3*y^3 - z^3 = 0",
		Run: bind.Fn3(transformByRows),
	}, {
		Sig: "is_equivalent(C, D)", Help: "Whether a change of variables over Q takes one plane cubic to the other.",
		Example: "is_equivalent(" + SelmersCubic + ", cubic(x^3 + y^3 + 60*z^3))", Output: "false",
		Run: bind.Fn2(func(ctx context.Context, v, w CubicValue) (bool, error) {
			_, ok, err := v.C.Equivalence(ctx, w.C.Cubic)
			return ok, err
		}),
	}, {
		Sig: "equivalence(C, D)", Help: `A change of variables that takes the plane cubic C to D, with det > 0 if there is such a one, or an error of kind "insoluble".`,
		Example: "equivalence(" + SelmersCubic + ", cubic(5*x^3 + 3*y^3 + 32*z^3))", Output: "F -> F(y, 2*z, x)",
		Run: bind.Fn2(func(ctx context.Context, v, w CubicValue) (*cubic.Change, error) {
			t, ok, err := v.C.Equivalence(ctx, w.C.Cubic)
			if err == nil && !ok {
				err = fault.New(fault.Insoluble, "the cubics %.200s and %.200s are not equivalent", v, w)
			}
			return &t, err
		}),
	}}}
}

func cubicOf(ctx context.Context, f poly.Poly, e *ec.Curve, primes []*big.Int) (CubicValue, error) {
	f = f.Map(nf.Elem.Lowest)
	if _, err := curves.CurveField(ctx, f.Coeffs()...); err != nil {
		return CubicValue{}, err
	}
	if f.Degree() == 3 && slices.Equal(f.Vars(), cubic.Vars[:2]) {
		f = f.Homogenise("z")
	}
	c, err := cubic.New(f)
	if err == nil && e != nil {
		_, err = model.ToJacobian(ctx, e, c)
	}
	if err != nil {
		return CubicValue{}, err
	}
	covering := c.Over(e)
	return CubicValue{covering}, covering.Primes.Supply(ctx, primes...)
}

func transformByRows(ctx context.Context, v CubicValue, m runtime.Value, scale *big.Rat) (CubicValue, error) {
	rows, err := squareMatrix(ctx, m, 3)
	if err != nil {
		return v, err
	}
	t := cubic.Change{Scale: nf.Int(1), Matrix: rows}
	if scale != nil {
		t.Scale = nf.Rat(scale)
	}
	return transformCubic(ctx, v, t)
}

func transformCubic(ctx context.Context, v CubicValue, t cubic.Change) (CubicValue, error) {
	if _, err := curves.CurveField(ctx, slices.Concat(t.Matrix.Rows()...)...); err != nil {
		return v, err
	}
	c, err := v.C.Transform(t)
	return CubicValue{c}, err
}

package builtins

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model/cubic"
	"desc/runtime"
)

const (
	selmersCubic = "cubic(3*x^3 + 4*y^3 + 5*z^3)"
	sumOfCubes   = "C = cubic(x^3 + y^3 - 9*z^3); "
)

func planeCubics() subject {
	return subject{title: "Plane cubics", intro: "They are introduced in [Plane cubics and central simple algebras](cubics.md).", conversions: []conversion{
		wraps(func(t *cubic.Change) changeValue { return changeValue{t} }, func(v changeValue) *cubic.Change { return v.t }),
	}, types: []typeHelp{
		cubicAttrs.describe("plane cubic", "A smooth plane cubic, with a map to an elliptic curve. Its points are lists [x, y, z], and `P in C` tests one."),
		changeAttrs.describe("change of variables", "It takes a form F to s*F(M*[x, y, z]). Called on a point of the new cubic, it gives the point of the old."),
		pointedCubicAttrs.describe("cubic isomorphism", "An isomorphism from a plane cubic to its Jacobian. It is called on a point [x, y, z]."),
	}, builtins: []builtin{{
		sig: "cubic(coeffs, curve = nil, primes = [])", help: "The plane cubic with these coefficients of x^3, x^2y, x^2z, xy^2, xyz, xz^2, y^3, y^2z, yz^2, z^3. " +
			"It maps to the given model of its Jacobian, or else to the minimal one. Known primes help to factor its invariants.",
		example: "cubic([3, 0, 0, 0, 0, 0, 4, 0, 0, 5])", output: "3*x^3 + 4*y^3 + 5*z^3 = 0",
		run: fn3(func(ctx context.Context, coeffs []nf.Elem, e *ec.Curve, primes []*big.Int) (cubicValue, error) {
			if len(coeffs) != 10 {
				return cubicValue{}, fault.New(fault.Value, "a plane cubic has 10 coefficients, that of x^3 first, not %d", len(coeffs))
			}
			if _, err := fieldOf(coeffs...); err != nil {
				return cubicValue{}, err
			}
			return cubicOf(ctx, poly.Form(cubic.Vars, 3, coeffs), e, primes)
		}),
	}, {
		sig: "cubic(form, curve = nil, primes = [])", help: "The same from a cubic form in x, y and z, or from a polynomial of degree 3 in x and y.",
		example: "cubic(x^3 + y^3 - 9)", output: "x^3 + y^3 - 9*z^3 = 0",
		run: fn3(cubicOf),
	}, {
		sig: "cubic(E)", help: "The Weierstrass equation as a plane cubic. Its map to E is multiplication by 3.",
		example: "cubic(curve([0, 1]))", output: "-x^3 + y^2*z - z^3 = 0",
		run: fn1(func(ctx context.Context, e *ec.Curve) (cubicValue, error) {
			left, right := e.Sides()
			return cubicOf(ctx, left.Sub(right), e, nil)
		}),
	}, {
		sig: "hessian(C)", help: "The Hessian form: -1/2 times the determinant of the second derivatives.",
		example: "hessian(" + selmersCubic + ")", output: "-6480*x*y*z",
		run: pure1(func(v cubicValue) poly.Poly { return cubic.Hessian(v.c.Form) }),
	}, {
		sig: "covariants(C)", help: "The covariants [H, Theta, J] of a plane cubic. The point (Theta/H^2, J/H^3) lies on y^2 = x^3 - 27*c4*x - 54*c6.",
		example: "[degree(f) for f in covariants(" + selmersCubic + ")]", output: "[3, 6, 9]",
		run: pure1(func(v cubicValue) []poly.Poly {
			h, theta, j := v.c.Covariants()
			return []poly.Poly{h, theta, j}
		}),
	}, {
		sig: "jacobian(C)", help: "The Jacobian of a plane cubic, on a minimal model if it is over Q.",
		example: "jacobian(" + selmersCubic + ")", output: "y^2 = x^3 - 24300",
		run: fn1(func(ctx context.Context, v cubicValue) (*ec.Curve, error) {
			return v.c.MinimalJacobian(ctx, v.primes())
		}),
	}, {
		sig: "transform(C, change)", help: "The plane cubic after a change of variables.",
		example: sumOfCubes + "D = reduce(C); transform(C, D.change) == D", output: "true",
		run: fn2(func(ctx context.Context, v cubicValue, t *cubic.Change) (cubicValue, error) {
			return transformCubic(ctx, v, *t)
		}),
	}, {
		sig: "transform(C, M, scale = nil)", help: "The plane cubic scale*F(M*[x, y, z]), for a matrix or a list of its rows.",
		example: sumOfCubes + "transform(C, [[1, 0, 0], [0, 1, 0], [0, 0, 1/3]], 3)", output: "3*x^3 + 3*y^3 - z^3 = 0",
		run: fn3(transformByRows),
	}, {
		sig: "minimise(C)", help: "An equivalent plane cubic with integer coefficients and the least discriminant that such a one can have. It keeps the map.",
		example: "D = minimise(cubic(x^3 + y^3 + 250*z^3)); print(D); D.change", output: "x^3 + y^3 + 2*z^3 = 0\nF -> 1/125*F(5*x, 5*y, z)",
		run: fn1(func(ctx context.Context, v cubicValue) (cubicValue, error) {
			return v.becomes(v.c.Minimise(ctx, v.primes()))
		}),
	}, {
		sig: "reduce(C)", help: "The reduced plane cubic that is equivalent under SL3(Z). It keeps the map.",
		example: "reduce(cubic(3*(x + 7*y)^3 + 4*(y - 9*z)^3 + 5*z^3))", output: "3*x^3 + 4*y^3 + 5*z^3 = 0",
		run: fn1(func(ctx context.Context, v cubicValue) (cubicValue, error) { return v.becomes(v.c.Reduce(ctx)) }),
	}, {
		sig: "is_equivalent(C, D)", help: "Whether a change of variables over Q takes one plane cubic to the other.",
		example: "is_equivalent(" + selmersCubic + ", cubic(x^3 + y^3 + 60*z^3))", output: "false",
		run: fn2(func(ctx context.Context, v, w cubicValue) (bool, error) {
			_, ok, err := v.c.Equivalence(ctx, w.c)
			return ok, err
		}),
	}, {
		sig: "equivalence(C, D)", help: `A change of variables that takes the plane cubic C to D, with det > 0 if there is such a one, or an error of kind "insoluble".`,
		example: "equivalence(" + selmersCubic + ", cubic(5*x^3 + 3*y^3 + 32*z^3))", output: "F -> F(y, 2*z, x)",
		run: fn2(func(ctx context.Context, v, w cubicValue) (*cubic.Change, error) {
			t, ok, err := v.c.Equivalence(ctx, w.c)
			if err == nil && !ok {
				err = fault.New(fault.Insoluble, "the cubics %.200s and %.200s are not equivalent", v, w)
			}
			return &t, err
		}),
	}, {
		sig: "is_locally_soluble(C, p = nil)", help: "Whether a plane cubic has a point over Q_p, over R for p = 0, or without p at every place. " +
			"C.obstructions lists the primes where it has none.",
		example: "C = cubic(x^3 + 2*y^3 + 7*z^3); [is_locally_soluble(C), is_locally_soluble(C, 2), C.obstructions]", output: "[false, true, [7]]",
		run: fn2(isCubicLocallySoluble),
	}, {
		sig: "find_points(C, bound = 1000, first = false)", help: "The points [x, y, z] of a plane cubic with coprime integer coordinates up to the bound, smallest first. " +
			"The time grows as the bound, which is at most 10^9. With first: true it stops at the smallest. Finding none proves nothing.",
		example: sumOfCubes + "find_points(C, 20)", output: "[[1, -1, 0], [2, 1, 1], [1, 2, 1], [20, -17, 7], [17, -20, -7]]",
		run: fn3(func(ctx context.Context, v cubicValue, bound int, first bool) ([]matrix.Vector, error) {
			if !first {
				return v.c.Points(ctx, bound)
			}
			point, err := v.c.FirstPoint(ctx, bound)
			if point == nil {
				return nil, err
			}
			return []matrix.Vector{point}, nil
		}),
	}, {
		sig: "isomorphism(C, P)", help: "The isomorphism from a plane cubic to its Jacobian that takes the point P = [x, y, z] to O.",
		example: sumOfCubes + "f = isomorphism(C, [1, -1, 0]); f.inverse(2*f([1, 2, 1]))", output: "[20, -17, 7]",
		run: fn2(pointedCubic),
	}}}
}

func cubicOf(ctx context.Context, f poly.Poly, e *ec.Curve, primes []*big.Int) (cubicValue, error) {
	f = f.Map(nf.Elem.Lowest)
	if _, err := curveField(ctx, f.Coeffs()...); err != nil {
		return cubicValue{}, err
	}
	if f.Degree() == 3 && slices.Equal(f.Vars(), cubic.Vars[:2]) {
		f = poly.New(cubic.Vars, nf.Each(f.Terms(), func(t poly.Term) poly.Term {
			return poly.Term{Coeff: t.Coeff, Exponents: []int{t.Exponents[0], t.Exponents[1], 3 - t.Exponents[0] - t.Exponents[1]}}
		}))
	}
	c, err := cubic.New(f)
	if err == nil && e != nil {
		_, err = c.FromModel(ctx, e)
	}
	if err != nil {
		return cubicValue{}, err
	}
	v := cubicValue{c: c, jacobian: e}
	v.supplied = v.primes()
	return v, v.supplied.Supply(ctx, primes...)
}

func transformByRows(ctx context.Context, v cubicValue, m runtime.Value, scale *big.Rat) (cubicValue, error) {
	if given, ok := m.(matrixValue); ok && given.p != 0 {
		return v, fault.New(fault.Value, "a change of variables cannot be a matrix over F_%d", given.p)
	}
	rows, _, err := as[[]matrix.Vector](ctx, m)
	if err != nil {
		return v, err
	}
	if len(rows) != 3 || slices.ContainsFunc(rows, func(row matrix.Vector) bool { return len(row) != 3 }) {
		return v, fault.New(fault.Value, "a change of variables is a 3 x 3 matrix of numbers")
	}
	t := cubic.Change{Scale: nf.Int(1), Matrix: matrix.New(rows...).Map(nf.Elem.Lowest)}
	if scale != nil {
		t.Scale = nf.Rat(scale)
	}
	return transformCubic(ctx, v, t)
}

func transformCubic(ctx context.Context, v cubicValue, t cubic.Change) (cubicValue, error) {
	k, err := curveField(ctx, slices.Concat(t.Matrix.Rows()...)...)
	if err != nil {
		return v, err
	}
	if k != nf.Q { // the new cubic may be a twist of the old
		v = cubicValue{c: v.c, supplied: v.primes()}
	}
	c, err := v.c.Transform(t)
	return v.becomes(c, t, err)
}

func isCubicLocallySoluble(ctx context.Context, v cubicValue, p *big.Int) (bool, error) {
	if p == nil {
		primes, err := v.c.InsolublePrimes(ctx, v.primes())
		return len(primes) == 0, err
	}
	if p.Sign() == 0 { // a real cubic has a root
		return true, v.c.OverQ()
	}
	if err := checkPrime(ctx, p); err != nil {
		return false, err
	}
	return v.c.IsSolubleAt(ctx, p)
}

func pointedCubic(ctx context.Context, v cubicValue, point []nf.Elem) (pointedCubicValue, error) {
	point, err := v.point(ctx, point)
	if err != nil {
		return pointedCubicValue{}, err
	}
	e, err := v.jacobianModel(ctx)
	if err != nil {
		return pointedCubicValue{}, err
	}
	m, err := v.c.IsomorphismAt(ctx, point, e)
	return pointedCubicValue{m, point}, err
}

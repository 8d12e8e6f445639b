package models

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/runtime"
)

const concordant = `[w] = vars("w"); C = quadrics(x^2 + y^2 - z^2, x^2 + 5*y^2 - w^2); `

// PairsOfQuadrics declares the genus one models of degree 4.
func PairsOfQuadrics() bind.Subject {
	return bind.Subject{Title: "Pairs of quadrics", Intro: "They are introduced in [Pairs of quadrics and 4-descent](two-descent.md#pairs-of-quadrics-and-4-descent).", Conversions: []bind.Conversion{
		bind.Wraps(func(c *quadrics.Covering) PairValue { return PairValue{c} }, func(v PairValue) *quadrics.Covering { return v.C }),
		bind.Wraps(func(t *quadrics.Change) pairChangeValue { return pairChangeValue{t} }, func(v pairChangeValue) *quadrics.Change { return v.t }),
	}, Types: []bind.TypeHelp{
		pairAttrs.Describe("pair of quadrics", "A smooth intersection of two quadrics in P^3 over Q, with a map to its Jacobian. "+
			"Its points are lists [x1, x2, x3, x4], and `P in C` tests one."),
		pairChangeAttrs.Describe("change of quadrics", "It takes the column of forms Q(v) to A*Q(M*v). Called on a point of the new pair, it gives the point of the old."),
	}, Builtins: []bind.Builtin{{
		Sig: "quadrics(Q1, Q2, curve = nil, primes = [])", Help: "The curve Q1 = Q2 = 0, for two quadratic forms in four variables, or two polynomials of degree 2 in three. " +
			"The variables become x1, x2, x3 and x4 in their order: x, y and z first, then by the alphabet. " +
			"It maps to the given model of its Jacobian, or else to the minimal one. Known primes help to factor its invariants.",
		Example: concordant + "C", Output: "x1^2 + x2^2 - x3^2 = x1^2 + 5*x2^2 - x4^2 = 0",
		Run: bind.Fn4(pairOfForms),
	}, {
		Sig: "quadrics(coeffs1, coeffs2, curve = nil, primes = [])", Help: "The same from two lists of the coefficients of x1^2, x1x2, x1x3, x1x4, x2^2, x2x3, x2x4, x3^2, x3x4, x4^2.",
		Example: "quadrics([1, 1, 1, 0, -1, 0, -1, 1, 2, 2], [0, 1, 1, 2, 0, 1, 2, 2, -1, 0]).curve", Output: "y^2 = x^3 + 7823",
		Run: bind.Fn4(pairOf),
	}, {
		Sig: "transform(C, change)", Help: "The pair of quadrics after a change.",
		Example: concordant + "D = minimise(C); transform(C, D.change) == D", Output: "true",
		Run: bind.Fn2(func(_ context.Context, c *quadrics.Covering, t *quadrics.Change) (*quadrics.Covering, error) {
			return c.Transform(*t)
		}),
	}, {
		Sig: "transform(C, M, pencil = nil)", Help: "The pair of quadrics pencil*Q(M*v), for a 4 x 4 and a 2 x 2 matrix, or lists of their rows.",
		Example: concordant + "transform(C, identity_matrix(4), [[1, 0], [-1, 1]])", Output: "x1^2 + x2^2 - x3^2 = 4*x2^2 + x3^2 - x4^2 = 0",
		Run: bind.Fn3(transformPair),
	}, {
		Sig: "is_equivalent(C, D)", Help: "Whether a change over Q takes one pair of quadrics to the other.",
		Example: concordant + "is_equivalent(C, reduce(minimise(C)))", Output: "true",
		Run: bind.Fn2(func(ctx context.Context, c, d *quadrics.Covering) (bool, error) {
			_, ok, err := c.Equivalence(ctx, d.Pair)
			return ok, err
		}),
	}, {
		Sig: "equivalence(C, D)", Help: `A change that takes the pair of quadrics C to D, with det > 0 if there is such a one, or an error of kind "insoluble".`,
		Example: concordant + "D = minimise(C); transform(C, equivalence(C, D)) == D", Output: "true",
		Run: bind.Fn2(func(ctx context.Context, c, d *quadrics.Covering) (*quadrics.Change, error) {
			t, ok, err := c.Equivalence(ctx, d.Pair)
			if err == nil && !ok {
				err = fault.New(fault.Insoluble, "the pairs %.200s and %.200s are not equivalent", c, d)
			}
			return &t, err
		}),
	}}}
}

func pairOfForms(ctx context.Context, q1, q2 poly.Poly, e *ec.Curve, primes []*big.Int) (*quadrics.Covering, error) {
	vars := poly.VarsOf(q1, q2)
	affine := !q1.IsHomogeneous() || !q2.IsHomogeneous()
	if q1.Degree() != 2 || q2.Degree() != 2 || len(vars) > 4 || affine && len(vars) > 3 {
		return nil, fault.New(fault.Value, "%.200s and %.200s are not quadratic forms in four variables, nor polynomials of degree 2 in three", q1, q2)
	}
	// The fourth coordinate makes each term of degree 2.
	coeffs := seq.Map([]poly.Poly{q1, q2}, func(f poly.Poly) []nf.Elem {
		return poly.New(quadrics.Vars, seq.Map(f.TermsIn(vars), func(t poly.Term) poly.Term {
			e := append(slices.Clone(t.Exponents), 0, 0, 0, 0)[:4]
			e[3] = 2 - e[0] - e[1] - e[2]
			return poly.Term{Coeff: t.Coeff, Exponents: e}
		})).FormCoeffs(quadrics.Vars, 2)
	})
	return pairOf(ctx, coeffs[0], coeffs[1], e, primes)
}

func pairOf(ctx context.Context, q1, q2 []nf.Elem, e *ec.Curve, primes []*big.Int) (*quadrics.Covering, error) {
	pair, err := quadrics.New(q1, q2)
	if err != nil {
		return nil, err
	}
	if e != nil {
		_, err = model.ToJacobian(ctx, e, pair)
		return pair.Over(e), cmp.Or(err, e.OverQ(), e.Primes.Supply(ctx, primes...))
	}
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	e, err = pair.MinimalCurve(ctx, known)
	return pair.Over(e), err
}

func transformPair(ctx context.Context, c *quadrics.Covering, m, pencil runtime.Value) (*quadrics.Covering, error) {
	t := quadrics.Change{Pencil: matrix.Identity(2)}
	var err error
	if t.Matrix, err = squareMatrix(ctx, m, 4); err == nil && pencil != nil {
		t.Pencil, err = squareMatrix(ctx, pencil, 2)
	}
	if err != nil {
		return nil, err
	}
	return c.Transform(t)
}

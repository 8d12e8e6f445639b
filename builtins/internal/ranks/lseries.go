package ranks

import (
	"cmp"
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/reals"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/lseries"
	"desc/runtime"
)

// LSeries declares what goes into the conjecture of Birch and Swinnerton-Dyer.
func LSeries() bind.Subject {
	return bind.Subject{Title: "The L-series and BSD", Intro: "These take curves over Q. See [The L-series and BSD](curves.md#the-l-series-and-bsd).", Types: []bind.TypeHelp{
		bsdAttrs.Describe("BSD summary", "The terms of the formula of Birch and Swinnerton-Dyer, and the order of Sha that it predicts."),
	}, Builtins: []bind.Builtin{{
		Sig: "analytic_sha(E, points = [], effort = 0)",
		Help: "The order of Sha that the conjecture of Birch and Swinnerton-Dyer predicts. It is not proved. " +
			"For a positive rank it needs generators, and takes points and effort as rank does.",
		Example: "[analytic_sha(curve([0, 1, 1, -2, 0])), analytic_sha(curve([0, -1, 1, -929, -10595]))]", Output: "[1, 4]",
		Run: bind.Fn3(func(ctx context.Context, e *ec.Curve, points []runtime.Value, effort int) (*big.Int, error) {
			b, err := predict(ctx, e, points, effort, 0)
			if err != nil {
				return nil, err
			}
			return b.Sha, nil
		}),
	}, {
		Sig: "bsd(E, points = [], effort = 0, digits = nil)", Help: "All the terms of the conjecture of Birch and Swinnerton-Dyer. It prints as a table.",
		Example: "b = bsd(curve([0, 1, 1, -2, 0]), digits: 6); [b.analytic_rank, b.regulator, b.sha, b.assumes]", Output: `[2, 0.152460, 1, ["BSD"]]`,
		Run: bind.Fn4(func(ctx context.Context, e *ec.Curve, points []runtime.Value, effort int, digits *big.Int) (v bsdValue, err error) {
			if v.digits, err = reals.DigitsOr(ctx, digits); err == nil {
				v.BSD, err = predict(ctx, e, points, effort, reals.BitsFor(v.digits))
			}
			return v, err
		}),
	}, {
		Sig: "tamagawa_numbers(E)", Help: "The Tamagawa number at each prime of E.bad_primes.",
		Example: "tamagawa_numbers(curve([1, 0, 1, 4, -6]))", Output: "[2, 3]",
		Run: bind.Fn1(lseries.TamagawaNumbers),
	}, {
		Sig: "tamagawa_product(E)", Help: "The product of the Tamagawa numbers. The components of E(R) are counted in real_period instead.",
		Example: "tamagawa_product(curve([1, 0, 1, 4, -6]))", Output: "6",
		Run: bind.Fn1(lseries.TamagawaProduct),
	}, {
		Sig: "ap(E, p)", Help: "The coefficient a_p of the L-series at a prime. At a good prime the reduction has p + 1 - a_p points.",
		Example: "[ap(curve([0, -1, 1, -10, -20]), p) for p in primes(13)]", Output: "[-2, -1, 1, -2, 1, 4]",
		Run: bind.Fn2(func(ctx context.Context, e *ec.Curve, p *big.Int) (*big.Int, error) {
			if err := cmp.Or(e.OverQ(), algebra.CheckPrime(ctx, p)); err != nil {
				return nil, err
			}
			return e.Trace(ctx, p)
		}),
	}, {
		Sig: "an(E, n)", Help: "The coefficient a_n of the L-series.",
		Example: "an(curve([0, -1, 1, -10, -20]), 10)", Output: "-2",
		Run: bind.Fn2(lseries.Coefficient),
	}, {
		Sig: "l_coefficients(E, n)", Help: "The list of a_1, ..., a_n.",
		Example: "l_coefficients(curve([0, -1, 1, -10, -20]), 7)", Output: "[1, -2, -1, 2, 1, 2, -2]",
		Run: bind.Fn2(lseries.Coefficients),
	}, {
		Sig: "l_value(E, s = 1, derivative = 0, digits = nil)", Help: "L(E, s) or a derivative of it, at a rational, real or complex s.",
		Example: "l_value(curve([0, -1, 1, -10, -20]), 1, digits: 10)", Output: "0.2538418609",
		Run: bind.Fn4(lValue),
	}, {
		Sig:     "periods(E, digits = nil)",
		Help:    "A basis of the period lattice of this model, which need not be minimal. The first period is real, and the second lies in the upper half plane.",
		Example: "periods(curve([0, -1, 1, -10, -20]), 5)", Output: "[1.2692, 0.63460 + 1.4588*I]",
		Run: bind.Fn2(periods),
	}, {
		Sig: "division_polynomial(E, n)", Help: "The polynomial whose roots are the x of the points other than O with n*P = O, scaled as in GP and Sage.",
		Example: "division_polynomial(curve([0, 1]), 3)", Output: "3*x^4 + 12*x",
		Run: bind.Fn2(func(ctx context.Context, e *ec.Curve, n int) (nf.Poly, error) { return e.DivisionPolynomial(ctx, n) }),
	}}}
}

func lValue(ctx context.Context, e *ec.Curve, s runtime.Value, derivative int, digits *big.Int) (v reals.RealValue, err error) {
	n, err := reals.DigitsOr(ctx, digits)
	if err != nil {
		return v, err
	}
	z, n, ok := reals.Approximate(s, n)
	if !ok {
		return v, fault.New(fault.Type, "l_value: s must be a rational, a real number or a complex number, not %s", runtime.Describe(s))
	}
	value, err := lseries.Value(ctx, e, z, derivative, reals.BitsFor(n))
	if err != nil {
		return v, err
	}
	return reals.New(value, n)
}

func periods(ctx context.Context, e *ec.Curve, digits *big.Int) (values [2]reals.RealValue, err error) {
	n, err := reals.DigitsOr(ctx, digits)
	if err != nil {
		return values, err
	}
	basis, err := lseries.Periods(ctx, e, reals.BitsFor(n)+64) // libpari may lose a word
	for i := 0; i < 2 && err == nil; i++ {
		values[i], err = reals.New(mp.Computed(basis[i]), n)
	}
	return values, err
}

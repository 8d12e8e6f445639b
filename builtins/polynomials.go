package builtins

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/runtime"
)

// variableName is a parameter that takes a variable, such as x, or its name. It is empty if left out.
type variableName string

func polynomials() subject {
	var indeterminates []namedConstant
	for _, name := range []string{"x", "y", "z"} {
		indeterminates = append(indeterminates, namedConstant{name, "An indeterminate over Q.", polyValue(poly.Var(name))})
	}
	return subject{title: "Polynomials", constants: indeterminates, conversions: []conversion{
		accepts("a variable", asVariable),
	}, types: []typeHelp{polynomialAttrs.describe("polynomial",
		"A polynomial in any variables over Q or a number field. It takes + - * ^ and ==; / divides exactly, and // and % "+
			"give a quotient and a remainder. f(1, 2) gives values to the variables in order, and f(y: 2) to those named."),
	}, builtins: []builtin{{
		sig: "vars(names...)", help: "A list of indeterminates with these names.",
		example: `[s, t] = vars("s", "t"); (s - t)^2`, output: "s^2 - 2*s*t + t^2",
		run: fn1(func(_ context.Context, names []string) ([]poly.Poly, error) {
			for _, name := range names {
				if err := checkSymbol(name); err != nil {
					return nil, err
				}
			}
			return nf.Each(names, poly.Var), nil
		}),
	}, {
		sig: `polynomial(coeffs, variable = "x")`, help: "The polynomial with these coefficients, constant term first.",
		example: "polynomial([-2, 0, 0, 1])", output: "x^3 - 2",
		run: fn2(func(_ context.Context, coeffs []nf.Elem, v variableName) (poly.Poly, error) {
			_, err := fieldOf(coeffs...)
			if len(coeffs) > poly.MaxDegree+1 {
				err = fault.New(fault.Limit, "the polynomial would have degree above %d, the limit", poly.MaxDegree)
			}
			return poly.Univariate(coeffs, string(v)), err
		}),
	}, {
		sig: "degree(f, variable = nil)", help: "The total degree, or the degree in one variable; -1 for 0.",
		example: "[degree(x^2*y + y), degree(x^2*y + y, y)]", output: "[3, 1]",
		run: pure2(func(f poly.Poly, v variableName) int {
			if v == "" {
				return f.Degree()
			}
			return f.DegreeIn(string(v))
		}),
	}, {
		sig: "coefficients(f, variable = nil)", help: "The coefficients of f as a polynomial in one variable, constant term first.",
		example: "coefficients(x^2*y + 3*x + y + 1, x)", output: "[y + 1, 3, y]",
		run: inOneVariable(func(_ context.Context, f poly.Poly, name string) ([]runtime.Value, error) {
			return nf.Each(f.CoeffsIn(name), simplestValue), nil
		}),
	}, {
		sig: "coefficient(f, monomial)", help: "The number that multiplies exactly this monomial; 1 asks for the constant term.",
		example: "coefficient((x + y + 1)^3, x*y)", output: "6",
		run: fn2(func(_ context.Context, f, monomial poly.Poly) (nf.Elem, error) {
			if len(monomial.Terms()) != 1 || !leadingCoeff(monomial).IsOne() {
				return nf.Elem{}, fault.New(fault.Value, "%.100s is not a monomial such as x^2*y or 1", monomial)
			}
			vars := poly.VarsOf(f, monomial)
			return f.Coeff(vars, monomial.TermsIn(vars)[0].Exponents...), nil
		}),
	}, {
		sig: "substitute(f, variable, value)", help: "f with a number or a polynomial in place of the variable.",
		example: "substitute(x^2 + y, x, y + 1)", output: "y^2 + 3*y + 1",
		run: fn3(func(ctx context.Context, f poly.Poly, v variableName, value poly.Poly) (runtime.Value, error) {
			return substituted(ctx, f, []string{string(v)}, []poly.Poly{value})
		}),
	}, {
		sig: "substitute(f, variables, values)", help: "f with several variables replaced at once.",
		example: "substitute(x^2 + y, [x, y], [y, x])", output: "y^2 + x",
		run: fn3(func(ctx context.Context, f poly.Poly, vars []variableName, values []poly.Poly) (runtime.Value, error) {
			names := nf.Each(vars, func(v variableName) string { return string(v) })
			if len(names) != len(values) || len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
				return nil, fault.New(fault.Value, "substitute needs distinct variables, and one value for each")
			}
			return substituted(ctx, f, names, values)
		}),
	}, {
		sig: "derivative(f, variable = nil)", help: "The partial derivative. The variable may be left out if there is only one.",
		example: "derivative(x^3*y + y, x)", output: "3*x^2*y",
		run: inOneVariable(func(_ context.Context, f poly.Poly, name string) (poly.Poly, error) { return f.Derivative(name), nil }),
	}, {
		sig: "gcd(f, g)", help: "The monic greatest common divisor of polynomials.",
		example: "gcd(x^3 - y^3, 2*x^2 - 2*y^2)", output: "x - y",
		run: fn2(func(ctx context.Context, left, right runtime.Value) (poly.Poly, error) {
			f, okF := asPoly(left)
			g, okG := asPoly(right)
			if left.Type() == "polynomial" && !okG {
				return f, &misfit{index: 1, want: "a polynomial", got: runtime.Describe(right)}
			}
			if !okF || !okG || left.Type() != "polynomial" && right.Type() != "polynomial" {
				return f, &misfit{want: "a polynomial", got: runtime.Describe(left)}
			}
			if _, err := commonField(f.Field(), g.Field()); err != nil {
				return f, err
			}
			return poly.GCD(ctx, f, g)
		}),
	}, {
		sig: "resultant(f, g, variable = nil)", help: "The resultant, which eliminates the variable.",
		example: "resultant(x^2 - 2, (y - x)^2 - 3, x)", output: "y^4 - 10*y^2 + 1",
		run: fn3(polynomialResultant),
	}, {
		sig: "discriminant(f, variable = nil)", help: "The discriminant of a polynomial in one of its variables.",
		example: "discriminant(x^3 + y*x + z, x)", output: "-4*y^3 - 27*z^2",
		run: inOneVariable(func(ctx context.Context, f poly.Poly, name string) (runtime.Value, error) {
			disc, err := poly.Discriminant(ctx, f, name)
			return simplestValue(disc), err
		}),
	}, {
		sig: "factor(f, K = nil)", help: "The irreducible factors of a polynomial over K, by default the field of its coefficients. " +
			"They are primitive over Z when K is Q, and otherwise monic.",
		example: "print(factor(2*x^3 - 2*y^3)); factor(x^2 + 3, cyclotomic_field(3))", output: "2 * (x - y) * (x^2 + x*y + y^2)\n(x + 2*w + 1) * (x - 2*w - 1)",
		run: fn2(factorPolynomial),
	}, {
		sig: "is_irreducible(f, K = nil)", help: "Whether a polynomial is irreducible over K, by default the field of its coefficients.",
		example: "is_irreducible(x^4 + 4)", output: "false",
		run: fn2(func(ctx context.Context, f poly.Poly, k *nf.Field) (bool, error) {
			if f.IsZero() {
				return false, nil
			}
			factors, err := factorPolynomial(ctx, polynomialValue{f}, k)
			return err == nil && slices.Equal(factors.exponents, []int{1}), err
		}),
	}, {
		sig: "roots(f, K = nil)", help: "The distinct roots in K, by default the field of the coefficients, of a polynomial in one variable.",
		example: "roots(2*x^3 - x^2 - 2*x + 1)", output: "[-1, 1/2, 1]",
		run: fn2(polynomialRoots),
	}}}
}

func asVariable(_ context.Context, v runtime.Value) (variableName, bool, error) {
	switch v := v.(type) {
	case runtime.Str:
		return variableName(v), true, checkSymbol(string(v))
	case polynomialValue:
		if vars := v.f.Vars(); len(vars) == 1 && v.f.Equal(poly.Var(vars[0])) {
			return variableName(vars[0]), true, nil
		}
	}
	return "", false, nil
}

// among returns the variable, or if it was left out the only one in the polynomials.
func (v variableName) among(polys ...poly.Poly) (string, error) {
	switch vars := poly.VarsOf(polys...); {
	case v != "":
		return string(v), nil
	case len(vars) > 1:
		return "", fault.New(fault.Value, "there are several variables (%s): add the one you mean as the last argument", listNames(vars))
	case len(vars) == 1:
		return vars[0], nil
	}
	return "x", nil
}

func inOneVariable[R any](compute func(context.Context, poly.Poly, string) (R, error)) implementation {
	return fn2(func(ctx context.Context, f poly.Poly, v variableName) (result R, err error) {
		name, err := v.among(f)
		if err != nil {
			return result, err
		}
		return compute(ctx, f, name)
	})
}

func polynomialResultant(ctx context.Context, f, g poly.Poly, v variableName) (runtime.Value, error) {
	name, err := v.among(f, g)
	if err != nil {
		return nil, err
	}
	if _, err := commonField(f.Field(), g.Field()); err != nil {
		return nil, err
	}
	resultant, err := poly.Resultant(ctx, f, g, name)
	return simplestValue(resultant), err
}

// overField returns f over k, and k, which defaults to the field of f.
func overField(f poly.Poly, k *nf.Field) (poly.Poly, *nf.Field, error) {
	if k == nil {
		return f, f.Field(), nil
	}
	if f = f.Map(nf.Elem.Lowest); !k.Contains(f.Field()) {
		return f, nil, fault.New(fault.Value, "the coefficients do not lie in %s", fieldValue{k})
	}
	return f, k, nil
}

func factorPolynomial(ctx context.Context, p polynomialValue, k *nf.Field) (*factorisationValue, error) {
	f, k, err := overField(p.f, k)
	if err != nil {
		return nil, err
	}
	unit, powers, err := poly.Factor(ctx, f, k)
	factors := &factorisationValue{unit: unit}
	for _, power := range powers {
		factors.add(polyValue(power.Base), power.Exponent)
	}
	return factors, err
}

func polynomialRoots(ctx context.Context, f poly.Poly, k *nf.Field) ([]nf.Elem, error) {
	f, k, err := overField(f, k)
	switch {
	case err != nil:
		return nil, err
	case f.IsZero():
		return nil, fault.New(fault.Value, "every number is a root of 0")
	case f.Degree() > poly.MaxFactorDegree:
		return nil, fault.New(fault.Limit, "the degree is %d, and the limit here is %d", f.Degree(), poly.MaxFactorDegree)
	}
	dense, _, err := asUnivariate(ctx, polyValue(f))
	if err != nil {
		return nil, err
	}
	return k.Roots(ctx, dense)
}

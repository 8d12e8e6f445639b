package algebra

import (
	"context"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// variableName is a parameter that takes a variable, such as x, or its name. It is empty if left out.
type variableName string

func Polynomials() bind.Subject {
	var indeterminates []bind.NamedConstant
	for _, name := range []string{"x", "y", "z"} {
		indeterminates = append(indeterminates, bind.NamedConstant{Name: name, Help: "An indeterminate over Q.", Value: polyValue(poly.Var(name))})
	}
	return bind.Subject{Title: "Polynomials", Constants: indeterminates, Conversions: []bind.Conversion{
		bind.Accepts("a variable", asVariable),
	}, Types: []bind.TypeHelp{polynomialAttrs.Describe("polynomial",
		"A polynomial in any variables over Q or a number field. It takes + - * ^ and ==; / divides exactly, and // and % "+
			"give a quotient and a remainder. f(1, 2) gives values to the variables in order, and f(y: 2) to those named."),
	}, Builtins: []bind.Builtin{{
		Sig: "vars(names...)", Help: "A list of indeterminates with these names.",
		Example: `[s, t] = vars("s", "t"); (s - t)^2`, Output: "s^2 - 2*s*t + t^2",
		Run: bind.Fn1(func(_ context.Context, names []string) ([]poly.Poly, error) {
			for _, name := range names {
				if err := CheckSymbol(name); err != nil {
					return nil, err
				}
			}
			return seq.Map(names, poly.Var), nil
		}),
	}, {
		Sig: `polynomial(coeffs, variable = "x")`, Help: "The polynomial with these coefficients, constant term first.",
		Example: "polynomial([-2, 0, 0, 1])", Output: "x^3 - 2",
		Run: bind.Fn2(func(_ context.Context, coeffs []nf.Elem, v variableName) (poly.Poly, error) {
			_, err := FieldOf(coeffs...)
			if len(coeffs) > poly.MaxDegree+1 {
				err = fault.New(fault.Limit, "the polynomial would have degree above %d, the limit", poly.MaxDegree)
			}
			return poly.Univariate(coeffs, string(v)), err
		}),
	}, {
		Sig: "degree(f, variable = nil)", Help: "The total degree, or the degree in one variable; -1 for 0.",
		Example: "[degree(x^2*y + y), degree(x^2*y + y, y)]", Output: "[3, 1]",
		Run: bind.Pure2(func(f poly.Poly, v variableName) int {
			if v == "" {
				return f.Degree()
			}
			return f.DegreeIn(string(v))
		}),
	}, {
		Sig: "coefficients(f, variable = nil)", Help: "The coefficients of f as a polynomial in one variable, constant term first.",
		Example: "coefficients(x^2*y + 3*x + y + 1, x)", Output: "[y + 1, 3, y]",
		Run: inOneVariable(func(_ context.Context, f poly.Poly, name string) ([]runtime.Value, error) {
			return seq.Map(f.CoeffsIn(name), simplestValue), nil
		}),
	}, {
		Sig: "coefficient(f, monomial)", Help: "The number that multiplies exactly this monomial; 1 asks for the constant term.",
		Example: "coefficient((x + y + 1)^3, x*y)", Output: "6",
		Run: bind.Fn2(func(_ context.Context, f, monomial poly.Poly) (nf.Elem, error) {
			if len(monomial.Terms()) != 1 || !LeadingCoeff(monomial).IsOne() {
				return nf.Elem{}, fault.New(fault.Value, "%.100s is not a monomial such as x^2*y or 1", monomial)
			}
			vars := poly.VarsOf(f, monomial)
			return f.Coeff(vars, monomial.TermsIn(vars)[0].Exponents...), nil
		}),
	}, {
		Sig: "substitute(f, variable, value)", Help: "f with a number or a polynomial in place of the variable.",
		Example: "substitute(x^2 + y, x, y + 1)", Output: "y^2 + 3*y + 1",
		Run: bind.Fn3(func(ctx context.Context, f poly.Poly, v variableName, value poly.Poly) (runtime.Value, error) {
			return substituted(ctx, f, []string{string(v)}, []poly.Poly{value})
		}),
	}, {
		Sig: "substitute(f, variables, values)", Help: "f with several variables replaced at once.",
		Example: "substitute(x^2 + y, [x, y], [y, x])", Output: "y^2 + x",
		Run: bind.Fn3(func(ctx context.Context, f poly.Poly, vars []variableName, values []poly.Poly) (runtime.Value, error) {
			names := seq.Map(vars, func(v variableName) string { return string(v) })
			if len(names) != len(values) || len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
				return nil, fault.New(fault.Value, "substitute needs distinct variables, and one value for each")
			}
			return substituted(ctx, f, names, values)
		}),
	}, {
		Sig: "derivative(f, variable = nil)", Help: "The partial derivative. The variable may be left out if there is only one.",
		Example: "derivative(x^3*y + y, x)", Output: "3*x^2*y",
		Run: inOneVariable(func(_ context.Context, f poly.Poly, name string) (poly.Poly, error) { return f.Derivative(name), nil }),
	}, {
		Sig: "gcd(f, g)", Help: "The monic greatest common divisor of polynomials.",
		Example: "gcd(x^3 - y^3, 2*x^2 - 2*y^2)", Output: "x - y",
		Run: bind.Fn2(func(ctx context.Context, left, right runtime.Value) (poly.Poly, error) {
			f, okF := AsPoly(left)
			g, okG := AsPoly(right)
			if left.Type() == "polynomial" && !okG {
				return f, &bind.Misfit{Index: 1, Want: "a polynomial", Got: runtime.Describe(right)}
			}
			if !okF || !okG || left.Type() != "polynomial" && right.Type() != "polynomial" {
				return f, &bind.Misfit{Want: "a polynomial", Got: runtime.Describe(left)}
			}
			if _, err := CommonField(f.Field(), g.Field()); err != nil {
				return f, err
			}
			return poly.GCD(ctx, f, g)
		}),
	}, {
		Sig: "resultant(f, g, variable = nil)", Help: "The resultant, which eliminates the variable.",
		Example: "resultant(x^2 - 2, (y - x)^2 - 3, x)", Output: "y^4 - 10*y^2 + 1",
		Run: bind.Fn3(polynomialResultant),
	}, {
		Sig: "discriminant(f, variable = nil)", Help: "The discriminant of a polynomial in one of its variables.",
		Example: "discriminant(x^3 + y*x + z, x)", Output: "-4*y^3 - 27*z^2",
		Run: inOneVariable(func(ctx context.Context, f poly.Poly, name string) (runtime.Value, error) {
			disc, err := poly.Discriminant(ctx, f, name)
			return simplestValue(disc), err
		}),
	}, {
		Sig: "factor(f, K = nil)", Help: "The irreducible factors of a polynomial over K, by default the field of its coefficients. " +
			"They are primitive over Z when K is Q, and otherwise monic.",
		Example: "print(factor(2*x^3 - 2*y^3)); factor(x^2 + 3, cyclotomic_field(3))", Output: "2 * (x - y) * (x^2 + x*y + y^2)\n(x + 2*w + 1) * (x - 2*w - 1)",
		Run: bind.Fn2(factorPolynomial),
	}, {
		Sig: "is_irreducible(f, K = nil)", Help: "Whether a polynomial is irreducible over K, by default the field of its coefficients.",
		Example: "is_irreducible(x^4 + 4)", Output: "false",
		Run: bind.Fn2(func(ctx context.Context, f poly.Poly, k *nf.Field) (bool, error) {
			if f.IsZero() {
				return false, nil
			}
			factors, err := factorPolynomial(ctx, PolynomialValue{f}, k)
			return err == nil && slices.Equal(factors.exponents, []int{1}), err
		}),
	}, {
		Sig: "roots(f, K = nil)", Help: "The distinct roots in K, by default the field of the coefficients, of a polynomial in one variable.",
		Example: "roots(2*x^3 - x^2 - 2*x + 1)", Output: "[-1, 1/2, 1]",
		Run: bind.Fn2(polynomialRoots),
	}}}
}

func asVariable(_ context.Context, v runtime.Value) (variableName, bool, error) {
	switch v := v.(type) {
	case runtime.Str:
		return variableName(v), true, CheckSymbol(string(v))
	case PolynomialValue:
		if vars := v.F.Vars(); len(vars) == 1 && v.F.Equal(poly.Var(vars[0])) {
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

func inOneVariable[R any](compute func(context.Context, poly.Poly, string) (R, error)) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, f poly.Poly, v variableName) (result R, err error) {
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
	if _, err := CommonField(f.Field(), g.Field()); err != nil {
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
		return f, nil, fault.New(fault.Value, "the coefficients do not lie in %s", FieldValue{k})
	}
	return f, k, nil
}

func factorPolynomial(ctx context.Context, p PolynomialValue, k *nf.Field) (*FactorisationValue, error) {
	f, k, err := overField(p.F, k)
	if err != nil {
		return nil, err
	}
	unit, powers, err := poly.Factor(ctx, f, k)
	factors := &FactorisationValue{Unit: unit}
	for _, power := range powers {
		factors.Add(polyValue(power.Base), power.Exponent)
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

// Package surfaces holds the builtins for Q(t) and the curves over it.
package surfaces

import (
	"context"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

const overQt = `t = function_field("t").gen; `

// FunctionFields declares Q(t), its elements, and the polynomials over it.
func FunctionFields() bind.Subject {
	return bind.Subject{Title: "Function fields", Intro: "They are introduced in [Families over Q(t)](sweeps.md#families-over-qt).", Types: []bind.TypeHelp{
		fieldAttrs.Describe("function field", "The field Q(t). `F(a)` is a rational, or a polynomial in t, as an element."),
		functionAttrs.Describe("rational function",
			"An element of Q(t). It takes + - * / ^ and ==, and `f(a)` is its value at a number or at a function."),
		polynomialAttrs.Describe("polynomial over a function field", "What comes of mixing rational functions with other variables. "+
			"It takes + - * ^ and ==, / divides exactly, and it is called like a polynomial."),
	}, Builtins: []bind.Builtin{{
		Sig: `function_field(name = "t")`, Help: "The field of rational functions over Q in a variable of this name.",
		Example: overQt + "f = (t^2 - 1)/(2*t^2 + 2*t); [f, f(3), f(1/t)]", Output: "[(t - 1)/(2*t), 1/3, -1/2*t + 1/2]",
		Run: bind.Fn1(func(_ context.Context, name string) (fieldValue, error) {
			if slices.Contains([]string{"x", "y", "z"}, name) {
				return fieldValue{}, fault.New(fault.Value, "x, y and z are the coordinates of curves: give the variable another name")
			}
			return fieldValue{name}, algebra.CheckSymbol(name)
		}),
	}, {
		Sig:     "specialise(f, t0)",
		Help:    "The value of a rational function at a number, or with another function in place of its variable.",
		Example: overQt + "specialise((t + 1)/(t - 1), 3)", Output: "2",
		Run: bind.Fn2(func(_ context.Context, f functionValue, at runtime.Value) (runtime.Value, error) {
			return f.specialise(at)
		}),
	}, {
		Sig: "specialise(f, t0)", Help: "The same for each coefficient of a polynomial.",
		Example: overQt + "specialise(x^2/t + t, 2)", Output: "1/2*x^2 + 2",
		Run: bind.Fn2(func(ctx context.Context, f polynomialValue, at runtime.Value) (runtime.Value, error) {
			return f.Call(ctx, runtime.Args{Values: []runtime.Value{at}, Names: []string{f.k.name}})
		}),
	}, {
		Sig: "numerator(f)", Help: "The numerator of a rational function, a polynomial over Z.",
		Example: overQt + "numerator(t/2 + 1/t)", Output: "t^2 + 2",
		Run: bind.Pure1(functionValue.numerator),
	}, {
		Sig: "denominator(f)", Help: "Its denominator, which is prime to that and has a positive leading coefficient.",
		Example: overQt + "denominator(t/2 + 1/t)", Output: "2*t",
		Run: bind.Pure1(functionValue.denominator),
	}, {
		Sig: "degree(f)", Help: "The larger of the degrees of the numerator and the denominator.",
		Example: overQt + "degree(t/(t^3 + 1))", Output: "3",
		Run: bind.Pure1(func(v functionValue) int { return v.f.Degree() }),
	}, {
		Sig: "roots(f)", Help: "The rational zeros of a rational function.",
		Example: overQt + "roots(t - 4/t)", Output: "[-2, 2]",
		Run: bind.Fn1(func(ctx context.Context, v functionValue) ([]nf.Elem, error) {
			if v.f.IsZero() {
				return nil, fault.New(fault.Value, "every number is a root of 0")
			}
			return nf.Q.Roots(ctx, v.f.Num())
		}),
	}, {
		Sig: "derivative(f)", Help: "The derivative of a rational function.",
		Example: overQt + "derivative(1/t)", Output: "-1/t^2",
		Run: bind.Pure1(func(v functionValue) functionValue { return v.k.value(v.f.Derivative()) }),
	}, {
		Sig:     "factor(f)",
		Help:    "The irreducible factors of a rational function, with negative exponents for those of the denominator.",
		Example: overQt + "factor((2*t^2 - 2)/t^3)", Output: "2 * (t + 1) * (t - 1) * t^-3",
		Run: bind.Fn1(func(ctx context.Context, v functionValue) (*algebra.FactorisationValue, error) {
			return algebra.FactorQuotient(ctx, v.numerator(), v.denominator())
		}),
	}, {
		Sig: "is_square(f)", Help: "Whether a rational function is a square in its field.",
		Example: overQt + "[is_square(t^2/4), is_square(2*t^2)]", Output: "[true, false]",
		Run: bind.Fn1(func(ctx context.Context, v functionValue) (bool, error) {
			_, ok, err := v.f.Sqrt(ctx)
			return ok, err
		}),
	}, {
		Sig: "sqrt(f)", Help: `A square root of a rational function in its field, or an error of kind "insoluble".`,
		Example: overQt + "sqrt(t^2 + 2 + 1/t^2)", Output: "(t^2 + 1)/t",
		Run: bind.Fn1(func(ctx context.Context, v functionValue) (functionValue, error) {
			root, ok, err := v.f.Sqrt(ctx)
			if !ok && err == nil {
				err = fault.New(fault.Insoluble, "%.200s is not a square in %s", v, v.k)
			}
			return v.k.value(root), err
		}),
	}, {
		Sig:     "substitute(f, variable, value)",
		Help:    "A polynomial over a function field with a value in place of one variable.",
		Example: overQt + "substitute(x^2 + t*y, x, 1/t)", Output: "t*y + 1/t^2",
		Run: bind.Fn3(func(ctx context.Context, f polynomialValue, variable, value runtime.Value) (runtime.Value, error) {
			name := variable.String()
			if err := algebra.CheckSymbol(name); err != nil {
				return nil, err
			}
			return f.Call(ctx, runtime.Args{Values: []runtime.Value{value}, Names: []string{name}})
		}),
	}, {
		Sig:     "coefficients(f, variable = nil)",
		Help:    "The coefficients of a polynomial over a function field, constant term first.",
		Example: overQt + "coefficients((x + t)^2/t)", Output: "[t, 2, 1/t]",
		Run: bind.Fn2(func(ctx context.Context, f polynomialValue, variable runtime.Value) ([]runtime.Value, error) {
			return f.coefficients(ctx, variable)
		}),
	}, {
		Sig: "degree(f, variable = nil)", Help: "The degree in one variable of a polynomial over a function field.",
		Example: overQt + "degree(t^5*x^2 + 1)", Output: "2",
		Run: bind.Fn2(func(ctx context.Context, f polynomialValue, variable runtime.Value) (int, error) {
			list, err := f.coefficients(ctx, variable)
			return len(list) - 1, err
		}),
	}}}
}

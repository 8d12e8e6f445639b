package models

import (
	"context"
	"math/big"
	"slices"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
)

// FromText declares the forms of the constructors that read equations as people write them.
func FromText() bind.Subject {
	return bind.Subject{Title: "Genus one models from text", Intro: "See [Other equations](equations.md#in-a-script).", Builtins: []bind.Builtin{{
		Sig: "quartic(text, primes = [])", Help: "A quartic from an equation d*y^2 = f(x), or from f alone.",
		Example: `quartic("2y² = x⁴ − 17")`, Output: "y^2 = 1/2*x^4 - 17/2",
		Run: bind.Fn2(func(ctx context.Context, text string, primes []*big.Int) (model.Arithmetic, error) {
			forms, err := readForms(text, 1, cubic.Vars)
			if err != nil {
				return nil, err
			}
			return quarticOver(ctx, forms[0], primes, nil)
		}),
	}, {
		Sig: "cubic(text, curve = nil, primes = [])", Help: "A plane cubic from an equation in two or three variables, which become x, y and z.",
		Example: `cubic("a^3 + b^3 = 9c^3")`, Output: "x^3 + y^3 - 9*z^3 = 0",
		Run: bind.Fn3(func(ctx context.Context, text string, e *ec.Curve, primes []*big.Int) (CubicValue, error) {
			forms, err := readForms(text, 1, cubic.Vars)
			if err != nil {
				return CubicValue{}, err
			}
			return cubicOf(ctx, forms[0], e, primes)
		}),
	}, {
		Sig: "quadrics(text1, text2, curve = nil, primes = [])", Help: "A pair of quadrics from two equations. The variables are taken in the order that forms take them.",
		Example: `quadrics("x^2 + y^2 = z^2", "x^2 + 5y^2 = w^2")`, Output: "x1^2 + x2^2 - x3^2 = x1^2 + 5*x2^2 - x4^2 = 0",
		Run: bind.Fn4(func(ctx context.Context, text1, text2 string, e *ec.Curve, primes []*big.Int) (*quadrics.Covering, error) {
			return pairOfText(ctx, text1+";\n"+text2, e, primes)
		}),
	}, {
		Sig: "quadrics(text, curve = nil, primes = [])", Help: `The same from one text, with a comma or "and" between the equations, or as a pair prints.`,
		Example: `quadrics("x1^2 + x2^2 - x3^2 = x1^2 + 5*x2^2 - x4^2 = 0").curve`, Output: "y^2 = x^3 - 7*x + 6",
		Run: bind.Fn3(pairOfText),
	}}}
}

func pairOfText(ctx context.Context, text string, e *ec.Curve, primes []*big.Int) (*quadrics.Covering, error) {
	forms, err := readForms(text, 2, quadrics.Vars)
	if err != nil {
		return nil, err
	}
	return pairOfForms(ctx, forms[0], forms[1], e, primes)
}

// readForms reads that many equations. Unless their variables are among the coordinates, perhaps as
// capitals, they are renamed to them in order.
func readForms(text string, count int, coordinates []string) ([]poly.Poly, error) {
	forms, err := curvetext.Equations(text)
	if err != nil {
		return nil, err
	}
	vars := poly.VarsOf(forms...)
	switch {
	case len(forms) != count:
		return nil, fault.New(fault.Value, "the text has %d equations, not %d", len(forms), count)
	case len(vars) > len(coordinates):
		return nil, fault.New(fault.Value, "the text has the variables %s, and there is room for %d", strings.Join(vars, ", "), len(coordinates))
	}
	names := seq.Map(vars, strings.ToLower)
	if len(slices.Compact(slices.Sorted(slices.Values(names)))) < len(names) || slices.ContainsFunc(names, func(name string) bool { return !slices.Contains(coordinates, name) }) {
		names = coordinates[:len(vars)]
	}
	return seq.Map(forms, func(f poly.Poly) poly.Poly { return f.Substitute(vars, seq.Map(names, poly.Var)) }), nil
}

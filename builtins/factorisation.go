package builtins

import (
	"context"
	"strconv"
	"strings"

	"desc/internal/algebra/nf"
	"desc/runtime"
)

// factorisationValue is a unit times powers of primes, irreducible polynomials or prime ideals.
type factorisationValue struct {
	unit      nf.Elem
	factors   []runtime.Value
	exponents []int
}

var factorisationAttrs = attrs[*factorisationValue]{
	attr("unit", "The sign of a number, or the constant of a polynomial; 1 for an ideal.", func(f *factorisationValue) nf.Elem { return f.unit }),
	attr("factors", "The distinct factors.", func(f *factorisationValue) []runtime.Value { return f.factors }),
	attr("exponents", "Their exponents.", func(f *factorisationValue) []int { return f.exponents }),
}

func (f *factorisationValue) add(factor runtime.Value, exponent int) {
	f.factors, f.exponents = append(f.factors, factor), append(f.exponents, exponent)
}

func (*factorisationValue) Type() string         { return "factorisation" }
func (*factorisationValue) FieldNames() []string { return factorisationAttrs.names() }
func (f *factorisationValue) Len() int           { return len(f.factors) }

func (f *factorisationValue) At(i int) runtime.Value {
	return runtime.NewList(f.factors[i], runtime.Int(f.exponents[i]))
}

func (f *factorisationValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return factorisationAttrs.get(ctx, f, name)
}

func (f *factorisationValue) JSON(ctx context.Context) (runtime.Value, error) {
	pairs, err := runtime.Items(ctx, f)
	return new(runtime.Record).Set("unit", elemValue(f.unit)).Set("factors", runtime.NewList(pairs...)), err
}

func (f *factorisationValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if g, ok := other.(*factorisationValue); ok && f.unit.Equal(g.unit) {
		pairs, err := runtime.Items(ctx, g)
		if err != nil {
			return false, err
		}
		other = runtime.NewList(pairs...)
	}
	return equalItems(ctx, f, other)
}

func (f *factorisationValue) String() string {
	bracket := func(text string) string {
		if strings.Contains(text, " ") {
			return "(" + text + ")"
		}
		return text
	}
	var parts []string
	for i, factor := range f.factors {
		text := factor.String()
		if _, isSum := factor.(polynomialValue); isSum {
			text = bracket(text)
		}
		if f.exponents[i] != 1 {
			text += "^" + strconv.Itoa(f.exponents[i])
		}
		parts = append(parts, text)
	}
	switch product := strings.Join(parts, " * "); {
	case parts == nil:
		return f.unit.String()
	case f.unit.IsOne():
		return product
	case f.unit.Neg().IsOne():
		return "-" + product
	default:
		return bracket(f.unit.String()) + " * " + product
	}
}

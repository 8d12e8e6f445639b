package algebra

import (
	"context"
	"strconv"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/runtime"
)

// FactorisationValue is a unit times powers of primes, irreducible polynomials or prime ideals.
type FactorisationValue struct {
	Unit      nf.Elem
	factors   []runtime.Value
	exponents []int
}

var factorisationAttrs = bind.Attrs[*FactorisationValue]{
	bind.Attr("unit", "The sign of a number, or the constant of a polynomial; 1 for an ideal.", func(f *FactorisationValue) nf.Elem { return f.Unit }),
	bind.Attr("factors", "The distinct factors.", func(f *FactorisationValue) []runtime.Value { return f.factors }),
	bind.Attr("exponents", "Their exponents.", func(f *FactorisationValue) []int { return f.exponents }),
}

func (f *FactorisationValue) Add(factor runtime.Value, exponent int) {
	f.factors, f.exponents = append(f.factors, factor), append(f.exponents, exponent)
}

// FactorQuotient factors a quotient of coprime polynomials over Q.
func FactorQuotient(ctx context.Context, num, den poly.Poly) (*FactorisationValue, error) {
	top, err := factorPolynomial(ctx, PolynomialValue{num}, nf.Q)
	if err != nil {
		return nil, err
	}
	bottom, err := factorPolynomial(ctx, PolynomialValue{den}, nf.Q)
	if err != nil {
		return nil, err
	}
	top.Unit = top.Unit.Div(bottom.Unit)
	for i, factor := range bottom.factors {
		top.Add(factor, -bottom.exponents[i])
	}
	return top, nil
}

func (*FactorisationValue) Type() string             { return "factorisation" }
func (f *FactorisationValue) Fields() runtime.Fields { return factorisationAttrs.Of(f) }
func (f *FactorisationValue) Len() int               { return len(f.factors) }

func (f *FactorisationValue) At(i int) runtime.Value {
	return runtime.NewList(f.factors[i], runtime.Int(f.exponents[i]))
}

func (f *FactorisationValue) JSON(ctx context.Context) (runtime.Value, error) {
	pairs, err := runtime.Items(ctx, f)
	return new(runtime.Record).Set("unit", ElemValue(f.Unit)).Set("factors", runtime.NewList(pairs...)), err
}

func (f *FactorisationValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if g, ok := other.(*FactorisationValue); ok && f.Unit.Equal(g.Unit) {
		pairs, err := runtime.Items(ctx, g)
		if err != nil {
			return false, err
		}
		other = runtime.NewList(pairs...)
	}
	return equalItems(ctx, f, other)
}

func (f *FactorisationValue) String() string {
	bracket := func(text string) string {
		if strings.Contains(text, " ") {
			return "(" + text + ")"
		}
		return text
	}
	var parts []string
	for i, factor := range f.factors {
		text := factor.String()
		if _, isSum := factor.(PolynomialValue); isSum {
			text = bracket(text)
		}
		if f.exponents[i] != 1 {
			text += "^" + strconv.Itoa(f.exponents[i])
		}
		parts = append(parts, text)
	}
	switch product := strings.Join(parts, " * "); {
	case parts == nil:
		return f.Unit.String()
	case f.Unit.IsOne():
		return product
	case f.Unit.Neg().IsOne():
		return "-" + product
	default:
		return bracket(f.Unit.String()) + " * " + product
	}
}

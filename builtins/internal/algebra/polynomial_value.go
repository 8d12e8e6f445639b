package algebra

import (
	"context"
	"slices"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// PolynomialValue is a polynomial in named variables. It may be constant, and then equals that constant.
type PolynomialValue struct{ F poly.Poly }

var polynomialAttrs = bind.Attrs[poly.Poly]{
	bind.Attr("degree", "The total degree; -1 for 0.", poly.Poly.Degree),
	bind.Attr("vars", "The variables that occur: x, y and z first, then alphabetically.", func(f poly.Poly) []poly.Poly {
		return seq.Map(f.Vars(), poly.Var)
	}),
	bind.CostlyAttr("coeffs", "In one variable: the coefficients, constant term first.", func(ctx context.Context, f poly.Poly) ([]nf.Elem, error) {
		dense, _, err := asUnivariate(ctx, polyValue(f))
		if err != nil {
			return nil, fault.New(fault.Value, "%v; see .terms and coefficients(f, variable)", err)
		}
		return dense.In(f.Field()), nil
	}),
	bind.Attr("terms", "The pairs [coefficient, monomial], in decreasing lexicographic order.", func(f poly.Poly) [][]runtime.Value {
		return seq.Map(f.Terms(), func(t poly.Term) []runtime.Value {
			return []runtime.Value{ElemValue(t.Coeff), polyValue(poly.New(f.Vars(), []poly.Term{{Coeff: nf.Int(1), Exponents: t.Exponents}}))}
		})
	}),
	bind.Attr("field", "The largest field in which a coefficient was made.", poly.Poly.Field),
	bind.Attr("is_homogeneous", "Whether all terms have one degree.", poly.Poly.IsHomogeneous),
}

func (PolynomialValue) Type() string             { return "polynomial" }
func (p PolynomialValue) String() string         { return p.F.String() }
func (p PolynomialValue) Fields() runtime.Fields { return polynomialAttrs.Of(p.F) }

func (p PolynomialValue) Negate(context.Context) (runtime.Value, error) {
	return polyValue(p.F.Neg()), nil
}

func (p PolynomialValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	g, ok := AsPoly(other)
	return ok && p.F.Equal(g), nil
}

func (p PolynomialValue) Key() runtime.Value {
	if c, ok := p.F.Constant(); ok {
		return elementValue{c}.Key()
	}
	f := p.F.Map(nf.Elem.Lowest)
	return bind.ValueOf([]string{f.Field().Key(), listNames(f.Vars()), f.String()})
}

func (PolynomialValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	f, okF := AsPoly(left)
	g, okG := AsPoly(right)
	if !okF || !okG {
		return nil, nil
	}
	if op == runtime.Pow {
		return polynomialPower(ctx, f, right)
	}
	if _, err := CommonField(f.Field(), g.Field()); err != nil {
		return nil, err
	}
	guard := poly.NewGuard(ctx)
	switch op {
	case runtime.Add:
		return polyValue(f.Add(g)), nil
	case runtime.Sub:
		return polyValue(f.Sub(g)), nil
	case runtime.Mul:
		return polyValue(guard.Mul(f, g)), guard.Err()
	}
	if _, err := invertElement(LeadingCoeff(g)); err != nil {
		return nil, err
	}
	remainder, quotient := guard.Remainder(f, g)
	switch {
	case guard.Err() != nil:
		return nil, guard.Err()
	case op == runtime.Mod:
		return polyValue(remainder), nil
	case op == runtime.Div && !remainder.IsZero():
		return nil, fault.New(fault.Unsupported,
			"%.100s does not divide %.100s, and only function_field has rational functions; // and %% give the quotient and the remainder", g, f)
	}
	return polyValue(quotient), nil
}

func LeadingCoeff(f poly.Poly) nf.Elem {
	if f.IsZero() {
		return nf.Int(0)
	}
	return f.Terms()[0].Coeff
}

func polynomialPower(ctx context.Context, f poly.Poly, exponent runtime.Value) (runtime.Value, error) {
	if c, ok := f.Constant(); ok {
		c, err := elementPower(ctx, c, exponent)
		return polyValue(poly.Const(c)), err
	}
	n, err := integerExponent(exponent)
	if err != nil {
		return nil, err
	} else if n.Sign() < 0 {
		return nil, fault.New(fault.Unsupported, "a polynomial has no negative powers: only function_field has rational functions")
	}
	times := poly.MaxDegree + 1
	if n.IsInt64() {
		times = min(times, int(n.Int64()))
	}
	guard := poly.NewGuard(ctx)
	return polyValue(guard.Pow(f, times)), guard.Err()
}

// Call substitutes: f(1, 2) for all the variables in order, f(y: 2) for those named.
func (p PolynomialValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	names, err := p.parameters(args)
	if err != nil {
		return nil, err
	}
	values := make([]poly.Poly, len(names))
	for i, v := range args.Values {
		var ok bool
		if values[i], ok = AsPoly(v); !ok {
			return nil, fault.New(fault.Type, "%s can be replaced by an exact number or a polynomial, not by %s", names[i], runtime.Describe(v))
		}
	}
	return substituted(ctx, p.F, names, values)
}

// parameters names the variable for each argument. A form in x, y and z can be called with three
// values even if one of them happens not to occur.
func (p PolynomialValue) parameters(args runtime.Args) ([]string, error) {
	vars, count := p.F.Vars(), len(args.Positional())
	xyz := []string{"x", "y", "z"}[:min(count, 3)]
	switch {
	case len(args.Names) > 0 && count > 0:
		return nil, fault.New(fault.Type, "name all the variables or none, as in f(x: 1, y: 2) or f(1, 2)")
	case len(args.Names) > 0:
		return args.Names, nil
	case count == len(vars):
		return vars, nil
	case count == len(xyz) && !slices.ContainsFunc(vars, func(name string) bool { return !slices.Contains(xyz, name) }):
		return xyz, nil
	case len(vars) == 0:
		return slices.Repeat([]string{"x"}, count), nil
	}
	return nil, fault.New(fault.Type, "a polynomial in %s takes a value for each, not %d; f(%s: 1) replaces one, and a product needs its *",
		listNames(vars), count, vars[0])
}

func substituted(ctx context.Context, f poly.Poly, names []string, values []poly.Poly) (runtime.Value, error) {
	k, err := CommonField(append(seq.Map(values, poly.Poly.Field), f.Field())...)
	if err != nil {
		return nil, err
	}
	guard := poly.NewGuard(ctx)
	result := guard.Substitute(f, names, values)
	if c, ok := result.Constant(); ok {
		return ElemValue(c.In(k)), guard.Err()
	}
	return polyValue(result), guard.Err()
}

func listNames(names []string) string { return strings.Join(names, ", ") }

package surfaces

import (
	"context"
	"slices"
	"strings"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// polynomialValue is a polynomial over Q(t): a polynomial over Q in t and other variables, divided by a monic one
// in t that is prime to it.
type polynomialValue struct {
	k        fieldValue
	num, den poly.Poly
}

var polynomialAttrs = bind.Attrs[polynomialValue]{
	bind.Attr("vars", "The variables that occur, other than that of the field.",
		func(v polynomialValue) []poly.Poly { return seq.Map(v.vars(), poly.Var) }),
	bind.Attr("field", "The function field.", func(v polynomialValue) fieldValue { return v.k }),
}

func (polynomialValue) Type() string             { return "polynomial over a function field" }
func (v polynomialValue) Fields() runtime.Fields { return polynomialAttrs.Of(v) }

func (v polynomialValue) vars() []string {
	return slices.DeleteFunc(slices.Clone(v.num.Vars()), func(name string) bool { return name == v.k.name })
}

// term is a coefficient with the exponents of some variables.
type term struct {
	coeff     ratfunc.Func
	exponents []int
}

// terms returns those in the given variables, which include all of v's, in decreasing lexicographic order.
func (v polynomialValue) terms(vars []string) []term {
	if len(vars) == 0 {
		num, _ := v.num.Dense()
		den, _ := v.den.Dense()
		return []term{{coeff: ratfunc.New(num, den)}}
	}
	var terms []term
	for n, c := range slices.Backward(v.num.CoeffsIn(vars[0])) {
		if !c.IsZero() {
			for _, t := range (polynomialValue{v.k, c, v.den}).terms(vars[1:]) {
				terms = append(terms, term{t.coeff, slices.Insert(t.exponents, 0, n)})
			}
		}
	}
	return terms
}

func (v polynomialValue) String() string {
	vars := v.vars()
	terms := v.terms(vars)
	monomials := seq.Map(terms, func(t term) string {
		var powers []string
		for i, n := range t.exponents {
			if n > 0 {
				powers = append(powers, nf.FormatPower(vars[i], n))
			}
		}
		return strings.Join(powers, "*")
	})
	return ratfunc.FormatSum(v.k.name, seq.Map(terms, func(t term) ratfunc.Func { return t.coeff }), monomials)
}

func (v polynomialValue) Negate(context.Context) (runtime.Value, error) {
	return polynomialValue{v.k, v.num.Neg(), v.den}, nil
}

func (v polynomialValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok, err := v.k.asPolynomial(other)
	return ok && err == nil && v.num.Equal(w.num) && v.den.Equal(w.den), nil
}

func (v polynomialValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	if op != runtime.Pow {
		return v.k.polynomialArithmetic(ctx, op, left, right)
	}
	n, ok := right.(runtime.Int)
	if !ok || n < 0 || n > ratfunc.MaxDegree {
		return nil, fault.New(fault.Value, "the exponent of a polynomial over %s must lie in 0..%d, not %.60s",
			v.k, ratfunc.MaxDegree, right)
	}
	guard := poly.NewGuard(ctx)
	return v.k.quotient(ctx, guard, guard.Pow(v.num, int(n)), guard.Pow(v.den, int(n)))
}

// asPolynomial reports false for a value that is no kind of polynomial or number.
func (k fieldValue) asPolynomial(v runtime.Value) (polynomialValue, bool, error) {
	if other := fieldOf(v); other.name != "" && other != k {
		return polynomialValue{}, true, fault.New(fault.Type, "cannot mix %s and %s", k, other)
	}
	switch v := v.(type) {
	case polynomialValue:
		return v, true, nil
	case functionValue:
		den := k.polynomial(v.f.Den())
		return polynomialValue{k, k.polynomial(v.f.Num()).Scale(algebra.LeadingCoeff(den).Inv()), den.Monic()}, true, nil
	}
	p, ok := algebra.AsPoly(v)
	if p = p.Map(nf.Elem.Lowest); ok && p.Field() != nf.Q {
		return polynomialValue{}, true, fault.New(fault.Unsupported, "the constants of %s are rational, and %.100s is not",
			k, v)
	}
	return polynomialValue{k, p, poly.Const(nf.Int(1))}, ok, nil
}

func (k fieldValue) polynomialArithmetic(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	f, ok, err := k.asPolynomial(left)
	if !ok || err != nil {
		return nil, err
	}
	g, ok, err := k.asPolynomial(right)
	if !ok || err != nil {
		return nil, err
	}
	guard := poly.NewGuard(ctx)
	switch op {
	case runtime.Sub:
		g.num = g.num.Neg()
		fallthrough
	case runtime.Add:
		return k.quotient(ctx, guard, guard.Mul(f.num, g.den).Add(guard.Mul(g.num, f.den)), guard.Mul(f.den, g.den))
	case runtime.Mul:
		return k.quotient(ctx, guard, guard.Mul(f.num, g.num), guard.Mul(f.den, g.den))
	case runtime.Div:
		return k.quotient(ctx, guard, guard.Mul(f.num, g.den), guard.Mul(f.den, g.num))
	}
	return nil, nil
}

// quotient returns num/den as a polynomial over the field, or as a function if no other variable is left.
func (k fieldValue) quotient(ctx context.Context, guard *poly.Guard, num, den poly.Poly) (runtime.Value, error) {
	switch {
	case guard.Err() != nil:
		return nil, guard.Err()
	case den.IsZero():
		return nil, errDivisionByZero
	}
	if err := ratfunc.CheckSize(float64(max(num.DegreeIn(k.name), den.DegreeIn(k.name))), 0); err != nil {
		return nil, err
	}
	if den.Degree() > 0 {
		common, err := poly.GCD(ctx, num, den)
		if err != nil {
			return nil, err
		}
		_, num = guard.Remainder(num, common)
		_, den = guard.Remainder(den, common)
	}
	if guard.Err() != nil {
		return nil, guard.Err()
	}
	if len(polynomialValue{k: k, num: den}.vars()) > 0 {
		return nil, fault.New(fault.Unsupported, "only %s can stand in a denominator, and this quotient has %.100s there",
			k.name, den)
	}
	v := polynomialValue{k, num.Scale(algebra.LeadingCoeff(den).Inv()), den.Monic()}
	if len(v.vars()) == 0 {
		f := v.terms(nil)[0].coeff
		return k.value(f), ratfunc.Check(f)
	}
	return v, nil
}

// Call substitutes: f(1, 2) for all the variables in order, f(y: 2) for those named. That of the field may be named too.
func (v polynomialValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	vars, names := v.vars(), args.Names
	if len(names) == 0 {
		names = vars
	}
	if len(names) != len(args.Values) {
		return nil, fault.New(fault.Type, "a polynomial in %s takes a value for each, or values with names, as in f(%s: 1)",
			strings.Join(vars, ", "), vars[0])
	}
	given := func(name string) runtime.Value {
		if i := slices.Index(names, name); i >= 0 {
			return args.Values[i]
		}
		return algebra.PolynomialValue{F: poly.Var(name)}
	}
	var sum runtime.Value = runtime.Int(0)
	for _, t := range v.terms(vars) {
		var product runtime.Value = v.k.value(t.coeff)
		var err error
		if slices.Contains(names, v.k.name) {
			product, err = v.k.value(t.coeff).specialise(given(v.k.name))
		}
		for i := 0; i < len(vars) && err == nil; i++ {
			var power runtime.Value
			if power, err = runtime.Binary(ctx, runtime.Pow, given(vars[i]), runtime.Int(t.exponents[i])); err == nil {
				product, err = runtime.Binary(ctx, runtime.Mul, product, power)
			}
		}
		if err == nil {
			sum, err = runtime.Binary(ctx, runtime.Add, sum, product)
		}
		if err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// coefficients returns those of the powers of a variable, which may be nil if there is only one.
func (v polynomialValue) coefficients(ctx context.Context, variable runtime.Value) ([]runtime.Value, error) {
	vars := v.vars()
	switch {
	case variable == nil && len(vars) > 1:
		return nil, fault.New(fault.Value, "there are several variables (%s): add the one you mean as the last argument",
			strings.Join(vars, ", "))
	case variable == nil:
		variable = runtime.Str(vars[0])
	case variable.String() == v.k.name || algebra.CheckSymbol(variable.String()) != nil:
		return nil, fault.New(fault.Value, "%.100s is not a variable over %s", variable, v.k)
	}
	return seq.Try(v.num.CoeffsIn(variable.String()), func(c poly.Poly) (runtime.Value, error) {
		return v.k.quotient(ctx, poly.NewGuard(ctx), c, v.den)
	})
}

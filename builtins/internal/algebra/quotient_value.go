package algebra

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// QuotientValue is a rational function in several variables, such as a coordinate of a map.
type QuotientValue struct {
	r    poly.Ratio
	vars []string // its arguments, which need not all occur
}

// Quotients returns the coordinates of a map whose arguments are the given variables.
func Quotients(ratios []poly.Ratio, vars []string) []QuotientValue {
	return seq.Map(ratios, func(r poly.Ratio) QuotientValue { return QuotientValue{r, vars} })
}

var quotientAttrs = bind.Attrs[QuotientValue]{
	bind.Attr("numerator", "A polynomial.", func(v QuotientValue) poly.Poly { return v.r.Num }),
	bind.Attr("denominator", "A polynomial.", func(v QuotientValue) poly.Poly { return v.r.Den }),
	bind.Attr("vars", "The variables that it is called with.", func(v QuotientValue) []poly.Poly {
		return seq.Map(v.vars, poly.Var)
	}),
}

// QuotientHelp describes the type.
var QuotientHelp = quotientAttrs.Describe("quotient of polynomials", "A rational function in several variables. "+
	"It has the four operations and powers, and is called with a number, a polynomial or a quotient for each variable.")

func (QuotientValue) Type() string             { return "quotient of polynomials" }
func (v QuotientValue) String() string         { return v.r.String() }
func (v QuotientValue) Fields() runtime.Fields { return quotientAttrs.Of(v) }

func (v QuotientValue) isWhole() bool { return v.r.Den.Equal(poly.Const(nf.Int(1))) }

func (v QuotientValue) LaTeX() string {
	if v.isWhole() {
		return show.Formula(v.r.Num.String())
	}
	return `\frac{` + show.Formula(v.r.Num.String()) + "}{" + show.Formula(v.r.Den.String()) + "}"
}

func (v QuotientValue) Export(x *show.Exporter) show.Code {
	if v.isWhole() {
		return x.Polynomial(v.r.Num)
	}
	return show.Code{Text: "(" + x.Polynomial(v.r.Num).Text + ")/(" + x.Polynomial(v.r.Den).Text + ")",
		Parent: "fractions"}
}

func asRatio(v runtime.Value) (poly.Ratio, bool) {
	if q, ok := v.(QuotientValue); ok {
		return q.r, true
	}
	f, ok := AsPoly(v)
	return poly.Whole(f), ok
}

// checkFields returns an error unless one field holds all the coefficients.
func checkFields(ratios ...poly.Ratio) error {
	var fields []*nf.Field
	for _, r := range ratios {
		fields = append(fields, r.Num.Field(), r.Den.Field())
	}
	_, err := CommonField(fields...)
	return err
}

func (v QuotientValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	r, ok := asRatio(other)
	return ok && checkFields(v.r, r) == nil && v.r.Equal(r), nil
}

func (v QuotientValue) Negate(context.Context) (runtime.Value, error) {
	return QuotientValue{poly.Ratio{Num: v.r.Num.Neg(), Den: v.r.Den}, v.vars}, nil
}

// quotientOf returns a result in lowest terms, and as a number if it is constant.
func quotientOf(ctx context.Context, guard *poly.Guard, r poly.Ratio) (runtime.Value, error) {
	if guard.Err() != nil {
		return nil, guard.Err()
	}
	if r.Num.IsZero() && r.Den.IsZero() {
		return nil, fault.New(fault.Value,
			"division by zero: the numerator is 0 there too, so this formula has no value at the point")
	}
	if _, err := invertElement(LeadingCoeff(r.Den)); err != nil {
		return nil, err
	}
	r, err := r.Lowest(ctx)
	if c, _ := r.Num.Constant(); len(r.Vars()) == 0 {
		return ElemValue(c), err
	}
	return QuotientValue{r, r.Vars()}, err
}

func (QuotientValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	f, okF := asRatio(left)
	g, okG := asRatio(right)
	if !okF || !okG {
		return nil, nil
	}
	if err := checkFields(f, g); err != nil {
		return nil, err
	}
	u := poly.NewGuard(ctx)
	switch op {
	case runtime.Add:
		f = poly.Ratio{Num: u.Mul(f.Num, g.Den).Add(u.Mul(g.Num, f.Den)), Den: u.Mul(f.Den, g.Den)}
	case runtime.Sub:
		f = poly.Ratio{Num: u.Mul(f.Num, g.Den).Sub(u.Mul(g.Num, f.Den)), Den: u.Mul(f.Den, g.Den)}
	case runtime.Mul:
		f = poly.Ratio{Num: u.Mul(f.Num, g.Num), Den: u.Mul(f.Den, g.Den)}
	case runtime.Div:
		f = poly.Ratio{Num: u.Mul(f.Num, g.Den), Den: u.Mul(f.Den, g.Num)}
	case runtime.Pow:
		n, err := bind.Unpack[int](ctx, right, 1)
		if err != nil {
			return nil, fault.New(fault.Type, "the exponent of a quotient must be a small integer")
		}
		if n < 0 {
			f, n = poly.Ratio{Num: f.Den, Den: f.Num}, -max(n, -poly.MaxDegree-1)
		}
		f = poly.Ratio{Num: u.Pow(f.Num, n), Den: u.Pow(f.Den, n)}
	default:
		return nil, nil
	}
	return quotientOf(ctx, u, f)
}

// Call substitutes a value for each variable. They may come as one list.
func (v QuotientValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	given := args.Values
	if len(given) == 1 {
		if list, ok := given[0].(*runtime.List); ok {
			given = list.Items
		}
	}
	if len(args.Names) > 0 || len(given) != len(v.vars) {
		return nil, fault.New(fault.Type, "this quotient takes a value for each of %s", listNames(v.vars))
	}
	values := make([]poly.Ratio, len(given))
	for i, item := range given {
		var ok bool
		if values[i], ok = asRatio(item); !ok {
			return nil, fault.New(fault.Type,
				"%s can be replaced by an exact number, a polynomial or a quotient, not by %s",
				v.vars[i], runtime.Describe(item))
		}
	}
	if err := checkFields(append(values, v.r)...); err != nil {
		return nil, err
	}
	guard := poly.NewGuard(ctx)
	return quotientOf(ctx, guard, guard.SubstituteRatios(v.r, v.vars, values))
}

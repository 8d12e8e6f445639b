package surfaces

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// fieldValue is Q(t), by the name of its variable. The zero value stands for a field that was not given.
type fieldValue struct{ name string }

var fieldAttrs = bind.Attrs[fieldValue]{
	bind.Attr("gen", "The variable.", func(k fieldValue) functionValue { return k.value(ratfunc.Gen()) }),
}

func (fieldValue) Type() string             { return "function field" }
func (k fieldValue) String() string         { return "Q(" + k.name + ")" }
func (k fieldValue) Fields() runtime.Fields { return fieldAttrs.Of(k) }
func (k fieldValue) Key() runtime.Value     { return runtime.Str(k.String()) }

func (k fieldValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) != 1 || len(args.Names) > 0 {
		return nil, fault.New(fault.Type, "%s is called with one rational or polynomial", k)
	}
	f, err := k.function(args.Values[0])
	return k.value(f), err
}

func (k fieldValue) Contains(_ context.Context, item runtime.Value) (bool, error) {
	_, err := k.function(item)
	return err == nil, nil
}

func (k fieldValue) value(f ratfunc.Func) functionValue { return functionValue{k, f} }

func (k fieldValue) values(list ...ratfunc.Func) []functionValue { return seq.Map(list, k.value) }

func (k fieldValue) polynomial(f nf.Poly) poly.Poly { return poly.Univariate(f, k.name) }

// function reads an element of the field: one of its functions, a rational, or a polynomial over Q in its variable.
func (k fieldValue) function(v runtime.Value) (ratfunc.Func, error) {
	if f, ok := v.(functionValue); ok && f.k == k {
		return f.f, nil
	}
	if p, ok := algebra.AsPoly(v); ok {
		p = p.Map(nf.Elem.Lowest)
		if dense, ok := p.Dense(); ok && p.Field() == nf.Q && p.DegreeIn(k.name) == p.Degree() {
			f := ratfunc.Of(dense)
			return f, ratfunc.Check(f)
		}
	}
	if other := fieldOf(v); other.name != "" && other != k {
		return ratfunc.Func{}, fault.New(fault.Type, "cannot mix %s and %s", k, other)
	}
	return ratfunc.Func{}, fault.New(fault.Type, "%.100s is %s that does not lie in %s", v, runtime.Describe(v), k)
}

func (k fieldValue) functions(values ...runtime.Value) ([]ratfunc.Func, error) {
	return seq.Try(values, k.function)
}

// fieldOf returns the field of the first value that has one.
func fieldOf(values ...runtime.Value) fieldValue {
	for _, v := range values {
		switch v := v.(type) {
		case functionValue:
			return v.k
		case polynomialValue:
			return v.k
		}
	}
	return fieldValue{}
}

// functionValue is an element of Q(t). It stays one when it is constant.
type functionValue struct {
	k fieldValue
	f ratfunc.Func
}

// FunctionCoeffs returns the coefficients of the numerator and of the denominator, constant terms first.
func FunctionCoeffs(v functionValue) [][]nf.Elem { return [][]nf.Elem{v.f.Num(), v.f.Den()} }

var functionAttrs = bind.Attrs[functionValue]{
	bind.Attr("degree", "The larger of the degrees of the numerator and the denominator.",
		func(v functionValue) int { return v.f.Degree() }),
	bind.Attr("field", "The function field.", func(v functionValue) fieldValue { return v.k }),
}

func (v functionValue) numerator() poly.Poly   { return v.k.polynomial(v.f.Num()) }
func (v functionValue) denominator() poly.Poly { return v.k.polynomial(v.f.Den()) }

func (functionValue) Type() string             { return "rational function" }
func (v functionValue) String() string         { return v.f.Format(v.k.name) }
func (v functionValue) Fields() runtime.Fields { return functionAttrs.Of(v) }

// Key is that of an equal number or polynomial, if there is one.
func (v functionValue) Key() runtime.Value {
	if p, ok := v.f.Polynomial(); ok {
		return algebra.PolynomialValue{F: v.k.polynomial(p)}.Key()
	}
	return runtime.Str(v.String())
}

func (v functionValue) Negate(context.Context) (runtime.Value, error) {
	return v.k.value(v.f.Neg()), nil
}

func (v functionValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	if c, ok := v.f.Constant(); ok {
		if w, ok := other.(functionValue); ok {
			return w.f.Equal(ratfunc.Const(c)), nil
		}
	}
	g, err := v.k.function(other)
	return err == nil && v.f.Equal(g), nil
}

func (v functionValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	if op == runtime.Pow {
		return v.power(left, right)
	}
	operands, err := v.k.functions(left, right)
	if err != nil {
		return v.k.polynomialArithmetic(ctx, op, left, right)
	}
	var result ratfunc.Func
	switch f, g := operands[0], operands[1]; {
	case op == runtime.Add:
		result = f.Add(g)
	case op == runtime.Sub:
		result = f.Sub(g)
	case op == runtime.Mul:
		result = f.Mul(g)
	case op != runtime.Div:
		return nil, nil
	case g.IsZero():
		return nil, errDivisionByZero
	default:
		result = f.Div(g)
	}
	return v.k.value(result), ratfunc.Check(result)
}

var errDivisionByZero = fault.New(fault.Value, "division by zero")

func (v functionValue) power(base, exponent runtime.Value) (runtime.Value, error) {
	n, ok := runtime.AsInt(exponent)
	if _, isBase := base.(functionValue); !ok || !isBase {
		return nil, fault.New(fault.Value, "the exponent must be an integer, not %.60s", exponent)
	}
	if v.f.IsZero() && n.Sign() < 0 {
		return nil, errDivisionByZero
	}
	size, _ := new(big.Int).Abs(n).Float64()
	if err := ratfunc.CheckSize(size*float64(v.f.Degree()), size*float64(max(1, v.f.Bits()))); err != nil {
		return nil, err
	}
	return v.k.value(v.f.Pow(int(n.Int64()))), nil
}

// Call gives the value at a number, or puts a function in place of the variable.
func (v functionValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) != 1 || len(args.Names) == 1 && args.Names[0] != v.k.name {
		return nil, fault.New(fault.Type, "a rational function takes one value, that of %s; and a product needs its *",
			v.k.name)
	}
	return v.specialise(args.Values[0])
}

func (v functionValue) specialise(at runtime.Value) (runtime.Value, error) {
	if g, ok := at.(functionValue); ok {
		f, err := v.f.Compose(g.f)
		return g.k.value(f), err
	}
	t, err := parameter(at)
	if err != nil {
		return nil, err
	}
	value, ok := v.f.At(t)
	if !ok {
		return nil, fault.New(fault.Value, "%.200s has a pole at %s = %.100s", v, v.k.name, t)
	}
	return algebra.ElemValue(value), nil
}

// parameter reads a value of the variable that is not a function.
func parameter(v runtime.Value) (nf.Elem, error) {
	t, ok := algebra.AsElem(v)
	if !ok {
		return t, fault.New(fault.Type, "the parameter can be replaced by an exact number or a rational function, not by %s",
			runtime.Describe(v))
	}
	return t, nil
}

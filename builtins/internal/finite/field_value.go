package finite

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

type fieldValue struct{ k *ff.Field }

var fieldAttrs = bind.Attrs[*ff.Field]{
	bind.Attr("order", "The number of elements.", (*ff.Field).Size),
	bind.Attr("characteristic", "The prime p.", func(k *ff.Field) *big.Int { return k.P }),
	bind.Attr("degree", "The degree over F_p.", (*ff.Field).Degree),
	bind.Attr("gen", "The generator over F_p, which for a prime field is 1.", func(k *ff.Field) elementValue {
		if k.Degree() == 1 {
			return elementValue{k, k.Int(1)}
		}
		return elementValue{k, k.Of(zz.Of(0), zz.Of(1))}
	}),
}

func (fieldValue) Type() string             { return "finite field" }
func (v fieldValue) String() string         { return v.k.String() }
func (v fieldValue) Fields() runtime.Fields { return fieldAttrs.Of(v.k) }
func (v fieldValue) Key() runtime.Value     { return runtime.Str(v.String()) }

func (v fieldValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(fieldValue)
	return ok && v.k.Is(w.k), nil
}

func (v fieldValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) != 1 || len(args.Names) != 0 {
		return nil, fault.New(fault.Type, "a finite field is called with one number, as in F(3)")
	}
	a, err := elementsIn(v.k, args.Values[0])
	if err != nil {
		return nil, err
	}
	return elementValue{v.k, a[0]}, nil
}

func (v fieldValue) Contains(_ context.Context, item runtime.Value) (bool, error) {
	_, err := elementsIn(v.k, item)
	return err == nil, nil
}

// Each visits the elements in the order of their coefficients, which are the digits of a counter.
func (v fieldValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	for n, size := zz.Of(0), zz.Big(v.k.Size()); n.Cmp(size) < 0 && ctx.Err() == nil; n = n.Add(zz.Of(1)) {
		digits, rest := make(ff.Elem, v.k.Degree()), n
		for i := range digits {
			rest, digits[i] = rest.DivMod(zz.Big(v.k.P))
		}
		if err := visit(elementValue{v.k, digits}); err != nil {
			return err
		}
	}
	return context.Cause(ctx)
}

// largestField returns a field of largest degree among those of the values, or nil if none is in a finite field.
func largestField(values ...runtime.Value) (k *ff.Field) {
	for _, v := range values {
		if a, ok := v.(elementValue); ok && (k == nil || a.k.Degree() > k.Degree()) {
			k = a.k
		}
	}
	return k
}

// elementsIn reads rationals, and elements of k or of its prime field.
func elementsIn(k *ff.Field, values ...runtime.Value) (elements []ff.Elem, err error) {
	elements = make([]ff.Elem, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		a, isFinite := values[i].(elementValue)
		q, isNumber := algebra.AsElem(values[i])
		switch {
		case isFinite && a.k.Is(k):
			elements[i] = a.a
		case isFinite && a.k.Is(ff.Prime(k.P)):
			elements[i] = k.Of(a.a...)
		case isFinite:
			err = fault.New(fault.Type, "cannot mix %.200s and %.200s", k, a.k)
		case isNumber && q.IsRational():
			elements[i], err = k.Rational(q.Rational())
		default:
			err = fault.New(fault.Type, "expected an element of %.200s or a rational, not %s", k, runtime.Describe(values[i]))
		}
	}
	return elements, err
}

type elementValue struct {
	k *ff.Field
	a ff.Elem
}

var elementAttrs = bind.Attrs[elementValue]{
	bind.Attr("coeffs", "The coefficients on the powers of the generator, constant term first, as integers in 0..p-1.", func(v elementValue) []nf.Elem { return seq.Map(v.a, nf.Integer) }),
	bind.Attr("field", "The finite field.", func(v elementValue) *ff.Field { return v.k }),
}

func (elementValue) Type() string             { return "finite field element" }
func (v elementValue) String() string         { return v.k.Format(v.a) }
func (v elementValue) Fields() runtime.Fields { return elementAttrs.Of(v) }

// Key leaves out the field for an element of the prime field, which equals its images in the others.
func (v elementValue) Key() runtime.Value {
	if ff.IsZero(v.a[1:]) {
		return bind.ValueOf([]*big.Int{v.k.P, v.a[0].Big()})
	}
	return bind.ValueOf([]string{v.k.String(), v.String()})
}

// JSON writes an integer for a prime field, and otherwise the coefficients.
func (v elementValue) JSON(context.Context) (runtime.Value, error) {
	if v.k.Degree() == 1 {
		return runtime.NewNumber(v.a[0].Rat()), nil
	}
	return bind.ValueOf(seq.Map(v.a, nf.Integer)), nil
}

func (v elementValue) Negate(context.Context) (runtime.Value, error) {
	return elementValue{v.k, v.k.Sub(v.k.Int(0), v.a)}, nil
}

func (v elementValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	k := largestField(v, other)
	both, err := elementsIn(k, v, other)
	return err == nil && k.Equal(both[0], both[1]), nil
}

var errByZero = fault.New(fault.Value, "division by zero")

var operations = map[runtime.Op]func(k *ff.Field, a, b ff.Elem) ff.Elem{
	runtime.Add: (*ff.Field).Add, runtime.Sub: (*ff.Field).Sub, runtime.Mul: (*ff.Field).Mul, runtime.Div: (*ff.Field).Div,
}

func (v elementValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	if op == runtime.Pow {
		n, ok := runtime.AsInt(right)
		if !ok {
			return nil, nil
		} else if n.Sign() < 0 && ff.IsZero(v.a) {
			return nil, errByZero
		}
		power, err := v.k.Pow(ctx, v.a, n)
		return elementValue{v.k, power}, err
	}
	for _, operand := range []runtime.Value{left, right} {
		if _, isRational := runtime.AsNumber(operand); !isRational && largestField(operand) == nil {
			return nil, nil
		}
	}
	k := largestField(left, right)
	both, err := elementsIn(k, left, right)
	apply := operations[op]
	switch {
	case err != nil || apply == nil:
		return nil, err
	case op == runtime.Div && ff.IsZero(both[1]):
		return nil, errByZero
	}
	return elementValue{k, apply(k, both[0], both[1])}, nil
}

package algebra

import (
	"cmp"
	"context"
	"math"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

// elementValue is an element of a field other than Q.
type elementValue struct{ a nf.Elem }

var elementAttrs = bind.Attrs[nf.Elem]{
	bind.Attr("coeffs", "The coefficients over the base field, constant term first.", nf.Elem.Coeffs),
	bind.Attr("field", "The field in which it was made.", nf.Elem.Field),
	bind.Attr("norm", "The norm to the base field.", nf.Elem.Norm),
	bind.Attr("trace", "The trace to the base field.", nf.Elem.Trace),
}

func (elementValue) Type() string             { return "field element" }
func (e elementValue) String() string         { return e.a.String() }
func (e elementValue) Fields() runtime.Fields { return elementAttrs.Of(e.a) }

func (e elementValue) Negate(context.Context) (runtime.Value, error) {
	return ElemValue(e.a.Neg()), nil
}
func (e elementValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(e.a.Coeffs()), nil
}

func (e elementValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	b, ok := AsElem(other)
	return ok && e.a.Equal(b), nil
}

func (e elementValue) Key() runtime.Value {
	a := e.a.Lowest()
	if a.Field() == nf.Q {
		return ElemValue(a)
	}
	return bind.ValueOf([]string{a.Field().Key(), a.String()})
}

func (elementValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := AsElem(left)
	b, okB := AsElem(right)
	_, polyA := left.(PolynomialValue)
	_, polyB := right.(PolynomialValue)
	if !okA || !okB || polyA || polyB || op == runtime.FloorDiv || op == runtime.Mod {
		return nil, nil
	}
	var c nf.Elem
	var err error
	if op == runtime.Pow {
		c, err = elementPower(ctx, a, right)
	} else {
		c, err = elementArithmetic(op, a, b)
	}
	if err != nil {
		return nil, err
	}
	return ElemValue(c), nil
}

func elementArithmetic(op runtime.Op, a, b nf.Elem) (nf.Elem, error) {
	k, err := FieldOf(a, b)
	switch {
	case err != nil:
		return a, err
	case op == runtime.Add:
		return a.Add(b), nil
	case op == runtime.Sub:
		return a.Sub(b), nil
	case op == runtime.Div:
		if b, err = invertElement(b); err != nil {
			return a, err
		}
	}
	if err := runtime.CheckBits(float64((a.Bits() + b.Bits()) * k.Dim())); err != nil {
		return a, err
	}
	return a.Mul(b), nil
}

func invertElement(a nf.Elem) (nf.Elem, error) {
	inverse, ok := a.Inverse()
	switch {
	case a.IsZero():
		return a, fault.New(fault.Value, "division by zero")
	case !ok:
		return a, fault.New(fault.Value, "cannot divide by %.200s: it is a zero divisor in %s", a, FieldValue{a.Field()})
	}
	return inverse, nil
}

func integerExponent(exponent runtime.Value) (*big.Int, error) {
	n, ok := runtime.AsInt(exponent)
	if !ok {
		return nil, fault.New(fault.Value, "the exponent must be an integer, not %.60s; for roots see root(a, n)", exponent)
	}
	return n, nil
}

func elementPower(ctx context.Context, a nf.Elem, exponent runtime.Value) (nf.Elem, error) {
	n, err := integerExponent(exponent)
	if err == nil && n.Sign() < 0 {
		a, err = invertElement(a)
	}
	if err != nil {
		return a, err
	}
	return BoundedPower(ctx, a, a.Field().Int(1), n, nf.Elem.Mul, func(a nf.Elem) int { return a.Bits() * a.Field().Dim() })
}

// BoundedPower returns a^|n| by squaring. An a of finite order may have any exponent. Otherwise the
// size doubles with each step, so an early step shows whether the result will be too large.
func BoundedPower[T any](ctx context.Context, a, one T, n *big.Int, mul func(a, b T) T, bits func(T) int) (T, error) {
	n, power := new(big.Int).Abs(n), one
	settled := 4*bits(a) + 4096*bits(one)
	for i, before := n.BitLen()-1, bits(one); i >= 0; i-- {
		if power = mul(power, power); n.Bit(i) == 1 {
			power = mul(power, a)
		}
		size := bits(power)
		predicted := float64(size)
		if size > settled && 2*size > 3*before {
			predicted = math.Ldexp(predicted, i)
		}
		if err := cmp.Or(context.Cause(ctx), runtime.CheckBits(predicted)); err != nil {
			return power, err
		}
		before = size
	}
	return power, nil
}

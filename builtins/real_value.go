package builtins

import (
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"

	"desc/internal/base/fault"
	"desc/internal/pari"
	"desc/runtime"
)

// realValue is a floating-point number, which shows a number of significant digits and holds more.
type realValue struct {
	x      *big.Float
	digits int
}

const (
	defaultDigits = 20
	maxDigits     = 100_000
	maxExponent   = 1 << 24 // of 2; printing takes a time that grows with it
)

// bitsFor returns the working precision, whose spare bits keep rounding errors out of sight.
func bitsFor(digits int) int { return int(float64(digits)*math.Log2(10)) + 40 }

func newFloat(digits int) *big.Float { return new(big.Float).SetPrec(uint(bitsFor(digits))) }

func newReal(x *big.Float, digits int) (realValue, error) {
	if x.IsInf() || max(x.MantExp(nil), -x.MantExp(nil)) > maxExponent {
		return realValue{}, fault.New(fault.Limit, "a real number must lie between 2^-%d and 2^%[1]d in size, or be 0", maxExponent)
	}
	return realValue{newFloat(digits).Set(x), digits}, nil
}

// asReal takes a real as it is, and a rational to the given number of digits.
func asReal(v runtime.Value, digits int) (realValue, bool) {
	if q, ok := runtime.AsRat(v); ok {
		return realValue{newFloat(digits).SetRat(q), digits}, true
	}
	r, ok := v.(realValue)
	return r, ok
}

// rational returns the number that is held, exactly.
func (v realValue) rational() *big.Rat {
	q, _ := v.x.Rat(nil)
	return q
}

var realAttrs = attrs[realValue]{
	attr("digits", "The number of significant digits.", func(v realValue) int { return v.digits }),
}

func (realValue) Type() string         { return "real number" }
func (realValue) FieldNames() []string { return realAttrs.names() }

func (v realValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return realAttrs.get(ctx, v, name)
}

func (v realValue) String() string {
	if v.x.Sign() == 0 {
		return "0.0"
	}
	// Writing 2^n in decimal takes a time quadratic in n, so a large power of 10 is divided out first.
	x, shift := v.x, int(float64(v.x.MantExp(nil))*math.Log10(2))
	if max(shift, -shift) < 1000 {
		shift = 0
	} else {
		x = newFloat(v.digits).Quo(x, power(newFloat(v.digits+10).SetInt64(10), int64(shift)))
	}
	mantissa, tail, _ := strings.Cut(x.Text('e', v.digits-1), "e")
	exponent, _ := strconv.Atoi(tail)
	if exponent += shift; -5 < exponent && exponent < v.digits-1 && shift == 0 {
		return v.x.Text('f', v.digits-1-exponent)
	}
	return mantissa + "e" + strconv.Itoa(exponent)
}

func (v realValue) Negate(context.Context) (runtime.Value, error) {
	return realValue{new(big.Float).Neg(v.x), v.digits}, nil
}

// Compare takes numbers for equal when they agree to all the digits of the less precise.
func (v realValue) Compare(_ context.Context, other runtime.Value) (int, bool, error) {
	w, ok := asReal(other, v.digits)
	if !ok {
		return 0, false, nil
	}
	difference := new(big.Float).Sub(v.x, w.x)
	shown := int(float64(min(v.digits, w.digits)) * math.Log2(10))
	if v.x.Sign()*w.x.Sign() > 0 && difference.MantExp(nil) < v.x.MantExp(nil)-shown {
		return 0, true, nil
	}
	return difference.Sign(), true, nil
}

func (v realValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	sign, ok, err := v.Compare(ctx, other)
	return ok && sign == 0, err
}

func (v realValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := asReal(left, v.digits)
	b, okB := asReal(right, v.digits)
	if !okA || !okB {
		return nil, nil
	}
	digits := min(a.digits, b.digits)
	z := newFloat(digits)
	switch op {
	case runtime.Add:
		z.Add(a.x, b.x)
	case runtime.Sub:
		z.Sub(a.x, b.x)
	case runtime.Mul:
		z.Mul(a.x, b.x)
	case runtime.Div:
		if b.x.Sign() == 0 {
			return nil, fault.New(fault.Value, "division by zero")
		}
		z.Quo(a.x, b.x)
	case runtime.Pow:
		return realPower(ctx, a, b, digits)
	default:
		return nil, nil
	}
	return newReal(z, digits)
}

func realPower(ctx context.Context, a, b realValue, digits int) (realValue, error) {
	n, accuracy := b.x.Int64()
	switch {
	case a.x.Sign() == 0 && b.x.Sign() < 0:
		return a, fault.New(fault.Value, "division by zero")
	case a.x.Sign() == 0 && b.x.Sign() > 0:
		return a, nil
	case accuracy == big.Exact && -64 <= n && n <= 64:
		return newReal(power(a.x, n), digits)
	case a.x.Sign() < 0 && !b.x.IsInt():
		return a, fault.New(fault.Value, "a negative number has no real power %s", b)
	}
	logarithm, err := pari.Log(ctx, newFloat(digits+10).Abs(a.x))
	if err != nil {
		return a, err
	}
	z, err := realExp(ctx, realValue{logarithm.Mul(logarithm, b.x), digits})
	if err == nil && a.x.Sign() < 0 && b.rational().Num().Bit(0) == 1 {
		z.x.Neg(z.x)
	}
	return z, err
}

func power(x *big.Float, n int64) *big.Float {
	z := new(big.Float).SetPrec(x.Prec()).SetInt64(1)
	if n < 0 {
		return z.Quo(z, power(x, -n))
	}
	for square := new(big.Float).Set(x); n > 0; n /= 2 {
		if n%2 == 1 {
			z.Mul(z, square)
		}
		square.Mul(square, square)
	}
	return z
}

func realExp(ctx context.Context, v realValue) (realValue, error) {
	if size, _ := v.x.Float64(); math.Abs(size) > maxExponent {
		return newReal(new(big.Float).SetInf(false), v.digits)
	}
	z, err := pari.Exp(ctx, v.x)
	if err != nil {
		return v, err
	}
	return newReal(z, v.digits)
}

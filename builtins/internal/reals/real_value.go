package reals

import (
	"context"
	"math"
	"math/big"
	"strconv"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/base/fault"
	"desc/internal/pari"
	"desc/runtime"
)

// RealValue is a floating-point number, which shows a number of significant digits and holds more.
type RealValue struct {
	X      *big.Float
	Digits int
}

const (
	defaultDigits = 20
	maxDigits     = 100_000
	maxExponent   = 1 << 24 // of 2; printing takes a time that grows with it
)

// BitsFor returns the working precision, whose spare bits keep rounding errors out of sight.
func BitsFor(digits int) int { return int(float64(digits)*math.Log2(10)) + 40 }

func newFloat(digits int) *big.Float { return new(big.Float).SetPrec(uint(BitsFor(digits))) }

func newReal(x *big.Float, digits int) (RealValue, error) {
	if x.IsInf() || max(x.MantExp(nil), -x.MantExp(nil)) > maxExponent {
		return RealValue{}, fault.New(fault.Limit, "a real number must lie between 2^-%d and 2^%[1]d in size, or be 0", maxExponent)
	}
	return RealValue{newFloat(digits).Set(x), digits}, nil
}

// asReal takes a real as it is, and a rational to the given number of digits.
func asReal(v runtime.Value, digits int) (RealValue, bool) {
	if q, ok := runtime.AsRat(v); ok {
		return RealValue{newFloat(digits).SetRat(q), digits}, true
	}
	r, ok := v.(RealValue)
	return r, ok
}

// rational returns the number that is held, exactly.
func (v RealValue) rational() *big.Rat {
	q, _ := v.X.Rat(nil)
	return q
}

var realAttrs = bind.Attrs[RealValue]{
	bind.Attr("digits", "The number of significant digits.", func(v RealValue) int { return v.Digits }),
}

func (RealValue) Type() string         { return "real number" }
func (RealValue) FieldNames() []string { return realAttrs.Names() }

func (v RealValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return realAttrs.Get(ctx, v, name)
}

func (v RealValue) String() string {
	if v.X.Sign() == 0 {
		return "0.0"
	}
	// Writing 2^n in decimal takes a time quadratic in n, so a large power of 10 is divided out first.
	x, shift := v.X, int(float64(v.X.MantExp(nil))*math.Log10(2))
	if max(shift, -shift) < 1000 {
		shift = 0
	} else {
		x = newFloat(v.Digits).Quo(x, power(newFloat(v.Digits+10).SetInt64(10), int64(shift)))
	}
	mantissa, tail, _ := strings.Cut(x.Text('e', v.Digits-1), "e")
	exponent, _ := strconv.Atoi(tail)
	if exponent += shift; -5 < exponent && exponent < v.Digits-1 && shift == 0 {
		return v.X.Text('f', v.Digits-1-exponent)
	}
	return mantissa + "e" + strconv.Itoa(exponent)
}

func (v RealValue) Negate(context.Context) (runtime.Value, error) {
	return RealValue{new(big.Float).Neg(v.X), v.Digits}, nil
}

// Compare takes numbers for equal when they agree to all the digits of the less precise.
func (v RealValue) Compare(_ context.Context, other runtime.Value) (int, bool, error) {
	w, ok := asReal(other, v.Digits)
	if !ok {
		return 0, false, nil
	}
	difference := new(big.Float).Sub(v.X, w.X)
	shown := int(float64(min(v.Digits, w.Digits)) * math.Log2(10))
	if v.X.Sign()*w.X.Sign() > 0 && difference.MantExp(nil) < v.X.MantExp(nil)-shown {
		return 0, true, nil
	}
	return difference.Sign(), true, nil
}

func (v RealValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	sign, ok, err := v.Compare(ctx, other)
	return ok && sign == 0, err
}

func (v RealValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := asReal(left, v.Digits)
	b, okB := asReal(right, v.Digits)
	if !okA || !okB {
		return nil, nil
	}
	digits := min(a.Digits, b.Digits)
	z := newFloat(digits)
	switch op {
	case runtime.Add:
		z.Add(a.X, b.X)
	case runtime.Sub:
		z.Sub(a.X, b.X)
	case runtime.Mul:
		z.Mul(a.X, b.X)
	case runtime.Div:
		if b.X.Sign() == 0 {
			return nil, fault.New(fault.Value, "division by zero")
		}
		z.Quo(a.X, b.X)
	case runtime.Pow:
		return realPower(ctx, a, b, digits)
	default:
		return nil, nil
	}
	return newReal(z, digits)
}

func realPower(ctx context.Context, a, b RealValue, digits int) (RealValue, error) {
	n, accuracy := b.X.Int64()
	switch {
	case a.X.Sign() == 0 && b.X.Sign() < 0:
		return a, fault.New(fault.Value, "division by zero")
	case a.X.Sign() == 0 && b.X.Sign() > 0:
		return a, nil
	case accuracy == big.Exact && -64 <= n && n <= 64:
		return newReal(power(a.X, n), digits)
	case a.X.Sign() < 0 && !b.X.IsInt():
		return a, fault.New(fault.Value, "a negative number has no real power %s", b)
	}
	logarithm, err := pari.Log(ctx, newFloat(digits+10).Abs(a.X))
	if err != nil {
		return a, err
	}
	z, err := realExp(ctx, RealValue{logarithm.Mul(logarithm, b.X), digits})
	if err == nil && a.X.Sign() < 0 && b.rational().Num().Bit(0) == 1 {
		z.X.Neg(z.X)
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

func realExp(ctx context.Context, v RealValue) (RealValue, error) {
	if size, _ := v.X.Float64(); math.Abs(size) > maxExponent {
		return newReal(new(big.Float).SetInf(false), v.Digits)
	}
	z, err := pari.Exp(ctx, v.X)
	if err != nil {
		return v, err
	}
	return newReal(z, v.Digits)
}

func (v RealValue) LaTeX() string {
	if mantissa, exponent, ok := strings.Cut(v.String(), "e"); ok {
		return mantissa + ` \times 10^{` + exponent + "}"
	}
	return v.String()
}

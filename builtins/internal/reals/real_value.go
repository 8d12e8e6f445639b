package reals

import (
	"context"
	"math"
	"math/big"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/mp"
	"desc/runtime"
)

// RealValue is a floating-point number with a bound on its error.
type RealValue struct {
	ball   mp.Ball
	digits int // the most that it shows; it is computed with more
}

const (
	defaultDigits = 20
	maxDigits     = 100_000
)

// BitsFor returns the working precision, whose spare bits keep rounding errors out of sight.
func BitsFor(digits int) int { return int(float64(digits)*math.Log2(10)) + 40 }

// New returns a ball as a value that shows at most so many digits.
func New(ball mp.Ball, digits int) (RealValue, error) {
	ball, err := ball.Round(BitsFor(digits))
	return RealValue{ball, digits}, err
}

// Height returns an entry of a matrix of heights. It is a sum of logarithms that may cancel, so its error
// is not relative to its size.
func Height(x *big.Float, digits int) RealValue {
	ball := mp.Computed(mp.Real(x))
	if x.Sign() != 0 {
		ball = ball.Widen(-float64(BitsFor(digits)))
	}
	return RealValue{ball, digits}
}

// asReal takes a real as it is, and a rational to the given number of digits.
func asReal(v runtime.Value, digits int) (RealValue, bool) {
	if q, ok := runtime.AsRat(v); ok {
		return RealValue{mp.Rational(q, BitsFor(digits)), digits}, true
	}
	r, ok := v.(RealValue)
	return r, ok
}

var realAttrs = bind.Attrs[RealValue]{
	bind.Attr("digits", "The number of significant digits.", func(v RealValue) int { return v.ball.Digits(v.digits) }),
}

func (RealValue) Type() string         { return "real number" }
func (RealValue) FieldNames() []string { return realAttrs.Names() }

func (v RealValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return realAttrs.Get(ctx, v, name)
}

func (v RealValue) String() string { return v.ball.Text(v.digits) }

func (v RealValue) Negate(context.Context) (runtime.Value, error) {
	return RealValue{v.ball.Neg(), v.digits}, nil
}

// Compare takes numbers for equal when they agree to all the digits of the less precise.
func (v RealValue) Compare(_ context.Context, other runtime.Value) (int, bool, error) {
	w, ok := asReal(other, v.digits)
	if !ok {
		return 0, false, nil
	}
	if v.ball.Agrees(w.ball, int(float64(min(v.digits, w.digits))*math.Log2(10))) {
		return 0, true, nil
	}
	return v.ball.Sub(w.ball).Sign(), true, nil
}

func (v RealValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	sign, ok, err := v.Compare(ctx, other)
	return ok && sign == 0, err
}

func (v RealValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := asReal(left, v.digits)
	b, okB := asReal(right, v.digits)
	if !okA || !okB {
		return nil, nil
	}
	var z mp.Ball
	var err error
	switch op {
	case runtime.Add:
		z = a.ball.Add(b.ball)
	case runtime.Sub:
		z = a.ball.Sub(b.ball)
	case runtime.Mul:
		z = a.ball.Mul(b.ball)
	case runtime.Div:
		z, err = a.ball.Quo(b.ball)
	case runtime.Pow:
		z, err = a.ball.Pow(ctx, b.ball)
	default:
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	return New(z, min(a.digits, b.digits))
}

func (v RealValue) LaTeX() string {
	if mantissa, exponent, ok := strings.Cut(v.String(), "e"); ok {
		return mantissa + ` \times 10^{` + exponent + "}"
	}
	return v.String()
}

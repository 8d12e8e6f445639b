package reals

import (
	"context"
	"math"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/mp"
	"desc/runtime"
)

// RealValue is a real or complex floating-point number, with a bound on its error.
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

// Approximate returns a rational or a number to work with, the digits for a result, and whether v was either.
// A rational is given so many spare bits that it passes for exact.
func Approximate(v runtime.Value, digits int) (mp.Ball, int, bool) {
	r, ok := asReal(v, 2*digits+10)
	if _, rational := runtime.AsRat(v); rational {
		return mp.Ball{Mid: r.ball.Mid, Error: math.Inf(-1)}, digits, true
	}
	return r.ball, min(digits, r.digits), ok
}

// Absolute returns a number that was computed to BitsFor(digits) bits after the point, such as a height. It is
// a sum whose terms may cancel, so its error is not relative to its size.
func Absolute(x *big.Float, digits int) RealValue {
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
	bind.Attr("re", "The real part.", func(v RealValue) RealValue { return RealValue{v.ball.Re(), v.digits} }),
	bind.Attr("im", "The imaginary part.", func(v RealValue) RealValue { return RealValue{v.ball.Im(), v.digits} }),
}

func (v RealValue) Type() string {
	if v.isComplex() {
		return "complex number"
	}
	return "real number"
}

// isComplex is false for the zero value, whose type names a parameter.
func (v RealValue) isComplex() bool { return v.ball.Mid.Im != nil && !v.ball.Mid.IsReal() }

func (v RealValue) Fields() runtime.Fields { return realAttrs.Of(v) }

func (v RealValue) Negate(context.Context) (runtime.Value, error) {
	return RealValue{v.ball.Neg(), v.digits}, nil
}

// Compare orders real numbers, of which those that agree are level.
func (v RealValue) Compare(ctx context.Context, other runtime.Value) (int, bool, error) {
	w, ok := asReal(other, v.digits)
	if !ok || v.isComplex() || w.isComplex() {
		return 0, false, nil
	}
	if same, err := v.Equal(ctx, w); same {
		return 0, true, err
	}
	return v.ball.Sub(w.ball).Sign(), true, nil
}

// Equal takes numbers for equal when they agree to all the digits that the less precise shows.
func (v RealValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := asReal(other, v.digits)
	return ok && v.ball.Agrees(w.ball, int(float64(min(v.digits, w.digits))*math.Log2(10))), nil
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

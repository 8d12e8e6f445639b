// Package reals holds the builtins for real numbers.
package reals

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"regexp"
	"sync"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/mp"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/runtime"
)

// realNumber is a parameter that refuses a complex number.
type realNumber struct{ RealValue }

func RealNumbers() bind.Subject {
	return bind.Subject{Title: "Real numbers", Conversions: []bind.Conversion{
		bind.Accepts("a real number", func(ctx context.Context, v runtime.Value) (RealValue, bool, error) {
			r, ok := asReal(v, sessionDigits(ctx))
			return r, ok, nil
		}),
		bind.Accepts("a real number", func(ctx context.Context, v runtime.Value) (realNumber, bool, error) {
			r, ok := asReal(v, sessionDigits(ctx))
			return realNumber{r}, ok && !r.isComplex(), nil
		}),
	}, Types: []bind.TypeHelp{
		realAttrs.Describe("real number", "A floating-point number. Arithmetic takes rationals too, and keeps the lesser precision. "+
			"Two numbers are equal if they agree to that many digits. One that has lost digits by cancellation prints fewer."),
	}, Builtins: []bind.Builtin{{
		Sig: "precision(digits = nil)", Help: "The number of significant digits of new real numbers, 20 at first. With an argument, it sets that number.",
		Example: "precision(30); pi()", Output: "3.14159265358979323846264338328",
		Run: bind.Fn1(func(ctx context.Context, digits *big.Int) (int, error) {
			n, err := DigitsOr(ctx, digits)
			if err == nil {
				runtime.ConfigOf(ctx).Digits.Store(int32(n))
			}
			return n, err
		}),
	}, {
		Sig: "real(text, digits = nil)", Help: "The real number with this decimal expansion.",
		Example: `real("1.5e-3", 4)`, Output: "0.001500",
		Run: bind.Fn2(ParseReal),
	}, {
		Sig: "real(q, digits = nil)", Help: "A rational as a real number, or a real number to fewer digits.",
		Example: "real(2/3, 5)", Output: "0.66667",
		Run: bind.Fn2(func(ctx context.Context, v runtime.Value, digits *big.Int) (RealValue, error) {
			n, err := DigitsOr(ctx, digits)
			if err != nil {
				return RealValue{}, err
			}
			r, ok := asReal(v, n)
			if !ok || r.isComplex() {
				return r, fault.New(fault.Type, "real: expected a rational, a real number or a string, not %s", runtime.Describe(v))
			}
			return New(r.ball, min(n, r.digits))
		}),
	}, {
		Sig: "complex(re, im)", Help: "The complex number with these parts. It takes + - * /, integer powers, == and abs.",
		Example: "precision(3); complex(1, 2)^2", Output: "-3.00 + 4.00*I",
		Run: bind.Fn2(func(_ context.Context, re, im realNumber) (RealValue, error) {
			return New(mp.Complex(re.ball, im.ball), min(re.digits, im.digits))
		}),
	}, {
		Sig: "pi(digits = nil)", Help: "The number pi.",
		Example: "pi(6)", Output: "3.14159",
		Run: bind.Fn1(func(ctx context.Context, digits *big.Int) (RealValue, error) {
			return RealOf(ctx, digits, func(bits int) (*big.Float, error) { return mp.Pi(ctx, bits) })
		}),
	}, {
		Sig: "log(r)", Help: "The natural logarithm of a positive number.",
		Example: "log(2)", Output: "0.69314718055994530942",
		Run: bind.Fn1(func(ctx context.Context, r realNumber) (RealValue, error) {
			if r.ball.Sign() <= 0 {
				return RealValue{}, fault.New(fault.Value, "%s has no real logarithm", r)
			}
			z, err := r.ball.Log(ctx)
			return RealValue{z, r.digits}, err
		}),
	}, {
		Sig: "exp(r)", Help: "The exponential.",
		Example: "exp(1)", Output: "2.7182818284590452354",
		Run: bind.Fn1(func(ctx context.Context, r realNumber) (RealValue, error) {
			z, err := r.ball.Exp(ctx)
			if err != nil {
				return RealValue{}, err
			}
			return New(z, r.digits)
		}),
	}, {
		Sig: "sqrt(r)", Help: "The square root, as a real number.",
		Example: "sqrt(real(2))", Output: "1.4142135623730950488",
		Run: bind.Fn1(func(_ context.Context, r realNumber) (RealValue, error) {
			if r.ball.Sign() < 0 {
				return RealValue{}, fault.New(fault.Value, "%s has no real square root", r)
			}
			return RealValue{r.ball.Sqrt(), r.digits}, nil
		}),
	}, {
		Sig: "abs(r)", Help: "The absolute value of a real or complex number.",
		Example: "abs(-pi(3))", Output: "3.14",
		Run: bind.Pure1(func(r RealValue) RealValue { return RealValue{r.ball.Abs(), r.digits} }),
	}, {
		Sig: "sign(r)", Help: "The sign of a real number.",
		Example: "sign(-pi())", Output: "-1",
		Run: bind.Pure1(func(r realNumber) int { return r.ball.Sign() }),
	}, {
		Sig: "floor(r)", Help: "The largest integer that is at most a real number.",
		Example: "floor(pi())", Output: "3",
		Run: toInteger(zz.Rat.Floor),
	}, {
		Sig: "ceil(r)", Help: "The smallest integer that is at least a real number.",
		Example: "ceil(pi())", Output: "4",
		Run: toInteger(zz.Rat.Ceil),
	}, {
		Sig: "round(r)", Help: "The integer nearest a real number.",
		Example: "round(exp(pi()*sqrt(real(43))))", Output: "884736744",
		Run: toInteger(zz.Rat.Round),
	}}}
}

// toInteger rounds a real number. One that cannot be told from an integer is taken for that integer,
// as == takes it. One whose integer part is longer than the digits that it holds is refused.
func toInteger(round func(zz.Rat) zz.Int) bind.Implementation {
	return bind.Fn1(func(_ context.Context, r realNumber) (*big.Int, error) {
		q, _ := r.ball.Mid.Re.Rat(nil)
		if r.ball.Error > -2 || q.Sign() != 0 && arith.LogAbs(q.Num())-arith.LogAbs(q.Denom()) >= float64(r.digits)*math.Ln10 {
			return nil, fault.New(fault.Value, "%d digits do not determine the integer part of %s; precision(n) gives more", r.ball.Digits(r.digits), r)
		}
		if near := zz.BigRat(q).Round().Big(); r.ball.Sub(mp.Rational(new(big.Rat).SetInt(near), BitsFor(r.digits))).MayBeZero() {
			return near, nil
		}
		return round(zz.BigRat(q)).Big(), nil
	})
}

func sessionDigits(ctx context.Context) int {
	return cmp.Or(int(runtime.ConfigOf(ctx).Digits.Load()), defaultDigits)
}

// DigitsOr checks a precision that a script gave, and takes the session's if it gave none.
func DigitsOr(ctx context.Context, digits *big.Int) (int, error) {
	if digits == nil {
		return sessionDigits(ctx), nil
	}
	if digits.Sign() <= 0 || digits.Cmp(big.NewInt(maxDigits)) > 0 {
		return 0, fault.New(fault.Value, "the number of digits must lie in 1..%d, not %.40s", maxDigits, digits.String())
	}
	return int(digits.Int64()), nil
}

// RealOf computes a real number to the precision that a script asks for.
func RealOf(ctx context.Context, digits *big.Int, compute func(bits int) (*big.Float, error)) (RealValue, error) {
	n, err := DigitsOr(ctx, digits)
	if err != nil {
		return RealValue{}, err
	}
	x, err := compute(BitsFor(n))
	if err != nil {
		return RealValue{}, err
	}
	return New(mp.Computed(mp.Real(x)), n)
}

var decimalNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,7})?$`) })

// ParseReal reads a decimal number.
func ParseReal(ctx context.Context, text string, digits *big.Int) (RealValue, error) {
	n, err := DigitsOr(ctx, digits)
	if err != nil {
		return RealValue{}, err
	}
	if !decimalNumber().MatchString(text) {
		return RealValue{}, fault.New(fault.Value, `%.60q is not a decimal number such as "1.5" or "-2e-10"`, text)
	}
	x, _, err := big.ParseFloat(text, 10, uint(BitsFor(n)), big.ToNearestEven)
	if err != nil {
		return RealValue{}, err
	}
	return New(mp.Rounded(mp.Real(x)), n)
}

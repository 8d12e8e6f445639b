// Package reals holds the builtins for real numbers.
package reals

import (
	"cmp"
	"context"
	"math/big"
	"regexp"
	"sync"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/core"
	"desc/internal/base/fault"
	"desc/internal/pari"
	"desc/runtime"
)

func RealNumbers() bind.Subject {
	return bind.Subject{Title: "Real numbers", Conversions: []bind.Conversion{
		bind.Accepts("a real number", func(ctx context.Context, v runtime.Value) (RealValue, bool, error) {
			r, ok := asReal(v, sessionDigits(ctx))
			return r, ok, nil
		}),
	}, Types: []bind.TypeHelp{
		realAttrs.Describe("real number", "A floating-point number. Arithmetic takes rationals too, and keeps the lesser precision. "+
			"Two numbers are equal if they agree to that many digits."),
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
			if !ok {
				return r, fault.New(fault.Type, "real: expected a rational, a real number or a string, not %s", runtime.Describe(v))
			}
			return newReal(r.X, min(n, r.Digits))
		}),
	}, {
		Sig: "pi(digits = nil)", Help: "The number pi.",
		Example: "pi(6)", Output: "3.14159",
		Run: bind.Fn1(func(ctx context.Context, digits *big.Int) (RealValue, error) {
			return RealOf(ctx, digits, func(bits int) (*big.Float, error) { return pari.Pi(ctx, bits) })
		}),
	}, {
		Sig: "log(r)", Help: "The natural logarithm of a positive number.",
		Example: "log(2)", Output: "0.69314718055994530942",
		Run: bind.Fn1(func(ctx context.Context, r RealValue) (RealValue, error) {
			if r.X.Sign() <= 0 {
				return r, fault.New(fault.Value, "%s has no real logarithm", r)
			}
			z, err := pari.Log(ctx, r.X)
			return RealValue{z, r.Digits}, err
		}),
	}, {
		Sig: "exp(r)", Help: "The exponential.",
		Example: "exp(1)", Output: "2.7182818284590452354",
		Run: bind.Fn1(realExp),
	}, {
		Sig: "sqrt(r)", Help: "The square root, as a real number.",
		Example: "sqrt(real(2))", Output: "1.4142135623730950488",
		Run: bind.Fn1(func(_ context.Context, r RealValue) (RealValue, error) {
			if r.X.Sign() < 0 {
				return r, fault.New(fault.Value, "%s has no real square root", r)
			}
			return RealValue{new(big.Float).Sqrt(r.X), r.Digits}, nil
		}),
	}, {
		Sig: "abs(r)", Help: "The absolute value of a real number.",
		Example: "abs(-pi(3))", Output: "3.14",
		Run: bind.Pure1(func(r RealValue) RealValue { return RealValue{new(big.Float).Abs(r.X), r.Digits} }),
	}, {
		Sig: "sign(r)", Help: "The sign of a real number.",
		Example: "sign(-pi())", Output: "-1",
		Run: bind.Pure1(func(r RealValue) int { return r.X.Sign() }),
	}, {
		Sig: "floor(r)", Help: "The largest integer that is at most a real number.",
		Example: "floor(pi())", Output: "3",
		Run: bind.Fn1(func(_ context.Context, r RealValue) (*big.Int, error) {
			return core.FloorOf(r.rational()), r.showsUnits()
		}),
	}, {
		Sig: "ceil(r)", Help: "The smallest integer that is at least a real number.",
		Example: "ceil(pi())", Output: "4",
		Run: bind.Fn1(func(_ context.Context, r RealValue) (*big.Int, error) {
			return core.CeilOf(r.rational()), r.showsUnits()
		}),
	}, {
		Sig: "round(r)", Help: "The integer nearest a real number.",
		Example: "round(exp(pi()*sqrt(real(43))))", Output: "884736744",
		Run: bind.Fn1(func(_ context.Context, r RealValue) (*big.Int, error) {
			return core.RoundOf(r.rational()), r.showsUnits()
		}),
	}}}
}

// showsUnits refuses a number whose integer part is longer than its precision.
func (v RealValue) showsUnits() error {
	if new(big.Float).Abs(v.X).Cmp(power(newFloat(v.Digits).SetInt64(10), int64(v.Digits))) >= 0 {
		return fault.New(fault.Value, "%d digits do not determine the integer part of %s; precision(n) gives more", v.Digits, v)
	}
	return nil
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
	return newReal(x, n)
}

var decimalNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,7})?$`) })

func ParseReal(ctx context.Context, text string, digits *big.Int) (RealValue, error) {
	return RealOf(ctx, digits, func(bits int) (*big.Float, error) {
		if !decimalNumber().MatchString(text) {
			return nil, fault.New(fault.Value, `%.60q is not a decimal number such as "1.5" or "-2e-10"`, text)
		}
		x, _, err := big.ParseFloat(text, 10, uint(bits), big.ToNearestEven)
		return x, err
	})
}

package builtins

import (
	"cmp"
	"context"
	"math/big"
	"regexp"
	"sync"

	"desc/internal/base/fault"
	"desc/internal/pari"
	"desc/runtime"
)

func reals() subject {
	return subject{title: "Real numbers", conversions: []conversion{
		accepts("a real number", func(ctx context.Context, v runtime.Value) (realValue, bool, error) {
			r, ok := asReal(v, sessionDigits(ctx))
			return r, ok, nil
		}),
	}, types: []typeHelp{
		realAttrs.describe("real number", "A floating-point number. Arithmetic takes rationals too, and keeps the lesser precision. "+
			"Two numbers are equal if they agree to that many digits."),
	}, builtins: []builtin{{
		sig: "precision(digits = nil)", help: "The number of significant digits of new real numbers, 20 at first. With an argument, it sets that number.",
		example: "precision(30); pi()", output: "3.14159265358979323846264338328",
		run: fn1(func(ctx context.Context, digits *big.Int) (int, error) {
			n, err := digitsOr(ctx, digits)
			if err == nil {
				runtime.ConfigOf(ctx).Digits.Store(int32(n))
			}
			return n, err
		}),
	}, {
		sig: "real(text, digits = nil)", help: "The real number with this decimal expansion.",
		example: `real("1.5e-3", 4)`, output: "0.001500",
		run: fn2(parseReal),
	}, {
		sig: "real(q, digits = nil)", help: "A rational as a real number, or a real number to fewer digits.",
		example: "real(2/3, 5)", output: "0.66667",
		run: fn2(func(ctx context.Context, v runtime.Value, digits *big.Int) (realValue, error) {
			n, err := digitsOr(ctx, digits)
			if err != nil {
				return realValue{}, err
			}
			r, ok := asReal(v, n)
			if !ok {
				return r, fault.New(fault.Type, "real: expected a rational, a real number or a string, not %s", runtime.Describe(v))
			}
			return newReal(r.x, min(n, r.digits))
		}),
	}, {
		sig: "pi(digits = nil)", help: "The number pi.",
		example: "pi(6)", output: "3.14159",
		run: fn1(func(ctx context.Context, digits *big.Int) (realValue, error) {
			return realOf(ctx, digits, func(bits int) (*big.Float, error) { return pari.Pi(ctx, bits) })
		}),
	}, {
		sig: "log(r)", help: "The natural logarithm of a positive number.",
		example: "log(2)", output: "0.69314718055994530942",
		run: fn1(func(ctx context.Context, r realValue) (realValue, error) {
			if r.x.Sign() <= 0 {
				return r, fault.New(fault.Value, "%s has no real logarithm", r)
			}
			z, err := pari.Log(ctx, r.x)
			return realValue{z, r.digits}, err
		}),
	}, {
		sig: "exp(r)", help: "The exponential.",
		example: "exp(1)", output: "2.7182818284590452354",
		run: fn1(realExp),
	}, {
		sig: "sqrt(r)", help: "The square root, as a real number.",
		example: "sqrt(real(2))", output: "1.4142135623730950488",
		run: fn1(func(_ context.Context, r realValue) (realValue, error) {
			if r.x.Sign() < 0 {
				return r, fault.New(fault.Value, "%s has no real square root", r)
			}
			return realValue{new(big.Float).Sqrt(r.x), r.digits}, nil
		}),
	}, {
		sig: "abs(r)", help: "The absolute value of a real number.",
		example: "abs(-pi(3))", output: "3.14",
		run: pure1(func(r realValue) realValue { return realValue{new(big.Float).Abs(r.x), r.digits} }),
	}, {
		sig: "sign(r)", help: "The sign of a real number.",
		example: "sign(-pi())", output: "-1",
		run: pure1(func(r realValue) int { return r.x.Sign() }),
	}, {
		sig: "floor(r)", help: "The largest integer that is at most a real number.",
		example: "floor(pi())", output: "3",
		run: fn1(func(_ context.Context, r realValue) (*big.Int, error) { return floorOf(r.rational()), r.showsUnits() }),
	}, {
		sig: "ceil(r)", help: "The smallest integer that is at least a real number.",
		example: "ceil(pi())", output: "4",
		run: fn1(func(_ context.Context, r realValue) (*big.Int, error) {
			return ceilOf(r.rational()), r.showsUnits()
		}),
	}, {
		sig: "round(r)", help: "The integer nearest a real number.",
		example: "round(exp(pi()*sqrt(real(43))))", output: "884736744",
		run: fn1(func(_ context.Context, r realValue) (*big.Int, error) {
			return roundOf(r.rational()), r.showsUnits()
		}),
	}}}
}

// showsUnits refuses a number whose integer part is longer than its precision.
func (v realValue) showsUnits() error {
	if new(big.Float).Abs(v.x).Cmp(power(newFloat(v.digits).SetInt64(10), int64(v.digits))) >= 0 {
		return fault.New(fault.Value, "%d digits do not determine the integer part of %s; precision(n) gives more", v.digits, v)
	}
	return nil
}

func sessionDigits(ctx context.Context) int {
	return cmp.Or(int(runtime.ConfigOf(ctx).Digits.Load()), defaultDigits)
}

// digitsOr checks a precision that a script gave, and takes the session's if it gave none.
func digitsOr(ctx context.Context, digits *big.Int) (int, error) {
	if digits == nil {
		return sessionDigits(ctx), nil
	}
	if digits.Sign() <= 0 || digits.Cmp(big.NewInt(maxDigits)) > 0 {
		return 0, fault.New(fault.Value, "the number of digits must lie in 1..%d, not %.40s", maxDigits, digits.String())
	}
	return int(digits.Int64()), nil
}

// realOf computes a real number to the precision that a script asks for.
func realOf(ctx context.Context, digits *big.Int, compute func(bits int) (*big.Float, error)) (realValue, error) {
	n, err := digitsOr(ctx, digits)
	if err != nil {
		return realValue{}, err
	}
	x, err := compute(bitsFor(n))
	if err != nil {
		return realValue{}, err
	}
	return newReal(x, n)
}

var decimalNumber = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,7})?$`) })

func parseReal(ctx context.Context, text string, digits *big.Int) (realValue, error) {
	return realOf(ctx, digits, func(bits int) (*big.Float, error) {
		if !decimalNumber().MatchString(text) {
			return nil, fault.New(fault.Value, `%.60q is not a decimal number such as "1.5" or "-2e-10"`, text)
		}
		x, _, err := big.ParseFloat(text, 10, uint(bits), big.ToNearestEven)
		return x, err
	})
}

package core

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/zz"
	"desc/internal/base/fault"
	"desc/runtime"
)

func Integers() bind.Subject {
	return bind.Subject{Title: "Integers and rationals", Builtins: []bind.Builtin{{
		Sig: "abs(q)", Help: "The absolute value.",
		Example: "abs(-3/4)", Output: "3/4",
		Run: bind.Pure1(func(q zz.Rat) zz.Rat { return zz.Coprime(q.Num().Abs(), q.Den()) }),
	}, {
		Sig: "sign(q)", Help: "-1, 0 or 1.",
		Example: "sign(-3/4)", Output: "-1",
		Run: bind.Pure1(zz.Rat.Sign),
	}, {
		Sig: "numerator(q)", Help: "The numerator in lowest terms, which carries the sign.",
		Example: "numerator(-6/4)", Output: "-3",
		Run: bind.Pure1(zz.Rat.Num),
	}, {
		Sig: "denominator(q)", Help: "The denominator in lowest terms.",
		Example: "denominator(-6/4)", Output: "2",
		Run: bind.Pure1(zz.Rat.Den),
	}, {
		Sig: "floor(q)", Help: "The largest integer that is at most q.",
		Example: "floor(-7/2)", Output: "-4",
		Run: bind.Pure1(zz.Rat.Floor),
	}, {
		Sig: "ceil(q)", Help: "The smallest integer that is at least q.",
		Example: "ceil(-7/2)", Output: "-3",
		Run: bind.Pure1(zz.Rat.Ceil),
	}, {
		Sig: "round(q)", Help: "The nearest integer. Halves go up.",
		Example: "[round(7/2), round(-7/2)]", Output: "[4, -3]",
		Run: bind.Pure1(zz.Rat.Round),
	}, {
		Sig: "gcd(integers...)", Help: "The greatest common divisor, never negative.",
		Example: "gcd(12, -18, 30)", Output: "6",
		Run: bind.Pure1(gcdOfAll),
	}, {
		Sig: "gcd(L)", Help: "The greatest common divisor of a list of integers.",
		Example: "gcd([12, 18])", Output: "6",
		Run: bind.Pure1(gcdOfAll),
	}, {
		Sig: "lcm(integers...)", Help: "The least common multiple, never negative.",
		Example: "lcm(4, -6)", Output: "12",
		Run: bind.Fn1(lcmOfAll),
	}, {
		Sig: "lcm(L)", Help: "The least common multiple of a list of integers.",
		Example: "lcm(1..10)", Output: "2520",
		Run: bind.Fn1(lcmOfAll),
	}, {
		Sig: "xgcd(a, b)", Help: "[g, u, v] with g = gcd(a, b) = u*a + v*b.",
		Example: "xgcd(12, 18)", Output: "[6, -1, 1]",
		Run: bind.Pure2(func(a, b *big.Int) []*big.Int {
			g, u, v := arith.Bezout(a, b)
			return []*big.Int{g, u, v}
		}),
	}, {
		Sig: "isqrt(n)", Help: "The floor of the square root of an integer n >= 0.",
		Example: "isqrt(99)", Output: "9",
		Run: bind.Fn1(func(_ context.Context, n zz.Int) (zz.Int, error) {
			if n.Sign() < 0 {
				return n, fault.New(fault.Value, "a negative number has no integer square root")
			}
			return n.Sqrt(), nil
		}),
	}, {
		Sig: "is_square(q)", Help: "Whether q is the square of a rational.",
		Example: "[is_square(9/4), is_square(-1), is_square(8)]", Output: "[true, false, false]",
		Run: bind.Pure1(func(q zz.Rat) bool { return isSquareInteger(q.Num()) && isSquareInteger(q.Den()) }),
	}, {
		Sig: "valuation(q, p)", Help: "The exponent of the integer p >= 2 in the nonzero rational q.",
		Example: "valuation(5/54, 3)", Output: "-3",
		Run: bind.Fn2(rationalValuation),
	}, {
		Sig: "powmod(a, n, m)", Help: "a^n modulo m, in 0..m-1. a may be a fraction. A negative n needs a to be invertible.",
		Example: "[powmod(2, 10^20, 101), powmod(3, -1, 7), powmod(2/3, 1, 7)]", Output: "[1, 5, 3]",
		Run: bind.Fn3(powerModulo),
	}, {
		Sig: "factorial(n)", Help: "1 * 2 * ... * n.",
		Example: "factorial(10)", Output: "3628800",
		Run: bind.Fn1(factorialOf),
	}, {
		Sig: "binomial(n, k)", Help: "The coefficient of x^k in (1 + x)^n, for any integer n.",
		Example: "[binomial(10, 3), binomial(3, 5), binomial(-2, 3)]", Output: "[120, 0, -4]",
		Run: bind.Fn2(binomialOf),
	}, {
		Sig: "digits(n, base = 10)", Help: "The digits of abs(n), the most significant first.",
		Example: "digits(11, base: 3)", Output: "[1, 0, 2]",
		Run: bind.Fn2(digitsOf),
	}, {
		Sig: "decimal(q, places = 6)", Help: "A rational or a real number, rounded to so many decimal places, as a string.",
		Example: "print(decimal(22/7, 3))", Output: "3.143",
		Run: bind.Fn2(func(_ context.Context, q runtime.Value, places int) (string, error) {
			return runtime.Decimal(q, places)
		}),
	}, {
		Sig: "number(text)", Help: "The rational that a string such as \"-12\" or \"3/4\" spells.",
		Example: `number("6/4") + 1`, Output: "5/2",
		Run: bind.Fn1(ReadNumber),
	}, {
		Sig: "random(a, b)", Help: "An integer drawn uniformly from a..b. The same --seed gives the same draws.",
		Example: "random(1, 10^30) in 1..10^18", Output: "false",
		Run: bind.Fn2(func(ctx context.Context, a, b *big.Int) (*big.Int, error) {
			if a.Cmp(b) > 0 {
				return nil, fault.New(fault.Value, "the range %s..%s is empty", a, b)
			}
			n := randomUpTo(runtime.ConfigOf(ctx).Random, new(big.Int).Sub(b, a))
			return n.Add(n, a), nil
		}),
	}}}
}

func gcdOfAll(list []zz.Int) (g zz.Int) {
	for _, n := range list {
		g = g.GCD(n)
	}
	return g
}

func lcmOfAll(ctx context.Context, list []zz.Int) (zz.Int, error) {
	m := zz.Of(1)
	for _, n := range list {
		if n.IsZero() {
			return n, nil
		}
		if err := cmp.Or(ctx.Err(), runtime.CheckBits(float64(m.BitLen()+n.BitLen()))); err != nil {
			return m, err
		}
		m = m.LCM(n.Abs())
	}
	return m, nil
}

func isSquareInteger(n zz.Int) bool {
	_, ok := n.SquareRoot()
	return ok
}

func rationalValuation(_ context.Context, q zz.Rat, p zz.Int) (int, error) {
	if p.Cmp(zz.Of(2)) < 0 {
		return 0, fault.New(fault.Value, "a valuation needs p >= 2, not %s", p)
	}
	if q.IsZero() {
		return 0, fault.New(fault.Value, "the valuation of 0 is infinite")
	}
	above, _ := q.Num().Remove(p)
	below, _ := q.Den().Remove(p)
	return above - below, nil
}

func powerModulo(_ context.Context, a zz.Rat, n, m *big.Int) (*big.Int, error) {
	if m.Sign() <= 0 {
		return nil, fault.New(fault.Value, "the modulus must be positive, not %s", m)
	}
	base := a.Num().Big()
	if !a.IsInt() {
		inverse := arith.InverseMod(a.Den().Big(), m)
		if inverse == nil {
			return nil, fault.New(fault.Value, "%s has no residue modulo %s", a, m)
		}
		base = arith.Mul(base, inverse)
	}
	if n.Sign() < 0 {
		if base, n = arith.InverseMod(base, m), arith.Neg(n); base == nil {
			return nil, fault.New(fault.Value, "%s is not invertible modulo %s", a, m)
		}
	}
	return arith.PowMod(base, n, m), nil
}

func factorialOf(_ context.Context, n int64) (*big.Int, error) {
	if n < 0 {
		return nil, fault.New(fault.Value, "a factorial needs n >= 0, not %d", n)
	}
	size, _ := math.Lgamma(float64(n) + 1)
	if err := runtime.CheckBits(size / math.Ln2); err != nil {
		return nil, err
	}
	return fallingProduct(zz.Of(int(n)), n).Big(), nil
}

func binomialOf(ctx context.Context, n, k *big.Int) (*big.Int, error) {
	one := big.NewInt(1)
	c := big.NewInt(1)
	if n.Sign() < 0 { // C(n, k) = (-1)^k C(k - n - 1, k)
		n = new(big.Int).Sub(new(big.Int).Sub(k, n), one)
		c.SetInt64(1 - 2*int64(k.Bit(0)))
	}
	if other := new(big.Int).Sub(n, k); other.Cmp(k) < 0 {
		k = other
	}
	if k.Sign() < 0 {
		return new(big.Int), nil
	}
	count, _ := k.Float64()
	if err := runtime.CheckBits(count * float64(n.BitLen())); err != nil {
		return nil, err
	}
	above, below := fallingProduct(zz.Big(n), k.Int64()), fallingProduct(zz.Big(k), k.Int64())
	return arith.Mul(c, above.Exact(below).Big()), ctx.Err()
}

// fallingProduct returns n(n - 1)...(n - count + 1), by halves so that the factors stay balanced.
func fallingProduct(n zz.Int, count int64) zz.Int {
	switch count {
	case 0:
		return zz.Of(1)
	case 1:
		return n
	}
	half := count / 2
	return fallingProduct(n, half).Mul(fallingProduct(n.Sub(zz.Of(int(half))), count-half))
}

func digitsOf(ctx context.Context, n, base zz.Int) ([]zz.Int, error) {
	if base.Cmp(zz.Of(2)) < 0 {
		return nil, fault.New(fault.Value, "the base must be at least 2, not %s", base)
	}
	digits := make([]zz.Int, n.BitLen()/(base.BitLen()-1)+1)
	writeDigits(ctx, digits, n.Abs(), base)
	for len(digits) > 0 && digits[0].IsZero() {
		digits = digits[1:]
	}
	return digits, ctx.Err()
}

// writeDigits writes n at the end of a list of zeros that is long enough. It cuts a long number in halves.
func writeDigits(ctx context.Context, digits []zz.Int, n, base zz.Int) {
	if half := len(digits) / 2; half > 1 && n.BitLen() > 256 && ctx.Err() == nil {
		high, low := n.DivMod(base.Pow(half))
		writeDigits(ctx, digits[:len(digits)-half], high, base)
		writeDigits(ctx, digits[len(digits)-half:], low, base)
		return
	}
	for i := len(digits) - 1; !n.IsZero() && ctx.Err() == nil; i-- {
		n, digits[i] = n.DivMod(base)
	}
}

func ReadNumber(_ context.Context, text string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	a, okA := arith.ParseDecimal(strings.TrimSpace(top))
	b, okB := arith.ParseDecimal(strings.TrimSpace(bottom))
	if !okA || !okB || b.Sign() == 0 {
		return nil, fault.New(fault.Value, "%.60q is not an integer or a fraction", text)
	}
	return zz.Big(a).Over(zz.Big(b)).Big(), nil
}

// randomUpTo draws from 0..limit by rejection.
func randomUpTo(source *rand.Rand, limit *big.Int) *big.Int {
	bytes := make([]byte, (limit.BitLen()+7)/8)
	for {
		for i := range bytes {
			bytes[i] = byte(source.Uint32())
		}
		n := new(big.Int).SetBytes(bytes)
		if n.Rsh(n, uint(8*len(bytes)-limit.BitLen())).Cmp(limit) <= 0 {
			return n
		}
	}
}

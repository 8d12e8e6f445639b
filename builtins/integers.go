package builtins

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/runtime"
)

func integers() subject {
	return subject{title: "Integers and rationals", builtins: []builtin{{
		sig: "abs(q)", help: "The absolute value.",
		example: "abs(-3/4)", output: "3/4",
		run: pure1(func(q *big.Rat) *big.Rat { return new(big.Rat).Abs(q) }),
	}, {
		sig: "sign(q)", help: "-1, 0 or 1.",
		example: "sign(-3/4)", output: "-1",
		run: pure1((*big.Rat).Sign),
	}, {
		sig: "numerator(q)", help: "The numerator in lowest terms, which carries the sign.",
		example: "numerator(-6/4)", output: "-3",
		run: pure1((*big.Rat).Num),
	}, {
		sig: "denominator(q)", help: "The denominator in lowest terms.",
		example: "denominator(-6/4)", output: "2",
		run: pure1((*big.Rat).Denom),
	}, {
		sig: "floor(q)", help: "The largest integer that is at most q.",
		example: "floor(-7/2)", output: "-4",
		run: pure1(floorOf),
	}, {
		sig: "ceil(q)", help: "The smallest integer that is at least q.",
		example: "ceil(-7/2)", output: "-3",
		run: pure1(ceilOf),
	}, {
		sig: "round(q)", help: "The nearest integer. Halves go up.",
		example: "[round(7/2), round(-7/2)]", output: "[4, -3]",
		run: pure1(roundOf),
	}, {
		sig: "gcd(integers...)", help: "The greatest common divisor, never negative.",
		example: "gcd(12, -18, 30)", output: "6",
		run: pure1(gcdOfAll),
	}, {
		sig: "gcd(L)", help: "The greatest common divisor of a list of integers.",
		example: "gcd([12, 18])", output: "6",
		run: pure1(gcdOfAll),
	}, {
		sig: "lcm(integers...)", help: "The least common multiple, never negative.",
		example: "lcm(4, -6)", output: "12",
		run: fn1(lcmOfAll),
	}, {
		sig: "lcm(L)", help: "The least common multiple of a list of integers.",
		example: "lcm(1..10)", output: "2520",
		run: fn1(lcmOfAll),
	}, {
		sig: "xgcd(a, b)", help: "[g, u, v] with g = gcd(a, b) = u*a + v*b.",
		example: "xgcd(12, 18)", output: "[6, -1, 1]",
		run: pure2(func(a, b *big.Int) []*big.Int {
			u, v := new(big.Int), new(big.Int)
			return []*big.Int{new(big.Int).GCD(u, v, a, b), u, v}
		}),
	}, {
		sig: "isqrt(n)", help: "The floor of the square root of an integer n >= 0.",
		example: "isqrt(99)", output: "9",
		run: fn1(func(_ context.Context, n *big.Int) (*big.Int, error) {
			if n.Sign() < 0 {
				return nil, fault.New(fault.Value, "a negative number has no integer square root")
			}
			return new(big.Int).Sqrt(n), nil
		}),
	}, {
		sig: "is_square(q)", help: "Whether q is the square of a rational.",
		example: "[is_square(9/4), is_square(-1), is_square(8)]", output: "[true, false, false]",
		run: pure1(func(q *big.Rat) bool { return isSquareInteger(q.Num()) && isSquareInteger(q.Denom()) }),
	}, {
		sig: "valuation(q, p)", help: "The exponent of the integer p >= 2 in the nonzero rational q.",
		example: "valuation(5/54, 3)", output: "-3",
		run: fn2(rationalValuation),
	}, {
		sig: "powmod(a, n, m)", help: "a^n modulo m, in 0..m-1. A negative n needs a to be invertible.",
		example: "[powmod(2, 10^20, 101), powmod(3, -1, 7)]", output: "[1, 5]",
		run: fn3(powerModulo),
	}, {
		sig: "factorial(n)", help: "1 * 2 * ... * n.",
		example: "factorial(10)", output: "3628800",
		run: fn1(factorialOf),
	}, {
		sig: "binomial(n, k)", help: "The coefficient of x^k in (1 + x)^n, for any integer n.",
		example: "[binomial(10, 3), binomial(3, 5), binomial(-2, 3)]", output: "[120, 0, -4]",
		run: fn2(binomialOf),
	}, {
		sig: "digits(n, base = 10)", help: "The digits of abs(n), the most significant first.",
		example: "digits(11, base: 3)", output: "[1, 0, 2]",
		run: fn2(digitsOf),
	}, {
		sig: "decimal(q, places = 6)", help: "q rounded to so many decimal places, as a string.",
		example: "print(decimal(22/7, 3))", output: "3.143",
		run: fn2(func(_ context.Context, q *big.Rat, places int) (string, error) {
			if err := runtime.CheckBits(float64(places) * math.Log2(10)); err != nil {
				return "", err
			}
			return q.FloatString(max(places, 0)), nil
		}),
	}, {
		sig: "number(text)", help: "The rational that a string such as \"-12\" or \"3/4\" spells.",
		example: `number("6/4") + 1`, output: "5/2",
		run: fn1(readNumber),
	}, {
		sig: "random(a, b)", help: "An integer drawn uniformly from a..b. The same --seed gives the same draws.",
		example: "random(1, 10^30) in 1..10^18", output: "false",
		run: fn2(func(ctx context.Context, a, b *big.Int) (*big.Int, error) {
			if a.Cmp(b) > 0 {
				return nil, fault.New(fault.Value, "the range %s..%s is empty", a, b)
			}
			n := randomUpTo(runtime.ConfigOf(ctx).Random, new(big.Int).Sub(b, a))
			return n.Add(n, a), nil
		}),
	}}}
}

func floorOf(q *big.Rat) *big.Int { return new(big.Int).Div(q.Num(), q.Denom()) }

func gcdOfAll(list []*big.Int) *big.Int {
	g := new(big.Int)
	for _, n := range list {
		g.GCD(nil, nil, g, n)
	}
	return g
}

func lcmOfAll(ctx context.Context, list []*big.Int) (*big.Int, error) {
	m := big.NewInt(1)
	for _, n := range list {
		if n.Sign() == 0 {
			return n, nil
		}
		if err := cmp.Or(ctx.Err(), runtime.CheckBits(float64(m.BitLen()+n.BitLen()))); err != nil {
			return nil, err
		}
		m.Mul(m, new(big.Int).Quo(n, new(big.Int).GCD(nil, nil, m, n)))
	}
	return m.Abs(m), nil
}

func ceilOf(q *big.Rat) *big.Int { return arith.Neg(floorOf(new(big.Rat).Neg(q))) }

func roundOf(q *big.Rat) *big.Int { return floorOf(new(big.Rat).Add(q, big.NewRat(1, 2))) }

func isSquareInteger(n *big.Int) bool {
	if n.Sign() < 0 {
		return false
	}
	root := new(big.Int).Sqrt(n)
	return root.Mul(root, root).Cmp(n) == 0
}

func rationalValuation(_ context.Context, q *big.Rat, p *big.Int) (int, error) {
	if p.Cmp(big.NewInt(2)) < 0 {
		return 0, fault.New(fault.Value, "a valuation needs p >= 2, not %s", p)
	}
	if q.Sign() == 0 {
		return 0, fault.New(fault.Value, "the valuation of 0 is infinite")
	}
	return arith.Valuation(q, p), nil
}

func powerModulo(_ context.Context, a, n, m *big.Int) (*big.Int, error) {
	if m.Sign() <= 0 {
		return nil, fault.New(fault.Value, "the modulus must be positive, not %s", m)
	}
	power := new(big.Int).Exp(new(big.Int).Mod(a, m), n, m)
	if power == nil {
		return nil, fault.New(fault.Value, "%s is not invertible modulo %s", a, m)
	}
	return power, nil
}

func factorialOf(_ context.Context, n int64) (*big.Int, error) {
	if n < 0 {
		return nil, fault.New(fault.Value, "a factorial needs n >= 0, not %d", n)
	}
	size, _ := math.Lgamma(float64(n) + 1)
	if err := runtime.CheckBits(size / math.Ln2); err != nil {
		return nil, err
	}
	return new(big.Int).MulRange(1, n), nil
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
	c.Mul(c, fallingProduct(n, k.Int64()))
	return c.Quo(c, fallingProduct(k, k.Int64())), ctx.Err()
}

// fallingProduct returns n(n - 1)...(n - count + 1), by halves so that the factors stay balanced.
func fallingProduct(n *big.Int, count int64) *big.Int {
	switch count {
	case 0:
		return big.NewInt(1)
	case 1:
		return n
	}
	half := count / 2
	return new(big.Int).Mul(fallingProduct(n, half), fallingProduct(new(big.Int).Sub(n, big.NewInt(half)), count-half))
}

func digitsOf(ctx context.Context, n, base *big.Int) ([]*big.Int, error) {
	if base.Cmp(big.NewInt(2)) < 0 {
		return nil, fault.New(fault.Value, "the base must be at least 2, not %s", base)
	}
	var digits []*big.Int
	for rest := new(big.Int).Abs(n); rest.Sign() > 0 && ctx.Err() == nil; {
		_, digit := rest.QuoRem(rest, base, new(big.Int))
		digits = append(digits, new(big.Int).Set(digit)) // the remainder's own buffer is as long as n
	}
	slices.Reverse(digits)
	return digits, ctx.Err()
}

func readNumber(_ context.Context, text string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		bottom = "1"
	}
	a, okA := new(big.Int).SetString(strings.TrimSpace(top), 10)
	b, okB := new(big.Int).SetString(strings.TrimSpace(bottom), 10)
	if !okA || !okB || b.Sign() == 0 {
		return nil, fault.New(fault.Value, "%.60q is not an integer or a fraction", text)
	}
	return new(big.Rat).SetFrac(a, b), nil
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

package builtins

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/pari"
	"desc/runtime"
)

func primeNumbers() subject {
	return subject{title: "Primes and powers", intro: "A function that takes `primes` factors its argument, and divides by the primes " +
		"given first. That is the way past a composite that is too hard to factor.", types: []typeHelp{
		factorisationAttrs.describe("factorisation", "A product of powers. As a sequence it holds the pairs [factor, exponent]."),
	}, builtins: []builtin{{
		sig: "factor(q, primes = [])", help: "The factorisation of a nonzero rational into proved primes.",
		example: "print(factor(-360/7)); [p for [p, e] in factor(360) if e > 1]", output: "-2^3 * 3^2 * 5 * 7^-1\n[2, 3]",
		run: factoring(func(q *big.Rat, powers []arith.Power) (*factorisationValue, error) {
			factors := &factorisationValue{unit: nf.Int(q.Sign())}
			for _, power := range powers {
				factors.add(runtime.NewInt(power.Base), power.Exponent)
			}
			return factors, nil
		}),
	}, {
		sig: "prime_divisors(q, primes = [])", help: "The primes in the numerator or denominator of a nonzero rational.",
		example: "prime_divisors(2^67 - 1)", output: "[193707721, 761838257287]",
		run: factoring(func(_ *big.Rat, powers []arith.Power) ([]*big.Int, error) { return arith.Bases(powers), nil }),
	}, {
		sig: "divisors(n, primes = [])", help: "The positive divisors of a nonzero integer, in order.",
		example: "divisors(28)", output: "[1, 2, 4, 7, 14, 28]",
		run: factoringInteger(divisorsFrom),
	}, {
		sig: "euler_phi(n, primes = [])", help: "The number of units modulo a nonzero integer.",
		example: "euler_phi(100)", output: "40",
		run: factoringInteger(func(powers []arith.Power) (*big.Int, error) {
			phi := arith.Int(1)
			for _, p := range powers {
				phi.Mul(phi, arith.Mul(arith.Sub(p.Base, arith.Int(1)), arith.Pow(p.Base, p.Exponent-1)))
			}
			return phi, nil
		}),
	}, {
		sig: "moebius(n, primes = [])", help: "0 if a square above 1 divides n, and otherwise -1 to the number of its primes.",
		example: "[moebius(n) for n in 1..6]", output: "[1, -1, -1, 0, -1, 1]",
		run: factoringInteger(func(powers []arith.Power) (int, error) {
			if hasSquare(powers) {
				return 0, nil
			}
			return 1 - len(powers)%2*2, nil
		}),
	}, {
		sig: "is_squarefree(n, primes = [])", help: "Whether no square above 1 divides the nonzero integer n.",
		example: "is_squarefree(-30)", output: "true",
		run: factoringInteger(func(powers []arith.Power) (bool, error) { return !hasSquare(powers), nil }),
	}, {
		sig: "squarefree_part(q, primes = [])", help: "The squarefree integer that differs from q by a rational square.",
		example: "squarefree_part(-8/3)", output: "-6",
		run: fn2(func(ctx context.Context, q *big.Rat, primes []*big.Int) (*big.Int, error) {
			return powerFreePart(ctx, q, 2, primes)
		}),
	}, {
		sig: "power_free_part(q, n, primes = [])", help: "The integer free of n-th powers that differs from q by the n-th power of a positive rational.",
		example: "power_free_part(16/3, 3)", output: "18",
		run: fn3(powerFreePart),
	}, {
		sig: "is_prime(n, prove = true)", help: "Whether n is a prime, proved up to 1000 digits. With prove: false it is the Baillie-PSW test, " +
			"which no known composite passes.",
		example: "[is_prime(2^127 - 1), is_prime(561)]", output: "[true, false]",
		run: fn2(testPrime),
	}, {
		sig: "next_prime(n)", help: "The least prime above n, as in Magma and Sage. Past 2^64 it is a probable prime.",
		example: "next_prime(7)", output: "11",
		run: fn1(func(ctx context.Context, n *big.Int) (*big.Int, error) {
			return pari.NextPrime(ctx, arith.Add(n, arith.Int(1)))
		}),
	}, {
		sig: "previous_prime(n)", help: "The greatest prime below n. Past 2^64 it is a probable prime.",
		example: "previous_prime(100)", output: "97",
		run: fn1(func(ctx context.Context, n *big.Int) (*big.Int, error) {
			if n.Cmp(arith.Int(2)) <= 0 {
				return nil, fault.New(fault.Value, "there is no prime below %s", arith.Abbreviate(n))
			}
			return pari.PreviousPrime(ctx, arith.Sub(n, arith.Int(1)))
		}),
	}, {
		sig: "primes(b)", help: "The primes up to b.",
		example: "primes(20)", output: "[2, 3, 5, 7, 11, 13, 17, 19]",
		run: fn1(func(ctx context.Context, b *big.Int) ([]*big.Int, error) { return primesBetween(ctx, arith.Int(2), b) }),
	}, {
		sig: "primes(a, b)", help: "The primes in a..b. Past 2^64 they are probable primes.",
		example: "primes(89, 101)", output: "[89, 97, 101]",
		run: fn2(primesBetween),
	}, {
		sig: "kronecker(a, n)", help: "The Kronecker symbol (a/n), which is Legendre's for an odd prime n.",
		example: "[kronecker(-3, p) for p in [2, 3, 5, 7]]", output: "[-1, 0, -1, 1]",
		run: fn2(pari.Kronecker),
	}, {
		sig: "crt(residues, moduli)", help: `The least n >= 0 with these residues, or an error of kind "insoluble". The moduli may share factors.`,
		example: "crt([2, 3, 2], [3, 5, 7])", output: "23",
		run: fn2(chineseRemainder),
	}, {
		sig: "roots_mod(f, p)", help: "The distinct roots in 0..p-1 of a polynomial over Q, modulo a prime p.",
		example: "roots_mod(x^3 - 2, 31)", output: "[4, 7, 20]",
		run: fn2(rootsModulo),
	}, {
		sig: "root(a, n = 2)", help: `An n-th root of a rational, or of an element in its own field; or an error of kind "insoluble".`,
		example: "[root(-27/8, 3), root(cyclotomic_field(3)(-3))]", output: "[-3/2, 2*w + 1]",
		run: fn2(func(ctx context.Context, a nf.Elem, n int) (nf.Elem, error) {
			root, ok, err := exactRoot(ctx, a, n)
			if err == nil && !ok {
				err = fault.New(fault.Insoluble, "x^%d = %.200s has no solution in %s", n, a, a.Field())
			}
			return root, err
		}),
	}, {
		sig: "is_power(a, n)", help: "Whether a is an n-th power: in Q for a rational, and in its own field for an element.",
		example: "[is_power(-8, 3), is_power(16, 3)]", output: "[true, false]",
		run: fn2(isExactPower),
	}, {
		sig: "is_square(a)", help: "Whether an element is a square in its own field.",
		example: `is_square(2*field(x^2 + 1, "i").gen)`, output: "true",
		run: fn1(func(ctx context.Context, a nf.Elem) (bool, error) { return isExactPower(ctx, a, 2) }),
	}}}
}

// factoring makes a builtin of a function of a rational and its factorisation.
func factoring[R any](use func(*big.Rat, []arith.Power) (R, error)) implementation {
	return fn2(func(ctx context.Context, q *big.Rat, primes []*big.Int) (result R, err error) {
		known, err := knownPrimes(ctx, primes)
		if err != nil {
			return result, err
		}
		powers, err := known.FactorRat(ctx, q)
		if err != nil {
			return result, err
		}
		return use(q, powers)
	})
}

func factoringInteger[R any](use func([]arith.Power) (R, error)) implementation {
	return factoring(func(q *big.Rat, powers []arith.Power) (result R, err error) {
		if !q.IsInt() {
			return result, fault.New(fault.Type, "this needs an integer, not %.100s", q.String())
		}
		return use(powers)
	})
}

func hasSquare(powers []arith.Power) bool {
	return slices.ContainsFunc(powers, func(p arith.Power) bool { return p.Exponent > 1 })
}

// maxListedBits bounds the total length of a list of divisors or primes.
const maxListedBits = 1 << 30

func divisorsFrom(powers []arith.Power) ([]*big.Int, error) {
	count, bits := 1.0, 128.0
	for _, p := range powers {
		count, bits = count*float64(p.Exponent+1), bits+float64(p.Exponent*p.Base.BitLen())/2
	}
	if count*bits > maxListedBits {
		return nil, fault.New(fault.Limit, "the %.3g divisors would fill more than %d MB, the limit", count, maxListedBits>>23)
	}
	divisors := []*big.Int{arith.Int(1)}
	for _, p := range powers {
		for i := range len(divisors) * p.Exponent {
			divisors = append(divisors, arith.Mul(divisors[i], p.Base))
		}
	}
	return arith.Union(divisors), nil
}

func powerFreePart(ctx context.Context, q *big.Rat, n int, primes []*big.Int) (*big.Int, error) {
	if n < 1 {
		return nil, fault.New(fault.Value, "the power must be at least 1, not %d", n)
	}
	if err := runtime.CheckBits(float64(n) * float64(q.Denom().BitLen()-1)); err != nil {
		return nil, err
	}
	known, err := knownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	free, _, err := known.PowerFree(ctx, q, n)
	return free, err
}

func testPrime(ctx context.Context, n *big.Int, prove bool) (bool, error) {
	if prove {
		return arith.IsPrime(ctx, n)
	}
	return pari.IsProbablePrime(ctx, n)
}

func primesBetween(ctx context.Context, a, b *big.Int) ([]*big.Int, error) {
	if a.Sign() <= 0 {
		a = arith.Int(1)
	}
	if a.Cmp(b) > 0 {
		return nil, nil
	}
	width, _ := arith.Sub(b, a).Float64()
	if bits := float64(b.BitLen()); width/(bits*math.Ln2)*(128+bits) > maxListedBits {
		return nil, fault.New(fault.Limit, "these primes would fill more than %d MB, the limit; next_prime steps through them", maxListedBits>>23)
	}
	return pari.Primes(ctx, a, b)
}

func chineseRemainder(ctx context.Context, residues, moduli []*big.Int) (*big.Int, error) {
	if len(residues) != len(moduli) {
		return nil, fault.New(fault.Value, "crt needs as many residues as moduli, not %d and %d", len(residues), len(moduli))
	}
	n, modulus := arith.Int(0), arith.Int(1)
	for i, m := range moduli {
		if m.Sign() <= 0 {
			return nil, fault.New(fault.Value, "a modulus must be positive, not %s", arith.Abbreviate(m))
		} else if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		inverse := new(big.Int)
		g := new(big.Int).GCD(inverse, nil, modulus, m)
		steps, rest := new(big.Int).DivMod(arith.Sub(residues[i], n), g, new(big.Int))
		if rest.Sign() != 0 {
			return nil, fault.New(fault.Insoluble, "congruence %d contradicts the earlier ones modulo %s", i+1, arith.Abbreviate(g))
		}
		m = arith.Quo(m, g)
		n, modulus = arith.Add(n, arith.Mul(modulus, arith.Mod(arith.Mul(steps, inverse), m))), arith.Mul(modulus, m)
	}
	return n, nil
}

func rootsModulo(ctx context.Context, f nf.Poly, p *big.Int) ([]*big.Int, error) {
	if err := checkPrime(ctx, p); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(f, func(c nf.Elem) bool { return !c.IsRational() }) {
		return nil, fault.New(fault.Value, "roots modulo p need rational coefficients")
	}
	if content := nf.Content(f...); content.IsZero() || content.Valuation(p) != 0 {
		return nil, fault.New(fault.Value, "modulo %s the polynomial is 0 or has a pole", arith.Abbreviate(p))
	}
	roots, err := pari.RootsMod(ctx, f.Vector().Num, p)
	return arith.Union(roots), err
}

// maxRootOrder bounds n in a number field, where x^n - a is written out.
const maxRootOrder = 1000

func exactRoot(ctx context.Context, a nf.Elem, n int) (nf.Elem, bool, error) {
	switch {
	case n < 1:
		return a, false, fault.New(fault.Value, "an n-th root needs n >= 1, not %d", n)
	case n > maxRootOrder && a.Field() != nf.Q:
		return a, false, fault.New(fault.Limit, "in a number field, an n-th root needs n <= %d", maxRootOrder)
	}
	return a.Field().Root(ctx, a, n)
}

func isExactPower(ctx context.Context, a nf.Elem, n int) (bool, error) {
	_, ok, err := exactRoot(ctx, a, n)
	return ok, err
}

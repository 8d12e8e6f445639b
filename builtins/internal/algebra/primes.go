package algebra

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/pari"
	"desc/runtime"
)

func PrimeNumbers() bind.Subject {
	return bind.Subject{Title: "Primes and powers", Intro: "A function that takes `primes` factors its argument, and divides by the primes " +
		"given first. That is the way past a composite that is too hard to factor.", Types: []bind.TypeHelp{
		factorisationAttrs.Describe("factorisation", "A product of powers. As a sequence it holds the pairs [factor, exponent]."),
	}, Builtins: []bind.Builtin{{
		Sig: "factor(q, primes = [])", Help: "The factorisation of a nonzero rational into proved primes.",
		Example: "print(factor(-360/7)); [p for [p, e] in factor(360) if e > 1]", Output: "-2^3 * 3^2 * 5 * 7^-1\n[2, 3]",
		Run: factoring(func(q *big.Rat, powers []arith.Power) (*FactorisationValue, error) {
			factors := &FactorisationValue{Unit: nf.Int(q.Sign())}
			for _, power := range powers {
				factors.Add(runtime.NewInt(power.Base), power.Exponent)
			}
			return factors, nil
		}),
	}, {
		Sig: "prime_divisors(q, primes = [])", Help: "The primes in the numerator or denominator of a nonzero rational.",
		Example: "prime_divisors(2^67 - 1)", Output: "[193707721, 761838257287]",
		Run: factoring(func(_ *big.Rat, powers []arith.Power) ([]*big.Int, error) { return arith.Bases(powers), nil }),
	}, {
		Sig: "divisors(n, primes = [])", Help: "The positive divisors of a nonzero integer, in order.",
		Example: "divisors(28)", Output: "[1, 2, 4, 7, 14, 28]",
		Run: factoringInteger(divisorsFrom),
	}, {
		Sig: "euler_phi(n, primes = [])", Help: "The number of units modulo a nonzero integer.",
		Example: "euler_phi(100)", Output: "40",
		Run: factoringInteger(func(powers []arith.Power) (*big.Int, error) {
			phi := arith.Int(1)
			for _, p := range powers {
				phi.Mul(phi, arith.Mul(arith.Sub(p.Base, arith.Int(1)), arith.Pow(p.Base, p.Exponent-1)))
			}
			return phi, nil
		}),
	}, {
		Sig: "moebius(n, primes = [])", Help: "0 if a square above 1 divides n, and otherwise -1 to the number of its primes.",
		Example: "[moebius(n) for n in 1..6]", Output: "[1, -1, -1, 0, -1, 1]",
		Run: factoringInteger(func(powers []arith.Power) (int, error) {
			if hasSquare(powers) {
				return 0, nil
			}
			return 1 - len(powers)%2*2, nil
		}),
	}, {
		Sig: "is_squarefree(n, primes = [])", Help: "Whether no square above 1 divides the nonzero integer n.",
		Example: "is_squarefree(-30)", Output: "true",
		Run: factoringInteger(func(powers []arith.Power) (bool, error) { return !hasSquare(powers), nil }),
	}, {
		Sig: "fundamental_discriminant(q)", Help: "The discriminant of Q(sqrt q), which is 1 for a square.",
		Example: "[fundamental_discriminant(n) for n in [-1, 12, 45]]", Output: "[-4, 12, 5]",
		Run: bind.Fn1(fundamentalDiscriminant),
	}, {
		Sig: "is_fundamental_discriminant(D)", Help: "Whether an integer is the discriminant of a quadratic field, or is 1.",
		Example: "[D for D in -8..8 if is_fundamental_discriminant(D)]", Output: "[-8, -7, -4, -3, 1, 5, 8]",
		Run: bind.Fn1(func(ctx context.Context, d *big.Int) (bool, error) {
			if d.Sign() == 0 || arith.Residue(d, 4) > 1 {
				return false, nil
			}
			fundamental, err := fundamentalDiscriminant(ctx, new(big.Rat).SetInt(d))
			return err == nil && fundamental.Cmp(d) == 0, err
		}),
	}, {
		Sig: "squarefree_part(q, primes = [])", Help: "The squarefree integer that differs from q by a rational square.",
		Example: "squarefree_part(-8/3)", Output: "-6",
		Run: bind.Fn2(func(ctx context.Context, q *big.Rat, primes []*big.Int) (*big.Int, error) {
			return powerFreePart(ctx, q, 2, primes)
		}),
	}, {
		Sig: "power_free_part(q, n, primes = [])", Help: "The integer free of n-th powers that differs from q by the n-th power of a positive rational.",
		Example: "power_free_part(16/3, 3)", Output: "18",
		Run: bind.Fn3(powerFreePart),
	}, {
		Sig: "is_prime(n, prove = true)", Help: "Whether n is a prime, proved up to 1000 digits. With prove: false it is the Baillie-PSW test, " +
			"which no known composite passes.",
		Example: "[is_prime(2^127 - 1), is_prime(561)]", Output: "[true, false]",
		Run: bind.Fn2(testPrime),
	}, {
		Sig: "next_prime(n)", Help: "The least prime above n, as in Magma and Sage. Past 2^64 it is a probable prime.",
		Example: "next_prime(7)", Output: "11",
		Run: bind.Fn1(func(ctx context.Context, n *big.Int) (*big.Int, error) {
			return arith.PrimeFrom(ctx, arith.Add(n, arith.Int(1)))
		}),
	}, {
		Sig: "previous_prime(n)", Help: "The greatest prime below n. Past 2^64 it is a probable prime.",
		Example: "previous_prime(100)", Output: "97",
		Run: bind.Fn1(func(ctx context.Context, n *big.Int) (*big.Int, error) {
			if n.Cmp(arith.Int(2)) <= 0 {
				return nil, fault.New(fault.Value, "there is no prime below %s", arith.Abbreviate(n))
			}
			return arith.PrimeUpTo(ctx, arith.Sub(n, arith.Int(1)))
		}),
	}, {
		Sig: "primes(b)", Help: "The primes up to b.",
		Example: "primes(20)", Output: "[2, 3, 5, 7, 11, 13, 17, 19]",
		Run: bind.Fn1(func(ctx context.Context, b *big.Int) ([]*big.Int, error) { return primesBetween(ctx, arith.Int(2), b) }),
	}, {
		Sig: "primes(a, b)", Help: "The primes in a..b. Past 2^64 they are probable primes.",
		Example: "primes(89, 101)", Output: "[89, 97, 101]",
		Run: bind.Fn2(primesBetween),
	}, {
		Sig: "kronecker(a, n)", Help: "The Kronecker symbol (a/n), which is Legendre's for an odd prime n.",
		Example: "[kronecker(-3, p) for p in [2, 3, 5, 7]]", Output: "[-1, 0, -1, 1]",
		Run: bind.Fn2(arith.Kronecker),
	}, {
		Sig: "crt(residues, moduli)", Help: `The least n >= 0 with these residues, or an error of kind "insoluble". The moduli may share factors.`,
		Example: "crt([2, 3, 2], [3, 5, 7])", Output: "23",
		Run: bind.Fn2(arith.ChineseRemainder),
	}, {
		Sig: "roots_mod(f, p)", Help: "The distinct roots in 0..p-1 of a polynomial over Q, modulo a prime p.",
		Example: "roots_mod(x^3 - 2, 31)", Output: "[4, 7, 20]",
		Run: bind.Fn2(rootsModulo),
	}, {
		Sig: "factor_mod(f, p)", Help: "The monic irreducible factors of a polynomial over Q modulo a prime p, with coefficients in 0..p-1.",
		Example: "factor_mod(2*x^4 - 2*x, 5)", Output: "2 * x * (x + 4) * (x^2 + x + 1)",
		Run: bind.Fn2(factorModulo),
	}, {
		Sig: "root(a, n = 2)", Help: `An n-th root of a rational, or of an element in its own field; or an error of kind "insoluble".`,
		Example: "[root(-27/8, 3), root(cyclotomic_field(3)(-3))]", Output: "[-3/2, 2*w + 1]",
		Run: bind.Fn2(func(ctx context.Context, a nf.Elem, n int) (nf.Elem, error) {
			root, ok, err := exactRoot(ctx, a, n)
			if err == nil && !ok {
				err = fault.New(fault.Insoluble, "x^%d = %.200s has no solution in %s", n, a, a.Field())
			}
			return root, err
		}),
	}, {
		Sig: "is_power(a, n)", Help: "Whether a is an n-th power: in Q for a rational, and in its own field for an element.",
		Example: "[is_power(-8, 3), is_power(16, 3)]", Output: "[true, false]",
		Run: bind.Fn2(isExactPower),
	}, {
		Sig: "is_square(a)", Help: "Whether an element is a square in its own field.",
		Example: `is_square(2*field(x^2 + 1, "i").gen)`, Output: "true",
		Run: bind.Fn1(func(ctx context.Context, a nf.Elem) (bool, error) { return isExactPower(ctx, a, 2) }),
	}}}
}

// factoring makes a builtin of a function of a rational and its factorisation.
func factoring[R any](use func(*big.Rat, []arith.Power) (R, error)) bind.Implementation {
	return bind.Fn2(func(ctx context.Context, q *big.Rat, primes []*big.Int) (result R, err error) {
		known, err := KnownPrimes(ctx, primes)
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

func factoringInteger[R any](use func([]arith.Power) (R, error)) bind.Implementation {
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
	known, err := KnownPrimes(ctx, primes)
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
	return arith.IsProbablePrime(ctx, n)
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
	return arith.PrimesBetween(ctx, a, b)
}

// checkModulo refuses a polynomial whose reduction modulo p is not defined, or is 0.
func checkModulo(ctx context.Context, f nf.Poly, p *big.Int) error {
	if err := CheckPrime(ctx, p); err != nil {
		return err
	}
	if slices.ContainsFunc(f, func(c nf.Elem) bool { return !c.IsRational() }) {
		return fault.New(fault.Value, "roots and factors modulo p need rational coefficients")
	}
	if content := nf.Content(f...); content.IsZero() || content.Valuation(p) != 0 {
		return fault.New(fault.Value, "modulo %s the polynomial is 0 or has a pole", arith.Abbreviate(p))
	}
	return nil
}

func rootsModulo(ctx context.Context, f nf.Poly, p *big.Int) ([]*big.Int, error) {
	if err := checkModulo(ctx, f, p); err != nil {
		return nil, err
	}
	roots, err := arith.RootsMod(ctx, f.Vector().Num, p)
	return arith.Union(roots), err
}

func factorModulo(ctx context.Context, given poly.Poly, p *big.Int) (*FactorisationValue, error) {
	f, _, err := asUnivariate(ctx, polyValue(given))
	if err == nil {
		err = checkModulo(ctx, f, p)
	}
	if err != nil {
		return nil, err
	}
	residues := nf.Poly(seq.Map(f, func(c nf.Elem) nf.Elem { return nf.Big(arith.RatMod(c.Rat(), p)) }))
	residues = residues[:residues.Degree()+1]
	factors, exponents, err := pari.FactorMod(ctx, residues.Vector().Num, p)
	product := &FactorisationValue{Unit: residues[len(residues)-1]}
	for i, factor := range factors {
		product.Add(polyValue(poly.Univariate(seq.Map(factor, nf.Big), given.Vars()[0])), exponents[i])
	}
	return product, err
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

func fundamentalDiscriminant(ctx context.Context, q *big.Rat) (*big.Int, error) {
	if q.Sign() == 0 {
		return nil, fault.New(fault.Value, "0 has no fundamental discriminant")
	}
	free, _, err := new(arith.Primes).PowerFree(ctx, q, 2)
	if err != nil || arith.Residue(free, 4) == 1 {
		return free, err
	}
	return arith.Mul(free, arith.Int(4)), nil
}

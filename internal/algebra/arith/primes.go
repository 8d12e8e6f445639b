package arith

import (
	"context"
	"math/big"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/pari"
)

// These are libpari's functions on primes. Past 2^64 a prime is only a probable one.
var (
	PrimeUpTo     = pari.PreviousPrime // the greatest prime <= n
	PrimesBetween = pari.Primes
	RootsMod      = pari.RootsMod
	Hilbert       = pari.Hilbert
)

// PrimeFrom returns the least prime >= n. Past 2^64 it is only a probable one.
func PrimeFrom(ctx context.Context, n *big.Int) (*big.Int, error) {
	if !n.IsInt64() {
		return pari.NextPrime(ctx, n)
	}
	p := uint64(max(n.Int64(), 0))
	for !word.IsPrime(p) {
		p++
	}
	return New(1).SetUint64(p), nil
}

// IsProbablePrime is the Baillie-PSW test, which no known composite passes.
func IsProbablePrime(ctx context.Context, n *big.Int) (bool, error) {
	if n.IsUint64() {
		return word.IsPrime(n.Uint64()), nil
	}
	return pari.IsProbablePrime(ctx, n)
}

// Kronecker returns the Kronecker symbol (a/n).
func Kronecker(ctx context.Context, a, n *big.Int) (int, error) {
	if n.IsUint64() && n.Bit(0) == 1 {
		return word.Jacobi(ModWord(a, n.Uint64()), n.Uint64()), nil
	}
	return pari.Kronecker(ctx, a, n)
}

// Bezout returns g = gcd(a, b) = ua + vb, with the u and v of Euclid's algorithm.
func Bezout(a, b *big.Int) (g, u, v *big.Int) {
	if a.Sign() != 0 && b.Sign() != 0 {
		// Unless one of the two is g or 2g, u is the only choice that is less than half of b/g in size.
		g = GCD(a, b)
		if x, y := Exact(a, g), Abs(Exact(b, g)); x.BitLen() > 2 && y.BitLen() > 2 {
			if u = InverseMod(x, y); Add(u, u).Cmp(y) > 0 {
				u.Sub(u, y)
			}
			return g, u, Exact(Sub(g, Mul(u, a)), b)
		}
	}
	u, v = new(big.Int), new(big.Int)
	return new(big.Int).GCD(u, v, a, b), u, v
}

// ChineseRemainder returns the least n >= 0 with the given residues. The moduli may share factors.
func ChineseRemainder(ctx context.Context, residues, moduli []*big.Int) (*big.Int, error) {
	if len(residues) != len(moduli) {
		return nil, fault.New(fault.Value, "crt needs as many residues as moduli, not %d and %d", len(residues), len(moduli))
	}
	n, modulus := Int(0), Int(1)
	for i, m := range moduli {
		if m.Sign() <= 0 {
			return nil, fault.New(fault.Value, "a modulus must be positive, not %s", Abbreviate(m))
		} else if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		g := GCD(modulus, m)
		steps, rest := QuoRem(Sub(residues[i], n), g)
		if rest.Sign() != 0 {
			return nil, fault.New(fault.Insoluble, "congruence %d contradicts the earlier ones modulo %s", i+1, Abbreviate(g))
		}
		m = Quo(m, g)
		inverse := InverseMod(Exact(modulus, g), m)
		n, modulus = Add(n, Mul(modulus, Mod(Mul(steps, inverse), m))), Mul(modulus, m)
	}
	return n, nil
}

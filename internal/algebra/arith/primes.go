package arith

import (
	"context"
	"math/big"

	"desc/internal/base/fault"
	"desc/internal/pari"
)

// These are libpari's functions on primes. Past 2^64 a prime is only a probable one.
var (
	PrimeFrom       = pari.NextPrime     // the least prime >= n
	PrimeUpTo       = pari.PreviousPrime // the greatest prime <= n
	PrimesBetween   = pari.Primes
	IsProbablePrime = pari.IsProbablePrime
	Kronecker       = pari.Kronecker
	RootsMod        = pari.RootsMod
)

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
		inverse := new(big.Int)
		g := new(big.Int).GCD(inverse, nil, modulus, m)
		steps, rest := new(big.Int).DivMod(Sub(residues[i], n), g, new(big.Int))
		if rest.Sign() != 0 {
			return nil, fault.New(fault.Insoluble, "congruence %d contradicts the earlier ones modulo %s", i+1, Abbreviate(g))
		}
		m = Quo(m, g)
		n, modulus = Add(n, Mul(modulus, Mod(Mul(steps, inverse), m))), Mul(modulus, m)
	}
	return n, nil
}

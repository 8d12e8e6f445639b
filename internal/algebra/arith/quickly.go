package arith

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/pari"
)

// quickBits is the size of a number that is factored at once, in milliseconds.
const quickBits = 133

// FactorQuickly finds the primes of |n| below a bound, and the others that take only a fraction of a second. It
// returns them in order, and the positive part of n that is left. That may be a prime that it was not worth proving.
func (k *Primes) FactorQuickly(ctx context.Context, n *big.Int, bound uint64) (powers []Power, rest *big.Int, err error) {
	if _, rest = Divide(n, k.Known()); rest.BitLen() > quickBits {
		for p := range word.Primes(2, bound) {
			if word.Mod(rest, p) == 0 {
				k.Trust(Int(int(p)))
				if _, rest = Remove(rest, Int(int(p))); rest.BitLen() <= quickBits {
					break
				}
			}
		}
	}
	if rest.BitLen() <= quickBits {
		powers, err = k.Factor(ctx, n)
		return powers, Int(1), err
	}
	const testedBits, provedBits = 3000, 200
	if rest.BitLen() <= testedBits {
		found, _, err := pari.Factor(pari.WithFactoringEffort(ctx, pari.QuickFactoring), rest)
		if err != nil {
			return nil, nil, err
		}
		found = slices.DeleteFunc(found, func(p Power) bool { return p.Exponent == 1 && p.Base.BitLen() > provedBits })
		if err := k.Supply(ctx, Bases(found)...); err != nil {
			return nil, nil, err
		}
	}
	powers, rest = Divide(n, k.Known())
	return powers, Abs(rest), nil
}

// FactorSeconds predicts the time to factor what FactorQuickly has left of a number, or to give up.
func FactorSeconds(ctx context.Context, rest *big.Int) (float64, error) {
	digits, limit := LogAbs(rest)/math.Ln10, float64(pari.SieveDigits(ctx))
	if digits > proofDigits {
		return 1, nil
	}
	prime, err := IsProbablePrime(ctx, rest)
	switch {
	case prime || rest.BitLen() == 1:
		return math.Pow(digits/250, 4), err
	case digits > limit:
		digits = limit - 12 // ECM has about so long
	}
	return math.Pow(10, (digits-56)/10), err
}

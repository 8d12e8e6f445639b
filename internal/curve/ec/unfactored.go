package ec

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// Unfactored returns what is left of the discriminant of an integral model over Q without its small primes and those
// that are known. If that has at most so many digits, it is factored too, and the result is 1.
func (e *Curve) Unfactored(ctx context.Context, digits int) (*big.Int, error) {
	const trialBound = 1 << 13
	_, rest := arith.Divide(new(big.Int).Abs(e.Disc.Num()), e.Primes.Known())
	for p := range arith.SmallPrimes {
		if p > trialBound || arith.Equals(rest, 1) {
			break
		}
		if arith.Residue(rest, p) == 0 {
			e.Primes.Trust(arith.Int(p))
			_, rest = arith.Remove(rest, arith.Int(p))
		}
	}
	if rest.BitLen() > digits*10/3 {
		return rest, nil
	}
	_, err := e.Primes.Support(ctx, rest)
	return arith.Int(1), err
}

// ScaleOf returns a positive u for which a/u^4 and b/u^6 are integers, as small as they can be made without
// factoring. One of the two rationals may be 0.
func ScaleOf(ctx context.Context, a, b nf.Elem) (nf.Elem, error) {
	return (&Curve{C4: a, C6: b, Primes: new(arith.Primes)}).evidentScale(ctx, 2)
}

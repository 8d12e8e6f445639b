package ec

import (
	"context"
	"maps"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// evidentScale returns a positive u for which c4/u^(2k) and c6/u^(3k) are integers, and as small as gcds can
// make them. Nothing is factored. With k = 2 it undoes a change of variables, and with k = 1 a quadratic twist.
//
// A scale that is prime to the rest of c4 and c6 shows in their coprime base as a perfect power. When one of
// them is 0 there is no gcd to take, and the scale is found only if the other primes are small or known.
func (e *Curve) evidentScale(ctx context.Context, k int) (nf.Elem, error) {
	const trialBound = 1 << 12
	invariants := map[int]nf.Elem{2 * k: e.C4, 3 * k: e.C6} // by weight
	maps.DeleteFunc(invariants, func(_ int, c nf.Elem) bool { return c.IsZero() })
	numbers := slices.Clone(e.Primes.Known())
	for _, c := range invariants {
		numbers = append(numbers, c.Num(), c.Den())
		for p := range arith.SmallPrimes {
			if p > trialBound {
				break
			} else if arith.Residue(c.Num(), p) == 0 || arith.Residue(c.Den(), p) == 0 {
				numbers = append(numbers, arith.Int(p))
			}
		}
	}
	u := nf.Int(1)
	for _, piece := range arith.CoprimeBase(numbers...) {
		for _, n := range []int{2, 2, 3} {
			if root, err := arith.Root(ctx, new(big.Rat).SetInt(piece), n); err != nil {
				return u, err
			} else if root != nil {
				piece = root.Num()
			}
		}
		exponent := math.MaxInt
		for weight, c := range invariants {
			exponent = min(exponent, int(math.Floor(float64(arith.Valuation(c.Rat(), piece))/float64(weight))))
		}
		u = u.Mul(nf.Big(piece).Pow(exponent))
	}
	return u, nil
}

// unscaled returns a model whose minimal model can be found with less factoring, and the u that leads to it.
// It is e itself, unless the numbers that would have to be factored are large.
func (e *Curve) unscaled(ctx context.Context) (*Curve, nf.Elem, error) {
	if e.isEasy(nf.CommonDenominator(e.Ainvs()...).Mul(e.C4.Numerator().GCD(e.C6.Numerator()))) {
		return e, nf.Int(1), nil
	}
	u, err := e.evidentScale(ctx, 2)
	short := e.Short()
	m := e.Change(short.U.Mul(u), short.R, short.S, short.T)
	return m.To, m.U, err
}

package arith

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/pari"
)

// RealParts returns the real parts of the roots of an integer polynomial, constant term first, to a
// relative precision in bits. They are in order of distance from the real line, so real roots come first.
func RealParts(ctx context.Context, f []*big.Int, bits int) ([]*big.Rat, error) {
	coeffs := make([]pari.Complex, len(f))
	for i, c := range f {
		coeffs[i] = pari.Complex{Re: new(big.Rat).SetInt(c), Im: new(big.Rat)}
	}
	roots, err := pari.ComplexRoots(ctx, coeffs, bits)
	slices.SortStableFunc(roots, func(z, w pari.Complex) int { return new(big.Rat).Abs(z.Im).Cmp(new(big.Rat).Abs(w.Im)) })
	parts := make([]*big.Rat, len(roots))
	for i, z := range roots {
		parts[i] = z.Re
	}
	return parts, err
}

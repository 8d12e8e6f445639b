package local

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/pari"
)

// IsSquare reports whether a nonzero rational is a square in Q_v.
func IsSquare(q nf.Elem, v *big.Int) bool {
	e, unit := arith.Remove(arith.Mul(q.Num(), q.Den()), v)
	if arith.Equals(v, 2) {
		return e%2 == 0 && arith.Residue(unit, 8) == 1
	}
	return e%2 == 0 && big.Jacobi(unit, v) == 1
}

// Sqrt returns the square root of a nonzero square in Q_v, to at least 3 significant digits. Every
// precision gives the same one of the two roots.
func Sqrt(ctx context.Context, q nf.Elem, v *big.Int, digits int) (Approximation, error) {
	e, unit := arith.Remove(arith.Mul(q.Num(), q.Den()), v)
	root, err := pari.PadicSqrt(ctx, unit, v, digits)
	if err != nil {
		return Approximation{}, err
	}
	value := nf.Big(arith.Mul(root, arith.Pow(v, e/2))).Div(nf.Big(q.Den()))
	return Approximation{value, value.Valuation(v) + digits}, nil
}

// FirstRoot returns a root in Z_v of a monic squarefree polynomial over Z, and whether there is one. Every precision
// gives the same root, since two roots agree to fewer digits than the discriminant has.
func FirstRoot(ctx context.Context, f nf.Poly, v *big.Int, digits int) (Approximation, bool, error) {
	disc, err := pari.Discriminant(ctx, f.Vector())
	if err != nil {
		return Approximation{}, false, err
	}
	apart, _ := arith.Remove(disc, v)
	roots, err := pari.PadicRoots(ctx, f.Vector(), v, apart+digits)
	if len(roots) == 0 {
		return Approximation{}, false, err
	}
	residue := func(root *big.Rat) *big.Int { return arith.RatMod(root, arith.Pow(v, apart+1)) }
	first := slices.MinFunc(roots, func(a, b *big.Rat) int { return residue(a).Cmp(residue(b)) })
	return Approximation{nf.Rat(first), apart + digits}, true, nil
}

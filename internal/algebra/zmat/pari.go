package zmat

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

func toPari(m Matrix) pari.Matrix { return seq.Map(m, Bigs) }

// FromBigs converts a matrix of big integers.
func FromBigs(m pari.Matrix) Matrix {
	return seq.Map(m, func(row []*big.Int) Vector { return seq.Map(row, Big) })
}

func fromPari(m pari.Matrix, err error) (Matrix, error) { return FromBigs(m), err }

// LLL returns the coordinates of a reduced basis of the lattice that the rows span.
func LLL(ctx context.Context, rows Matrix) (Matrix, error) {
	return fromPari(pari.LLL(ctx, toPari(rows)))
}

// HermiteMod returns the Hermite basis of the span of the rows and of m times Z^n. Row i ends at column i.
func HermiteMod(ctx context.Context, rows Matrix, m Int) (Matrix, error) {
	return fromPari(pari.HermiteMod(ctx, toPari(rows), m.Big()))
}

// Determinant returns the determinant of a square matrix.
func Determinant(ctx context.Context, m Matrix) (Int, error) {
	det, err := pari.Determinant(ctx, toPari(m))
	if err != nil {
		return Int{}, err
	}
	return Big(det), nil
}

// Rank returns the rank over Q.
func Rank(ctx context.Context, m Matrix) (int, error) { return pari.Rank(ctx, toPari(m)) }

// Inverse returns the inverse of a square matrix over its least positive denominator, or nil if it is singular.
func Inverse(ctx context.Context, m Matrix) (num Matrix, den Int, err error) {
	den = Of(1)
	rows, err := pari.Inverse(ctx, seq.Map(m, func(v Vector) pari.Vector { return pari.Vector{Num: Bigs(v), Den: den.Big()} }))
	if rows == nil {
		return nil, den, err
	}
	for _, row := range rows {
		den = Big(arith.LCM(den.Big(), row.Den))
	}
	return seq.Map(rows, func(row pari.Vector) Vector { return Scale(seq.Map(row.Num, Big), den.Quo(Big(row.Den))) }), den, nil
}

// RootsMod returns the distinct roots of a polynomial, constant term first, modulo a prime.
func RootsMod(ctx context.Context, f Vector, p Int) (Vector, error) {
	roots, err := pari.RootsMod(ctx, Bigs(f), p.Big())
	return seq.Map(roots, Big), err
}

// RealRoots returns the real roots of a polynomial in increasing order, to the given relative precision.
// Each is the pair of its numerator and denominator.
func RealRoots(ctx context.Context, f Vector, bits int) (Matrix, error) {
	roots, err := pari.RealRoots(ctx, Bigs(f), bits)
	return seq.Map(roots, func(r *big.Rat) Vector { return Vector{Big(r.Num()), Big(r.Denom())} }), err
}

// Relations returns a reduced basis of the integer vectors v with sum v[i]*rows[i] = 0.
func Relations(ctx context.Context, rows Matrix) (Matrix, error) {
	return fromPari(pari.Relations(ctx, toPari(rows)))
}

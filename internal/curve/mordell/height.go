package mordell

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/pari"
)

// HeightMatrix returns the Néron-Tate pairing of rational points to the given number of bits. The
// height of P, on the diagonal, is the limit of log H(x(nP)) / n^2.
func HeightMatrix(ctx context.Context, e *ec.Curve, points []ec.Point, bits int) ([][]*big.Float, error) {
	if e.Field() != nf.Q {
		return heightMatrixOverField(ctx, e, points, bits)
	}
	m, err := e.Minimal(ctx)
	if err != nil {
		return nil, err
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	gram := make([][]*big.Float, len(points))
	var free []int
	for i, p := range points {
		gram[i] = nf.Each(points, func(ec.Point) *big.Float { return new(big.Float).SetPrec(uint(bits)) })
		if !slices.ContainsFunc(torsion.Points, p.Equal) {
			free = append(free, i)
		}
	}
	moved := nf.Each(free, func(i int) pari.Point { return ec.PariPoint(m.Apply(points[i])) })
	entries, err := m.To.Pari().HeightMatrix(ctx, moved, bits+guardBits)
	if err != nil {
		return nil, err
	}
	check, err := newEstimator(ctx, e)
	if err != nil {
		return nil, err
	}
	for i, row := range entries {
		height, _ := row[i].Float64()
		if estimate := check.height(points[free[i]]); math.Abs(height-estimate) > 1e-7*(1+estimate) {
			return nil, fault.New(fault.Internal, "two methods give %.200s on %s the heights %g and %g", points[free[i]], e, height, estimate)
		}
		for j, entry := range row {
			gram[free[i]][free[j]].Set(entry)
		}
	}
	return gram, nil
}

const guardBits = 64

// Regulator returns the determinant of the height pairing, which is exactly 0 for dependent points.
func Regulator(ctx context.Context, e *ec.Curve, points []ec.Point, bits int) (*big.Float, error) {
	span, _, err := spanOf(ctx, e, points)
	if err != nil || span.Rank() < len(points) {
		return new(big.Float).SetPrec(uint(bits)), err
	}
	// A reduced basis has the same determinant, and its elimination loses at most a bit for each point.
	if err := span.reduce(ctx); err != nil {
		return nil, err
	}
	gram, err := HeightMatrix(ctx, e, span.basis, bits+guardBits+len(points))
	if err != nil {
		return nil, err
	}
	det := new(big.Float).SetPrec(uint(bits + guardBits)).SetInt64(1)
	for i, pivot := range gram {
		if pivot[i].Sign() <= 0 {
			return nil, fault.New(fault.Internal, "the height pairing of %v on %s is not positive", points, e)
		}
		det.Mul(det, pivot[i])
		for _, row := range gram[i+1:] {
			ratio := new(big.Float).Quo(row[i], pivot[i])
			for j := range row {
				row[j].Sub(row[j], new(big.Float).Mul(ratio, pivot[j]))
			}
		}
	}
	return det.SetPrec(uint(bits)), nil
}

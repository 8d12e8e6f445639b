package mordell

import (
	"context"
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
	for i, row := range entries {
		for j, entry := range row {
			gram[free[i]][free[j]].Set(entry)
		}
	}
	return gram, err
}

const guardBits = 64

// Regulator returns the determinant of the height pairing, which is exactly 0 for dependent points.
func Regulator(ctx context.Context, e *ec.Curve, points []ec.Point, bits int) (*big.Float, error) {
	independent, err := Independent(ctx, e, points)
	if err != nil || len(independent) < len(points) {
		return new(big.Float).SetPrec(uint(bits)), err
	}
	// The pivots are differences of heights, which lose as many bits as the basis is far from reduced.
	gram, err := HeightMatrix(ctx, e, points, bits+guardBits+32*len(points))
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

// Reduce returns a basis of small height for the span of independent points, modulo torsion. Each is
// the point with the shortest x in its coset, and has 2y + a1 x + a3 > 0.
func Reduce(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	points, err := reduceLattice(ctx, e, points)
	if err != nil {
		return nil, err
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	return nf.Each(points, func(p ec.Point) ec.Point {
		coset := nf.Each(torsion.Points, func(t ec.Point) ec.Point { return e.Add(p, t) })
		p = slices.MinFunc(coset, func(p, q ec.Point) int {
			if longer := p.X.Bits() - q.X.Bits(); longer != 0 {
				return longer
			}
			return nf.Compare(p.X, q.X)
		})
		if e.Ordinate(p).Sign() < 0 {
			return e.Neg(p)
		}
		return p
	}), nil
}

func reduceLattice(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	if len(points) < 2 {
		return points, nil
	}
	const bits = 64
	gram, err := HeightMatrix(ctx, e, points, 2*bits)
	if err != nil {
		return nil, err
	}
	change, err := pari.ReduceGram(ctx, nf.Each(gram, func(row []*big.Float) []*big.Int {
		return nf.Each(row, func(entry *big.Float) *big.Int {
			scaled, _ := entry.SetMantExp(entry, bits).Int(nil)
			return scaled
		})
	}))
	return nf.Each(change, func(row []*big.Int) (sum ec.Point) {
		for i, n := range row {
			sum = e.Add(sum, e.Mul(int(n.Int64()), points[i]))
		}
		return sum
	}), err
}

package integral

import (
	"context"
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
)

// reduceBound lowers the bound e^logHeight on the height of an integral point with x > s, for as long as
// that gains something, and returns the height itself.
func (l *linearForm) reduceBound(ctx context.Context, logHeight float64) (float64, error) {
	for {
		height, err := l.reduceOnce(ctx, logHeight)
		if err != nil || height <= l.smallHeight() {
			return height, err
		}
		if before := math.Exp(logHeight); height > before-0.1 {
			return min(height, before), nil
		}
		logHeight = math.Log(height)
	}
}

// reduceOnce is de Weger's step. For a large C, the vectors
//
//	(n_1, ..., n_r, n_1 [C u_1] + ... + n_r [C u_r] + m [C omega])
//
// form a lattice, where [x] is within 1 of x. For a point within the bound, the squares of the first r entries
// sum to at most S, and the last entry is within T = sum |n_i| + |m| of C L. If no vector of the lattice is
// shorter than ell, then C|L| >= sqrt(ell^2 - S) - T, which bounds the height anew.
func (l *linearForm) reduceOnce(ctx context.Context, logHeight float64) (float64, error) {
	bounds := l.coefficientBounds(logHeight)
	s, sum := new(big.Int), l.sumBound(bounds)
	for _, n := range bounds {
		s.Add(s, arith.Mul(n, n))
	}
	t := arith.Add(sum, arith.Quo(sum, arith.Int(2)))
	// C omega is the determinant. When it is about (2T)^(r+1), the shortest vector should have length about 2T.
	dimension := len(bounds) + 1
	bits := int(float64(dimension) * (arith.LogAbs(t)/math.Ln2 + 1))
	for attempt := range 200 {
		if err := l.needLogs(ctx, bits+8*dimension); err != nil {
			return 0, err
		}
		exponent := bits - l.omega().MantExp(nil) // C is 2^exponent
		lattice := zmat.Diagonal(dimension, zmat.Of(1))
		for i, u := range l.u {
			lattice[i][dimension-1] = zmat.Big(nearest(new(big.Float).SetMantExp(u, exponent)))
		}
		least, err := leastSquaredLength(ctx, lattice)
		if err != nil {
			return 0, err
		}
		if room := arith.Sub(least, s); room.Sign() > 0 {
			if gap := arith.Sub(room.Sqrt(room), t); arith.Mul(gap, arith.Int(8)).Cmp(t) > 0 {
				return l.kappa + 2*(float64(exponent)*math.Ln2-arith.LogAbs(gap)) + slack, nil
			}
		}
		// A small bound deserves small steps. A huge one is about to vanish anyway.
		bits += 2 + attempt/4*attempt
		if t.BitLen() > 32 {
			bits += 4 * dimension
		}
	}
	return 0, fault.New(fault.Undecided, "lattice reduction did not lower the bound on the integral points of %.200s", l.curve)
}

// leastSquaredLength returns a lower bound on the squared length of the nonzero vectors of a lattice: the
// least squared length of the Gram-Schmidt vectors of a basis. It is exact, and good for a reduced basis.
func leastSquaredLength(ctx context.Context, lattice zmat.Matrix) (*big.Int, error) {
	change, err := zmat.LLL(ctx, lattice)
	if err != nil {
		return nil, err
	}
	basis := zmat.Mul(change, lattice)
	gram := nf.Each(zmat.Mul(basis, zmat.Transpose(basis)), zmat.Bigs)
	// Elimination without fractions has the leading minors as its pivots, and their ratios are those lengths.
	var least *big.Int
	previous := arith.Int(1)
	for i, pivot := range gram {
		if length := arith.Quo(pivot[i], previous); least == nil || length.Cmp(least) < 0 {
			least = length
		}
		for _, row := range gram[i+1:] {
			for j := i + 1; j < len(row); j++ {
				row[j] = arith.Quo(arith.Sub(arith.Mul(row[j], pivot[i]), arith.Mul(row[i], pivot[j])), previous)
			}
		}
		previous = pivot[i]
	}
	// The last pivot is the square of the determinant, which shows that the basis spans the whole lattice.
	if corner := lattice[len(lattice)-1][len(lattice)-1].Big(); previous.Cmp(arith.Mul(corner, corner)) != 0 {
		return nil, fault.New(fault.Internal, "lattice reduction changed the lattice")
	}
	return least, nil
}

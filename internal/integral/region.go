package integral

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// A region is the vectors of a lattice of full rank that lie within a radius of some targets. Each stands for a
// vector n of coefficients.
type region struct {
	rows         zmat.Matrix
	coefficients zmat.Matrix // the n of each row
	targets      []zmat.Vector
	logRadius    float64
}

// maxCoefficient bounds the n that are examined one by one.
const maxCoefficient = 1 << 30

// each visits the n of the region, and perhaps a few others. Around the target 0 it visits one of n and -n.
// The error is errCrowded if there are far more than expected, or if one is too large.
func (r *region) each(ctx context.Context, expected float64, visit func(n []int) error) error {
	change, err := zmat.LLL(ctx, r.rows)
	if err != nil {
		return err
	}
	if det, err := zmat.Determinant(ctx, change); err != nil {
		return err
	} else if !det.Abs().IsOne() {
		return fault.New(fault.Internal, "lattice reduction changed the lattice")
	}
	basis, coefficients := zmat.Mul(change, r.rows), zmat.Mul(change, r.coefficients)
	minors := orthogonalise(basis, r.targets)
	q := minors.squares(r.logRadius)
	for i, target := range r.targets {
		w := &walk{ctx: ctx, q: q, bound: 1, steps: 1000 * (expected + 10)}
		nearest, centre := minors.nearestPlane(len(basis) + i)
		if !zmat.IsZero(target) {
			w.centre = centre
		}
		w.visit = combining(zmat.Combine(nearest, coefficients), coefficients, visit)
		if err := w.run(); err != nil {
			return err
		}
	}
	return nil
}

// combining returns the visitor that takes v to offset + the sum of v_i rows[i].
func combining(offset zmat.Vector, rows zmat.Matrix, visit func(n []int) error) func(v []int) error {
	start, steps, n := small(offset), seq.Map(rows, small), make([]int, len(offset))
	return func(v []int) error {
		if copy(n, start) == 0 {
			return errCrowded
		}
		for i, step := range steps {
			if step == nil && v[i] != 0 {
				return errCrowded
			}
			for j, entry := range step {
				n[j] += v[i] * entry
			}
		}
		if slices.Max(n) > maxCoefficient || slices.Min(n) < -maxCoefficient {
			return errCrowded
		}
		return visit(n)
	}
}

// small returns the entries of v, or nil if one is above maxCoefficient.
func small(v zmat.Vector) []int {
	if slices.ContainsFunc(v, func(x zmat.Int) bool { return x.Abs().Cmp(zmat.Of(maxCoefficient)) > 0 }) {
		return nil
	}
	return seq.Map(v, func(x zmat.Int) int { return int(x.Big().Int64()) })
}

// minors is the Gram-Schmidt process without fractions. Entry (i, i) is the leading minor d_i of the Gram matrix,
// and d_i/d_(i-1) is the squared length of the orthogonal vector i. For j > i, entry (i, j) is d_i times the
// coordinate of vector j along that one. The vectors past the basis are the targets.
type minors [][]*big.Int

func orthogonalise(basis zmat.Matrix, targets []zmat.Vector) minors {
	m := seq.Map(zmat.Mul(basis, zmat.Transpose(slices.Concat(basis, targets))), zmat.Bigs)
	previous := arith.Int(1)
	for i, pivot := range m {
		for k := i + 1; k < len(m); k++ {
			for j := k; j < len(pivot); j++ {
				m[k][j] = arith.Quo(arith.Sub(arith.Mul(m[k][j], pivot[i]), arith.Mul(pivot[k], pivot[j])), previous)
			}
		}
		previous = pivot[i]
	}
	return m
}

// ratio returns a/b as a float.
func ratio(a, b *big.Int) float64 {
	return toFloat(new(big.Float).Quo(new(big.Float).SetPrec(64).SetInt(a), new(big.Float).SetPrec(64).SetInt(b)))
}

// squares returns the squared length over the squared radius. A huge coefficient would magnify the rounding of
// its linear form, so it is lowered, which only enlarges the ellipsoid.
func (m minors) squares(logRadius float64) squares {
	const largest = 1e12
	q, logPrevious := make(squares, len(m)), 0.0
	for i, row := range m {
		q[i] = make([]float64, len(m))
		for j := i + 1; j < len(m); j++ {
			q[i][j] = ratio(row[j], row[i])
		}
		logMinor := arith.LogAbs(row[i])
		q[i][i], logPrevious = min(largest, math.Exp(logMinor-logPrevious-2*logRadius)), logMinor
	}
	return q
}

// nearestPlane is Babai's method, done exactly. It returns a combination of the basis that is near vector j, and
// the coordinates of the difference along the orthogonal vectors.
func (m minors) nearestPlane(j int) (combination zmat.Vector, rest []float64) {
	combination, rest = make(zmat.Vector, len(m)), make([]float64, len(m))
	column := seq.Map(m, func(row []*big.Int) *big.Int { return row[j] })
	for i, row := range slices.Backward(m) {
		k := roundedQuotient(column[i], row[i])
		for above := range i + 1 {
			column[above] = arith.Sub(column[above], arith.Mul(k, m[above][i]))
		}
		combination[i], rest[i] = zmat.Big(k), ratio(column[i], row[i])
	}
	return combination, rest
}

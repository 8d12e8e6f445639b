package mordell

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// In this file a conversion float64(x*y) forbids fused multiplication, so that all machines choose alike.

// Reduce returns a basis of small height for the span of independent points, modulo torsion; see Span.Shortest.
func Reduce(ctx context.Context, e *ec.Curve, points []ec.Point) ([]ec.Point, error) {
	s, err := spanOfBasis(ctx, e, points)
	if err != nil {
		return nil, err
	}
	return s.Shortest(ctx)
}

// Reduced returns an LLL-reduced basis, and its height pairing to about six places. Each point has the
// shortest x in its coset modulo torsion, and has 2y + a1 x + a3 > 0.
func (s *Span) Reduced(ctx context.Context) (basis []ec.Point, gram [][]float64, err error) {
	if err := s.reduce(ctx); err != nil {
		return nil, nil, err
	}
	basis, gram = make([]ec.Point, len(s.basis)), seq.Map(s.gram, slices.Clone)
	for i, p := range s.basis {
		var negated bool
		if basis[i], negated = s.normalised(p); negated {
			for j := range gram {
				gram[i][j] = -gram[i][j]
				gram[j][i] = -gram[j][i]
			}
		}
	}
	return basis, gram, nil
}

// normalised returns the point that stands for p and -p modulo torsion, and whether it comes from -p.
func (s *Span) normalised(p ec.Point) (_ ec.Point, negated bool) {
	p = s.shortestInCoset(p)
	if nf.Compare(s.e.Ordinate(p), nf.Int(0)) < 0 {
		return s.e.Neg(p), true
	}
	return p, false
}

func (s *Span) shortestInCoset(p ec.Point) ec.Point {
	coset := seq.Map(s.torsion.Points, func(t ec.Point) ec.Point { return s.e.Add(p, t) })
	return slices.MinFunc(coset, func(p, q ec.Point) int { return cmp.Or(p.X.Bits()-q.X.Bits(), nf.Compare(p.X, q.X)) })
}

// reduce runs LLL on the generators, which may be dependent. Then one of them is reduced to a point of finite
// order, and is dropped.
//
// Each step is made on the points at once. A change of basis applied at the end could have huge entries:
// the relation between 997P and 1009P passes through a point with a million times their height.
func (s *Span) reduce(ctx context.Context) (err error) {
	if s.heights == nil && len(s.basis) > 0 && s.e.Field() == nf.Q {
		if s.heights, err = newEstimator(ctx, s.e); err != nil {
			return err
		}
	}
	// The first k vectors are reduced. They are mu times orthogonal vectors of the given squared lengths.
	mu, squares := make([][]float64, len(s.basis)), make([]float64, len(s.basis))
	const lovasz, maxSteps = 0.99, 1 << 20
	for k, steps := 0, 0; k < len(s.basis); steps++ {
		if err := cmp.Or(context.Cause(ctx), s.failure); err != nil {
			return err
		} else if steps == maxSteps {
			return fault.New(fault.Undecided, "the heights of %.200v on %s are too rough to reduce them", s.basis, s.e)
		}
		if k == len(s.gram) {
			s.gram = append(seq.Map(s.gram, func(row []float64) []float64 { return append(row, 0) }), make([]float64, k+1))
			s.measure(ctx, k)
		}
		orthogonalise(s.gram, mu, squares, k)
		switch {
		case s.shorten(k, mu):
			s.settle(ctx, k)
		case k > 0 && squares[k] < (lovasz-float64(mu[k][k-1]*mu[k][k-1]))*squares[k-1]:
			s.swap(k-1, k)
			k--
		default:
			k++
		}
	}
	return s.failure
}

// orthogonalise fills in mu and the squared length for vector k, given those of the vectors before it.
func orthogonalise(gram, mu [][]float64, squares []float64, k int) {
	mu[k], squares[k] = make([]float64, k), gram[k][k]
	for j := range k {
		product := gram[k][j]
		for i := range j {
			product -= float64(mu[k][i] * mu[j][i] * squares[i])
		}
		mu[k][j] = product / squares[j]
		squares[k] -= float64(mu[k][j] * product)
	}
}

// height returns the height of a point of infinite order to about nine places. If it fails, it sets s.failure.
func (s *Span) height(ctx context.Context, p ec.Point) float64 {
	if s.heights != nil {
		return s.heights.height(p)
	}
	const bits = 30
	exact, err := heightOverField(ctx, s.e, p, bits)
	if err != nil {
		s.failure = cmp.Or(s.failure, err)
		return 1
	}
	height, _ := exact.Float64()
	return height
}

// measure fills in the pairings of generator k from heights.
func (s *Span) measure(ctx context.Context, k int) {
	s.gram[k][k] = s.height(ctx, s.basis[k])
	for j := range s.gram {
		if j == k {
			continue
		}
		sum := 0.0
		if p := s.e.Add(s.basis[j], s.basis[k]); !s.isTorsion(p) {
			sum = s.height(ctx, p)
		}
		s.gram[j][k] = (sum - s.gram[j][j] - s.gram[k][k]) / 2
		s.gram[k][j] = s.gram[j][k]
	}
}

// shorten subtracts the nearest combination of the earlier generators from generator k, and reports
// whether that changed it.
func (s *Span) shorten(k int, mu [][]float64) (changed bool) {
	for j := k - 1; j >= 0; j-- {
		if math.Abs(mu[k][j]) <= 0.51 {
			continue
		}
		q := math.Round(mu[k][j])
		s.basis[k], s.images, changed = s.e.Add(s.basis[k], s.e.Mul(-int(q), s.basis[j])), nil, true
		for i := range j {
			mu[k][i] -= float64(q * mu[j][i])
		}
		for i := range s.gram {
			s.gram[k][i] -= float64(q * s.gram[j][i])
		}
		for _, row := range s.gram {
			row[k] -= float64(q * row[j])
		}
	}
	return changed
}

// settle looks at a generator that has changed. It drops one of finite order, and measures the pairings
// again if rounding errors have grown.
func (s *Span) settle(ctx context.Context, k int) {
	if s.isTorsion(s.basis[k]) {
		s.basis, s.gram = slices.Delete(s.basis, k, k+1), slices.Delete(s.gram, k, k+1)
		for i, row := range s.gram {
			s.gram[i] = slices.Delete(row, k, k+1)
		}
		return
	}
	height := s.height(ctx, s.basis[k])
	drift := math.Abs(height - s.gram[k][k])
	if s.gram[k][k] = height; drift > 1e-7*(1+height) {
		s.measure(ctx, k)
	}
}

func (s *Span) swap(i, j int) {
	s.basis[i], s.basis[j], s.images = s.basis[j], s.basis[i], nil
	s.gram[i], s.gram[j] = s.gram[j], s.gram[i]
	for _, row := range s.gram {
		row[i], row[j] = row[j], row[i]
	}
}

package pari

// #include "bridge.h"
import "C"

import "context"

// ShortInSpan finds the integer vectors in the rational span of independent rows. It returns a reduced
// basis of them, by coordinates on the rows. Lengths are measured after multiplying each run of
// len(weight) entries by the square matrix weight.
func ShortInSpan(ctx context.Context, rows, weight Matrix) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		span := s.columns(rows)
		saturated := s.call(C.matrixqz0, span, s.small(-2))
		blocks := make([]gen, len(rows[0])/len(weight))
		for i := range blocks {
			blocks[i] = s.columns(weight)
		}
		metric := s.call(C.shallowmatconcat, s.call(C.diagonal_shallow, s.vec(blocks...)))
		change := s.call(C.desc_lll, s.call(C.ZM_mul, metric, saturated), long(C.LLL_IM))
		coordinates := s.call(C.inverseimage, span, s.call(C.ZM_mul, saturated, change))
		return each(coordinates.items(), func(column gen) Vector { return s.toVector(column, 0) })
	})
}

// Embedding returns the Minkowski embedding of the order's basis, a row each, scaled and rounded.
func (k *Field) Embedding(ctx context.Context) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		slot, _ := s.output()
		return s.toRows(s.call(C.grndtoi, s.call(C.gmul2n, s.load(k.nf).at(5).at(2), long(12)), slot))
	})
}

// OnBasis returns the coordinates of elements on the order's basis.
func (k *Field) OnBasis(ctx context.Context, elements []Vector) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		nf := s.load(k.nf)
		return each(elements, func(x Vector) Vector { return s.toVector(s.call(C.algtobasis, nf, s.element(nf, x)), 0) })
	})
}

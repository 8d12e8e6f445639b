package pari

// #include "bridge.h"
import "C"

import "context"

// Negatives returns for each nonzero element a 1 at the real places where it is negative, and a 0 at the others.
func (k *Field) Negatives(ctx context.Context, elements []Vector) ([][]int, error) {
	return run(ctx, func(s *session) [][]int {
		nf := s.load(k.nf)
		return each(elements, func(x Vector) []int {
			if k.Real == 0 {
				return nil
			}
			return each(s.call(C.nfeltsign, nf, s.element(nf, x), null).items(), func(sign gen) int { return (1 - s.toSmall(sign)) / 2 })
		})
	})
}

// RealObstruction reports whether, at some real place of the field, x is negative and the squarefree
// polynomial f has no real root.
func (k *Field) RealObstruction(ctx context.Context, x Vector, f []Vector) (bool, error) {
	return run(ctx, func(s *session) bool {
		if k.Real == 0 {
			return false
		}
		nf := s.load(k.nf)
		signs := s.toIntegers(s.call(C.nfeltsign, nf, s.element(nf, x), null))
		for i, roots := range s.toIntegers(s.call(C.nfpolsturm, nf, s.polynomialOver(nf.at(1), f), null)) {
			if roots.Sign() == 0 && signs[i].Sign() < 0 {
				return true
			}
		}
		return false
	})
}

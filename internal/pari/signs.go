package pari

// #include "bridge.h"
import "C"

import (
	"context"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// Negatives returns for each nonzero element a 1 at the real places where it is negative, and a 0 at the
// others. The places are in the order of the real roots of T.
//
// libpari 2.15's nfeltsign, and so its nfpolsturm, nfhilbert and ellrank, can be wrong for an element with
// large coordinates and a tiny real image. Here a sign is accepted only when the value exceeds its error.
func (k *Field) Negatives(ctx context.Context, elements []Vector) ([][]int, error) {
	if k.Real == 0 {
		return make([][]int, len(elements)), nil
	}
	return run(ctx, func(s *session) [][]int {
		return seq.Map(elements, func(x Vector) []int {
			f := s.integerPolynomial(x.Num)
			if s.holds(C.gequal0, f) {
				s.fail(fault.New(fault.Value, "0 has no sign"))
			}
			negative := make([]int, k.Real)
			for place := range negative {
				if s.signAt(k, f, place) < 0 {
					negative[place] = 1
				}
			}
			return negative
		})
	})
}

// signAt returns the sign of an integer polynomial f at a real root r of T that is not a root of f.
//
// Let f have n terms, each below 2^size at r. A relative error of 2^-bits in r and in each operation
// changes f(r) by less than 4 n^2 2^(size - bits). The guard bits cover 4 n^2 for every degree in use.
func (s *session) signAt(k *Field, f gen, place int) int {
	const guard = 48
	for bits := fieldBits; ; bits *= 2 {
		root := s.realRoots(k, bits).at(place + 1)
		size := s.callLong(C.gexpo, f) + 1 + (k.Degree-1)*max(0, s.callLong(C.gexpo, root)+1)
		value := s.call(C.poleval, f, root)
		if !s.holds(C.gequal0, value) && s.callLong(C.gexpo, value) > size-bits+guard {
			return int(int32(s.callLong(C.gsigne, value)))
		}
	}
}

// realRoots returns the real roots of T in increasing order, to the given relative precision.
func (s *session) realRoots(k *Field, bits int) gen {
	kept, _ := k.roots.Get(bits, func() (object, error) {
		roots := s.call(C.realroots, s.load(k.nf).at(1), null, precision(bits))
		s.verify(len(roots.items()) == k.Real, "realroots")
		return s.save(roots), nil
	})
	return s.load(kept)
}

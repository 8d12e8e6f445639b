package pari

// #include "bridge.h"
import "C"

import (
	"context"

	"desc/internal/base/seq"
)

// Subfield is a field by a monic polynomial over Z, with the image of its root in a larger field.
type Subfield struct{ T, Root Vector }

// MaximalSubfields returns the largest proper subfields of a field other than Q.
func (k *Field) MaximalSubfields(ctx context.Context) ([]Subfield, error) {
	return run(ctx, func(s *session) []Subfield {
		return seq.Map(s.call(C.nfsubfieldsmax, s.load(k.nf), long(0)).items(), func(pair gen) Subfield {
			return Subfield{s.toVector(pair.at(1), 0), s.toVector(pair.at(2), k.Degree)}
		})
	})
}

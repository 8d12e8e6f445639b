// Package twodescent has the quartics of the classes of H^1(Q, E[2]), and the Cassels-Tate pairing on the 2-Selmer
// group. The classes and the groups are those of cohom.
//
// The work is done on the minimal model, where the x of a point of order 2 is called theta.
package twodescent

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
)

// F2 is the field over which the Selmer group is a vector space.
const F2 = fp.Field(2)

// Selmer adds the methods of this package to the 2-Selmer group of a curve over Q.
type Selmer struct{ *cohom.Selmer }

// group does the same for the cohomology group.
type group struct{ *cohom.Group }

// SelmerOf returns the 2-Selmer group. It can assume GRH only if the curve has no rational point of order 2.
func SelmerOf(ctx context.Context, e *ec.Curve) (*Selmer, error) {
	if err := e.OverQ(); err != nil {
		return nil, err
	}
	h, err := cohom.OfTwo(ctx, e)
	if err != nil {
		return nil, err
	}
	s, err := h.Selmer(ctx)
	return &Selmer{s}, err
}

package ec

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/curve/curvetext"
	"desc/internal/pari"
)

// FromText returns the curve that a text gave, looking a label up in Cremona's tables.
func FromText(ctx context.Context, c curvetext.Curve) (*Curve, error) {
	if c.Label == "" {
		return New([5]nf.Elem(nf.Each(c.Ainvs[:], nf.Rat)))
	}
	a, err := pari.Tabulated(ctx, c.Label)
	if err != nil {
		return nil, err
	}
	return New([5]nf.Elem(nf.Each(a, nf.Big)))
}

package ec

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	"desc/internal/pari"
)

// FromText returns the curve that a text gave, looking a label up in Cremona's tables.
func FromText(ctx context.Context, c curvetext.Curve) (*Curve, error) {
	if c.Label != "" {
		a, err := pari.Tabulated(ctx, c.Label)
		if err != nil {
			return nil, err
		}
		c.Ainvs = [5]nf.Elem(seq.Map(a, nf.Big))
	}
	if c.Field == nil {
		return New(c.Ainvs)
	}
	if _, err := c.Field.AsField(ctx); err != nil {
		return nil, err
	}
	return Over(c.Field, c.Ainvs)
}

// PointsFromText returns the points that a text gave. One that is not on the curve is an error that names it.
func (e *Curve) PointsFromText(given []curvetext.Point) ([]Point, error) {
	points := make([]Point, len(given))
	for i, p := range given {
		onCurve := p.X.IsZero() && !p.Y.IsZero()
		if !p.Z.IsZero() {
			points[i] = Point{p.X.Div(p.Z).Lowest(), p.Y.Div(p.Z).Lowest()}
			onCurve = e.Contains(points[i])
		}
		if !onCurve {
			return nil, fault.New(fault.Value, "point %d, %.200s, is not on %.200s", i+1, p, e)
		}
	}
	return points, nil
}

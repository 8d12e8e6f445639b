package pairing

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/numbers/local"
)

// byConics returns the pairing between Selmer classes of a 2-isogeny: <d, e> is the sum of the Hilbert
// symbols of e with the tangent of d at a local point of its covering. The seed chooses the points.
//
// At an odd prime of good reduction the conic is smooth, so a primitive tangent has even valuation at
// every primitive point, and the symbol with the unit e vanishes.
func byConics(ctx context.Context, h *cohom.Group, classes []cohom.Class, seed int) (*Table, error) {
	tangents, err := seq.Try(classes, func(c cohom.Class) (cover.Tangent, error) { return cover.TangentOf(ctx, c) })
	if err != nil {
		return nil, err
	}
	table := &Table{Matrix: fp.Zero(len(classes), len(classes))}
	for _, v := range local.OfQ(h.Primes) {
		at, err := h.At(ctx, v)
		if err != nil {
			return nil, err
		}
		term, err := conicTerm(ctx, at, tangents, seed)
		if err != nil {
			return nil, err
		}
		table.add(h.P, v, term)
	}
	return table, nil
}

func conicTerm(ctx context.Context, at *cohom.Local, tangents []cover.Tangent, seed int) (fp.Matrix, error) {
	right, err := at.Logs(ctx, seq.Map(tangents, func(t cover.Tangent) nf.Elem { return t.D })...)
	if err != nil || at.P.Rank(right) == 0 {
		return fp.Zero(len(tangents), len(tangents)), err
	}
	var left fp.Matrix
	if at.Place.IsReal() {
		left, err = at.Logs(ctx, seq.Map(tangents, func(t cover.Tangent) nf.Elem { return realValue(at.Group, t) })...)
	} else {
		left, err = localValues(ctx, at, tangents, seed)
	}
	if err != nil {
		return nil, err
	}
	return at.Pair(ctx, left, right)
}

// realValue returns a rational with the sign of the tangent at a real point of the covering. Above one x lie
// two points, where the tangent has the values mean ± a square root. At least one has the sign of the mean.
func realValue(h *cohom.Group, t cover.Tangent) nf.Elem {
	x, _ := h.RealPoint(t.D.Sign())
	if mean := t.X.Mul(x).Add(t.Z); !mean.IsZero() {
		return mean
	}
	return nf.Int(1)
}

// localValues returns the class of each tangent at a point of its covering.
func localValues(ctx context.Context, at *cohom.Local, tangents []cover.Tangent, seed int) (fp.Matrix, error) {
	classes := seq.Map(tangents, func(t cover.Tangent) nf.Elem { return t.D })
	points, err := at.Preimages(ctx, cohom.Elements(classes), seed)
	if err != nil {
		return nil, err
	}
	normal, values := at.Group.Normal(), make(fp.Matrix, len(tangents))
	for i, t := range tangents {
		x := points[i].X.Sub(normal.R).Div(normal.U.Square())
		rational, square := t.X.Mul(x).Add(t.Z), x.Mul(x.Add(normal.To.A2)).Add(normal.To.A4).Div(t.D)
		values[i], err = at.LogOfSurd(ctx, rational, t.W, square)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

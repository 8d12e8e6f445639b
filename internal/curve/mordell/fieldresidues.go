package mordell

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
)

// Over a number field, independence and saturation reduce the points at primes of degree 1.

func reductionsOverField(ctx context.Context, e *ec.Curve, from, to int) ([]reduction, error) {
	found, err := e.LinearReductions(ctx, from, to)
	return seq.Map(found, func(w ec.LinearReduction) reduction {
		c, _ := w.ReduceAll(e.Cubic().Monic()...)
		q := w.Q
		return reduction{grouplaw.Law[int]{K: grouplaw.Residues(q), A2: c[2], A4: c[1]}, fp.Field(q), c[0], q + 1 - w.Trace, &w.Linear}
	}), err
}

func largeReductionOverField(ctx context.Context, e *ec.Curve) (reduction, error) {
	const step = 64
	for from := 1 << 24; ; from += step {
		found, err := reductionsOverField(ctx, e, from, from+step)
		if err != nil {
			return reduction{}, err
		} else if len(found) > 0 {
			return found[0], nil
		}
	}
}

func reduceOverField(w nf.Linear, p ec.Point) residue {
	if p.IsZero() {
		return residue{}
	}
	xy, ok := w.ReduceAll(p.X, p.Y)
	if !ok {
		return residue{}
	}
	return grouplaw.Affine(xy[0], xy[1])
}

// maxDivisor is the largest prime by which a point over a number field is divided. That takes the roots of a
// polynomial of degree l^2.
const maxDivisor = 31

// quotientsOverField is quotients. Past maxDivisor it finds none, which leaves saturation undecided.
func quotientsOverField(ctx context.Context, e *ec.Curve, p ec.Point, l int) ([]ec.Point, error) {
	if l > maxDivisor {
		return nil, nil
	}
	q, ok, err := e.Divide(ctx, p, l)
	if !ok {
		return nil, err
	}
	return []ec.Point{q}, nil
}

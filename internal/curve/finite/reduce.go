package finite

import (
	"context"
	"math/big"

	"desc/internal/algebra/ff"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/grouplaw"
	"desc/internal/numbers/local"
)

// Residues returns the residue field of a finite place, and the residues of elements that are integral there.
func Residues(ctx context.Context, v local.Place, elements ...nf.Elem) (*ff.Field, []ff.Elem, error) {
	if v.Field() == nf.Q {
		k, images := ff.Prime(v.Prime), make([]ff.Elem, len(elements))
		var err error
		for i := 0; i < len(elements) && err == nil; i++ {
			images[i], err = k.Rational(elements[i].Rational())
		}
		return k, images, err
	}
	residues, w, err := v.Residues(ctx)
	if err != nil {
		return nil, nil, err
	}
	images, modulus, err := residues.Reduce(ctx, seq.Map(elements, w.Order.Vector))
	k := ff.Prime(v.Prime)
	if len(modulus) > 2 {
		k = &ff.Field{P: v.Prime, Modulus: fromPari(modulus), Name: "t"}
	}
	return k, seq.Map(images, func(x []*big.Int) ff.Elem { return k.Of(fromPari(x)...) }), err
}

// Reduce returns the reduction of a curve at a place of good reduction, and of points over its field. A model
// that is singular or not integral there is first made minimal.
func Reduce(ctx context.Context, e *ec.Curve, v local.Place, points ...ec.Point) (*Curve, []Point, error) {
	valuations, err := v.Valuations(ctx, append(e.Ainvs(), e.Disc)...)
	if err != nil {
		return nil, nil, err
	}
	if min(valuations[0], valuations[1], valuations[2], valuations[3], valuations[4]) < 0 || valuations[5] != 0 {
		fibre, err := e.FibreAt(ctx, v)
		if err != nil {
			return nil, nil, err
		} else if fibre.Conductor > 0 {
			return nil, nil, fault.New(fault.Value, "%.300s has bad reduction at %s: the reduced curve is %w", e, v, fault.ErrSingular)
		}
		m := fibre.Minimal()
		e, points = m.To, seq.Map(points, m.Apply)
	}
	k, a, err := Residues(ctx, v, e.Ainvs()...)
	if err != nil {
		return nil, nil, err
	}
	reduced, err := New(k, a)
	if err != nil {
		return nil, nil, err
	}
	images, err := seq.Try(points, func(p ec.Point) (Point, error) { return reducePoint(ctx, v, p) })
	return reduced, images, err
}

func reducePoint(ctx context.Context, v local.Place, p ec.Point) (Point, error) {
	if p.IsZero() {
		return Point{}, nil
	}
	if valuations, err := v.Valuations(ctx, p.X); err != nil || valuations[0] < 0 {
		return Point{}, err
	}
	_, xy, err := Residues(ctx, v, p.X, p.Y)
	if err != nil {
		return Point{}, err
	}
	return grouplaw.Affine(xy[0], xy[1]), nil
}

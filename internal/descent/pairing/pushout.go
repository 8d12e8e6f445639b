package pairing

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/descent/selmer"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
)

// formEvaluator follows van Beek, Definition 3.3.2, for p = 3.
func formEvaluator(ctx context.Context, rows []Row, seed int) (evaluator, error) {
	planes, err := seq.Try(rows, func(r Row) (*cover.Plane, error) { return cover.PlaneOf(ctx, r.Class) })
	if err != nil {
		return nil, err
	}
	forms := zmat.Build(len(rows), func(i int) poly.Poly { return planes[i].Pushout(rows[i].Lift) })
	return func(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error) {
		classes := make(fp.Matrix, len(rows))
		points, err := at.Preimages(ctx, seq.Map(rows, func(r Row) selmer.Element { return r.Class.Components() }), seed)
		for i := 0; i < len(rows) && err == nil; i++ {
			classes[i], err = classAbove(ctx, powers, planes[i], forms[i], points[i])
		}
		return classes, err
	}, nil
}

// classAbove returns the class of the value of a form at a point of a covering above a local point.
func classAbove(ctx context.Context, powers *local.Powers, plane *cover.Plane,
	form poly.Poly, sample cohom.Sample) (fp.Vector, error) {
	v, content := powers.Place.Prime, nf.Content(form.Coeffs()...)
	return powers.LogOf(ctx, func(digits int) (local.Approximation, error) {
		point, err := plane.Above(ctx, sample, v, 2*digits)
		if point.Digits == 0 {
			return local.Approximation{Value: nf.Int(0)}, err
		}
		value := form.Eval(cubic.Vars, point.Coordinates)
		return local.Approximation{Value: value, Digits: point.Digits + content.Valuation(v)}, nil
	})
}

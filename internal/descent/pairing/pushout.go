package pairing

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/cover"
	"desc/internal/model/cubic"
	"desc/internal/numbers/local"
)

// A pushoutFunction approximates its value at a point of the covering above a local point.
type pushoutFunction func(ctx context.Context, at *cohom.Local, point cohom.Sample, digits int) (local.Approximation, error)

// formEvaluator follows van Beek, Definition 3.3.2.
func formEvaluator(ctx context.Context, rows []Row, seed int) (evaluator, error) {
	functions := make([]pushoutFunction, len(rows))
	for i, row := range rows {
		if row.Lift.H.P > 3 {
			functions[i] = cover.NewSeries(row.Lift).Above
			continue
		}
		plane, err := cover.PlaneOf(ctx, row.Class)
		if err != nil {
			return nil, err
		}
		functions[i] = onPlane(plane, plane.Pushout(row.Lift))
	}
	return func(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error) {
		classes, err := at.Logs(ctx, seq.Map(rows, func(r Row) nf.Elem { return r.Class.Rep() })...)
		if err != nil {
			return nil, err
		}
		points, err := at.Preimages(ctx, classes, seed)
		if err != nil {
			return nil, err
		}
		values := make(fp.Matrix, len(rows))
		for i, f := range functions {
			values[i], err = powers.LogOf(ctx, func(digits int) (local.Approximation, error) { return f(ctx, at, points[i], digits) })
			if err != nil {
				return nil, err
			}
		}
		return values, nil
	}, nil
}

func onPlane(plane *cover.Plane, form poly.Poly) pushoutFunction {
	content := nf.Content(form.Coeffs()...)
	form = form.Scale(content.Inv())
	return func(ctx context.Context, at *cohom.Local, sample cohom.Sample, digits int) (local.Approximation, error) {
		point, err := plane.Above(ctx, sample, at.Place.Prime, 2*digits)
		if point.Digits == 0 {
			return local.Approximation{Value: nf.Int(0)}, err
		}
		value := form.Eval(cubic.Vars, point.Coordinates).Mul(content)
		return local.Approximation{Value: value, Digits: point.Digits + content.Valuation(at.Place.Prime)}, nil
	}
}

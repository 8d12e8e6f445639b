package pairing

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// weilEvaluator follows van Beek, Procedure 5.1.1.
func weilEvaluator(rows []Row, seed int) evaluator {
	f := rows[0].Lift.Fibre
	return func(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error) {
		full, err := f.At(ctx, at.Place.Prime)
		if err != nil {
			return nil, err
		}
		differences, err := Differences(ctx, full, nf.Each(rows, func(r Row) lift.Pair { return r.Lift.Pair() }), seed)
		if err != nil {
			return nil, err
		}
		return powers.Logs(ctx, differences...)
	}
}

// Differences returns xi_v = f_T(P)/B for each pair (A, B) and a local point P of class A, as an element
// of the dual group's field. It is determined up to the dual's local image.
//
// No covering is needed: the connecting map is a homomorphism, so its values on a basis of local points
// give f_T(P) for every A.
func Differences(ctx context.Context, at *lift.Local, pairs []lift.Pair, seed int) ([]nf.Elem, error) {
	p, tangent := at.AtS.P, at.Fibre.Tangent()
	points, err := at.AtS.Spanning(ctx, seed)
	if err != nil {
		return nil, err
	}
	atT := make(fp.Matrix, len(points))
	for i, point := range points {
		if atT[i], err = point.Log(ctx, tangent, at.AtT); err != nil {
			return nil, err
		}
	}
	classes, err := at.AtS.Logs(ctx, nf.Each(pairs, func(c lift.Pair) nf.Elem { return c.A })...)
	if err != nil {
		return nil, err
	}
	quotients, err := at.AtT.Logs(ctx, nf.Each(pairs, func(c lift.Pair) nf.Elem { return c.B })...)
	if err != nil {
		return nil, err
	}
	atS := p.Span(nf.Each(points, func(s cohom.Sample) fp.Vector { return s.Class }))
	for i, class := range classes {
		combination, ok := atS.Solve(class)
		if !ok {
			return nil, fault.New(fault.Value, "the class of %s comes from no point over %s", pairs[i].A, at.AtS.Place.Completion())
		}
		quotients[i] = p.Scale(-1, quotients[i])
		p.AddTo(quotients[i], 1, p.Combine(combination, atT, at.AtT.Dim))
	}
	return descend(ctx, at.Fibre.H.Dual, quotients, at.AtT)
}

// descend finds elements of the dual group's field that have the given classes in the field above.
func descend(ctx context.Context, dual *cohom.Group, classes fp.Matrix, above *local.Powers) ([]nf.Elem, error) {
	below, err := dual.Powers(ctx, above.Place)
	if err != nil {
		return nil, err
	}
	generators, err := below.Generators(ctx)
	if err != nil {
		return nil, err
	}
	logs, err := above.Logs(ctx, generators...)
	if err != nil {
		return nil, err
	}
	span, elements := dual.P.Span(logs), make([]nf.Elem, len(classes))
	for i, class := range classes {
		exponents, ok := span.Solve(class)
		if !ok {
			return nil, fault.New(fault.Internal, "a lift and a local point at %s differ outside the kernel, for the dual of the %s", above.Place, dual.Isogeny)
		}
		elements[i] = nf.PowerProduct(generators, exponents)
	}
	return elements, nil
}

package pairing

import (
	"context"
	"math/big"

	"desc/internal/cohom"
	"desc/internal/fault"
	"desc/internal/fp"
	"desc/internal/local"
	"desc/internal/nf"
)

// weilEvaluator follows van Beek, Procedure 5.1.1. It needs no covering: the connecting map is a
// homomorphism, so the classes of f_T on a basis of local points give f_T(P) for every row. The quotient
// by B is then matched, in the local classes of the field of T, with a class from the dual group's field.
func weilEvaluator(ctx context.Context, rows []Row, primes []*big.Int, seed int) (evaluator, error) {
	f := rows[0].Lift.Fibre
	h := f.H
	order, err := f.Field.OrderAt(ctx, primes)
	if err != nil {
		return nil, err
	}
	tangent := h.Curve().TorsionFunction(f.T.Map(f.Restrict), int(h.P))
	lifts := nf.Each(rows, func(r Row) nf.Elem { return f.Restrict(r.Lift.B) })
	return func(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error) {
		above, err := local.NewPowers(ctx, order, at.Prime, int(h.P))
		if err != nil {
			return nil, err
		}
		points, err := at.Spanning(ctx, seed)
		if err != nil {
			return nil, err
		}
		atT := make(fp.Matrix, len(points))
		for i, point := range points {
			if atT[i], err = point.Log(ctx, tangent, above); err != nil {
				return nil, err
			}
		}
		classes, err := localClasses(ctx, rows, at)
		if err != nil {
			return nil, err
		}
		quotients, err := above.Logs(ctx, lifts...)
		if err != nil {
			return nil, err
		}
		atS := h.P.Span(nf.Each(points, func(s cohom.Sample) fp.Vector { return s.Class }))
		for i, class := range classes {
			combination, ok := atS.Solve(class)
			if !ok {
				return nil, fault.New(fault.Internal, "%s is not in the local image at %s, for the %s", rows[i].Class.Rep, at.Prime, h.Isogeny)
			}
			quotients[i] = h.P.Scale(-1, quotients[i])
			h.P.AddTo(quotients[i], 1, h.P.Combine(combination, atT, above.Dim))
		}
		return descend(ctx, h.Dual, quotients, above, powers)
	}, nil
}

// descend finds classes of the dual group's field that have the given classes above, and returns
// their classes in the target. They are unique up to classes that pair trivially with the Selmer group.
func descend(ctx context.Context, dual *cohom.Group, classes fp.Matrix, above, target *local.Powers) (fp.Matrix, error) {
	below, err := dual.Powers(ctx, above.Prime)
	if err != nil {
		return nil, err
	}
	generators, err := below.Generators(ctx)
	if err != nil {
		return nil, err
	}
	inAbove, err := above.Logs(ctx, generators...)
	if err != nil {
		return nil, err
	}
	inTarget, err := target.Logs(ctx, generators...)
	if err != nil {
		return nil, err
	}
	span, values := dual.P.Span(inAbove), make(fp.Matrix, len(classes))
	for i, class := range classes {
		combination, ok := span.Solve(class)
		if !ok {
			return nil, fault.New(fault.Internal, "a lift and a local point at %s differ outside the kernel, for the dual of the %s", above.Prime, dual.Isogeny)
		}
		values[i] = dual.P.Combine(combination, inTarget, target.Dim)
	}
	return values, nil
}

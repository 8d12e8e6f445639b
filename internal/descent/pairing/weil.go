package pairing

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/numbers/local"
)

// weilEvaluator follows van Beek, Procedure 5.1.1.
func weilEvaluator(rows []Row, seed int) evaluator {
	f := rows[0].Lift.Fibre
	return func(ctx context.Context, at *cohom.Local, powers *local.Powers) (fp.Matrix, error) {
		pairs := seq.Map(rows, func(r Row) lift.Pair { return r.Lift.Pair() })
		if section, err := f.SectionAt(ctx, at.Place.Prime); err != nil {
			return nil, err
		} else if section != nil {
			return bySection(ctx, section, at, powers, pairs, seed)
		}
		full, err := f.At(ctx, at.Place.Prime)
		if err != nil {
			return nil, err
		}
		differences, err := Differences(ctx, full, pairs, seed)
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
	lifts, err := at.AtT.Logs(ctx, seq.Map(pairs, func(c lift.Pair) nf.Elem { return c.B })...)
	if err != nil {
		return nil, err
	}
	tangent := at.Fibre.Tangent()
	classes, err := quotients(ctx, at.AtS, pairs, lifts, seed, func(point cohom.Sample) (fp.Vector, error) { return point.Log(ctx, tangent, at.AtT) })
	if err != nil {
		return nil, err
	}
	return descend(ctx, at.Fibre.H.Dual, classes, at.AtT)
}

// bySection returns the classes of the differences in N ⊗ Q_v, by mapping the field of T there.
func bySection(ctx context.Context, section *lift.Section, at *cohom.Local, powers *local.Powers, pairs []lift.Pair, seed int) (fp.Matrix, error) {
	lifts, err := seq.Try(pairs, func(c lift.Pair) (fp.Vector, error) { return section.Log(ctx, powers, c.B, nf.Int(0), cohom.Sample{}) })
	if err != nil {
		return nil, err
	}
	tangent := pairs[0].Fibre.Tangent()
	return quotients(ctx, at, pairs, lifts, seed, func(point cohom.Sample) (fp.Vector, error) {
		return section.Log(ctx, powers, tangent.U.Eval(point.X), tangent.V.Eval(point.X), point)
	})
}

// quotients returns the class of f_T(P)/B for each pair, from the classes of the B and the way to that of f_T(P).
func quotients(ctx context.Context, at *cohom.Local, pairs []lift.Pair, lifts fp.Matrix, seed int, atT func(cohom.Sample) (fp.Vector, error)) (fp.Matrix, error) {
	points, err := at.Spanning(ctx, seed)
	if err != nil {
		return nil, err
	}
	values, err := seq.Try(points, atT)
	if err != nil {
		return nil, err
	}
	classes, err := at.Logs(ctx, seq.Map(pairs, func(c lift.Pair) nf.Elem { return c.A })...)
	if err != nil {
		return nil, err
	}
	atS := at.P.Span(seq.Map(points, func(s cohom.Sample) fp.Vector { return s.Class }))
	for i, class := range classes {
		combination, ok := atS.Solve(class)
		if !ok {
			return nil, fault.New(fault.Value, "the class of %s comes from no point over %s", pairs[i].A, at.Place.Completion())
		}
		classes[i] = at.P.Combine(combination, values, len(lifts[i]))
		at.P.AddTo(classes[i], -1, lifts[i])
	}
	return classes, nil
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

package mordell

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
)

// DefaultBound asks Saturate to go as far as the proof needs if that takes seconds, and otherwise to usualBound.
const DefaultBound = 0

const usualBound = 1000

// MaxBound is the largest bound that Saturate takes.
const MaxBound = 100_000

// CheckBound refuses a bound of a user that Saturate does not take.
func CheckBound(limit int) error {
	if limit < 2 || limit > MaxBound {
		return fault.New(fault.Value, "the bound for saturation must lie in 2..%d, not %d", MaxBound, limit)
	}
	return nil
}

// Lattice is a subgroup of E(Q) modulo torsion.
type Lattice struct {
	Basis     []ec.Point // reduced
	Saturated bool       // whether it is proved to hold every rational point that has a multiple in it
	Bound     int        // if not, no prime up to this divides its index in the group of those points
}

// Saturate returns the rational points that have a multiple in the span of the given ones. It tries the
// primes up to a bound on the index that comes from heights, or up to limit if that is less.
func Saturate(ctx context.Context, e *ec.Curve, points []ec.Point, limit int) (Lattice, error) {
	if err := CheckBound(limit); err != nil && limit != DefaultBound {
		return Lattice{}, err
	}
	m, err := e.NearMinimal(ctx)
	if err != nil {
		return Lattice{}, err
	}
	lattice := Lattice{Saturated: true, Bound: cmp.Or(limit, usualBound)}
	span, _, err := spanOf(ctx, m.To, seq.Map(points, m.Apply))
	if err != nil || span.Rank() == 0 {
		return lattice, err
	}
	// Over other fields no lower bound for the heights is known, so nothing bounds the index.
	basis, index, stale := span.basis, math.Inf(1), e.Field() == nf.Q
	for l := range arith.SmallPrimes {
		// Most of the index is gone after the first primes. Each enlargement makes its bound smaller.
		if l > mazur && stale {
			if index, err = indexBound(ctx, m.To, basis); fault.Is(err, fault.Limit) {
				index = math.Inf(1) // the discriminant cannot be factored
			} else if err != nil {
				return Lattice{}, err
			}
			stale = false
		}
		if limit == DefaultBound && index <= affordable(len(basis)) {
			lattice.Bound = max(lattice.Bound, int(index))
		}
		if lattice.Saturated = float64(l) > index; lattice.Saturated || l > lattice.Bound {
			break
		}
		larger, err := SaturateAt(ctx, m.To, basis, l)
		if limit == DefaultBound && l > maxDivisor && fault.Is(err, fault.Undecided) {
			lattice.Bound = l - 1
			break
		} else if err != nil {
			return Lattice{}, err
		}
		stale = stale || e.Field() == nf.Q && !slices.EqualFunc(basis, larger, ec.Point.Equal)
		basis = larger
	}
	basis, err = Reduce(ctx, m.To, basis)
	lattice.Basis = seq.Map(basis, m.Back)
	return lattice, err
}

// affordable returns the prime up to which saturation takes a few seconds. The time goes into counting points:
// one reduction in l serves for l, and the unluckiest l needs about a dozen more of them than the rank.
func affordable(rank int) float64 {
	const pointCounts = 400_000
	return pointCounts / float64(rank+12)
}

// SaturateAt enlarges the span of independent points until it is saturated at the prime l. That is so when
// the points and the torsion are independent in E(Q)/l, which reduction modulo primes can prove. A
// combination that is divisible by l modulo every prime tried is probably divisible over Q, so we divide it.
func SaturateAt(ctx context.Context, e *ec.Curve, basis []ec.Point, l int) ([]ec.Point, error) {
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	var finite []ec.Point
	for i, order := range torsion.Invariants {
		if order%l == 0 {
			finite = append(finite, torsion.Generators[i])
		}
	}
	const lastPatience = 2000
	// With an l-isogeny, some classes show only at primes that are 1 modulo l.
	for patience := firstPatience + 4*min(l, 13); patience < lastPatience; {
		points := slices.Concat(finite, basis)
		images, err := sieve(ctx, e, points, l, patience)
		if err != nil {
			return nil, err
		}
		relations := fp.Field(l).Span(images).Relations()
		if len(relations) == 0 {
			return basis, nil
		}
		for _, relation := range relations {
			if divided, err := divide(ctx, e, points, relation, l, len(finite)); err != nil {
				return nil, err
			} else if !divided {
				patience *= 2
				break
			}
		}
		span := &Span{e: e, torsion: torsion, basis: points[len(finite):]}
		if err := span.reduce(ctx); err != nil {
			return nil, err
		}
		basis = span.basis
	}
	return nil, fault.New(fault.Undecided, "could not saturate %.200v at %d", basis, l)
}

// divide replaces the last point of a relation by the combination over l, if that is a rational point.
// The given number of points at the front are torsion.
func divide(ctx context.Context, e *ec.Curve, points []ec.Point, relation fp.Vector, l, finite int) (bool, error) {
	var sum ec.Point
	last := 0
	for i, c := range relation {
		if c == 1 {
			sum, last = e.Add(sum, points[i]), i
		} else {
			sum = e.Add(sum, e.Mul(fp.Field(l).Centre(c), points[i]))
		}
	}
	if last < finite {
		return false, nil
	}
	found, err := quotients(ctx, e, sum, l)
	if err != nil || len(found) == 0 {
		return false, err
	}
	if points[last] = found[0]; !e.Contains(points[last]) || !e.Mul(l, points[last]).Equal(sum) {
		return false, fault.New(fault.Internal, "dividing %s by %d on %s gave %s", sum, l, e, points[last])
	}
	return true, nil
}

// quotients returns rational points whose l-th multiple is p, and at least one if there is any.
//
// On a curve with an l-isogeny it divides by the dual and then by the isogeny. There libpari 2.15's
// ellisdivisible, and so its ellsaturation, can run without end on a point that is not divisible.
func quotients(ctx context.Context, e *ec.Curve, p ec.Point, l int) (found []ec.Point, err error) {
	if e.Field() != nf.Q {
		return quotientsOverField(ctx, e, p, l)
	}
	isogenies, err := e.Isogenies(ctx, l)
	if err != nil {
		return nil, err
	}
	if len(isogenies) == 0 {
		q, err := e.Pari().Divide(ctx, ec.PariPoint(p), l)
		if q == nil {
			return nil, err
		}
		return []ec.Point{ec.PointOf(*q)}, nil
	}
	dual, err := isogenies[0].Dual(ctx)
	if err != nil {
		return nil, err
	}
	halfway, err := preimages(ctx, dual, p)
	for i := 0; i < len(halfway) && err == nil && len(found) == 0; i++ {
		found, err = preimages(ctx, isogenies[0], halfway[i])
	}
	return found, err
}

// preimages returns the rational points that an isogeny sends to a point of infinite order.
func preimages(ctx context.Context, f *ec.Isogeny, p ec.Point) (found []ec.Point, err error) {
	numerator, denominator := f.XMap()
	xs, err := nf.Q.Roots(ctx, numerator.Sub(denominator.Scale(p.X)))
	for _, x := range xs {
		ordinate, ok, err := nf.Q.Root(ctx, f.Domain.Cubic().Eval(x), 2)
		if err != nil {
			return nil, err
		}
		if ok {
			q := f.Domain.WithOrdinate(x, ordinate)
			if !f.Apply(q).Equal(p) {
				q = f.Domain.Neg(q)
			}
			found = append(found, q)
		}
	}
	return found, err
}

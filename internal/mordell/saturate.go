package mordell

import (
	"context"
	"math"

	"desc/internal/arith"
	"desc/internal/ec"
	"desc/internal/fault"
	"desc/internal/nf"
)

// DefaultBound is the prime up to which points are saturated, unless a smaller one is proved enough.
const DefaultBound = 1000

// MaxBound is the largest bound that Saturate takes.
const MaxBound = 100_000

// CheckBound refuses a bound that Saturate does not take.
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
	if err := CheckBound(limit); err != nil {
		return Lattice{}, err
	}
	m, err := e.Minimal(ctx)
	if err != nil {
		return Lattice{}, err
	}
	basis, err := Independent(ctx, m.To, nf.Each(points, m.Apply))
	if err != nil || len(basis) == 0 {
		return Lattice{Saturated: true, Bound: limit}, err
	}
	if basis, err = SaturateUpTo(ctx, m.To, basis, min(mazur, limit)); err != nil {
		return Lattice{}, err
	}
	index, err := indexBound(ctx, m.To, basis)
	if fault.Is(err, fault.Limit) { // the discriminant cannot be factored
		index = math.Inf(1)
	} else if err != nil {
		return Lattice{}, err
	}
	for l := mazur + 1; l <= limit && float64(l) <= index; l++ {
		if !arith.IsSmallPrime(l) {
			continue
		}
		// Points that are independent modulo l are saturated at l, and this is much the quicker test.
		chosen, err := independentModulo(ctx, m.To, basis, l)
		if err == nil && len(chosen) < len(basis) {
			basis, err = SaturateUpTo(ctx, m.To, basis, l)
		}
		if err != nil {
			return Lattice{}, err
		}
	}
	basis, err = Reduce(ctx, m.To, basis)
	return Lattice{nf.Each(basis, m.Back), index < float64(limit+1), limit}, err
}

// SaturateUpTo enlarges the span of independent points until it is saturated at the primes up to a small bound.
func SaturateUpTo(ctx context.Context, e *ec.Curve, basis []ec.Point, bound int) ([]ec.Point, error) {
	found, err := e.Pari().Saturate(ctx, nf.Each(basis, ec.PariPoint), bound)
	if err != nil {
		return nil, err
	}
	points := nf.Each(found, ec.PointOf)
	for _, p := range points {
		if !e.Contains(p) || len(points) != len(basis) {
			return nil, fault.New(fault.Internal, "saturating %v on %s gave %v", basis, e, points)
		}
	}
	return points, nil
}

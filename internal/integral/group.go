package integral

import (
	"context"
	"fmt"

	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/rank"
)

// Solution is all the integral points of an equation, if the hypotheses hold.
type Solution struct {
	Points  []ec.Point
	Assumes hypothesis.Set
}

// DefaultSaturation is the prime up to which Solve will saturate, unless it is told to go further.
const DefaultSaturation = 10_000

// Solve finds generators of E(Q), and then the integral points. The error is of kind Undecided unless both
// the rank and the saturation are proved, the latter by primes up to the limit.
func (q Equation) Solve(ctx context.Context, opts rank.Options, limit int) (Solution, error) {
	g, err := rank.MordellWeil(ctx, q.Curve, opts, limit)
	if fault.Is(err, fault.Undecided) {
		return Solution{}, fmt.Errorf("%w If you know generators, pass them as generators:", err) //nolint:staticcheck // the colon is part of the name
	} else if err != nil {
		return Solution{}, err
	}
	if !g.Saturated {
		return Solution{}, fault.New(fault.Undecided, "the points found may generate a subgroup of E(Q) whose index has a prime factor above %d; "+
			"allow more with saturation:, or accept them with generators: mordell_weil(E).generators", limit)
	}
	points, err := q.Points(ctx, g.Basis)
	return Solution{points, g.Proof.Assumes}, err
}

// SolveWith finds the integral points that have a multiple in the span of the given points. It names what
// is left unproved about them as hypotheses.
func (q Equation) SolveWith(ctx context.Context, generators []ec.Point, limit int) (Solution, error) {
	lattice, err := mordell.Saturate(ctx, q.Curve, generators, limit)
	if err != nil {
		return Solution{}, err
	}
	assumes := hypothesis.Set{fmt.Sprintf("rank %d", len(lattice.Basis))}
	if !lattice.Saturated {
		assumes = assumes.And(hypothesis.Saturation(limit))
	}
	points, err := q.Points(ctx, lattice.Basis)
	return Solution{points, assumes}, err
}

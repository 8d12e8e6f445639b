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

// SolveWith finds the integral points, from points that are said to generate a subgroup of finite index.
// It names what is left unproved about them as hypotheses.
func (q Equation) SolveWith(ctx context.Context, generators []ec.Point, opts rank.Options, limit int) (Solution, error) {
	lattice, err := mordell.Saturate(ctx, q.Curve, generators, limit)
	if err != nil {
		return Solution{}, err
	}
	assumes, err := checkRank(ctx, q.Curve, lattice.Basis, opts)
	if err != nil {
		return Solution{}, err
	}
	if !lattice.Saturated {
		assumes = assumes.And(hypothesis.Saturation(limit))
	}
	points, err := q.Points(ctx, lattice.Basis)
	return Solution{points, assumes}, err
}

// checkRank tests the claim that the rank is the number of some independent points, and returns the hypotheses
// under which it holds. A claim of the wrong parity is not disproved, but a list that rests on it is worthless.
func checkRank(ctx context.Context, e *ec.Curve, basis []ec.Point, opts rank.Options) (hypothesis.Set, error) {
	claim := len(basis)
	opts.Points = basis
	r, err := rank.Of(ctx, e, opts)
	switch {
	case err != nil:
		return nil, r.Stopped(err)
	case r.Lower() > claim:
		return nil, fault.New(fault.Value, "the generators span a group of rank %d, but %.200s has %d independent points: %.200v; "+
			"add the missing ones, or leave generators: out", claim, e, r.Lower(), r.Points)
	case r.Upper == claim:
		return r.Assumes, nil
	}
	sign, err := mordell.RootNumber(ctx, e, nil)
	if err == nil && (sign < 0) != (claim%2 == 1) {
		err = fault.New(fault.Undecided, "the generators span a group of rank %d, but %.200s has the root number %d, "+
			"so by the parity conjecture one is missing", claim, e, sign)
	}
	return hypothesis.Set{fmt.Sprintf("rank %d", claim)}, err
}

package rank

import (
	"context"
	"fmt"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// Group is the Mordell-Weil group E(Q): its basis has as many points as the rank, which Proof shows.
// They generate E(Q) modulo torsion if Saturated is set, and otherwise a subgroup of finite index.
type Group struct {
	mordell.Lattice
	Torsion *ec.Torsion
	Proof   *Result
}

// MordellWeil returns generators of E(Q), saturated at the primes up to limit (see mordell.Saturate).
// If the rank is not settled, the error is of kind Undecided.
func MordellWeil(ctx context.Context, e *ec.Curve, opts Options, limit int) (*Group, error) {
	r, err := Of(ctx, e, opts)
	if err != nil {
		return nil, r.Stopped(err)
	}
	if r.Lower() != r.Upper {
		return nil, fault.New(fault.Undecided, "the rank of %.200s is not settled: %s. %s", e, r.Summary(), r.Next)
	}
	lattice, err := mordell.Saturate(ctx, e, r.Points, limit)
	if err != nil {
		return nil, err
	}
	if len(lattice.Basis) != r.Upper {
		return nil, fault.New(fault.Internal, "saturating %v on %s changed their rank", r.Points, e)
	}
	torsion, err := e.Torsion(ctx)
	return &Group{lattice, torsion, r}, err
}

// Stopped adds to an error of Of the interval that was reached, if there is one.
func (r *Result) Stopped(err error) error {
	if r == nil || err == nil {
		return err
	}
	return fmt.Errorf("%w; so far %s", err, r.Summary())
}

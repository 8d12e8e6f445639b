package sweep

import (
	"context"
	"errors"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/rank"
)

// decide adds a pair to the outcome of its chunk. A failure makes the curve undecided.
// Only the end of ctx or a mistake in the family's script stops the sweep.
func (w *worker) decide(ctx context.Context, s, t int, o *outcome) error {
	limited, cancel := w.limit(ctx)
	defer cancel()
	verdict, record := singular, fields(nil)
	e, points, err := w.Family.member(limited, s, t)
	if e != nil && err == nil {
		verdict, record, err = w.descend(limited, s, t, e, points)
	}
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case errors.As(err, new(*ScriptError)):
		return err
	case errors.Is(err, ErrSkipped):
		verdict = skipped
	case err != nil:
		verdict, record = undecided, pairFields(s, t).undecided(e, points, err)
	case record != nil:
		record = append(w.heading(s, t, e), record...)
	}
	if o.counts[verdict]++; record != nil {
		o.records = append(o.records, record.String())
	}
	if err == nil && w.isFingerprinted() {
		o.members += fingerprintOf(s, t, e)
	}
	return nil
}

// heading returns the members with which a survivor's line begins.
func (w *worker) heading(s, t int, e *ec.Curve) fields {
	if w.Score == nil || w.Score.isVersion2() {
		return pairFields(s, t)
	}
	return pairFields(s, t).with("score", w.scorer.Of(e))
}

// enough returns the bound below which the general descent stops. In two kinds of family it only proves the bound
// that the steps in words have found. The pairings at 5 and 7 need class groups and take seconds, where the second
// stage removes most curves far sooner by 2-descent. And with only 2-isogenies, the steps in words have computed
// most of every pairing already.
func (w *worker) enough(ctx context.Context, s, t int) int {
	bound := w.MinRank
	if w.sieves != nil && (w.Family.shape.higher != nil || w.Family.shape.three == nil) && !w.TwoDescent && w.readAlone(ctx, s, t) == nil {
		for bound = max(bound, 0); w.filter(ctx, bound) == ""; {
			bound++
		}
	}
	return bound
}

// A first stage that defers its costly work factors a number of up to cheapDigits, and takes a step that is predicted
// to take up to cheapSeconds.
const cheapDigits, cheapSeconds = 30, 0.01

// defers reports whether a curve's costly descents are left to the second stage, so that it may survive without a
// bound. Those of a built-in family are never costly.
func (w *worker) defers(points []ec.Point) bool {
	scored := w.Score != nil && !w.Score.isVersion2()
	return w.Family.shape == nil && !w.TwoDescent && (scored || w.Family.Surface != nil || len(points) > 0)
}

// descend runs the general descent, with all its checks, until the bound is low enough or nothing is left to try.
func (w *worker) descend(ctx context.Context, s, t int, e *ec.Curve, points []ec.Point) (
	verdict string, record fields, err error) {
	defer fault.Guard(&err)
	minimal, err := e.Minimal(ctx)
	if err != nil {
		return "", nil, err
	}
	defers := w.defers(points)
	e, points = minimal.To, seq.Map(points, minimal.Apply)
	full, err := w.usesTwoDescent(ctx, e)
	if full && err == nil {
		verdict, err = w.cubicStep(ctx, e)
	}
	if verdict != "" || err != nil {
		return verdict, nil, err
	}
	r, err := w.bound(ctx, s, t, e, points, defers, full)
	switch {
	case err != nil:
		return "", nil, err
	case defers && (r == nil || r.Upper == rank.Unknown):
		return survivors, unbounded(e).withPoints(points).withPrimes(e), nil
	case r.Upper == rank.Unknown:
		return "", nil, noBound(r)
	case r.Upper >= w.MinRank:
		record, err = w.describe(r)
		if record = (fields{}).from(record, "ainvs", "upper", "steps", "assumes"); w.Family.shape == nil {
			record = record.withPoints(points).withPrimes(e)
		}
		return survivors, record, err
	}
	step := r.Steps[slices.IndexFunc(r.Steps, func(step rank.Step) bool { return step.Proves == rank.Upper && step.Bound < w.MinRank })]
	return under(step.Method, step.Assumes), nil, nil
}

// bound returns nil if it defers all the descents on a minimal model.
func (w *worker) bound(ctx context.Context, s, t int, e *ec.Curve, points []ec.Point, defers, full bool) (
	_ *rank.Result, err error) {
	options := rank.Options{NoSearch: true, DescentsOnly: true, Enough: w.enough(ctx, s, t), IsogeniesOnly: !full}
	surface, digits := w.Family.Surface, pieceDigits
	if defers {
		digits, options.Patience = cheapDigits, func(int) float64 { return cheapSeconds }
	}
	if surface != nil {
		err = surface.factorInPieces(ctx, e, s, t, digits)
	}
	switch {
	case err != nil:
		return nil, err
	case defers:
		if rest, err := e.Unfactored(ctx, digits); err != nil || !arith.Equals(rest, 1) {
			return nil, err
		}
	case surface != nil: // a descent in a large field stops when its bound meets the points
		if options.Points, err = surface.pointsOn(ctx, e, s, t); err != nil {
			return nil, err
		}
	default:
		options.Points = points
	}
	return rank.Of(ctx, e, options)
}

func noBound(r *rank.Result) error {
	why := ""
	for _, step := range r.Steps {
		if step.Status != rank.Done && why == "" {
			why = ". " + step.Text
		}
	}
	return fault.New(fault.Undecided, "no descent gave a bound%s", why)
}

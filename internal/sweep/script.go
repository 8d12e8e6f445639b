package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// ScriptError is a mistake in a family's script, as opposed to a failure on one of its members.
type ScriptError struct {
	S, T int
	Err  error
}

func (e *ScriptError) Error() string {
	return fmt.Sprintf("family(%d, %d) failed: %v", e.S, e.T, e.Err)
}

func (e *ScriptError) Unwrap() error { return e.Err }

// ErrSkipped is what a family returns for a pair that it does not want.
var ErrSkipped = errors.New("the family skips this pair")

// probe is what a script gave for a pair. It is kept, because a script may be slow, or remember its calls.
type probe struct {
	curve  *ec.Curve
	points []ec.Point
	err    error
}

// member returns the curve of a pair, and its known points. An error such as a division by zero belongs to that
// pair alone. One such as an unknown name or a wrong argument is a ScriptError.
func (f Family) member(ctx context.Context, s, t int) (e *ec.Curve, points []ec.Point, err error) {
	defer fault.Guard(&err)
	if known, ok := f.probed[[2]int{s, t}]; ok {
		return known.curve, known.points, known.err
	}
	if e, points, err = f.Curve(ctx, s, t); err == nil && e != nil {
		if err = e.OverQ(); err != nil {
			return nil, nil, &ScriptError{s, t, err}
		}
	}
	if err != nil {
		switch fault.KindOf(err) {
		case fault.Syntax, fault.Name, fault.Type, fault.Index, fault.IO:
			return nil, nil, &ScriptError{s, t, err}
		}
	}
	return e, points, err
}

const (
	sampleSize = 256     // the pairs whose curves identify a family
	maxProbes  = 1 << 14 // the pairs that are tried in search of one curve
)

// probes yields fixed pairs from all over the box: every pair, if there are at most maxProbes. The first
// sampleSize of them are part of the file format.
func (p Parameters) probes(yield func(s, t int) bool) {
	random, size := rand.New(rand.NewPCG(0, 0)), p.S.size()*p.T.size()
	places := random.Perm(min(size, maxProbes))
	for _, i := range places {
		if size > maxProbes {
			i = random.IntN(size)
		}
		if !yield(p.S[0]+i%p.S.size(), p.T[0]+i/p.S.size()) {
			return
		}
	}
}

// Check refuses bad parameters. It identifies a script's family by a sample of the box, which it extends until a pair
// gives a curve. So a script that cannot work is refused before a file is made or a job is submitted.
func (w *Sweep) Check(ctx context.Context) error {
	if err := w.Validate(); err != nil || !w.Family.isFunction() {
		return err
	}
	w.Identity, w.Family.probed = &Identity{Imports: w.Family.Imports}, map[[2]int]probe{}
	var sum fingerprint
	var failure error
	tried, failures, found := 0, 0, false
	for s, t := range w.probes {
		if tried++; tried > sampleSize && (found || failures >= sampleSize) {
			break
		}
		limited, cancel := w.limit(ctx)
		e, points, err := w.Family.member(limited, s, t)
		cancel()
		w.Family.probed[[2]int{s, t}] = probe{e, points, err}
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case errors.As(err, new(*ScriptError)):
			return err
		case fault.Is(err, fault.Timeout):
			return nil
		case err != nil && !errors.Is(err, ErrSkipped):
			failure = cmp.Or[error](failure, &ScriptError{s, t, err})
			if !fault.Is(err, fault.User) { // a script may call error() on the many pairs that it does not want
				failures++
			}
		}
		if found = found || e != nil; tried <= sampleSize {
			sum += fingerprintOf(s, t, e)
		}
	}
	if w.Identity.Sample = fmt.Sprintf("%08x", sum); found {
		return nil
	}
	return failure
}

package sweep

import (
	"context"
	"errors"
	"fmt"

	"desc/internal/algebra/arith"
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

// member returns the curve of a pair. An error such as a division by zero belongs to that pair alone. One such
// as an unknown name or a wrong argument is a ScriptError.
func (f Family) member(ctx context.Context, s, t int) (e *ec.Curve, err error) {
	defer fault.Guard(&err)
	if e, err = f.Curve(ctx, s, t); err == nil && e != nil {
		if err = e.OverQ(); err != nil {
			return nil, &ScriptError{s, t, err}
		}
	}
	if err != nil {
		switch fault.KindOf(err) {
		case fault.Syntax, fault.Name, fault.Type, fault.Index, fault.IO:
			return nil, &ScriptError{s, t, err}
		}
	}
	return e, err
}

const probes = 64

// Check refuses bad parameters, and tries a family's script on pairs from all over the box until one gives a curve.
// So a script that cannot work is refused before a file is made or a job is submitted.
func (w *Sweep) Check(ctx context.Context) error {
	if err := w.Validate(); err != nil || w.Family.shape != nil {
		return err
	}
	random, failures := arith.NewRandom(0), 0
	var first error
	for range probes {
		s, t := w.S[0]+random.IntN(w.S.size()), w.T[0]+random.IntN(w.T.size())
		limited, cancel := w.limit(ctx)
		e, err := w.Family.member(limited, s, t)
		cancel()
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case errors.As(err, new(*ScriptError)):
			return err
		case e != nil || fault.Is(err, fault.Timeout):
			return nil
		case err != nil && !fault.Is(err, fault.User): // a script may call error() on the pairs that it does not want
			if failures++; first == nil {
				first = &ScriptError{s, t, err}
			}
		}
	}
	if failures == probes {
		return first
	}
	return nil
}

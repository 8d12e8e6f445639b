package sweep

import (
	"cmp"
	"context"
	"errors"
	"os"
	"time"

	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/rank"
)

// Runner holds the settings of either stage that its file does not record.
type Runner struct {
	Jobs         int
	CurveTimeout time.Duration // 0 for none
	Like         string        // if not "", a file whose score a new file is to have

	// Describe returns a result as the JSON object that desc rank prints.
	Describe func(r *rank.Result) (string, error)
	Progress func(done, total int, counts Counts) // in chunks; may be nil
}

// outcome is the result of one chunk.
type outcome struct {
	counts  Counts
	records []string
	members fingerprint
}

// begin makes the parameters follow those of the work that the file at path holds, or else those of the file Like.
func (r *Runner) begin(path string, p *Parameters) error {
	old, ok := headerOf(path)
	if !ok && r.Like != "" {
		if old, ok = headerOf(r.Like); !ok {
			return fault.New(fault.Value, "--like needs a sweep file, and cannot read a header in %s", r.Like)
		}
		if (p.Second == nil) != (old.Second == nil) || p.Second == nil && !p.Score.agrees(old.Score) {
			return fault.New(fault.Value, "--like needs a scored file of this stage with the same --keep and --score-primes, and %s is not one",
				r.Like)
		}
	}
	if ok {
		p.follow(old)
	}
	return nil
}

const maxJobs = 1024

// run does the chunks that the file at path lacks. Whatever stops it, the file can be resumed. Only a few chunks
// are ahead of the file at any time, so memory does not grow with the box, and the file does not depend on Jobs.
func (r *Runner) run(ctx context.Context, path string, p Parameters, work func(ctx context.Context, k int) (outcome, error)) (_ *Summary, err error) {
	out, err := openOutput(path, p)
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, out.close()) }()
	if out.state.Done {
		return out.summary(), nil
	}
	from, total := out.state.Chunks, p.chunks()
	if from > total {
		return nil, fault.New(fault.Syntax, "%s counts more chunks than its sweep has: the file has been edited", path)
	}
	var unwritten error
	err = parallel.Each(parallel.With(ctx, min(r.Jobs, maxJobs)), total-from,
		func(ctx context.Context, i int) (outcome, error) { return work(ctx, from+i) },
		func(_ int, o outcome) bool {
			if unwritten = out.addChunk(o); unwritten == nil && r.Progress != nil {
				r.Progress(out.state.Chunks, total, out.state.Counts)
			}
			return unwritten == nil
		})
	if unwritten != nil {
		return nil, unwritten
	}
	if out.state.Chunks == 0 && errors.As(err, new(*ScriptError)) {
		_ = os.Remove(path) // it holds only a header, which would refuse the mended script
		return nil, err
	}
	out.state.Done = err == nil
	if err = cmp.Or(out.checkpoint(), err); err != nil {
		return nil, err
	}
	return out.summary(), nil
}

// limit returns the context for one curve.
func (r *Runner) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if r.CurveTimeout == 0 {
		return ctx, func() {}
	}
	return context.WithTimeoutCause(ctx, r.CurveTimeout, fault.New(fault.Timeout, "stopped after %v", r.CurveTimeout))
}

func (r *Runner) describe(result *rank.Result) (fields, error) {
	text, err := r.Describe(result)
	if err != nil {
		return nil, err
	}
	return parseFields(text)
}

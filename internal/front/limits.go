package front

import (
	"context"
	"errors"
	"os"
	"os/signal"
	goruntime "runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"desc/internal/base/fault"
	"desc/internal/pari"
)

// Limits bound one computation.
type Limits struct {
	Timeout time.Duration // 0 for none
	Memory  int64         // in bytes; 0 for no limit
}

// ballast makes the heap look larger, so that the garbage of arithmetic is collected less often. It is never touched.
var ballast []byte

// Apply makes the settings that hold for the whole process, which will use that many cores.
func (l Limits) Apply(jobs int) {
	if l.Memory == 0 && ballast == nil {
		ballast = make([]byte, min(max(jobs, 1), 4)*16<<20) // each core adds its garbage
	}
	if l.Memory > 0 {
		debug.SetMemoryLimit(l.Memory)
		pari.SetMemory(l.Memory) // libpari's stacks are outside Go's heap
	}
}

// Context returns a context for one computation. Ctrl-C, --timeout and --memory cancel it,
// each with a cause that says so.
func (l Limits) Context() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	go func() { cancel(l.watch(ctx, interrupts)) }()
	return ctx, func() {
		signal.Stop(interrupts)
		cancel(nil)
	}
}

// watch returns the reason to stop, or nil once ctx has ended.
func (l Limits) watch(ctx context.Context, interrupts <-chan os.Signal) error {
	var deadline, poll <-chan time.Time
	if l.Timeout > 0 {
		deadline = time.After(l.Timeout)
	}
	if l.Memory > 0 {
		poll = time.Tick(10 * time.Millisecond)
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-interrupts:
			return fault.New(fault.Interrupt, "interrupted")
		case <-deadline:
			return fault.New(fault.Timeout, "timeout: stopped after %v; --timeout allows more", l.Timeout)
		case <-poll:
			if overMemory(l.Memory) {
				return fault.New(fault.Limit, "the computation needs more than %d MB of memory; --memory allows more", l.Memory>>20)
			}
		}
	}
}

// overMemory reports whether the data in use exceeds limit. Garbage does not count.
func overMemory(limit int64) bool {
	over := func() bool {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64() > uint64(limit)
	}
	if !over() {
		return false
	}
	goruntime.GC() // the figure dates from the last collection
	return over()
}

// Run does work under the limits. If one of them stops it, that is the error.
func (l Limits) Run(work func(context.Context) error) error {
	// One operation on huge integers does not look at its context; past this wait, it is abandoned.
	const patience = 2 * time.Second
	ctx, release := l.Context()
	defer release()
	done := make(chan error, 1)
	go func() { done <- work(ctx) }()
	var err error
	select {
	case err = <-done:
	case <-ctx.Done():
		select {
		case err = <-done:
		case <-time.After(patience):
			err = ctx.Err()
		}
	}
	if cause := context.Cause(ctx); cause != nil && err != nil && (errors.Is(err, ctx.Err()) || fault.KindOf(err) != fault.KindOf(cause)) {
		return cause
	}
	return err
}

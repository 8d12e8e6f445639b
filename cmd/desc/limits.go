package main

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

// Arithmetic makes much garbage and little that lasts. This is never touched, but makes collections rarer.
var ballast []byte

// applyToProcess makes the settings that hold for the whole process.
func (o *options) applyToProcess() {
	if o.memory == 0 && ballast == nil {
		ballast = make([]byte, min(max(o.jobs, 1), 4)*16<<20) // each core adds its garbage
	}
	if o.memory > 0 {
		debug.SetMemoryLimit(o.memory)
		pari.SetMemory(o.memory) // libpari's stacks are outside Go's heap
	}
}

// limited returns a context for one computation. Ctrl-C, --timeout and --memory cancel it,
// each with a cause that says so.
func (o *options) limited() (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(context.Background())
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	go func() { cancel(o.watch(ctx, interrupts)) }()
	return ctx, func() {
		signal.Stop(interrupts)
		cancel(nil)
	}
}

// watch returns the reason to stop, or nil once ctx has ended.
func (o *options) watch(ctx context.Context, interrupts <-chan os.Signal) error {
	var deadline, poll <-chan time.Time
	if o.timeout > 0 {
		deadline = time.After(o.timeout)
	}
	if o.memory > 0 {
		poll = time.Tick(10 * time.Millisecond)
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case <-interrupts:
			return fault.New(fault.Interrupt, "interrupted")
		case <-deadline:
			return fault.New(fault.Timeout, "timeout: stopped after %v; --timeout allows more", o.timeout)
		case <-poll:
			if overMemory(o.memory) {
				return fault.New(fault.Limit, "the computation needs more than %d MB of memory; --memory allows more", o.memory>>20)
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

// perform runs an action under the limits.
func perform(act action, opts *options, operands []string) error {
	// One operation on huge integers does not look at its context; past this wait, it is abandoned.
	const patience = 2 * time.Second
	opts.applyToProcess()
	ctx, release := opts.limited()
	defer release()
	done := make(chan error, 1)
	go func() { done <- act(ctx, opts, operands) }()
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

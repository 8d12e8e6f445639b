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
	"desc/internal/base/memory"
	"desc/internal/pari"
)

// Limits bound one computation.
type Limits struct {
	Jobs    int           // how many cores it may use
	Timeout time.Duration // 0 for none
	Memory  int64         // in bytes; 0 for none but the system's

	origin      string // the cap from which Memory was taken, or "" if the user gave it
	residentCap int64  // the cgroup's limit on the whole process, or 0
}

// Apply makes the settings that hold for the whole process, and returns the limits with what the system
// adds to them.
func (l Limits) Apply() Limits {
	caps := readSystemCaps()
	l.Jobs = int(max(min(int64(l.Jobs), caps.addresses/addressesPerJob), 1))
	if caps.resident != unlimited {
		l.residentCap = caps.resident
	}
	if l.Memory > 0 {
		pari.SetMemory(l.Memory) // libpari's stacks are outside Go's heap
	} else if l.Memory, l.origin = caps.memory(); l.residentCap > 0 {
		pari.SetMemory(min(pari.DefaultMemory, l.residentCap/cgroupShare))
	}
	if l.Memory > 0 {
		// The collector runs without pause near its own limit. A default leaves room to put that higher.
		collectAt := l.Memory
		if l.origin != "" {
			collectAt += l.Memory / 2
		}
		debug.SetMemoryLimit(collectAt)
		memory.SetLimit(l.Memory, l.excess())
	}
	size := int64(min(l.Jobs, 4)) * 16 << 20 // each core adds its garbage
	if l.Memory == 0 || l.Memory >= 16*size {
		addBallast(size)
	}
	return l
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
			if err := l.checkMemory(); err != nil {
				return err
			}
		}
	}
}

func (l Limits) checkMemory() error {
	switch {
	case l.residentCap > 0 && overResident(l.residentCap/10*9):
		return fault.New(fault.Limit, "the computation needs more than the %d MB of memory that this job or container allows; raise that, or lower --jobs", l.residentCap>>20)
	case overMemory(l.Memory):
		return l.excess()
	}
	return nil
}

func (l Limits) excess() error {
	if l.origin != "" {
		return fault.New(fault.Limit, "the computation needs more than %d MB of memory, which is what %s leaves for data; raise that, or try --memory", l.Memory>>20, l.origin)
	}
	return fault.New(fault.Limit, "the computation needs more than %d MB of memory; --memory allows more", l.Memory>>20)
}

// overResident reports whether the whole process holds more than limit, once it has given back what it can.
func overResident(limit int64) bool {
	if _, resident := processSize(); resident <= limit {
		return false
	}
	debug.FreeOSMemory()
	_, resident := processSize()
	return resident > limit
}

// overMemory reports whether the data in use exceeds limit. Garbage does not count.
func overMemory(limit int64) bool {
	over := func() bool {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64() > uint64(limit+ballastBytes())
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

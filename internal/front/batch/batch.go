// Package batch bounds the ranks of many curves at once, and writes the answers in the order of the
// input, each as soon as it is ready.
package batch

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"sync"
	"sync/atomic"
	"time"

	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/curve/curvetext"
	"desc/internal/rank"
)

// Batch says how to treat each curve.
type Batch struct {
	Reader   curvetext.Reader
	Strategy rank.Options
	Primes   []*big.Int // proved to be prime
	Points   []Text     // known points, besides those that come with a curve
	Timeout  time.Duration
	Jobs     int
	Format   Format
	Print    func(text string) error
	Complain func(err error)
	Certify  func(line string) error // if not nil, takes a certificate for each curve
	Warn     func(text string)       // is told where a certificate proves less than the answer
	Status   func(text string)       // nil if no progress is shown
}

// Text is a text with the name that messages give it.
type Text struct{ Name, Text string }

// Run answers the curves in the files, where "-" is standard input, and then those in the operands.
// A curve that fails does not stop the others; ok says that none did.
func (b *Batch) Run(ctx context.Context, files, operands []string) (ok bool, err error) {
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	inputs, all, err := b.open(ctx, files, operands)
	if err != nil {
		return false, err
	}
	write := b.Format.writer(all)
	ok = true
	for t := range b.start(ctx, &workers, inputs, len(all)) {
		if t.fatal() {
			return false, t.Err
		}
		a := <-t.answer
		if b.Status != nil {
			b.Status("")
		}
		if a.failed() && ctx.Err() != nil {
			break
		}
		if a.failed() {
			ok = false
			b.Complain(fmt.Errorf("%s: %w", t.place, a.err))
		}
		text, err := write(context.WithoutCancel(ctx), t.input, a)
		if err == nil {
			err = b.Print(text)
		}
		if err == nil && a.result != nil && b.Certify != nil {
			ok = ok && a.uncertified == nil
			err = b.deliver(t.place, a)
		}
		if err != nil {
			return false, err
		}
		if a.err != nil && ctx.Err() != nil {
			break
		}
	}
	return ok, context.Cause(ctx)
}

// task is a curve on its way from the reader, through a worker, to the writer.
type task struct {
	input
	heading string // of its progress
	answer  chan answer
}

// readAhead is how many curves may be answered while an earlier, slow one holds up the output.
const readAhead = 4096

// start sets the reader and the workers going, and returns the tasks in order. Each gets an answer, even
// if ctx ends. total is the number of curves, or 0 if they are still to arrive.
func (b *Batch) start(ctx context.Context, workers *sync.WaitGroup, inputs iter.Seq[input], total int) <-chan task {
	toSolve, toWrite := make(chan task, readAhead+2), make(chan task, readAhead)
	var unanswered atomic.Int64
	unanswered.Store(int64(total))
	workers.Go(func() {
		defer close(toSolve)
		defer close(toWrite)
		count := 0
		for in := range inputs {
			count++
			t := task{in, fmt.Sprintf("curve %d of %d: ", count, total), make(chan answer, 1)}
			switch total {
			case 0:
				t.heading = fmt.Sprintf("curve %d: ", count)
				unanswered.Add(1)
			case 1:
				t.heading = ""
			}
			select {
			case toWrite <- t:
				toSolve <- t // it has room for all that the writer has not finished with
			case <-ctx.Done():
				return
			}
		}
	})
	for range min(b.Jobs, readAhead) {
		workers.Go(func() {
			for t := range toSolve {
				// The cores are shared among the curves in hand, so a lone curve gets them all.
				a := b.solve(parallel.With(ctx, b.Jobs/int(unanswered.Load())), t)
				unanswered.Add(-1)
				t.answer <- a
			}
		})
	}
	return toWrite
}

func (b *Batch) solve(ctx context.Context, t task) (a answer) {
	defer fault.Guard(&a.err)
	if a.err = t.Err; a.err == nil {
		a.err = context.Cause(ctx)
	}
	if a.err != nil {
		return a
	}
	if b.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, b.Timeout, fault.New(fault.Timeout, "timeout: stopped after %v; --timeout allows more", b.Timeout))
		defer cancel()
	}
	strategy := b.Strategy
	if b.Status != nil {
		strategy.Progress = func(text string) { b.Status(t.heading + text) }
	}
	a = b.answer(ctx, t.Entry, strategy)
	if a.result != nil && b.Certify != nil {
		a.certify(ctx, strategy)
	}
	return a
}

package runtime

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"desc/internal/base/fault"
	"desc/lang"
)

// maxHeld is how much a call may print ahead of its turn before it has to wait.
const maxHeld = 1 << 20

// ParallelMap returns f of each item, computed on Config.Jobs goroutines. What it returns, prints and
// reports does not depend on their number: the calls can change nothing that they share, each has random
// numbers of its own, and output and errors are taken in the order of the items.
// An error holds the results before it.
func ParallelMap(ctx context.Context, f Callable, items []Value) ([]Value, error) {
	return parallelMap(ctx, f, items, false)
}

// ParallelTry is ParallelMap, but an error that try would catch stands in place of its result, and the calls go on.
func ParallelTry(ctx context.Context, f Callable, items []Value) ([]Value, error) {
	return parallelMap(ctx, f, items, true)
}

func parallelMap(ctx context.Context, f Callable, items []Value, keepErrors bool) ([]Value, error) {
	config := ConfigOf(ctx)
	defer share([]Value{f, NewList(items...), NewList(slices.Collect(maps.Values(config.Predeclared))...)})()
	b := &batch{stdout: config.Stdout, results: make([]Value, len(items)), limit: len(items), running: map[int]func(){}, held: map[int][]byte{}}
	b.advanced.L = &b.mutex
	seed := config.Random.Uint64()
	defer b.showProgress(config.Status)()
	var workers sync.WaitGroup
	for range min(config.Jobs, len(items)) {
		workers.Go(func() {
			ctx, cancel := context.WithCancel(ctx)
			defer cancel()
			for i, ok := b.start(cancel); ok; i, ok = b.start(cancel) {
				own := *config
				own.Jobs, own.Parallel, own.Status, own.Stdout = 1, true, nil, callOutput{b, i}
				own.Random, own.Digits = rand.New(rand.NewPCG(seed, uint64(i)*0x9e3779b97f4a7c15)), new(atomic.Int32)
				own.Digits.Store(config.Digits.Load())
				v, err := Call(own.attach(ctx), f, items[i])
				if err != nil && keepErrors && !fault.Is(err, fault.Interrupt) && ctx.Err() == nil {
					v, err = locate(ctx, lang.Pos{Source: &lang.Source{Name: "pmap"}}, err), nil
				} else if err == nil {
					err = ctx.Err()
				}
				b.finish(i, v, err)
			}
		})
	}
	workers.Wait()
	if b.err == nil {
		return b.results, nil
	}
	failure := locate(ctx, lang.Pos{}, b.err).Again()
	failure.results = b.results[:b.turn]
	return nil, failure
}

// showProgress counts the calls on the status line, until stop is called.
func (b *batch) showProgress(status func(string)) (stop func()) {
	if status == nil {
		return func() {}
	}
	ticker, done := time.NewTicker(time.Second/2), make(chan struct{})
	go func() {
		for start := time.Now(); ; {
			select {
			case <-done:
				return
			case <-ticker.C:
				b.mutex.Lock()
				finished := b.next - len(b.running)
				b.mutex.Unlock()
				status(fmt.Sprintf("pmap: %d of %d done in %.0f s", finished, len(b.results), time.Since(start).Seconds()))
			}
		}
	}()
	return func() {
		ticker.Stop()
		done <- struct{}{}
		status("")
	}
}

// batch is the state of a parallel map.
type batch struct {
	mutex    sync.Mutex
	advanced sync.Cond // signalled when turn or limit changes
	stdout   io.Writer
	results  []Value        // nil until the call has succeeded
	next     int            // the first call that has not started
	turn     int            // the first call that has not succeeded; it prints directly
	limit    int            // the first call known to fail, or the number of items
	err      error          // of that call
	running  map[int]func() // how to cancel each call in progress
	held     map[int][]byte // what calls have printed ahead of their turn
}

func (b *batch) start(cancel func()) (i int, ok bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.next >= b.limit {
		return 0, false
	}
	b.running[b.next] = cancel
	b.next++
	return b.next - 1, true
}

func (b *batch) finish(i int, v Value, err error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	defer b.advanced.Broadcast()
	delete(b.running, i)
	if err != nil {
		b.fail(i, err)
		return
	}
	b.results[i] = v
	for b.turn < b.limit && b.results[b.turn] != nil {
		b.turn++
		if text, ok := b.held[b.turn]; ok {
			delete(b.held, b.turn)
			if _, err := b.stdout.Write(text); err != nil {
				b.fail(b.turn, fault.New(fault.IO, "cannot print: %v", err))
			}
		}
	}
}

// fail stops the calls after i. Those before it go on, since one of them may fail too.
func (b *batch) fail(i int, err error) {
	if i >= b.limit {
		return
	}
	b.limit, b.err = i, err
	for j, cancel := range b.running {
		if j >= i {
			cancel()
		}
	}
}

// callOutput is the standard output of one call.
type callOutput struct {
	*batch
	index int
}

func (o callOutput) Write(text []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	for o.turn < o.index && o.index < o.limit && len(o.held[o.index]) > maxHeld {
		o.advanced.Wait()
	}
	switch {
	case o.index == o.turn:
		return o.stdout.Write(text)
	case o.index < o.limit:
		o.held[o.index] = append(o.held[o.index], text...)
	}
	return len(text), nil
}

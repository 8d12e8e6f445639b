// Package parallel shares a computation among cores. Results are taken in order, so they do not depend
// on the number of cores.
package parallel

import (
	"context"
	"sync"

	"desc/internal/base/fault"
)

type workersKey struct{}

// With returns a context whose work may keep n cores busy.
func With(ctx context.Context, n int) context.Context {
	return context.WithValue(ctx, workersKey{}, max(n, 1))
}

// Workers returns how many cores the work under ctx may keep busy, which is 1 unless With says more.
func Workers(ctx context.Context) int {
	if n, ok := ctx.Value(workersKey{}).(int); ok {
		return n
	}
	return 1
}

// Each computes work(0), ..., work(n-1) and passes the results to take, in that order and on the caller's
// goroutine, until take returns false. It returns the first error in that order. Work that was started
// beyond the end is cancelled and ignored. Each call of work gets one core.
func Each[T any](ctx context.Context, n int, work func(ctx context.Context, i int) (T, error), take func(i int, result T) bool) error {
	next := func(i int) (T, error) { return work(ctx, i) }
	if workers := min(Workers(ctx), n); workers > 1 {
		var stop func()
		next, stop = start(ctx, workers, n, work)
		defer stop()
	}
	for i := range n {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		result, err := next(i)
		if err != nil {
			return err
		}
		if !take(i, result) {
			break
		}
	}
	return nil
}

// Map returns the results of work on all the items.
func Map[S, T any](ctx context.Context, items []S, work func(ctx context.Context, item S) (T, error)) ([]T, error) {
	results := make([]T, len(items))
	err := Each(ctx, len(items), func(ctx context.Context, i int) (T, error) { return work(ctx, items[i]) }, func(i int, result T) bool {
		results[i] = result
		return true
	})
	return results, err
}

// lead is how many calls each worker may run ahead of the results that have been taken. It bounds both
// the memory for waiting results and the work that an early stop wastes.
const lead = 8

type outcome[T any] struct {
	result T
	err    error
}

// start sets the workers going. Call next with 0, 1, 2, ... for the results, and stop at the end.
func start[T any](ctx context.Context, workers, n int, work func(context.Context, int) (T, error)) (next func(int) (T, error), stop func()) {
	ctx, cancel := context.WithCancel(With(ctx, 1))
	window := min(lead*workers, n)
	queue, slots := make(chan int, window), make([]chan outcome[T], window)
	for i := range window {
		slots[i] = make(chan outcome[T], 1)
		queue <- i
	}
	attempt := func(i int) (o outcome[T]) {
		defer fault.Guard(&o.err)
		if o.err = context.Cause(ctx); o.err == nil {
			o.result, o.err = work(ctx, i)
		}
		return o
	}
	var running sync.WaitGroup
	for range workers {
		running.Go(func() {
			for i := range queue {
				slots[i%window] <- attempt(i)
			}
		})
	}
	next = func(i int) (T, error) {
		o := <-slots[i%window]
		if i < n-window {
			queue <- i + window
		}
		return o.result, o.err
	}
	return next, func() {
		cancel()
		close(queue)
		running.Wait()
	}
}

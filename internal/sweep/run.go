package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// Run carries the sweep in the file at path to its end, from its last checkpoint if it has begun.
// Whatever stops it, the file can be resumed. The output does not depend on Jobs.
func (w *Sweep) Run(ctx context.Context, path string) (counts Counts, err error) {
	if err := w.Validate(); err != nil {
		return nil, err
	}
	out, err := openOutput(path, w.Parameters)
	if err != nil {
		return nil, err
	}
	defer func() { err = cmp.Or(err, out.close()) }()
	if out.state.Done {
		return out.state.Counts, nil
	}
	if err := w.prepare(ctx); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer cancel()
	total := w.chunks()
	for result := range w.start(ctx, &workers, out.state.Chunks, total) {
		o := <-result
		if o.err != nil {
			return nil, cmp.Or(out.checkpoint(), o.err)
		}
		if err := out.addChunk(o.records, o.counts); err != nil {
			return nil, err
		}
		if w.Progress != nil {
			w.Progress(out.state.Chunks, total, out.state.Counts)
		}
	}
	out.state.Done = out.state.Chunks == total
	if err := out.checkpoint(); err != nil || !out.state.Done {
		return nil, cmp.Or(err, context.Cause(ctx))
	}
	return out.state.Counts, nil
}

// start hands the chunks to workers, and yields a channel for the outcome of each, in order. Only a few
// are ahead of the reader at any time, so memory does not grow with the box.
func (w *Sweep) start(ctx context.Context, workers *sync.WaitGroup, from, to int) <-chan chan outcome {
	jobs := min(max(1, w.Jobs), 1024)
	idle, results := make(chan *worker, jobs), make(chan chan outcome, 32*jobs)
	for range jobs {
		idle <- w.newWorker()
	}
	workers.Go(func() {
		defer close(results)
		for k := from; k < to && ctx.Err() == nil; k++ {
			result := make(chan outcome, 1)
			select {
			case results <- result:
				worker := <-idle
				workers.Go(func() { result <- worker.run(ctx, w.chunk(k)); idle <- worker })
			case <-ctx.Done():
			}
		}
	})
	return results
}

// Table writes the counts in the order of the cascade.
func (c Counts) Table() string {
	order := slices.Concat(cheapOutcomes, []string{"", undecided, survivors})
	place := func(outcome string) int {
		if !slices.Contains(order, outcome) {
			outcome = "" // a step of the general descent
		}
		return slices.Index(order, outcome)
	}
	all := Counts{survivors: 0}
	all.add(c)
	var table strings.Builder
	fmt.Fprintf(&table, "%12d  pairs\n", c.Total())
	for _, outcome := range slices.SortedFunc(maps.Keys(all), func(a, b string) int { return cmp.Or(place(a)-place(b), strings.Compare(a, b)) }) {
		label := outcome
		if i := place(outcome); i > 1 && i < len(order)-2 {
			label = "removed by the " + outcome
		}
		fmt.Fprintf(&table, "%12d  %s\n", all[outcome], label)
	}
	return table.String()
}

// Survivors returns the number of curves that passed every step.
func (c Counts) Survivors() int { return c[survivors] }

// general returns the number of pairs that reached the general descent.
func (c Counts) general() int {
	n := c.Total()
	for _, outcome := range cheapOutcomes {
		n -= c[outcome]
	}
	return n
}

var cheapOutcomes = slices.Concat([]string{singular, repeated}, isogenyStep, shapes["z9"].steps, []string{partialPairing})

package sweep

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"desc/internal/algebra/word"
	"desc/internal/algebra/wordsieve"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/pari"
	"desc/internal/sweep/score"
)

// Sweep is the first stage of a search.
type Sweep struct {
	Parameters
	Runner
	Family Family

	sieves  []*wordsieve.Sieve // nil if the values do not fit in words
	filters []filter
	scorer  *scorer // nil unless the sweep is scored
}

// widestChunk is that of a family which is scored from tables, and of which little is kept.
const widestChunk = 1 << 20

// ChunkWidth returns the width of a chunk, which is at most a few seconds' work. Files depend on it.
// The scoring is nil for a plain sweep.
func (f Family) ChunkWidth(scoring *Scoring) int {
	const keptInAChunk = 1024
	switch {
	case scoring != nil && (f.isFunction() || scoring.validate() != nil):
		return keptInAChunk
	case scoring != nil:
		return int(min(widestChunk, keptInAChunk/scoring.Keep))
	case f.shape == nil || f.NeedsTwoDescent():
		return 64
	}
	return 4096
}

// Run carries the sweep in the file at path to its end, from its last checkpoint if it has begun.
func (w *Sweep) Run(ctx context.Context, path string) (*Summary, error) {
	if err := w.Check(ctx); err != nil {
		return nil, err
	}
	if err := w.begin(path, &w.Parameters); err != nil {
		return nil, err
	}
	if err := w.prepare(parallel.With(ctx, min(w.Jobs, maxJobs))); err != nil {
		return nil, err
	}
	p, err := w.Resumes(ctx, path)
	if err != nil {
		return nil, err
	}
	w.Parameters = p
	workers := sync.Pool{New: func() any { return w.newWorker() }}
	return w.run(ctx, path, w.Parameters, func(ctx context.Context, k int) (outcome, error) {
		worker := workers.Get().(*worker)
		defer workers.Put(worker)
		return worker.search(ctx, w.chunk(k))
	})
}

func (w *Sweep) prepare(ctx context.Context) (err error) {
	size, values := max(w.S.reach(), w.T.reach()), min(w.Width, w.S.size())
	if w.Score != nil {
		if w.scorer, err = w.newScorer(ctx); err != nil {
			return err
		}
		values = 1 // so few pairs pass that each is factored alone
	}
	shape := w.Family.shape
	if shape == nil || w.Family.NeedsTwoDescent() || slices.ContainsFunc(shape.factors, func(f wordsieve.Form) bool { return f.Bound(size) >= 1<<62 }) {
		return nil
	}
	w.filters, w.sieves = shape.filters(), make([]*wordsieve.Sieve, len(shape.factors))
	for i, form := range shape.factors {
		if w.sieves[i], err = wordsieve.New(ctx, form, size, values); err != nil {
			return err
		}
	}
	return nil
}

// worker has the storage that one goroutine reuses.
type worker struct {
	*Sweep
	rows, single []wordsieve.Row
	scored       row
	member       member
}

func (w *Sweep) newWorker() *worker {
	n := len(w.sieves)
	return &worker{Sweep: w, rows: make([]wordsieve.Row, n), single: make([]wordsieve.Row, n), member: member{shape: w.Family.shape}}
}

// search takes a chunk through the whole cascade.
func (w *worker) search(ctx context.Context, c chunk) (o outcome, err error) {
	defer fault.Guard(&err)
	o.counts = Counts{}
	left, err := w.choose(ctx, c, o.counts)
	if err == nil && w.sieves != nil {
		left, err = w.sift(ctx, c, left, o.counts)
	}
	if err != nil {
		return o, err
	}
	for _, s := range left {
		if err := w.decide(ctx, s, c.t, &o); err != nil {
			return o, err
		}
	}
	return o, nil
}

// choose returns the s of a chunk that are worth a descent, and counts the others.
func (w *worker) choose(ctx context.Context, c chunk, counts Counts) (left []int, err error) {
	if w.scorer != nil {
		var best []score.Candidate
		if best, err = w.scorer.pass(ctx, c, w.scorer.cuts, &w.scored); len(best) < c.s.size() {
			counts[lowScore] += c.s.size() - len(best)
		}
		left = seq.Map(best, func(c score.Candidate) int { return c.S })
	} else {
		for s := c.s[0]; s <= c.s[1]; s++ {
			left = append(left, s)
		}
	}
	if w.Family.isFunction() {
		return left, err
	}
	shape := cmp.Or(w.Family.shape, ratioShape)
	return slices.DeleteFunc(left, func(s int) bool {
		switch {
		case shape.isSingular(s, c.t) || s == 0 && c.t == 0 && shape.byRatio:
			counts[singular]++
		case !w.represents(shape, s, c.t):
			counts[repeated]++
		default:
			return false
		}
		return true
	}), err
}

// factor sieves the wanted pairs (first + i, t) into rows.
func (w *worker) factor(ctx context.Context, rows []wordsieve.Row, first, t int, wanted []bool) error {
	for k, sieve := range w.sieves {
		if err := sieve.Factor(ctx, &rows[k], first, t, wanted); err != nil {
			return err
		}
	}
	return nil
}

// commonFactor returns the number by which s and t can be divided without changing the curve.
func (w *worker) commonFactor(s, t int) int {
	if w.Family.shape.byRatio {
		return word.GCD(s, t)
	}
	return 1
}

// readAlone makes the worker's member that of one pair, outside any row.
func (w *worker) readAlone(ctx context.Context, s, t int) error {
	g := w.commonFactor(s, t)
	err := w.factor(ctx, w.single, s/g, t/g, []bool{true})
	if err == nil {
		w.member.read(s/g, t/g, w.single, 0)
	}
	return err
}

// sift returns the s that the steps in words leave, and counts the others. After a fault in libpari the pairs that
// it touches are left too.
func (w *worker) sift(ctx context.Context, c chunk, left []int, counts Counts) (kept []int, err error) {
	var inRow []bool
	if w.scorer == nil {
		inRow = make([]bool, c.s.size())
		for _, s := range left {
			inRow[s-c.s[0]] = w.commonFactor(s, c.t) == 1 // otherwise its reduced pair lies outside the box
		}
		if err := w.factor(ctx, w.rows, c.s[0], c.t, inRow); pari.Failed(err) {
			return left, nil
		} else if err != nil {
			return nil, err
		}
	}
	for _, s := range left {
		if inRow != nil && inRow[s-c.s[0]] {
			w.member.read(s, c.t, w.rows, s-c.s[0])
		} else if err := w.readAlone(ctx, s, c.t); pari.Failed(err) {
			kept = append(kept, s)
			continue
		} else if err != nil {
			return nil, err
		}
		if step := w.filter(ctx, w.MinRank); step != "" {
			counts[step]++
		} else {
			kept = append(kept, s)
		}
	}
	return kept, context.Cause(ctx)
}

func (w *worker) filter(ctx context.Context, minRank int) (step string) {
	for i := 0; i < len(w.filters) && step == ""; i++ {
		step = w.filters[i](ctx, &w.member, minRank)
	}
	return step
}

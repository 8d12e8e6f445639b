package sweep

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/algebra/wordsieve"
	"desc/internal/base/fault"
	"desc/internal/rank"
)

// The outcomes of a pair, other than removal by a step.
const (
	singular  = "singular"
	repeated  = "isomorphic to another"
	undecided = "undecided"
	survivors = "survivors"
)

const partialPairing = "first rows of the pairing"

// Counts holds the number of pairs with each outcome.
type Counts map[string]int

func (c Counts) add(more Counts) {
	for outcome, n := range more {
		c[outcome] += n
	}
}

// Total returns the number of pairs.
func (c Counts) Total() (total int) {
	for _, n := range c {
		total += n
	}
	return total
}

// Sweep is one search.
type Sweep struct {
	Parameters
	Family       Family
	Jobs         int
	CurveTimeout time.Duration // 0 for none

	// Describe returns a survivor as a JSON object, whose ainvs are those of the result's curve.
	Describe func(s, t int, r *rank.Result) (string, error)
	Progress func(done, total int, counts Counts) // in chunks; may be nil

	sieves []*wordsieve.Sieve // nil if the values do not fit in words
}

// ChunkWidth returns the width for a family: about a tenth of a second's work, or a few seconds'.
func (f Family) ChunkWidth() int {
	if f.shape == nil {
		return 64
	}
	return 4096
}

// fitsInWords reports whether the fast path serves the box.
func (w *Sweep) fitsInWords() bool {
	return w.Family.shape != nil && w.Family.shape.largest.Bound(max(w.S.reach(), w.T.reach())) < 1<<62
}

func (w *Sweep) prepare(ctx context.Context) error {
	if !w.fitsInWords() {
		return nil
	}
	for _, form := range w.Family.shape.factors {
		sieve, err := wordsieve.New(ctx, form, max(w.S.reach(), w.T.reach()), min(w.Width, w.S.size()))
		if err != nil {
			return err
		}
		w.sieves = append(w.sieves, sieve)
	}
	return nil
}

// outcome is the result of one chunk.
type outcome struct {
	counts  Counts
	records []string
	err     error
}

// worker has the storage that one goroutine reuses.
type worker struct {
	*Sweep
	rows, single []wordsieve.Row
}

func (w *Sweep) newWorker() *worker {
	return &worker{w, make([]wordsieve.Row, len(w.sieves)), make([]wordsieve.Row, len(w.sieves))}
}

// factor sieves the wanted pairs (first + i, t) into rows, and returns a function that gives the i-th member.
func (w *worker) factor(ctx context.Context, rows []wordsieve.Row, first, t int, wanted []bool) (func(i int) *member, error) {
	for k, sieve := range w.sieves {
		if err := sieve.Factor(ctx, &rows[k], first, t, wanted); err != nil {
			return nil, err
		}
	}
	m := &member{t: t, shape: w.Family.shape, factors: make([][]wordsieve.Power, len(rows))}
	return func(i int) *member {
		m.s = first + i
		for k := range rows {
			m.factors[k] = rows[k].Factors[i]
		}
		return m
	}, nil
}

// sift returns the s of a chunk that the cheap steps leave, and counts the others.
func (w *worker) sift(ctx context.Context, c chunk, counts Counts) (left []int, err error) {
	shape := w.Family.shape
	coprime := make([]bool, c.s.size())
	for s := c.s[0]; s <= c.s[1]; s++ {
		switch {
		case shape == nil:
			left = append(left, s)
		case slices.ContainsFunc(shape.factors, func(f wordsieve.Form) bool { return len(f) == 2 && f.At(s, c.t) == 0 }):
			counts[singular]++ // only the linear factors have rational roots
		case !w.represents(shape.symmetry, s, c.t):
			counts[repeated]++
		default:
			left, coprime[s-c.s[0]] = append(left, s), word.GCD(s, c.t) == 1
		}
	}
	if w.sieves == nil {
		return left, nil
	}
	inRow, err := w.factor(ctx, w.rows, c.s[0], c.t, coprime)
	if err != nil {
		return nil, err
	}
	kept := left[:0]
	for _, s := range left {
		read, i := inRow, s-c.s[0]
		if g := word.GCD(s, c.t); g > 1 { // its reduced form lies outside the box
			if read, err = w.factor(ctx, w.single, s/g, c.t/g, []bool{true}); err != nil {
				return nil, err
			}
			i = 0
		}
		if step := shape.filter(read(i), w.MinRank); step >= 0 {
			counts[shape.steps[step]]++
		} else if w.pairsBelow(ctx, read(i)) {
			counts[partialPairing]++
		} else {
			kept = append(kept, s)
		}
	}
	return kept, context.Cause(ctx)
}

// pairsBelow tries the first rows of the pairing. After an error the curve goes on to the general descent.
func (w *worker) pairsBelow(ctx context.Context, m *member) bool {
	if m.shape.three == nil {
		return false
	}
	below, err := m.shape.three.pairsBelow(ctx, m, w.MinRank)
	return below && err == nil
}

func (w *worker) run(ctx context.Context, c chunk) (o outcome) {
	defer fault.Guard(&o.err)
	o.counts = Counts{}
	left, err := w.sift(ctx, c, o.counts)
	for _, s := range left {
		verdict, record, failure := w.decide(ctx, s, c.t)
		if ctx.Err() != nil {
			return outcome{err: context.Cause(ctx)}
		}
		if failure != nil {
			reason, _ := json.Marshal(failure.Error())
			verdict, record = undecided, fmt.Sprintf(`{"s":%d,"t":%d,"undecided":%s}`, s, c.t, reason)
		}
		if o.counts[verdict]++; record != "" {
			o.records = append(o.records, record)
		}
	}
	o.err = err
	return o
}

// decide runs the general descent, with all its checks, until the bound falls short or nothing is left to try.
func (w *worker) decide(ctx context.Context, s, t int) (verdict, record string, err error) {
	defer fault.Guard(&err)
	if w.CurveTimeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, w.CurveTimeout, fault.New(fault.Timeout, "stopped after %v", w.CurveTimeout))
		defer cancel()
	}
	e, err := w.Family.Curve(ctx, arith.Int(s), arith.Int(t))
	if e == nil || err != nil {
		return singular, "", err
	}
	minimal, err := e.Minimal(ctx)
	if err != nil {
		return "", "", err
	}
	r, err := rank.Of(ctx, minimal.To, rank.Options{NoSearch: true, Enough: w.MinRank, IsogeniesOnly: !w.TwoDescent})
	switch {
	case err != nil:
		return "", "", err
	case r.Upper == rank.Unknown:
		return "", "", fault.New(fault.Undecided, "no descent gave a bound%s", lastWord(r, w.TwoDescent))
	case r.Upper >= w.MinRank:
		record, err = w.Describe(s, t, r)
		return survivors, record, err
	}
	step := r.Steps[slices.IndexFunc(r.Steps, func(step rank.Step) bool { return step.Proves == rank.Upper && step.Bound < w.MinRank })]
	if !step.Assumes.Proved() {
		return step.Method + ", under " + step.Assumes.String(), "", nil
	}
	return step.Method, "", nil
}

func lastWord(r *rank.Result, twoDescent bool) string {
	switch {
	case len(r.Steps) > 0:
		return ". " + r.Steps[len(r.Steps)-1].Text
	case !twoDescent:
		return "; a curve without isogenies needs --two-descent"
	}
	return ""
}

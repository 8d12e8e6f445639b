package sweep

import (
	"context"
	"errors"
	"math"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/sweep/score"
)

// Scoring says which pairs a scored sweep keeps.
type Scoring struct {
	Keep   float64 `json:"keep"`   // about this fraction of the box
	Primes int     `json:"primes"` // the bound on the primes of the sum

	// These are filled in when the sweep begins. A pair passes if, at each stage, its sum over the primes below that
	// bound reaches that cut. Version 2 has no list of stages: there are two, and the rule is that of its time.
	Stages  []int  `json:"stages,omitempty"`
	Cuts    []int  `json:"cuts"`
	Warning string `json:"warning"`

	byDefault bool // whether Primes was not asked for, and so gives way to that of a file
}

// ChoosePrimes sets the bound on the primes of the score. More primes pick out the high ranks better, and their
// tables take some seconds, which only a large box is worth.
func (p Parameters) ChoosePrimes() {
	const largeBox = 1e9
	if p.Score.Primes, p.Score.byDefault = score.DefaultBound, true; p.pairs() >= largeBox {
		p.Score.Primes = 4 * score.DefaultBound
	}
}

// agrees reports whether the scoring of a file is the one that was asked for.
func (s *Scoring) agrees(old *Scoring) bool {
	return s != nil && old != nil && s.Keep == old.Keep && (s.byDefault || s.Primes == old.Primes)
}

// MinKeep is the least fraction. The sample that sets the cuts grows as its inverse.
const MinKeep = 1e-9

const scoreWarning = "the score is a heuristic: a curve dropped by score is not proved to have low rank"

func (s *Scoring) validate() error {
	switch stages := s.stages(); {
	case !(MinKeep <= s.Keep && s.Keep <= 1):
		return fault.New(fault.Value, "the fraction to keep must lie from %g to 1, not %g", MinKeep, s.Keep)
	case s.Primes < score.MinBound || s.Primes > score.MaxBound:
		return fault.New(fault.Limit, "the bound on the primes of the score must lie in %d..%d, not %d",
			score.MinBound, score.MaxBound, s.Primes)
	case s.Cuts != nil && (len(s.Cuts) != len(stages) || stages[0] != score.RowBound || !slices.IsSorted(stages)):
		return fault.New(fault.Value, "the cuts %v do not fit the stages %v", s.Cuts, s.Stages)
	}
	return nil
}

// isVersion2 reports whether the scoring was read from a file of that version.
func (s *Scoring) isVersion2() bool { return s != nil && s.Cuts != nil && len(s.Stages) == 0 }

func (s *Scoring) stages() []int {
	if s.isVersion2() {
		return []int{score.RowBound, max(score.RowBound, s.Primes)}
	}
	return s.Stages
}

// scorer gives the scores in a family.
type scorer struct {
	*score.Scorer
	sweep        *Sweep
	sieve        *score.Sieve // nil for a function, whose curves are scored one at a time
	stages, cuts []int
}

// newScorer sets the cuts, unless a file has given them.
func (w *Sweep) newScorer(ctx context.Context) (_ *scorer, err error) {
	s, rule := &scorer{sweep: w, stages: w.Score.stages(), cuts: w.Score.Cuts}, score.Current
	if w.Score.isVersion2() {
		rule = score.Version2
	}
	if s.Scorer, err = score.New(ctx, rule, w.Score.Primes); err != nil {
		return nil, err
	}
	if family, ok := w.Family.scoring(); ok {
		if s.sieve, err = s.NewSieve(ctx, family); err != nil {
			return nil, err
		}
	}
	if s.cuts == nil {
		if err := s.setCuts(ctx); err != nil {
			return nil, err
		}
		w.Score.Stages, w.Score.Cuts, w.Score.Warning = s.stages, s.cuts, scoreWarning
	}
	return s, nil
}

// A pair on which a script fails passes every cut, so that the failure is recorded.
const unscored = math.MaxInt32

// noCut lets every pair pass.
const noCut = math.MinInt32 + 1

// row is the storage that one goroutine reuses.
type row struct {
	score.Storage
	candidates []score.Candidate
}

// pass returns the pairs of a chunk that reach the cuts of the first stages, with their sums at the last of those.
// The result lasts until the storage is used again.
func (s *scorer) pass(ctx context.Context, c chunk, cuts []int, storage *row) ([]score.Candidate, error) {
	if s.sieve == nil {
		return s.passOneByOne(ctx, c, cuts)
	}
	left := s.sieve.Scan(&storage.Storage, c.s[0], c.t, c.s.size(), cuts[0], storage.candidates[:0])
	storage.candidates = left
	for i := 1; i < len(cuts); i++ {
		s.sieve.Extend(left, c.t, s.stages[i-1], s.stages[i])
		left = slices.DeleteFunc(left, func(c score.Candidate) bool { return c.Sum < cuts[i] })
	}
	return left, context.Cause(ctx)
}

func (s *scorer) passOneByOne(ctx context.Context, c chunk, cuts []int) (left []score.Candidate, err error) {
	for first := c.s[0]; first <= c.s[1] && ctx.Err() == nil; first++ {
		limited, cancel := s.sweep.limit(ctx)
		e, _, err := s.sweep.Family.member(limited, first, c.t)
		cancel()
		switch {
		case errors.As(err, new(*ScriptError)):
			return nil, err
		case err != nil && !errors.Is(err, ErrSkipped):
			left = append(left, score.Candidate{S: first, Sum: unscored})
		case e != nil:
			if sum, ok := s.sumIfAbove(score.ModelOf(e), cuts); ok {
				left = append(left, score.Candidate{S: first, Sum: sum})
			}
		}
	}
	return left, context.Cause(ctx)
}

func (s *scorer) sumIfAbove(model score.Model, cuts []int) (sum int, ok bool) {
	low := 0
	for i, cut := range cuts {
		if sum += s.Sum(model, low, s.stages[i]); sum < cut {
			return sum, false
		}
		low = s.stages[i]
	}
	return sum, true
}

package sweep

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"desc/internal/sweep/score"
)

// Scoring says which pairs a scored sweep passes to the descents.
type Scoring struct {
	Keep   float64 `json:"keep"`   // about this fraction of the box
	Primes int     `json:"primes"` // the bound on the primes of the sum

	// These are filled in when the sweep runs. A pair passes if its coarse sum and its whole sum reach the two cuts.
	Cuts    [2]int `json:"cuts"`
	Warning string `json:"warning"`
}

// MinKeep is the least fraction. The sample that sets the cuts grows as its inverse.
const MinKeep = 1e-6

const scoreWarning = "the score is a heuristic: a curve dropped by score is not proved to have low rank"

// scorer gives the scores in a family.
type scorer struct {
	*score.Scorer
	sweep *Sweep
	sieve *score.Sieve // nil for a script, whose curves are scored one at a time
	cuts  [2]int
}

const (
	// The coarse cut passes this power of the fraction that is to be kept. Few of the best are lost, because
	// the small primes account for most of the variance.
	coarsePower = 2.0 / 3

	// The sample is large enough to have this many pairs above the cut, and comes in short runs of s.
	sampleHits, leastSample, sampleRun = 32, 1 << 14, 512
)

// newScorer sets the cuts from a fixed sample of the whole box, so every shard finds the same ones.
func (w *Sweep) newScorer(ctx context.Context) (*scorer, error) {
	tables, err := score.New(ctx, w.Score.Primes)
	if err != nil {
		return nil, err
	}
	s := &scorer{Scorer: tables, sweep: w, cuts: [2]int{math.MinInt32 + 1, math.MinInt32}}
	if shape := w.Family.shape; shape != nil {
		s.sieve = tables.NewSieve(shape.ainvs, shape.byRatio)
	}
	for stage, fraction := range []float64{math.Pow(w.Score.Keep, coarsePower), w.Score.Keep} {
		if fraction < 1 {
			if s.cuts[stage], err = s.quantile(ctx, stage == 1, fraction); err != nil {
				return nil, err
			}
		}
	}
	w.Score.Cuts, w.Score.Warning = s.cuts, scoreWarning
	return s, nil
}

// quantile returns the coarse or whole sum that this fraction of the sample reaches.
func (s *scorer) quantile(ctx context.Context, whole bool, fraction float64) (int, error) {
	w, random, times := s.sweep, rand.New(rand.NewPCG(1, 2)), map[int]int{}
	width := min(sampleRun, w.S.size(), w.Width/16)
	size := min(max(leastSample, sampleHits/w.Score.Keep), float64(w.S.size())*float64(w.T.size()))
	runs, sums := int(math.Ceil(size/float64(width))), make([]int32, width)
	for range runs {
		first, t := w.S[0]+random.IntN(w.S.size()-width+1), w.T[0]+random.IntN(w.T.size())
		err := s.each(ctx, first, t, sums, whole, func(_, sum int) { times[sum]++ })
		if err != nil {
			return 0, err
		}
	}
	wanted := fraction * float64(runs*width)
	for _, sum := range slices.Backward(slices.Sorted(maps.Keys(times))) {
		if sum == unscored {
			continue
		}
		if wanted -= float64(times[sum]); wanted <= 0 {
			return sum, nil
		}
	}
	return math.MinInt32 + 1, nil
}

// A pair on which a script fails passes every cut, so that the failure is recorded. A pair with no curve passes none.
const unscored, noCurve = math.MaxInt32, math.MinInt32

// each calls visit on the pairs (first + i, t) that reach the coarse cut, with their coarse or whole sums.
func (s *scorer) each(ctx context.Context, first, t int, sums []int32, whole bool, visit func(s, sum int)) error {
	if s.sieve != nil {
		s.sieve.Row(first, t, sums)
	}
	for i := range sums {
		sum, model := int(sums[i]), score.Model{}
		if s.sieve == nil {
			var err error
			if sum, model, err = s.ofScript(ctx, first+i, t); err != nil {
				return err
			}
		}
		if sum < s.cuts[0] {
			continue
		}
		if whole && s.sieve != nil {
			model = s.sieve.Model(first+i, t)
		}
		if whole && sum != unscored {
			sum += s.Fine(model)
		}
		visit(first+i, sum)
	}
	return context.Cause(ctx)
}

func (s *scorer) ofScript(ctx context.Context, first, second int) (sum int, model score.Model, err error) {
	limited, cancel := s.sweep.limit(ctx)
	defer cancel()
	switch e, err := s.sweep.Family.member(limited, first, second); {
	case errors.As(err, new(*ScriptError)):
		return 0, model, err
	case err != nil && !errors.Is(err, ErrSkipped):
		return unscored, model, nil
	case e == nil:
		return noCurve, model, nil
	default:
		model = score.ModelOf(e)
		return s.Coarse(model), model, nil
	}
}

// best returns the s of a chunk that pass both cuts.
func (s *scorer) best(ctx context.Context, c chunk, storage *[]int32) (kept []int, err error) {
	*storage = slices.Grow((*storage)[:0], c.s.size())[:c.s.size()]
	err = s.each(ctx, c.s[0], c.t, *storage, true, func(first, sum int) {
		if sum >= s.cuts[1] {
			kept = append(kept, first)
		}
	})
	return kept, err
}

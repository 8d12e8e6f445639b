package sweep

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/base/parallel"
	"desc/internal/sweep/score"
)

// A sample comes in runs of s, and is large enough to have sampleHits pairs above the cut, unless that would take
// long and be more than a small share of the box. Tables score quickSample pairs in a fraction of a second.
const sampleHits, sampleRuns, leastSample, quickSample, sampleShare = 64, 512, 1 << 13, 1 << 25, 8

// setCuts chooses the stages, whose bounds double. It sets their cuts from fixed samples of the whole box, so every
// shard finds the same ones.
func (s *scorer) setCuts(ctx context.Context) error {
	w := s.sweep
	s.stages = []int{score.RowBound}
	for bound := score.RowBound; bound < w.Score.Primes; bound *= 2 {
		s.stages = append(s.stages, min(2*bound, w.Score.Primes))
	}
	keep := max(w.Score.Keep, 1/s.largestSample())
	for i, bound := range s.stages {
		fraction := passingFraction(keep, bound, w.Score.Primes)
		s.cuts = append(s.cuts, noCut)
		// Rough cuts come first, so that no large sample has to be held whole.
		for rough := 1e-3; i == 0 && rough > 10*fraction; rough /= 100 {
			if err := s.raiseLastCut(ctx, rough); err != nil {
				return err
			}
		}
		if fraction < 1 {
			if err := s.raiseLastCut(ctx, fraction); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *scorer) largestSample() float64 {
	box, quick := s.sweep.pairs(), float64(quickSample)
	if s.sieve == nil {
		quick = leastSample
	}
	return min(box, max(quick, box/sampleShare))
}

// sample returns about so many pairs, in runs that are numbered from 0. It is the whole box if that is no larger.
func (p Parameters) sample(size float64, seed int) (runs int, run func(i int) chunk) {
	if size >= p.pairs() {
		p.Shard, p.Width = [2]int{1, 1}, widestChunk
		return p.chunks(), p.chunk
	}
	width := min(int(math.Ceil(size/sampleRuns)), p.S.size(), widestChunk)
	return int(math.Ceil(size / float64(width))), func(i int) chunk {
		random := rand.New(rand.NewPCG(uint64(i), uint64(seed)))
		first := p.S[0] + random.IntN(p.S.size()-width+1)
		return chunk{Range{first, first + width - 1}, p.T[0] + random.IntN(p.T.size())}
	}
}

// passingFraction returns the fraction that must pass at a bound, so that few of those who would pass at the last are
// lost. The sums are taken to be normal, with variance 1/p from each prime. If a pair stands z deviations above the
// mean at the end, it stood at rz before, give or take sqrt(1 - r^2), where r is the correlation. The cut is two
// such deviations lower.
func passingFraction(keep float64, bound, last int) float64 {
	if bound >= last || keep >= 1 {
		return keep
	}
	var part, whole float64
	for p := range arith.SmallPrimes {
		if p >= last {
			break
		} else if p > 3 {
			whole += 1 / float64(p)
		}
		if p < bound {
			part = whole
		}
	}
	z := -math.Sqrt2 * math.Erfinv(2*keep-1)
	cut := math.Sqrt(part/whole)*z - 2*math.Sqrt(1-part/whole)
	return max(keep, math.Erfc(cut/math.Sqrt2)/2)
}

// raiseLastCut sets the cut of the latest stage to the sum that this fraction of the box reaches. Singular pairs,
// and the multiples of a pair, score well and give nothing, so they are left out.
func (s *scorer) raiseLastCut(ctx context.Context, fraction float64) error {
	w := s.sweep
	size := min(max(leastSample, sampleHits/fraction), s.largestSample())
	runs, run := w.sample(size, len(s.cuts))
	byRatio := s.sieve != nil && s.sieve.ByRatio
	rows := sync.Pool{New: func() any { return new(row) }}
	var sums []int
	err := parallel.Each(ctx, runs, func(ctx context.Context, i int) (found []int, err error) {
		storage, t := rows.Get().(*row), run(i).t
		defer rows.Put(storage)
		left, err := s.pass(ctx, run(i), s.cuts, storage)
		for _, c := range left {
			if c.Sum != unscored && (!byRatio || word.GCD(c.S, t) == 1) && !w.Family.isKnownSingular(c.S, t) {
				found = append(found, c.Sum)
			}
		}
		return found, err
	}, func(_ int, found []int) bool {
		sums = append(sums, found...)
		return true
	})
	wanted := fraction * size
	if byRatio {
		wanted *= 6 / (math.Pi * math.Pi) // the share of coprime pairs
	}
	if slices.Sort(sums); wanted < float64(len(sums)) {
		s.cuts[len(s.cuts)-1] = sums[len(sums)-int(math.Ceil(wanted))]
	}
	return err
}

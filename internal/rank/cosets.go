package rank

import (
	"context"
	"math"

	"desc/internal/algebra/word"
	"desc/internal/base/lazy"
	"desc/internal/model"
)

// A missing point P has an n-covering in each coset by the r known points, and there are n^r of those. A ladder
// need not search them all. The covering of P + Q will do for any known Q that leaves P + Q short enough, and Q has
// many values in a ball of dimension r. So a share f of the coverings finds P at a greater height, by about the
// squared radius of a ball that holds 1/f known points. In rank 7 a hundred 12-coverings do the work of millions.

// A knownLattice is the span of the known points whose cosets are searched.
type knownLattice struct {
	rank      int
	logVolume float64 // half the logarithm of the regulator
}

// excess returns the height that is lost by searching only a share of the coverings.
func (k knownLattice) excess(share float64) float64 {
	if share >= 1 || k.rank == 0 {
		return 0
	}
	// With two chances expected, the sample misses P about one time in seven.
	const chances = 2
	return k.ball(chances/share) - k.ball(1)
}

// ball returns the squared radius of a ball that holds so many points.
func (k knownLattice) ball(points float64) float64 {
	r := float64(k.rank)
	logGamma, _ := math.Lgamma(r/2 + 1)
	return math.Exp((math.Log(points)+k.logVolume+logGamma)*2/r) / math.Pi
}

// A supply is the coverings of one descent, in an order of which every start is a fair sample.
type supply[T model.Covering] struct {
	makers []func(context.Context) (T, error)
	total  float64 // how many coverings there are, listed or not
	made   lazy.Map[int, T]
}

// sample returns the number of coverings that a width takes, and their share of all.
func (s *supply[T]) sample(width int) (count, share float64) {
	count = float64(min(width, len(s.makers)))
	return count, count / max(s.total, 1)
}

// at returns covering i, which is made once.
func (s *supply[T]) at(ctx context.Context, i int) (T, error) {
	return s.made.Get(i, func() (T, error) { return s.makers[i](ctx) })
}

// scattered returns place i in an order of the numbers below count that spreads them evenly from the start.
func scattered(i, count int) int {
	step := int(float64(count) / math.Phi)
	for word.GCD(step, count) != 1 {
		step++
	}
	return int(word.MulMod(uint64(i), uint64(step%count), uint64(count)))
}

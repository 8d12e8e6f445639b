// Package coversearch looks for points on many coverings of one curve at once.
//
// A missing point shows on many coverings: on that of its own class, and on those of its sums with the known
// points. Its size differs greatly from one to the next, and nothing tells in advance where it is least.
// So a campaign searches many coverings shallowly before any one deeply, and raises the depth for all together.
package coversearch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/word"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
)

// Family is a list of coverings, the most promising first.
type Family struct {
	Count   int
	Seconds float64 // predicted, to make one covering
	// Glance, if not 0, is the time of stage 0, and makes the campaign wide. That suits coverings that are all alike.
	Glance float64
	Wanted func(i int) bool // if not nil, whether a covering is still worth a search
	// Search makes covering i, and returns the images of the points that lie between two moments of an endless
	// search on it. The moments are predicted seconds. Several calls may run at once.
	Search func(ctx context.Context, i int, from, to float64) ([]ec.Point, error)
}

// Stage 0 searches a covering for stageZero times as long as it took to make. Each later stage multiplies that time by
// stageRatio, and has reached 1/stageLag as many coverings as the stage before. So half of all the time goes
// to new coverings while there are any, and a quarter to each next depth.
const (
	stageZero  = 2
	stageRatio = 4
	stageLag   = 2 * stageRatio
	stages     = 20
)

// wideLag is stageLag in a wide campaign, which spends nearly all its time on new coverings while there are any.
const wideLag = 8 * stageRatio

// FirstSeconds predicts the time for stage 0 of a covering that takes so long to make.
func FirstSeconds(seconds float64) float64 { return (1 + stageZero) * seconds }

// A long stage is cut into pieces, so that cores can share it and a search can stop within it.
const (
	pieceSeconds = 0.05
	maxPieces    = 16
)

// pointSeconds is the time to map a point to the curve and to recognise it there.
const pointSeconds = 1e-4

// Campaign is a search in progress on a family.
type Campaign struct {
	Family
	next   [stages]int // for each stage, the first piece that is not done
	credit float64     // the seconds that were allowed and are not spent
}

// A piece is a part of one stage on one covering.
type piece struct {
	stage, number, covering int
	from, to                float64
}

// span returns the moments between which a stage lies, and the number of its pieces.
func (c *Campaign) span(stage int) (from, to float64, pieces int) {
	to = cmp.Or(c.Glance, stageZero*c.Seconds) * math.Pow(stageRatio, float64(stage))
	if stage > 0 {
		from = to / stageRatio
	}
	return from, to, int(max(1, min(maxPieces, (to-from)/max(pieceSeconds, maxPieces*c.Seconds))))
}

// first returns the piece that is due, given how far each stage has come, or false if all are done.
func (c *Campaign) first(next *[stages]int) (due piece, ok bool) {
	least, lag, lagRatio := math.Inf(1), 1.0, float64(stageLag)
	if c.Glance > 0 {
		lagRatio = wideLag
	}
	for stage, number := range next {
		from, to, pieces := c.span(stage)
		if covering := number / pieces; covering < c.Count && float64(covering+1)*lag < least {
			length := (to - from) / float64(pieces)
			moment := func(k int) float64 { return from + float64(length*float64(k)) }
			due, ok, least = piece{stage, number, covering, moment(number % pieces), moment(number%pieces + 1)}, true, float64(covering+1)*lag
		}
		if lag *= lagRatio; number == 0 {
			break
		}
	}
	return due, ok
}

func (c *Campaign) cost(p piece) float64 { return c.Seconds + p.to - p.from }

// plan lists the next pieces that are wanted, as far as the credit goes.
func (c *Campaign) plan() (pieces []piece) {
	const batch = 64
	for next, credit := c.next, c.credit; len(pieces) < batch; {
		p, ok := c.first(&next)
		if !ok {
			break
		}
		if next[p.stage]++; c.Wanted == nil || c.Wanted(p.covering) {
			if credit -= c.cost(p); credit < 0 {
				break
			}
			pieces = append(pieces, p)
		}
	}
	return pieces
}

// Run allows the campaign so many more predicted seconds, and goes on until they are spent or take returns false.
// It passes the points of each covering to take, which sees the same lists on any number of cores.
func (c *Campaign) Run(ctx context.Context, seconds float64, take func(covering int, points []ec.Point) bool) error {
	c.credit += seconds
	more := true
	for more {
		pieces := c.plan()
		if len(pieces) == 0 {
			break
		}
		err := parallel.Each(ctx, len(pieces), func(ctx context.Context, i int) ([]ec.Point, error) {
			return c.Search(ctx, pieces[i].covering, pieces[i].from, pieces[i].to)
		}, func(i int, points []ec.Point) bool {
			p := pieces[i]
			c.next[p.stage], c.credit = p.number+1, c.credit-c.cost(p)-pointSeconds*float64(len(points))
			more = len(points) == 0 || take(p.covering, points)
			// Points may have made some of the other pieces needless.
			return more && c.credit >= 0 && (c.Wanted == nil || len(points) == 0)
		})
		if err != nil {
			return err
		}
	}
	if !more { // what was not needed is not saved up
		c.credit = 0
	}
	return nil
}

// Shuffle lists the vectors of a space over F_p in an order that spreads them evenly from the start.
type Shuffle struct {
	p           fp.Field
	dim         int
	Count, step int
}

// NewShuffle returns the order for a dimension. Past 2^40 vectors it lists only that many.
func NewShuffle(p fp.Field, dim int) Shuffle {
	s := Shuffle{p: p, dim: dim, Count: 1}
	for i := 0; i < dim && s.Count < 1<<40; i++ {
		s.Count *= int(p)
	}
	// Multiples of the golden ratio are the most evenly spread of all, and a step prime to p meets every vector.
	s.step = int(float64(s.Count)/math.Phi)/int(p)*int(p) + 1
	return s
}

// At returns vector i. The last is 0.
func (s Shuffle) At(i int) fp.Vector {
	v, n := make(fp.Vector, s.dim), int(word.MulMod(uint64((i+1)%s.Count), uint64(s.step%s.Count), uint64(s.Count)))
	for k := range slices.Backward(v) {
		v[k], n = n%int(s.p), n/int(s.p)
	}
	return v
}

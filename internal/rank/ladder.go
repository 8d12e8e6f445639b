package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/zmat"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/threedescent"
	"desc/internal/model"
	"desc/internal/model/composite"
	"desc/internal/model/cubic"
	"desc/internal/model/latticesearch"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// A ladder searches one member of the class to greater and greater heights. Each rung has three times the
// time of the one before, and uses the degree that gets furthest in that time. A high degree reaches much
// further, but has more coverings, which take longer to make. So a rung may search only a sample (cosets.go).
type ladder struct {
	j      *job
	on     ec.Member
	rivals []*ladder // those of all the members
	rank   int       // the number of points that were known when it was made

	known      []ec.Point // on this member, saturated at 2 and 3
	negligible []ec.Point // the torsion and the small known points, whose cosets are not searched
	others     knownLattice

	// The logarithm of the regulator of the missing points is logSize, up to a constant for the class,
	// less the logarithms of the orders of the Selmer groups of odd degree.
	logSize, logThreeSelmer float64

	quartics  supply[*quartic.Quartic]
	cubics    supply[*cubic.Covering]
	pairs     supply[*quadrics.Covering]
	hasCubics bool                  // whether the 3-descent is done
	searches  map[recipe][]covering // those that have been made
	widths    map[int]int           // by degree, the largest that has been made

	predictions lazy.Map[rung, float64] // the seconds for one covering
	height      float64                 // how far it has searched
	version     int                     // counts the restarts
}

// searched returns the height to which a ladder has looked for the points that are still missing.
func (j *job) searched() float64 {
	if l := j.highest; l != nil && l.rank == len(j.points) {
		return l.height
	}
	return 0
}

// isOutrun reports whether a ladder has gone far beyond any height that a task could reach on a quartic or a cubic.
func (j *job) isOutrun(t task) bool {
	const beyondCubics = 200
	return t.aim == search && t.method != methodHigher && j.searched() > beyondCubics
}

// A recipe names the coverings of a degree that come from one cubic, and from one quartic or pair of quadrics.
type recipe struct{ degree, cubic, even int }

// A rung searches the coverings that come from the first few of each descent. Their number is the width.
type rung struct {
	degree, width int
	height        float64 // of the missing points that it should find
	excess        float64 // how much higher it must search for that
}

// A covering is ready to be searched.
type covering struct {
	model.Covering
	search *latticesearch.Curve
}

const (
	firstRung    = 0.03 // seconds
	rungRatio    = 3
	maxCoverings = 1 << 12 // of one descent; more could not be searched to any depth

	// The seconds to make one model.
	pairCost   = 0.004
	sixCost    = 0.002
	twelveCost = 0.012
)

// count returns the number of coverings of a degree and a width, their share of all, and the time to make them.
func (l *ladder) count(degree, width int) (n, share, seconds float64) {
	quartics, quarticShare := l.quartics.sample(width)
	cubics, cubicShare := l.cubics.sample(width)
	pairs, pairShare := l.pairs.sample(width)
	cubicSeconds := cubics * threedescent.CubicSeconds / 5
	switch degree {
	case 4:
		return pairs, pairShare, pairs * pairCost
	case 6:
		n = quartics * cubics
		return n, quarticShare * cubicShare, n*sixCost + cubicSeconds
	}
	n = 2 * cubics * pairs
	return n, cubicShare * pairShare, n*twelveCost + cubicSeconds + pairs*pairCost
}

// radius returns the length of the coordinates of a typical point of an n-covering, if its image has the given
// height. Each coordinate is near e^(height/2n). The error in the height is rarely above 10n.
func radius(n int, height float64) float64 {
	return math.Sqrt(float64(n)) * math.Exp(height/float64(2*n))
}

// reach returns the rung that gets furthest in the given time.
func (l *ladder) reach(seconds float64) (best rung) {
	const step = 10
	narrowest := 1
	if l.others.rank == 0 { // no covering can stand in for another
		narrowest = maxCoverings
	}
	for _, degree := range []int{4, 6, 12} {
		_, _, spent := l.count(degree, l.widths[degree])
		for width := maxCoverings; width >= narrowest; width = width * 3 / 4 {
			count, share, making := l.count(degree, width)
			if count == 0 {
				break
			}
			excess := step * math.Round(l.others.excess(share)/step)
			each := (seconds - max(making-spent, 0)) / count
			for l.isWithin(each, degree, best.height+step+excess) {
				best = rung{degree, width, best.height + step, excess}
			}
		}
	}
	return best
}

// isWithin reports whether one covering can be searched to a height in the given time. A curve of high rank has many
// points modulo each small prime, and that slows a search several times.
func (l *ladder) isWithin(seconds float64, degree int, height float64) bool {
	r := radius(degree, height)
	if isWithin := latticesearch.Seconds(degree, r) <= seconds; !isWithin || len(l.known) < 2 {
		return isWithin
	}
	predicted, _ := l.predictions.Get(rung{degree: degree, height: height}, func() (float64, error) {
		return latticesearch.SecondsOver(degree, r, func(p int) int {
			if p == 2 || arith.Residue(l.on.Curve.Disc.Num(), p) == 0 {
				return 0
			}
			return mordell.CountModulo(l.on.Curve, p)
		}), nil
	})
	return predicted <= seconds
}

// restart goes back to the first rung, since new coverings may get further in less time.
func (l *ladder) restart() {
	l.version++
	l.offerRung(firstRung)
}

func (l *ladder) offerRung(seconds float64) {
	r := l.reach(seconds)
	for ; r.height <= l.height; r = l.reach(seconds) {
		if seconds *= rungRatio; seconds > latticesearch.MaxSeconds {
			return
		}
	}
	name, version, degree, height := l.j.name(l.on.Curve), l.version, r.degree, r.height
	t := l.task("", 0, seconds, func(ctx context.Context) error {
		found, err := l.search(ctx, r)
		if err != nil {
			return err
		}
		if len(found) == 0 {
			if l.height = height; height >= l.j.searched() {
				l.j.highest = l
			}
			l.offerRung(rungRatio * seconds)
		}
		return l.j.admit(ctx, l.on, found, Step{Method: fmt.Sprintf("%d-coverings", degree), Facts: []Fact{{factHeight, int(height)}},
			Text: fmt.Sprintf("A search on the %d-coverings of %s, to a height of about %.0f,", degree, name, height)})
	})
	t.what = fmt.Sprintf("a search on the %d-coverings of %s to a height of about %.0f", degree, name, height)
	t.useful = func() bool { return l.version == version && l.isWanted() }
	l.j.offer(t)
}

// search returns the image of the first point that it finds.
func (l *ladder) search(ctx context.Context, r rung) ([]ec.Point, error) {
	l.widths[r.degree] = max(l.widths[r.degree], r.width)
	cubics, evens := min(r.width, len(l.cubics.makers)), min(r.width, len(l.pairs.makers))
	switch r.degree {
	case 4:
		cubics = 1
	case 6:
		evens = min(r.width, len(l.quartics.makers))
	}
	for i := range cubics * evens {
		key := recipe{r.degree, i % cubics, i / cubics}
		if l.searches[key] == nil {
			coverings, err := l.make(ctx, key)
			if err != nil {
				return nil, err
			}
			l.searches[key] = coverings
		}
		for _, c := range l.searches[key] {
			v, err := c.search.FirstInBall(ctx, radius(r.degree, r.height+r.excess))
			if err != nil {
				return nil, err
			}
			if v != nil {
				p, err := c.Image(ctx, zmat.Elems(v))
				return []ec.Point{p}, err
			}
		}
	}
	return nil, nil
}

func (l *ladder) make(ctx context.Context, r recipe) ([]covering, error) {
	if r.degree == 4 {
		c4, err := l.pairs.at(ctx, r.even)
		if err != nil {
			return nil, err
		}
		return []covering{{c4, latticesearch.New(quadrics.Vars, c4.Forms())}}, nil
	}
	c3, err := l.cubics.at(ctx, r.cubic)
	if err != nil {
		return nil, err
	}
	if r.degree == 6 {
		c2, err := l.quartics.at(ctx, r.even)
		if err != nil {
			return nil, err
		}
		c, err := composite.Six(ctx, c2, c3)
		if err != nil {
			return nil, err
		}
		return []covering{{c, c.Search}}, nil
	}
	c4, err := l.pairs.at(ctx, r.even)
	if err != nil {
		return nil, err
	}
	both, err := composite.Twelve(ctx, c3, c4)
	if err != nil {
		return nil, err
	}
	return []covering{{both[0], both[0].Search}, {both[1], both[1].Search}}, nil
}

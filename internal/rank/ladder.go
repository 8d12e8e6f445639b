package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/zmat"
	"desc/internal/curve/ec"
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
// further, but has more coverings, which take longer to make.
type ladder struct {
	j      *job
	on     ec.Member
	rivals []*ladder // those of all the members
	rank   int       // the number of points that were known when it was made

	known      []ec.Point // on this member, saturated at 2 and 3
	negligible []ec.Point // the torsion and the small known points, whose cosets are not searched

	// The logarithm of the regulator of the missing points is logSize, up to a constant for the class,
	// less the logarithms of the orders of the Selmer groups of odd degree.
	logSize, logThreeSelmer float64

	quartics []*quartic.Quartic
	cubics   []maker[*cubic.Covering] // nil until the 3-descent is done
	pairs    []maker[*quadrics.Covering]
	searches map[int][]covering // by degree, once they are made

	height  float64 // how far it has searched
	version int     // counts the restarts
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

// A maker makes a covering when it is first needed.
type maker[T model.Covering] func(context.Context) (T, error)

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

// count returns the number of coverings of a degree, and the time that it will take to make them.
func (l *ladder) count(degree int) (n, seconds float64) {
	quartics, cubics, pairs := float64(len(l.quartics)), float64(len(l.cubics)), float64(len(l.pairs))
	switch degree {
	case 4:
		n, seconds = pairs, pairs*pairCost
	case 6:
		n = quartics * cubics
		seconds = n*sixCost + cubics*threedescent.CubicSeconds/5
	default:
		n = 2 * cubics * pairs
		seconds = n*twelveCost + cubics*threedescent.CubicSeconds/5 + pairs*pairCost
	}
	if l.searches[degree] != nil {
		return n, 0
	}
	return n, seconds
}

// radius returns the length of the coordinates of a typical point of an n-covering, if its image has the given
// height. Each coordinate is near e^(height/2n). The error in the height is rarely above 10n.
func radius(n int, height float64) float64 {
	return math.Sqrt(float64(n)) * math.Exp(height/float64(2*n))
}

// reach returns the degree that gets furthest in the given time, and the height that it gets to.
func (l *ladder) reach(seconds float64) (degree int, height float64) {
	for _, n := range []int{4, 6, 12} {
		count, making := l.count(n)
		for h := height + 10; count > 0 && making+count*latticesearch.Seconds(n, radius(n, h)) <= seconds; h += 10 {
			degree, height = n, h
		}
	}
	return degree, height
}

// restart goes back to the first rung, since new coverings may get further in less time.
func (l *ladder) restart() {
	l.version++
	l.offerRung(firstRung)
}

func (l *ladder) offerRung(seconds float64) {
	degree, height := l.reach(seconds)
	for ; height <= l.height; degree, height = l.reach(seconds) {
		if seconds *= rungRatio; seconds > latticesearch.MaxSeconds {
			return
		}
	}
	name, version := l.j.name(l.on.Curve), l.version
	t := l.task("", 0, seconds, func(ctx context.Context) error {
		found, err := l.search(ctx, degree, height)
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
func (l *ladder) search(ctx context.Context, degree int, height float64) ([]ec.Point, error) {
	if l.searches[degree] == nil {
		coverings, err := l.make(ctx, degree)
		if err != nil {
			return nil, err
		}
		l.searches[degree] = coverings
	}
	for _, c := range l.searches[degree] {
		v, err := c.search.FirstInBall(ctx, radius(degree, height))
		if err != nil {
			return nil, err
		}
		if v != nil {
			p, err := c.Image(ctx, zmat.Elems(v))
			return []ec.Point{p}, err
		}
	}
	return nil, nil
}

func makeAll[T model.Covering](ctx context.Context, makers []maker[T], wanted bool) (all []T, err error) {
	for i := 0; wanted && i < len(makers); i++ {
		c, err := makers[i](ctx)
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func (l *ladder) make(ctx context.Context, degree int) (coverings []covering, err error) {
	cubics, err := makeAll(ctx, l.cubics, degree%3 == 0)
	if err != nil {
		return nil, err
	}
	pairs, err := makeAll(ctx, l.pairs, degree%4 == 0)
	if err != nil {
		return nil, err
	}
	for _, c4 := range pairs {
		if degree == 4 {
			coverings = append(coverings, covering{c4, latticesearch.New(quadrics.Vars, c4.Forms())})
		}
		for _, c3 := range cubics {
			both, err := composite.Twelve(ctx, c3, c4)
			if err != nil {
				return nil, err
			}
			for _, c := range both {
				coverings = append(coverings, covering{c, c.Search})
			}
		}
	}
	for i := 0; degree == 6 && i < len(l.quartics); i++ {
		for _, c3 := range cubics {
			c, err := composite.Six(ctx, l.quartics[i], c3)
			if err != nil {
				return nil, err
			}
			coverings = append(coverings, covering{c, c.Search})
		}
	}
	return coverings, nil
}

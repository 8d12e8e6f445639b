package rank

import (
	"context"
	"fmt"
	"math"
	"slices"

	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/cohom"
	"desc/internal/descent/fourdescent"
	"desc/internal/descent/selmer"
	"desc/internal/descent/threedescent"
	"desc/internal/descent/twodescent"
	"desc/internal/model/coversearch"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// This route looks for a few generators of large height, on coverings of degree 4, 6 and 12. This file
// chooses the curves of the isogeny class and makes their coverings, and ladder.go searches them.
const (
	// Up to this rank a ladder can list all its coverings. Above it, one starts only for the last two points.
	lowRank = 5
	// Past this rank, a sample of the cosets loses more height than a high degree gains.
	maxHigherRank = 12

	// A missing point has a covering in each coset by the known points. Taking one coset for all adds a
	// multiple of a known point, which on an n-covering adds n^2/12 times its height, on average. Below this
	// height, that costs less than to search every coset.
	negligibleHeight = 12

	// When the cosets must be sampled, so many quartics are enough. Each has many 4-coverings above it.
	sampledQuartics = 16
)

// higherDescents offers to plan the searches, now and whenever more points are known.
func higherDescents(_ context.Context, j *job) error {
	offerLadders(j, 0, higherTurn, func() bool { return j.upper <= lowRank })
	offerLadders(j, 0, highRankHigherTurn, func() bool { return j.upper > lowRank && j.upper <= maxHigherRank && j.gap() <= 2 })
	return nil
}

func offerLadders(j *job, fewest int, wait turn, suits func() bool) {
	j.offer(task{method: methodHigher, what: "preparing the higher descents", aim: search, turn: wait,
		useful: func() bool { return len(j.points) >= fewest && j.upper != Unknown && suits() },
		run: func(ctx context.Context) error {
			offerLadders(j, len(j.points)+1, wait, suits)
			class, err := j.curve().Class(ctx, searchDegrees...)
			if err != nil {
				return err
			}
			ladders, err := seq.Try(class, func(member ec.Member) (*ladder, error) { return newLadder(ctx, j, member) })
			if err != nil {
				return err
			}
			for _, l := range ladders {
				l.rivals = ladders
				if err := l.offerDescents(ctx); err != nil {
					return err
				}
			}
			return nil
		}})
}

// newLadder estimates the size of the missing points of a member.
//
// Isogenous curves share the product (regulator) #Sha (period) (Tamagawa numbers) / #torsion^2, by a theorem
// of Cassels. So their regulators can be compared, as far as their Selmer groups tell the order of Sha.
func newLadder(ctx context.Context, j *job, on ec.Member) (l *ladder, err error) {
	e := on.Curve
	l = &ladder{j: j, on: on, rank: len(j.points), searches: map[recipe][]covering{}, widths: map[int]int{}}
	if l.known, err = j.pointsOn(ctx, on); err != nil {
		return nil, err
	}
	for _, p := range []int{2, 3} {
		if len(l.known) > 0 && err == nil {
			l.known, err = mordell.SaturateAt(ctx, e, l.known, p)
		}
	}
	if err != nil {
		return nil, err
	}
	gram, err := mordell.HeightMatrix(ctx, e, l.known, 64)
	if err != nil {
		return nil, err
	}
	torsion, err := e.Torsion(ctx)
	if err != nil {
		return nil, err
	}
	l.negligible = slices.Clone(torsion.Generators)
	for i, p := range l.known {
		if height, _ := gram[i][i].Float64(); height < negligibleHeight {
			l.negligible = append(l.negligible, p)
			l.others.logVolume -= math.Log(height) / 2
		} else {
			l.others.rank++
		}
	}
	regulator, err := mordell.Regulator(ctx, e, l.known, 64)
	if err != nil {
		return nil, err
	}
	period, err := mordell.Period(ctx, e, 64)
	if err != nil {
		return nil, err
	}
	bad, err := e.Reductions(ctx)
	if err != nil {
		return nil, err
	}
	squaredVolume, _ := regulator.Float64()
	l.others.logVolume += math.Log(squaredVolume) / 2
	product, _ := regulator.Mul(regulator, period).Float64()
	l.logSize = 2*math.Log(float64(len(torsion.Points))) - math.Log(product)
	for _, r := range bad {
		l.logSize -= math.Log(float64(r.Tamagawa))
	}
	// The 2-Selmer groups differ only across 2-isogenies, and then they need no class group.
	if len(torsion.Points)%2 == 0 {
		s, err := twodescent.SelmerOf(ctx, e)
		if err != nil {
			return nil, err
		}
		l.logSize -= math.Ln2 * float64(s.FreeDim())
	}
	return l, nil
}

// degreeFrom returns the part of the degree of the isogeny from E that is made of primes from p up.
func (l *ladder) degreeFrom(p int) int {
	degree := 1
	for _, f := range l.on.Path {
		if f.Degree >= p {
			degree *= f.Degree
		}
	}
	return degree
}

// isWanted reports whether no point has been found since the ladder was made, and no other member is known
// to have smaller missing points. Across an isogeny of odd degree that is not known until both have a descent
// of that degree, for Sha may hide a factor.
func (l *ladder) isWanted() bool {
	position := slices.Index(l.rivals, l)
	for i, m := range l.rivals {
		unknownFrom, mine, theirs := 3, l.logSize, m.logSize
		if l.hasCubics && m.hasCubics {
			unknownFrom, mine, theirs = 5, mine-l.logThreeSelmer, theirs-m.logThreeSelmer
		}
		const tie = 1e-6
		if l.degreeFrom(unknownFrom) == m.degreeFrom(unknownFrom) && (theirs < mine-tie || theirs < mine+tie && i < position) {
			return false
		}
	}
	return len(l.j.points) == l.rank
}

func (l *ladder) task(what string, wait turn, cost float64, run func(context.Context) error) task {
	return task{method: methodHigher, what: what + " on " + l.j.name(l.on.Curve), curve: l.on.Curve, aim: search,
		turn: wait, cost: cost, useful: l.isWanted, run: run}
}

// offerDescents offers the 2-descent and the 3-descent that the coverings come from.
func (l *ladder) offerDescents(ctx context.Context) error {
	h, err := cohom.OfTwo(ctx, l.on.Curve)
	if err != nil {
		return err
	}
	seconds := h.SelmerSeconds()
	if slices.ContainsFunc(l.j.twoCoverings.groups, func(s *classSearch) bool { return s.on.Curve == l.on.Curve }) {
		seconds = h.QuarticSeconds() // the classes are there already
	}
	l.j.offer(l.task("the 2-coverings for a higher descent", higherTurn, seconds, l.makeQuartics))
	degree, size, err := threedescent.FieldSize(ctx, l.on.Curve)
	if err != nil {
		return err
	}
	t := l.task("3-descent", higherThreeTurn, selmer.UnitsSeconds(degree, size), l.makeCubics)
	if t.why, t.opens = fieldSize(degree, size), true; degree > 0 {
		l.j.offer(t)
		return nil
	}
	isogenies, err := l.on.Curve.Isogenies(ctx, 3)
	if err != nil {
		return err
	}
	return offerLifts(ctx, l.j, isogenies[0], t, l.j.offer)
}

// makeQuartics lists the classes in the kernel of the pairing that the known points do not explain, modulo
// the negligible ones. It offers 4-descent on them.
func (l *ladder) makeQuartics(ctx context.Context) error {
	s, err := twodescent.SelmerOf(ctx, l.on.Curve)
	if err != nil {
		return err
	}
	known, err := s.Images(ctx, l.known)
	if err != nil {
		return err
	}
	kernel, err := s.Kernel(ctx, known)
	if err != nil {
		return err
	}
	negligible, err := s.Images(ctx, l.negligible)
	if err != nil {
		return err
	}
	span, explained := s.P.Span(negligible), s.P.Span(slices.Concat(known, negligible))
	basis := span.Extend(kernel)
	l.quartics.total = math.Exp2(float64(len(basis))) - math.Exp2(float64(explained.Dim()-span.Dim()+len(basis)))
	wanted := int(min(l.quartics.total, 1<<(2*lowRank)+1))
	if l.others.rank > 2 && wanted > 2*sampledQuartics {
		wanted = sampledQuartics
	} else if wanted > 1<<(2*lowRank) { // Sha has many elements of order 4
		return nil
	}
	classes := coversearch.NewShuffle(s.P, len(basis))
	for i := 0; i < classes.Count && len(l.quartics.makers) < wanted; i++ {
		if class := s.P.Combine(classes.At(i), basis, s.Dim()); !explained.Contains(class) {
			l.quartics.makers = append(l.quartics.makers, func(ctx context.Context) (*quartic.Quartic, error) {
				return s.Covering(ctx, class)
			})
		}
	}
	// The field of a quartic has the discriminant of the cubic field, times a small square. With a rational
	// point of order 2, conics take the place of its class group.
	each, why := fourdescent.Seconds(len(s.H.Primes)), fmt.Sprintf("%d quartics", wanted)
	if s.H.KernelDim() == 0 {
		each, why = selmer.ClassGroupSeconds(4, s.H.Digits()+1), fieldSize(4, s.H.Digits()+1)
	}
	t := l.task("4-descent", higherTurn, float64(wanted)*each, l.makePairs)
	t.why = why
	l.j.offer(t)
	l.restart()
	return nil
}

func (l *ladder) makePairs(ctx context.Context) error {
	fibres := make([]*fourdescent.Fibre, len(l.quartics.makers))
	_, share := l.quartics.sample(len(fibres))
	largest := 0
	for i := range fibres {
		q, err := l.quartics.at(ctx, i)
		if err != nil {
			return err
		}
		if fibres[i], err = fourdescent.ProbablyAbove(ctx, q, l.negligible); err != nil {
			return err
		}
		l.pairs.total += float64(fibres[i].Count) / share
		largest = max(largest, fibres[i].Count)
	}
	for i := 0; i < largest && len(l.pairs.makers) < maxCoverings; i++ {
		for _, fibre := range fibres {
			if i < fibre.Count {
				l.pairs.makers = append(l.pairs.makers, func(ctx context.Context) (*quadrics.Covering, error) {
					return fibre.Covering(ctx, scattered(i, fibre.Count))
				})
			}
		}
	}
	l.restart()
	return nil
}

func (l *ladder) makeCubics(ctx context.Context) error {
	s, err := threedescent.SelmerOf(ctx, l.on.Curve)
	if err != nil {
		return err
	}
	known, err := s.Images(ctx, slices.Concat(l.known, l.negligible))
	if err != nil {
		return err
	}
	d, err := s.Modulo(ctx, l.negligible)
	if err != nil {
		return err
	}
	explained := s.P.Span(known)
	l.hasCubics, l.logThreeSelmer = true, math.Log(3)*float64(s.FreeDim())
	tried := min(d.Count, maxCoverings)
	for i := range tried {
		if number := scattered(i, d.Count); !explained.Contains(d.Coordinates(number)) {
			l.cubics.makers = append(l.cubics.makers, func(ctx context.Context) (*cubic.Covering, error) {
				c, err := d.Covering(ctx, number)
				return c.Over(l.on.Curve), err
			})
		}
	}
	l.cubics.total = float64(len(l.cubics.makers)) * (float64(d.Count) / float64(max(tried, 1)))
	l.restart()
	return nil
}

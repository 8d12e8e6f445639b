package rank

import (
	"context"
	"fmt"
	"math"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
	"desc/internal/descent/cohom"
	"desc/internal/descent/fourdescent"
	"desc/internal/descent/selmer"
	"desc/internal/descent/threedescent"
	"desc/internal/descent/twodescent"
	"desc/internal/model/cubic"
	"desc/internal/model/quadrics"
)

// This route looks for a few generators of large height, on coverings of degree 4, 6 and 12. This file
// chooses the curves of the isogeny class and makes their coverings, and ladder.go searches them.
const (
	// The coverings of degree 12 number 12^rank, up to a constant, so the route is for low ranks.
	maxHigherRank = 5

	// A missing point has a covering in each coset by the known points. Taking one coset for all adds a
	// multiple of a known point, which on an n-covering adds n^2/12 times its height, on average. Below this
	// height, that costs less than to search every coset.
	negligibleHeight = 12
)

// higherDescents offers to plan the searches, now and whenever more points are known.
func higherDescents(_ context.Context, j *job) error {
	offerLadders(j, 0)
	return nil
}

func offerLadders(j *job, fewest int) {
	j.offer(task{method: methodHigher, what: "preparing the higher descents", aim: search, turn: higherTurn,
		useful: func() bool { return len(j.points) >= fewest && j.upper != Unknown && j.upper <= maxHigherRank },
		run: func(ctx context.Context) error {
			offerLadders(j, len(j.points)+1)
			class, err := j.curve().Class(ctx, searchDegrees...)
			if err != nil {
				return err
			}
			ladders := make([]*ladder, len(class))
			for i, member := range class {
				if ladders[i], err = newLadder(ctx, j, member); err != nil {
					return err
				}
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
	l = &ladder{j: j, on: on, rank: len(j.points), searches: map[int][]covering{}}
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
		if l.cubics != nil && m.cubics != nil {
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
	l.j.offer(l.task("the 2-coverings for a higher descent", higherTurn, h.SelmerSeconds(), l.makeQuartics))
	degree, size, err := threedescent.FieldSize(ctx, l.on.Curve)
	if err != nil {
		return err
	}
	if degree == 0 { // there is a 3-isogeny, whose kernel gives a quadratic field
		isogenies, err := l.on.Curve.Isogenies(ctx, 3)
		if err != nil {
			return err
		}
		degree = 2
		if size, err = cohom.FieldDigits(ctx, isogenies[0], degree); err != nil {
			return err
		}
	}
	t := l.task("3-descent", higherThreeTurn, selmer.UnitsSeconds(degree, size), l.makeCubics)
	t.why, t.opens = fieldSize(degree, size), true
	l.j.offer(t)
	return nil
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
	basis := slices.DeleteFunc(slices.Clone(kernel), func(v fp.Vector) bool { return !span.Add(v) })
	if len(basis) > 2*maxHigherRank { // Sha has many elements of order 4
		return nil
	}
	for i := range 1 << len(basis) {
		class := make(fp.Vector, s.Dim())
		for k, v := range basis {
			s.P.AddTo(class, i>>k&1, v)
		}
		if explained.Contains(class) {
			continue
		}
		q, err := s.Covering(ctx, class)
		if err != nil {
			return err
		}
		l.quartics = append(l.quartics, q)
	}
	// The field of a quartic has the discriminant of the cubic field, times a small square. With a rational
	// point of order 2, conics take the place of its class group.
	each, why := fourdescent.Seconds(len(s.H.Primes)), fmt.Sprintf("%d quartics", len(l.quartics))
	if s.H.KernelDim() == 0 {
		each, why = selmer.ClassGroupSeconds(4, s.H.Digits()+1), fieldSize(4, s.H.Digits()+1)
	}
	t := l.task("4-descent", higherTurn, float64(len(l.quartics))*each, l.makePairs)
	t.why = why
	l.j.offer(t)
	l.restart()
	return nil
}

func (l *ladder) makePairs(ctx context.Context) error {
	for _, q := range l.quartics {
		fibre, err := fourdescent.ProbablyAbove(ctx, q, l.negligible)
		if err != nil {
			return err
		}
		for i := range min(fibre.Count, maxCoverings) {
			l.pairs = append(l.pairs, func(ctx context.Context) (*quadrics.Covering, error) { return fibre.Covering(ctx, i) })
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
	l.cubics, l.logThreeSelmer = []maker[*cubic.Covering]{}, math.Log(3)*float64(s.FreeDim())
	for i := range min(d.Count, maxCoverings) {
		if !explained.Contains(d.Coordinates(i)) {
			l.cubics = append(l.cubics, func(ctx context.Context) (*cubic.Covering, error) {
				c, err := d.Covering(ctx, i)
				return c.Over(l.on.Curve), err
			})
		}
	}
	l.restart()
	return nil
}

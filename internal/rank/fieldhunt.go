package rank

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
)

// offerFieldHunt starts the search on the quartics of a Selmer group over K.
func offerFieldHunt(j *job, g *fieldGroup) {
	j.fieldGroups = append(j.fieldGroups, g)
	offerFieldRound(j, g, 0)
}

// offerFieldRound offers a search on classes that no known point explains. Each round is deeper than the last, and takes
// twice as many classes: a point and its sums with torsion or with known points lie on different quartics, and any of them
// may be the one on which it is small.
func offerFieldRound(j *job, g *fieldGroup, round int) {
	pairs := float64(firstFieldPairs)
	for range round {
		pairs *= fieldGrowth
	}
	if pairs > fieldquartic.MaxPairs {
		return
	}
	free := len(g.kernel) - g.P.Rank(g.Torsion)
	count := min(max(1, free)<<round, 1<<min(len(g.kernel), 20)-1)
	name, making := "the 2-coverings of "+j.name(g.Curve), g.H.QuarticSeconds()/2+g.conicCost()
	if g.H.Isogeny != nil {
		name, making = "the coverings for "+j.arrow(g.H.Isogeny), g.H.QuarticSeconds()/2
	}
	// The groups share the allowance. A point is half as long on a 2-covering as on the covering of an isogeny.
	share := float64(len(slices.DeleteFunc(slices.Clone(j.fieldGroups), func(h *fieldGroup) bool { return (h.H.Isogeny == nil) != (g.H.Isogeny == nil) })))
	t := task{method: "2-coverings", curve: g.Curve, what: fmt.Sprintf("a search to depth %d on %s", round+1, name), aim: search,
		cost: float64(count) * (making + fieldquartic.Seconds(pairs)*(1+share)/2), hunts: round > 0}
	t.useful = func() bool {
		return g.H.Isogeny == nil || round == 0 || !slices.ContainsFunc(j.fieldGroups, func(h *fieldGroup) bool { return h.H.Isogeny == nil && h.conicCost() < searchAllowance })
	}
	t.run = func(ctx context.Context) error {
		known, err := g.known(ctx, j)
		if err != nil {
			return err
		}
		classes, before := unexplainedClasses(g.kernel, known, count), len(j.points)
		for _, coordinates := range classes {
			if j.gap() == 0 || g.P.Span(known).Contains(coordinates) {
				continue
			}
			if found, err := j.searchClass(ctx, g, coordinates, pairs, "A search on "+name); err != nil {
				return err
			} else if !found {
				continue
			}
			if known, err = g.known(ctx, j); err != nil {
				return err
			}
		}
		if len(j.points) > before { // other classes now come first, and they have not been searched this deep
			offerFieldRound(j, g, round)
		} else if len(classes) > 0 {
			offerFieldRound(j, g, round+1)
		}
		return nil
	}
	j.offer(t)
}

// unexplainedClasses returns up to count vectors over F_2 in the span of the kernel that are not in the span of the known ones.
// They are sums of few vectors of a basis, the first of which are a basis modulo the known ones.
func unexplainedClasses(kernel, known fp.Matrix, count int) (classes fp.Matrix) {
	const f2, mostBits = fp.Field(2), 16
	span := f2.Span(known)
	explained := span.Basis()
	basis := slices.DeleteFunc(slices.Clone(kernel), func(v fp.Vector) bool { return !span.Add(v) })
	fresh := len(basis)
	if basis = append(basis, explained...); fresh > mostBits {
		return basis[:min(fresh, count)]
	}
	var masks []uint
	for mask := range uint(1) << min(len(basis), mostBits) {
		if mask&(1<<fresh-1) != 0 {
			masks = append(masks, mask)
		}
	}
	slices.SortStableFunc(masks, func(a, b uint) int { return bits.OnesCount(a) - bits.OnesCount(b) })
	for _, mask := range masks[:min(count, len(masks))] {
		class := make(fp.Vector, len(basis[0]))
		for i, v := range basis {
			f2.AddTo(class, int(mask>>i&1), v)
		}
		classes = append(classes, class)
	}
	return classes
}

// searchClass searches the quartic of one class, and reports whether it found a point.
func (j *job) searchClass(ctx context.Context, g *fieldGroup, coordinates fp.Vector, pairs float64, source string) (bool, error) {
	c, err := g.class(ctx, coordinates)
	if err != nil {
		return false, err
	}
	q, err := c.Quartic(ctx)
	if err != nil {
		return false, err
	}
	found, err := q.Search(ctx, pairs, true)
	if len(found) == 0 {
		return false, err
	}
	return true, j.admitOverField(ctx, g.on, q, found, source)
}

// admitOverField takes in the points of a quartic that maps to a member, and records the step if one is new.
func (j *job) admitOverField(ctx context.Context, on ec.Member, q *fieldquartic.Quartic, found []model.Point, source string) (err error) {
	points := make([]ec.Point, len(found))
	for i, p := range found {
		if points[i], err = q.Image(ctx, p); err != nil {
			return err
		}
	}
	gained, err := j.absorb(ctx, on, points)
	if gained > 0 {
		j.credit(gained, Step{Text: source})
	}
	return err
}

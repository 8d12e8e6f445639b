package rank

import (
	"context"
	"fmt"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// admit takes the points that a step found on a member of the class, and completes the step's text, which
// is the subject of a sentence.
func (j *job) admit(ctx context.Context, on ec.Member, found []ec.Point, step Step) error {
	gained, err := j.absorb(ctx, on, found)
	if err == nil || gained > 0 {
		step.Curve = on.Curve
		j.credit(gained, step)
	}
	return err
}

// credit records the step to which the last points are due.
func (j *job) credit(gained int, step Step) {
	if gained == 0 {
		step.Text += " gives no new point."
	} else {
		step.Source, step.Gained, step.Proves, step.Bound = step.Text, gained, Lower, len(j.points)
		step.Text += fmt.Sprintf(" gives %s, so rank >= %d.", newPoints(gained, len(j.points) > gained), len(j.points))
	}
	j.record(step)
}

func newPoints(n int, more bool) string {
	switch {
	case more && n == 1:
		return "1 more independent point"
	case more:
		return fmt.Sprintf("%d more independent points", n)
	case n == 1:
		return "a point of infinite order"
	}
	return fmt.Sprintf("%d independent points", n)
}

// absorb adds points of a member to the known lattice, and returns by how much its rank grew.
func (j *job) absorb(ctx context.Context, on ec.Member, found []ec.Point) (gained int, err error) {
	found = mordell.BySize(slices.DeleteFunc(slices.Clone(found), ec.Point.IsZero))
	if len(found) == 0 {
		return 0, nil
	}
	// The dual isogenies carry the points to E.
	var degrees []int
	for _, f := range slices.Backward(on.Path) {
		dual, err := f.Dual(ctx)
		if err != nil {
			return 0, err
		}
		found, degrees = seq.Map(found, dual.Apply), append(degrees, f.Degree)
	}
	if i := slices.IndexFunc(found, func(p ec.Point) bool { return !j.curve().Contains(p) }); i >= 0 {
		return 0, fault.New(fault.Internal, "a search gave %.200s, which is not on %.200s", found[i], j.curve())
	}
	before := len(j.points)
	if err := j.span(ctx, found); err != nil || len(j.points) == before {
		return 0, err
	}
	// What came through an isogeny may be a multiple of a smaller point.
	slices.Sort(degrees)
	for _, p := range slices.Compact(degrees) {
		saturated, err := mordell.SaturateAt(ctx, j.curve(), j.points, p)
		if err == nil {
			err = j.span(ctx, saturated)
		}
		if err != nil {
			return len(j.points) - before, err
		}
	}
	offerKnownCoverings(j)
	j.report()
	return len(j.points) - before, nil
}

// span adds points of E to the lattice, and reduces its basis.
func (j *job) span(ctx context.Context, points []ec.Point) (err error) {
	// Without a search the user's own points can stand. Without a minimal model there are no heights.
	if j.opts.NoSearch && !j.current.seeksPoints() || !j.minimal && j.given.Field() == nf.Q {
		independent, err := mordell.Independent(ctx, j.curve(), slices.Concat(j.points, points))
		if err == nil {
			j.points, j.carried = independent, map[*ec.Isogeny][]ec.Point{}
		}
		return err
	}
	lattice := j.lattice
	if j.lattice = nil; lattice == nil { // an error spoils a Span, so the job keeps it only after a success
		if lattice, err = mordell.NewSpan(ctx, j.curve()); err != nil {
			return err
		}
		points = slices.Concat(j.points, points)
	}
	changed := false
	for _, p := range points {
		old, err := lattice.Seems(ctx, p)
		if err == nil && !old {
			changed = true
			_, err = lattice.Add(ctx, p)
		}
		if err != nil {
			return err
		}
	}
	if changed {
		basis, gram, err := lattice.Reduced(ctx)
		if err != nil {
			return err
		}
		j.points, j.gram, j.carried = basis, gram, map[*ec.Isogeny][]ec.Point{}
	}
	j.lattice = lattice
	return nil
}

// shorten gives the points their last and strongest reduction. It is brief, so it is also done after a timeout.
func (j *job) shorten(ctx context.Context) (err error) {
	if j.lattice != nil && len(j.points) > 1 && j.given.Field() == nf.Q {
		j.points, err = j.lattice.Shortest(ctx)
	}
	return err
}

func (j *job) admitGiven(ctx context.Context) error {
	if len(j.opts.Points) == 0 {
		return nil
	}
	if err := j.span(ctx, seq.Map(j.opts.Points, j.model.Apply)); err != nil {
		return err
	}
	j.supplied = j.points
	j.record(Step{Method: methodGiven, Proves: Lower, Bound: len(j.points), Source: "The points given", Gained: len(j.points),
		Text: fmt.Sprintf("The points given span a group of rank %d, so rank >= %[1]d.", len(j.points))})
	offerKnownCoverings(j)
	return nil
}

// pointsOn returns independent points of a member, as many as are known on E. They are the images of those,
// saturated at the degree of each isogeny on the way.
func (j *job) pointsOn(ctx context.Context, to ec.Member) (points []ec.Point, err error) {
	points = j.points
	for _, f := range to.Path {
		if len(points) > 0 && j.carried[f] == nil {
			if j.carried[f], err = mordell.SaturateAt(ctx, f.Codomain, seq.Map(points, f.Apply), f.Degree); err != nil {
				delete(j.carried, f)
				return nil, err
			}
		}
		points = j.carried[f]
	}
	return points, nil
}

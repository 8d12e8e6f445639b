package rank

import (
	"context"
	"slices"

	"desc/internal/algebra/fp"
	"desc/internal/curve/ec"
	"desc/internal/model/coversearch"
)

// A classSearch is a Selmer group whose coverings can be searched.
type classSearch struct {
	*group
	seconds float64 // predicted, to make one covering
	// search returns a point of the member from the covering of a class, as for coversearch.Family.
	search func(ctx context.Context, class fp.Vector, from, to float64) ([]ec.Point, error)

	basis     fp.Matrix // the kernel when the campaign began
	order     coversearch.Shuffle
	campaign  *coversearch.Campaign
	explained *fp.Span // the classes that are known to hold a point
}

// class returns the class of covering i.
func (s *classSearch) class(i int) fp.Vector {
	return s.p.Combine(s.order.At(i), s.basis, len(s.basis[0]))
}

// wanted reports whether a class may hold a new point. A class and its opposite have the same covering.
func (s *classSearch) wanted(i int) bool {
	class := s.class(i)
	return !s.explained.Contains(class) && class[slices.IndexFunc(class, func(c int) bool { return c != 0 })] <= int(s.p)/2
}

// open reports whether some class is not known to hold a point.
func (s *classSearch) open() bool { return s.explained.Dim() < len(s.kernel) }

// update takes in what has been learnt since the last round.
func (s *classSearch) update(ctx context.Context, j *job) error {
	if len(s.kernel) != len(s.basis) {
		s.basis, s.order = s.kernel, coversearch.NewShuffle(s.p, len(s.kernel))
		s.campaign = &coversearch.Campaign{Family: coversearch.Family{Count: s.order.Count, Seconds: s.seconds, Wanted: s.wanted,
			Search: func(ctx context.Context, i int, from, to float64) ([]ec.Point, error) {
				return s.search(ctx, s.class(i), from, to)
			}}}
	}
	images, err := s.known(ctx, j)
	for _, class := range images {
		s.explained.Add(class)
	}
	return err
}

// run gathers points from so many seconds of the campaign. It stops once it has enough to close the gap.
func (s *classSearch) run(ctx context.Context, j *job, seconds float64) (found []ec.Point, err error) {
	if err := s.update(ctx, j); err != nil || !s.open() {
		return nil, err
	}
	err = s.campaign.Run(ctx, seconds, func(i int, points []ec.Point) bool {
		s.explained.Add(s.class(i))
		found = append(found, points[0])
		return s.open() && len(found) < j.gap()
	})
	return found, err
}

// A classHunt searches the coverings of several groups of one kind, on all the curves of the isogeny class.
type classHunt struct {
	groups []*classSearch
	facts  func() []Fact // as for a hunt
}

// add puts a group into the hunt, and offers the hunt afresh as the task t. The other groups keep their progress.
func (h *classHunt) add(j *job, t task, s *classSearch) {
	s.explained, h.groups = s.p.Span(s.torsion), append(h.groups, s)
	count := len(h.groups)
	t.aim, t.useful = search, func() bool { return len(h.groups) == count && slices.ContainsFunc(h.groups, (*classSearch).open) }
	j.offerHunt(&hunt{task: t, facts: h.facts, round: func(ctx context.Context, seconds float64, take collector) error {
		open := slices.DeleteFunc(slices.Clone(h.groups), func(s *classSearch) bool { return !s.open() })
		for _, s := range open {
			found, err := s.run(ctx, j, seconds/float64(len(open)))
			if !take(s.on, found) || err != nil {
				return err
			}
		}
		return nil
	}})
}

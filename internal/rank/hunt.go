package rank

import (
	"cmp"
	"context"
	"strings"

	"desc/internal/curve/ec"
)

// A hunt is a search that counts its work and can be resumed. It runs in rounds, each a task whose cost is
// all the time since the hunt last found a point. So the hunts advance side by side, one that succeeds goes
// on at once, and none passes its allowance without a new point.
type hunt struct {
	task   // its cost is that of the first round, and its run is unused
	round  func(ctx context.Context, seconds float64, take collector) error
	barren float64 // the seconds since the last new point
	rounds int
	facts  func() []Fact // if not nil, those that its steps have beside the depth
}

// A collector takes the points that a hunt finds on a member, and reports whether the hunt should go on.
type collector func(on ec.Member, points []ec.Point) bool

// offerHunt offers the next round of a hunt, which doubles its barren time.
func (j *job) offerHunt(h *hunt) {
	t, seconds := h.task, max(h.cost, h.barren)
	t.cost, t.sunk, t.hunts = h.barren+seconds, h.barren, true
	t.run = func(ctx context.Context) error {
		var failure error
		before, step := len(j.points), Step{Text: capitalised(h.what), Facts: []Fact{{factDepth, h.rounds}}}
		err := h.round(ctx, seconds, func(on ec.Member, points []ec.Point) bool {
			var gained int
			if gained, failure = j.absorb(ctx, on, points); gained > 0 {
				step.Curve = on.Curve
			}
			return failure == nil && j.helps(t)
		})
		h.barren, h.rounds = t.cost, h.rounds+1
		if len(j.points) > before {
			h.barren = seconds / 2
			if h.facts != nil {
				step.Facts = append(h.facts(), step.Facts...)
			}
			j.credit(len(j.points)-before, step)
		}
		if err == nil && failure == nil {
			j.offerHunt(h)
		}
		return cmp.Or(failure, err)
	}
	j.offer(t)
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

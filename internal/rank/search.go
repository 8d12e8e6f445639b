package rank

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model/plainsearch"
)

const (
	firstHeight = 1000
	heightRatio = 10
	lastHeight  = 1_000_000_000_000_000
)

// searchDegrees are the degrees of the isogenies along which points are sought.
var searchDegrees = []int{2, 3, 5, 7, 13}

// plainSearch looks for points of small x, on E and then on the whole class. An isogeny of degree p
// divides some heights by p, so a point may be far smaller on another curve. It also searches the model
// that was given: a curve that was built to have points has them with a short x there.
func plainSearch(j *job) {
	j.offer(task{method: methodSearch, what: "a search on E", aim: search, turn: firstSearchTurn, run: func(ctx context.Context) error {
		offerClassSearch(j, firstHeight*heightRatio*heightRatio)
		return j.searchOn(ctx, j.home(), firstHeight)
	}})
	if !j.given.Equal(j.curve()) {
		offerGivenSearch(j, firstHeight)
	}
}

// always is for a task that is always a long shot. Where the other searches reach, a plain one is far behind them.
func always() bool { return true }

// withinReach reports whether a search of a minimal model to a height has a fair chance. Most x are at least
// as large as the roots of the cubic, which are near |c4|^(1/2) and |c6|^(1/3), and few are very much smaller.
func withinReach(e *ec.Curve, height int) bool {
	return max(e.C4.Bits()/2, e.C6.Bits()/3) <= 2*bits.Len(uint(height))
}

func offerClassSearch(j *job, height int) {
	t := task{method: methodSearch, aim: search, longShot: always, turn: classSearchTurn, cost: plainsearch.Seconds(j.curve(), height),
		what: fmt.Sprintf("a search of the isogeny class up to height %s", powerOfTen(height))}
	t.run = func(ctx context.Context) error {
		class, err := j.curve().Class(ctx, searchDegrees...)
		if err != nil {
			return err
		}
		// Each member is a task of its own, so that none has more work than it was allowed.
		for _, member := range class {
			if withinReach(member.Curve, height) {
				offerMemberSearch(j, member, height, len(class))
			}
		}
		return nil
	}
	j.offer(t)
}

// offerMemberSearch offers a search on one of so many members. Its cost is that of searching them all.
func offerMemberSearch(j *job, on ec.Member, height, members int) {
	t := task{method: methodSearch, aim: search, longShot: always, curve: on.Curve, cost: float64(members) * plainsearch.Seconds(on.Curve, height),
		what: fmt.Sprintf("a search of the isogeny class up to height %s", powerOfTen(height))}
	t.run = func(ctx context.Context) error {
		if height < lastHeight && withinReach(on.Curve, height*heightRatio) {
			offerMemberSearch(j, on, height*heightRatio, members)
		}
		return j.searchOn(ctx, on, height)
	}
	j.offer(t)
}

func (j *job) searchOn(ctx context.Context, on ec.Member, height int) error {
	found, err := plainsearch.Points(ctx, on.Curve, height)
	if err != nil {
		return err
	}
	return j.admit(ctx, on, found, plainStep(j.name(on.Curve), height))
}

func offerGivenSearch(j *job, height int) {
	t := task{method: methodSearch, aim: search, longShot: always, turn: firstSearchTurn, cost: plainsearch.Seconds(j.given, height),
		what: fmt.Sprintf("a search of the given model up to height %s", powerOfTen(height))}
	if height > firstHeight {
		t.turn = deeperSearchTurn
	}
	t.run = func(ctx context.Context) error {
		found, err := plainsearch.Points(ctx, j.given, height)
		if err != nil {
			return err
		}
		if height < lastHeight {
			offerGivenSearch(j, height*heightRatio)
		}
		return j.admit(ctx, j.home(), seq.Map(found, j.model.Apply), plainStep("the given model", height))
	}
	j.offer(t)
}

func plainStep(name string, height int) Step {
	return Step{Text: fmt.Sprintf("A search on %s for x of height up to %s", name, powerOfTen(height)), Facts: []Fact{{factHeight, height}}}
}

func powerOfTen(n int) string { return fmt.Sprintf("10^%.0f", math.Log10(float64(n))) }

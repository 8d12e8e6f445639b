package rank

import (
	"context"
	"fmt"
	"math"

	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

const (
	firstSearchCost = 0.015
	firstHeight     = 10_000
	heightRatio     = 10
	lastHeight      = 1_000_000_000_000_000
)

// searchDegrees are the degrees of the isogenies along which points are sought.
var searchDegrees = []int{2, 3, 5, 7, 13}

// plainSearch looks for points of small x, on E and then on the whole class. An isogeny of degree p
// divides some heights by p, so a point may be far smaller on another curve.
func plainSearch(j *job) {
	j.offer(task{method: "search", what: "a search on E", aim: search, cost: firstSearchCost, run: func(ctx context.Context) error {
		offerSearch(j, firstHeight*heightRatio*heightRatio)
		return j.searchOn(ctx, j.home(), firstHeight)
	}})
}

func offerSearch(j *job, height int) {
	// The sieve runs through the numerators for each of the sqrt(height) square denominators.
	cost := 2e-10 * math.Pow(float64(height), 1.5)
	what := fmt.Sprintf("a search of the isogeny class up to height %s", powerOfTen(height))
	j.offer(task{method: "search", what: what, aim: search, cost: cost, run: func(ctx context.Context) error {
		class, err := j.curve().Class(ctx, searchDegrees...)
		if err != nil {
			return err
		}
		for _, member := range class {
			if j.gap() == 0 {
				break
			}
			if err := j.searchOn(ctx, member, height); err != nil {
				return err
			}
		}
		if height < lastHeight {
			offerSearch(j, height*heightRatio)
		}
		return nil
	}})
}

func (j *job) searchOn(ctx context.Context, on ec.Member, height int) error {
	found, err := on.Curve.Pari().SmallPoints(ctx, height, height)
	if err != nil {
		return err
	}
	text := fmt.Sprintf("A search on %s for x of height up to %s", j.name(on.Curve), powerOfTen(height))
	return j.admit(ctx, on, nf.Each(found, ec.PointOf), Step{Text: text, Facts: []Fact{{"height", height}}})
}

func powerOfTen(n int) string { return fmt.Sprintf("10^%.0f", math.Log10(float64(n))) }

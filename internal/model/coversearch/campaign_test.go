package coversearch

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"testing"

	"desc/internal/algebra/fp"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

func TestACampaignKeepsToItsAllowance(t *testing.T) {
	for _, count := range []int{1, 7, 1 << 30} {
		const making = 0.002
		var mutex sync.Mutex
		reached, spent, allowed := map[int]float64{}, 0.0, 0.0
		c := Campaign{Family: Family{Count: count, Seconds: making, Wanted: func(i int) bool { return i != 3 },
			Search: func(_ context.Context, i int, from, to float64) ([]ec.Point, error) {
				mutex.Lock()
				defer mutex.Unlock()
				if gap := from - reached[i]; gap > 1e-9 || gap < -1e-9 || i == 3 {
					return nil, fmt.Errorf("covering %d, searched up to %g, goes on from %g", i, reached[i], from)
				}
				reached[i], spent = to, spent+making+to-from
				return nil, nil
			}}}
		for seconds := 0.001; seconds < 20; seconds *= 2 {
			if err := c.Run(t.Context(), seconds, nil); err != nil {
				t.Fatal(err)
			}
			if allowed += seconds; spent > allowed {
				t.Errorf("%d coverings: spent %g of %g", count, spent, allowed)
			}
		}
		if spent < 0.8*allowed || len(reached) < min(count-1, 1000) || reached[0] < 0.2 {
			t.Errorf("%d coverings: spent %g of %g on %d, and %g on the first", count, spent, allowed, len(reached), reached[0])
		}
	}
}

func TestAShuffleMeetsEveryVector(t *testing.T) {
	for _, p := range []fp.Field{2, 3} {
		for dim := range 8 {
			s, seen := NewShuffle(p, dim), map[string]bool{}
			for i := range s.Count {
				seen[fmt.Sprint(s.At(i))] = true
			}
			if len(seen) != s.Count || !fp.IsZero(s.At(s.Count-1)) {
				t.Errorf("%d of %d vectors modulo %d", len(seen), s.Count, p)
			}
		}
	}
}

func TestCoresDoNotChangeThePoints(t *testing.T) {
	k := knownOn(t, rankEight, 6)
	run := func(cores int) (points []ec.Point) {
		c := Campaign{Family: k.Family()}
		for range 3 {
			fixture.Must(0, c.Run(parallel.With(t.Context(), cores), 0.03, func(_ int, found []ec.Point) bool {
				points = append(points, found...)
				return len(found)%2 == 0
			}))
		}
		return points
	}
	if alone, shared := run(1), run(4); len(alone) == 0 || !slices.EqualFunc(alone, shared, ec.Point.Equal) {
		t.Errorf("found %d points on one core, and %d on four", len(alone), len(shared))
	}
}

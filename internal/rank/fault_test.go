package rank

import (
	"slices"
	"strings"
	"testing"

	"desc/internal/curve/fixture"
	"desc/internal/pari"
)

// A segfault is caused in one call into libpari after another. The interval must stay right, and the
// step that was hit must be listed as stopped. Some route must still close the rank.
func TestAFaultInLibpariStopsOneStep(t *testing.T) {
	const text, rank, plenty = "[0,1,1,-7,5]", 1, 1 << 30 // 91b1
	defer pari.FaultAfter(0)
	pari.FaultAfter(plenty)
	fixture.Must(Of(t.Context(), fixture.Curve(t, text), Options{}))
	visits, closed := plenty-pari.FaultAfter(0), 0
	for n := 1; n <= visits; n += 1 + visits/60 {
		e := fixture.Curve(t, text)
		pari.FaultAfter(n)
		r, err := Of(t.Context(), e, Options{})
		if missed := pari.FaultAfter(0) > 0; missed || pari.Failed(err) {
			continue // the final checks belong to no step, and a result without them is not given
		} else if err != nil {
			t.Fatalf("a fault in visit %d gave %v", n, err)
		}
		stopped := slices.ContainsFunc(r.Steps, func(s Step) bool { return s.Status == Stopped && strings.Contains(s.Text, "libpari crashed") })
		if !stopped || r.Lower() > rank || r.Upper != Unknown && r.Upper < rank {
			t.Errorf("a fault in visit %d gave %s", n, r)
		}
		if r.Lower() == r.Upper {
			closed++
		}
	}
	if closed == 0 {
		t.Errorf("no route closed the rank after a fault in any of %d visits", visits)
	}
}

package rank

import (
	"context"
	"errors"
	"runtime"
	"testing"

	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

// watched is a context that tells when the work looks whether it has ended.
type watched struct {
	context.Context
	look func()
}

func (w watched) Err() error {
	w.look()
	return w.Context.Err()
}

// A timeout can come at any moment. Each place in the code that looks at the context is made to see its end,
// once for each chain of callers. The result must then be an interval that holds the rank.
func TestAStopAtAnyMomentLeavesATrueInterval(t *testing.T) {
	type callers [7]uintptr
	seen := map[callers]bool{}
	for _, row := range []struct {
		field, ainvs string
		rank         int
	}{
		{"", "[0,1,1,-7,5]", 1},         // 91b1, with a point of order 3
		{"", "[0,-1,1,-929,-10595]", 0}, // 571a1, with Sha = (Z/2)^2
		{"", "[0,0,0,-289,0]", 0},       // 17 is not a congruent number, and Sha = (Z/2)^2
		{"", "[0,0,0,17,0]", 0},         // the Jacobian of Lind's curve
		{"", "[0,0,0,877,0]", 1},        // the generator of Bremner and Cassels
		{"a^2-10", "0,-a-1,0,2*a-4,4*a-13", 0},
		{"a^2-a+5", "0,0,a+1,15*a+29,50*a-181", 0},
	} {
		// A curve keeps what is known of it, so each run needs a new one.
		curve := func() *ec.Curve {
			if row.field == "" {
				return fixture.Curve(t, row.ainvs)
			}
			return fixture.CurveOver(fixture.FieldOfA(row.field), row.ainvs)
		}
		var stops []int
		looks := 0
		fixture.Must(Of(watched{t.Context(), func() {
			var chain callers
			runtime.Callers(3, chain[:])
			if looks++; !seen[chain] {
				seen[chain], stops = true, append(stops, looks)
			}
		}}, curve(), Options{}))
		for _, stop := range stops {
			ctx, cancel := context.WithCancel(t.Context())
			looks = 0
			r, err := Of(watched{ctx, func() {
				if looks++; looks == stop {
					cancel()
				}
			}}, curve(), Options{})
			cancel()
			if err != nil && !errors.Is(err, context.Canceled) || r.Lower() > row.rank || r.Upper != Unknown && r.Upper < row.rank {
				t.Fatalf("%s, stopped at look %d, gave %v and %v", row.ainvs, stop, r, err)
			}
		}
	}
	if len(seen) < 100 {
		t.Errorf("only %d places were tried", len(seen))
	}
}

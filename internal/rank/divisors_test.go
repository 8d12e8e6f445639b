package rank

import (
	"context"
	"testing"

	"desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
)

// Martin and McMillen's curve has 24 independent points (Dujella's tables). They are found before any factoring or
// descent starts, and a stop still leaves them reduced: LLL alone leaves heights above 40.
func TestThePointsOfARecordCurveComeFirst(t *testing.T) {
	e := fixture.Curve(t, "[1,0,1,-120039822036992245303534619191166796374,504224992484910670010801799168082726759443756222911415116]")
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	r, _ := Of(ctx, e, Options{Watch: func(method, _ string, seconds float64) func() {
		if method == methodFactoring || seconds > 0.3 {
			stop()
		}
		return func() {}
	}})
	if r.Lower() != 24 {
		t.Fatalf("got %s", r)
	}
	heights := fixture.Must(mordell.HeightMatrix(t.Context(), e, r.Points[23:], 64))
	if tallest, _ := heights[0][0].Float64(); tallest > 35 {
		t.Errorf("the last point has height %g", tallest)
	}
}

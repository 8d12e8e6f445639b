package plainsearch

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

func TestAgreesWithTrial(t *testing.T) {
	const bound = 24
	random, total := arith.NewRandom(1), 0
	for round := range 40 {
		var a [5]nf.Elem
		for i := range a {
			a[i] = nf.Frac(random.IntN(9)-4, 1+round%2*random.IntN(3))
		}
		e, err := ec.New(a)
		if err != nil {
			continue
		}
		want := 0
		for b := 1; b <= bound; b++ {
			for a := -bound; a <= bound; a++ {
				if y := fixture.Must(arith.Root(t.Context(), e.Cubic().Eval(nf.Frac(a, b)).Rat(), 2)); y != nil && word.GCD(a, b) == 1 {
					want += 1 + y.Sign()
				}
			}
		}
		got := fixture.Must(Find(t.Context(), e, arith.Int(bound), false))
		if len(got) != want || slices.ContainsFunc(got, func(p ec.Point) bool { return !e.Contains(p) }) {
			t.Errorf("%s has %d points, not %v", e, want, got)
		}
		if first := fixture.Must(Find(t.Context(), e, arith.Int(bound), true)); !slices.EqualFunc(first, got[:min(1, want)], ec.Point.Equal) {
			t.Errorf("the first point of %s is not %v", e, first)
		}
		total += want
	}
	if total < 100 {
		t.Errorf("the curves had only %d points", total)
	}
}

func TestBadBounds(t *testing.T) {
	for _, bound := range []int{0, -1, maxBound + 1} {
		if _, err := Find(t.Context(), fixture.Curve(t, "[0,1]"), arith.Int(bound), false); !fault.Is(err, fault.Value) {
			t.Errorf("%d: %v", bound, err)
		}
	}
}

package rank

import (
	"slices"
	"testing"

	"desc/internal/curve/ec"
	"desc/internal/descent/threedescent"
)

func TestThreeDescentClosesTheGap(t *testing.T) {
	for _, row := range []struct {
		name, method string
		a            [5]int
	}{
		{"a curve with Sha = (Z/4)^2", "3-descent", [5]int{0, 0, 0, -8747, -314874}},
		{"van Beek 7.2.1", "3-Selmer pairing", [5]int{0, 361, 0, -304, 64}},
	} {
		e, _ := ec.FromInts(row.a[0], row.a[1], row.a[2], row.a[3], row.a[4])
		model, _ := e.Minimal(t.Context())
		j := newJob(model.To, Options{NoSearch: true})
		if err := threeDescent(t.Context(), j); err != nil {
			t.Fatal(err)
		}
		if err := j.work(t.Context()); err != nil {
			t.Fatal(err)
		}
		if j.upper != 0 || !slices.ContainsFunc(j.steps, func(s Step) bool { return s.Method == row.method }) {
			t.Errorf("%s: the bound is %d after %v", row.name, j.upper, j.steps)
		}
	}
}

// 5077a1 has rank 3.
func TestCubicsAloneGiveTheRank(t *testing.T) {
	e, _ := ec.FromInts(0, 0, 1, -7, 6)
	s, err := threedescent.SelmerOf(t.Context(), e)
	if err != nil {
		t.Fatal(err)
	}
	j := newJob(e, Options{Effort: 1})
	j.upper = s.FreeDim()
	offerCubics(j, groupOf(&s.Group, j.home()), s)
	if err := j.work(t.Context()); err != nil || len(j.points) != 3 || j.steps[0].Facts[0].Name != factHeight {
		t.Errorf("found %v, %v", j.points, err)
	}
}

package rank

import (
	"slices"
	"strings"
	"testing"

	"desc/internal/curve/fixture"
)

func restsOnSeries(r *Result) bool {
	return slices.ContainsFunc(r.Steps, func(s Step) bool { return s.Needed && s.Method == methodSeries })
}

// This twist of a Frey curve has a Sha of order 224^2, which no descent at 2 can see to the end.
func TestTheSeriesClosesACurveWithLargeSha(t *testing.T) {
	e := fixture.Curve(t, "[1,1,1,-16272564754316406252451,-798973042220714620227331980906826]")
	if r := fixture.Must(Of(t.Context(), e, Options{})); r.Upper != 0 || !r.Assumes.Proved() || !restsOnSeries(r) {
		t.Errorf("got %s", r)
	}
}

// The curves are 11a1, 37a1, 389a1 and 5077a1, of ranks 0 to 3.
func TestTheSeriesBoundsOnlyRanksBelowTwo(t *testing.T) {
	for rank, ainvs := range []string{"[0,-1,1,-10,-20]", "[0,0,1,-1,0]", "[0,1,1,-2,0]", "[0,0,1,-7,6]"} {
		j := newJob(fixture.Curve(t, ainvs), Options{})
		want := []int{0, 1, Unknown, Unknown}[rank]
		if err := sumSeries(t.Context(), j); err != nil || j.upper != want || len(j.points) > 0 {
			t.Errorf("%s gets the bound %d (%v)", ainvs, j.upper, err)
		}
	}
}

func TestTheSeriesRemovesGRH(t *testing.T) {
	j := newJob(fixture.Curve(t, "[0,0,1,-1,0]"), Options{Certify: true})
	fixture.Must(0, kolyvagin(t.Context(), j))
	j.bound(1, Step{Assumes: []string{"GRH"}})
	if advice := j.adviceOnProof(); !strings.Contains(advice, "certify: true") {
		t.Errorf("the advice is %q", advice)
	}
	if fixture.Must(0, j.work(t.Context())); j.upper != 1 || !j.assumes.Proved() {
		t.Errorf("the bound is %d%s", j.upper, j.assumes.Clause())
	}
}

package rank

import (
	"context"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

// Record curves from Dujella's tables, with the ranks that are published there.
const (
	orderFive  = "[1,1,1,-257204508165423954816402995,1748673531007907498834205901854033996657]"                     // 8
	orderSeven = "[1,0,0,-239247306678234007210828097520,45246626407933026379552521501618249969926400]"              // 5
	orderEight = "[1,0,0,-41619883571924461749430110977414620,3268130612351289717098075397834416729817135226932512]" // 5
)

func TestRecordCurvesFromTheirEquations(t *testing.T) {
	for curve, rank := range map[string]int{eroshkin: 13, orderFive: 8, orderSeven: 5, orderEight: 5} {
		alone := fixture.Must(Of(t.Context(), fixture.Curve(t, curve), Options{}))
		if alone.Lower() != rank || alone.Upper != rank || strings.Count(alone.String(), "rank >=") != 1 {
			t.Errorf("the rank is %d, but: %s", rank, alone)
		}
		shared := fixture.Must(Of(parallel.With(t.Context(), 3), fixture.Curve(t, curve), Options{}))
		if alone.String() != shared.String() {
			t.Errorf("on one core: %s\non three: %s", alone, shared)
		}
	}
}

// only runs the tasks of the given methods, with those that prepare for them.
func only(t *testing.T, curve string, opts Options, methods ...string) *job {
	j := newJob(fixture.Curve(t, curve), opts)
	fixture.Must(0, j.begin(t.Context()))
	methods = append(methods, "factoring")
	for {
		j.pending = slices.DeleteFunc(j.pending, func(t task) bool { return !slices.Contains(methods, t.method) })
		next, ok := j.next()
		if !ok {
			return j
		}
		fixture.Must(0, j.attempt(t.Context(), next))
	}
}

func TestEachSearchAlone(t *testing.T) {
	for _, c := range []struct {
		curve   string
		rank    int
		methods []string
	}{
		{orderSeven, 5, []string{"components", "isogeny descent", "isogeny pairing"}},
		{orderEight, 5, []string{"2-descent", "2-coverings"}},
		{"[-157^2,0]", 1, []string{"2-descent", "2-coverings"}},
		{"[-1254^2,0]", 3, []string{"isogeny descent", "isogeny pairing", "isogeny coverings"}},    // the least congruent number of rank 3
		{"[0,-432*657^2]", 3, []string{"isogeny descent", "isogeny pairing", "isogeny coverings"}}, // x^3 + y^3 = 657, the least of rank 3
	} {
		if j := only(t, c.curve, Options{}, c.methods...); len(j.points) != c.rank {
			t.Errorf("%v find %d points on %s, not %d", c.methods, len(j.points), c.curve, c.rank)
		}
	}
}

// The components of a point, read from its ordinate, agree up to sign with what the guide makes of its class.
func TestTheGuideTellsTheComponents(t *testing.T) {
	for _, curve := range []string{orderFive, orderSeven} {
		j := only(t, curve, Options{}, "components", "isogeny descent", "known coverings")
		s := j.sides[slices.IndexFunc(j.sides, func(s *side) bool { return s.on.Curve.Equal(j.curve()) })]
		guide := fixture.Must(s.components(t.Context()))
		words := s.P.Mul(fixture.Must(s.Images(t.Context(), j.points)), guide.Rows, len(guide.Primes))
		for i, p := range j.points {
			for k, prime := range guide.Primes {
				n := fixture.Must(j.curve().ReductionAt(t.Context(), prime)).Tamagawa
				m := 0
				if e := j.curve(); p.X.Valuation(prime) >= 0 && (nf.Poly{e.A4, e.A2.Times(2), nf.Int(3)}).Eval(p.X).Sub(e.A1.Mul(p.Y)).Valuation(prime) > 0 {
					m = s.P.Reduce(min(e.Ordinate(p).Valuation(prime), n/2))
				}
				if words[i][k] != m && words[i][k] != s.P.Reduce(-m) {
					t.Errorf("%s lies on component %d at %s, not %d", p, m, prime, words[i][k])
				}
			}
		}
		if len(words) < 5 || !slices.ContainsFunc(words, func(w fp.Vector) bool { return !fp.IsZero(w) }) {
			t.Errorf("the points have the components %v", words)
		}
	}
}

// The points of this model have x = 0, 1, 2, ..., and huge coordinates on the minimal one.
func TestTheGivenModelIsSearched(t *testing.T) {
	if j := only(t, "[-19799/2108,30062/2635,-17995/2108,-533519/10540,224301/10540]", Options{}, "search"); len(j.points) < 5 {
		t.Errorf("found %v", j.points)
	}
}

func TestABarrenHuntStopsAtItsAllowance(t *testing.T) {
	for effort, allowance := range []float64{searchAllowance, searchAllowance * effortRatio} {
		j, spent := newJob(fixture.Curve(t, "[0,1]"), Options{Effort: effort}), 0.0
		j.offerHunt(&hunt{task: task{what: "a hunt", aim: search, cost: 0.01}, round: func(_ context.Context, seconds float64, _ collector) error {
			spent += seconds
			return nil
		}})
		fixture.Must(0, j.work(t.Context()))
		if spent > allowance || spent < allowance/2 || len(j.steps) != 1 || j.steps[0].Effort != effort+1 {
			t.Errorf("spent %g of %g, with the steps %v", spent, allowance, j.steps)
		}
	}
}

// Multiples and sums of the generators of 5077a1 come back as short as the generators, which are integral.
func TestPointsComeBackReduced(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-7,6]")
	p := fixture.Must(Of(t.Context(), e, Options{})).Points
	long := e.Add(e.Mul(5, p[0]), p[1])
	r := fixture.Must(Of(t.Context(), e, Options{Points: []ec.Point{e.Add(e.Mul(3, long), p[2]), long, e.Add(long, p[0])}}))
	if r.Lower() != 3 || slices.ContainsFunc(r.Points, func(p ec.Point) bool { return !p.X.IsInt() }) {
		t.Error(r)
	}
}

// A job that has found no minimal model, because a number could not be factored, needs no heights for its points.
func TestPointsSurviveWithoutAMinimalModel(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-7,6]")
	j := newJob(e, Options{Points: []ec.Point{{X: nf.Int(1), Y: nf.Int(0)}}})
	fixture.Must(0, j.admitGiven(t.Context()))
	fixture.Must(0, j.searchOn(t.Context(), j.home(), firstHeight))
	if len(j.points) != 3 || j.lattice != nil {
		t.Errorf("found %v", j.points)
	}
}

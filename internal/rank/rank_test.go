package rank

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

const eroshkin = "[1,0,0,-560715933702165990261993692150795879540,5299428030171662962897867758309003693598430128674403539600]"

// Ranks and the analytic orders of Sha are those of Cremona's tables.
func TestTabulatedCurves(t *testing.T) {
	for _, c := range []struct {
		label, curve string
		rank         int
		sha          string
	}{
		{"11a1", "[0,-1,1,-10,-20]", 0, "Sha(E)[2] = 0"},
		{"37a1 scaled", "[0,0,1/8,-1/16,0]", 1, "Sha(E)[2] = 0"},
		{"571a1", "[0,-1,1,-929,-10595]", 0, "Sha(E)[2^oo] = (Z/2)^2"},
		{"582d3, with Sha of order 16", "[1,0,0,-3104,-66822]", 0, "Sha(E)[2] = (Z/2)^2"},
		{"5077a1", "[0,0,1,-7,6]", 3, "Sha(E)[2] = 0"},
		{"the congruent number 157", "[-157^2,0]", 1, "Sha(E)[2] = 0"},
	} {
		r := fixture.Must(Of(t.Context(), fixture.Curve(t, c.curve), Options{}))
		if r.Lower() != c.rank || r.Upper != c.rank || r.Assumes != nil || r.Next != "" || !slices.Contains(r.Sha, c.sha) {
			t.Errorf("%s: %s", c.label, r)
		}
	}
}

// van Beek, Example 6.1.2.
func TestEroshkinsCurve(t *testing.T) {
	r := fixture.Must(Of(t.Context(), fixture.Curve(t, eroshkin), Options{NoSearch: true}))
	for _, want := range []string{"0 <= rank <= 13 for", "dimensions 0 and 18", "has rank 4, so rank <= 13"} {
		if !strings.Contains(r.String(), want) {
			t.Errorf("%q is not in\n%s", want, r)
		}
	}
}

// Every method, run to its end on its own, must respect the points and agree on the parity.
func TestMethodsAgree(t *testing.T) {
	for _, text := range []string{"[0,900]", "[0,1,1,-195508,-33338481]", "[0,1,1,-7,5]", "[1,-1,1,-2,-26]", "[-34^2,0]", "[0,1,1,-10,10]", "[1,0,0,-45,81]"} {
		e := fixture.Curve(t, text)
		whole := fixture.Must(Of(t.Context(), e, Options{}))
		j := newJob(e, Options{Points: whole.Points})
		if err := errors.Join(j.begin(t.Context()), isogenyDescent(t.Context(), j)); err != nil {
			t.Fatal(err)
		}
		for i := 0; i < len(j.pending); i++ {
			if next := j.pending[i]; strings.HasPrefix(next.method, "isogeny") && next.aim == bounding {
				j.current = next
				if err := next.run(t.Context()); err != nil {
					t.Fatal(err)
				}
			}
		}
		if err := j.check(t.Context()); err != nil || whole.Lower() != whole.Upper || j.upper == Unknown {
			t.Errorf("%s: %v, after %s", e, err, whole)
		}
		for _, step := range j.steps {
			if excess := step.Bound - whole.Upper; step.Proves == Upper && (excess < 0 || excess%2 != 0) {
				t.Errorf("%s has rank %d, but: %s", e, whole.Upper, step.Text)
			}
		}
	}
}

func TestGivenPoints(t *testing.T) {
	e := fixture.Curve(t, "[0,1,1,-2,0]")
	p := ec.Point{X: nf.Int(0), Y: nf.Int(0)}
	r := fixture.Must(Of(t.Context(), e, Options{Points: []ec.Point{p, e.Mul(3, p), {}}, NoSearch: true}))
	if r.Lower() != 1 || r.Upper != 2 || !r.Points[0].Equal(p) {
		t.Error(r)
	}
	for _, opts := range []Options{{Points: []ec.Point{{X: nf.Int(1), Y: nf.Int(1)}}}, {Effort: -1}} {
		if _, err := Of(t.Context(), e, opts); !fault.Is(err, fault.Value) {
			t.Errorf("%+v: %v", opts, err)
		}
	}
	if _, err := MordellWeil(t.Context(), e, Options{NoSearch: true}, 100); !fault.Is(err, fault.Undecided) {
		t.Errorf("with no points: %v", err)
	}
}

// The cubic field of this curve is out of reach, and it has no isogeny.
func TestNoDescentApplies(t *testing.T) {
	r := fixture.Must(Of(t.Context(), fixture.Curve(t, "[0,0,1,10^63+1057,0]"), Options{}))
	if r.Upper != Unknown || r.Lower() < 1 || !strings.Contains(r.String(), "Skipped 2-descent") {
		t.Error(r)
	}
}

func TestFailuresOfATask(t *testing.T) {
	for _, kind := range []fault.Kind{fault.Limit, fault.Undecided, fault.Unsupported, fault.Internal, fault.Timeout} {
		ctx, cancel := context.WithCancelCause(t.Context())
		j := newJob(fixture.Curve(t, "[0,1]"), Options{})
		j.offer(task{cost: 2, run: func(context.Context) error { j.bound(4, Step{}); return nil }})
		j.offer(task{cost: 3, run: func(context.Context) error {
			if kind == fault.Timeout {
				cancel(fault.New(kind, "late"))
			}
			return fault.New(kind, "failed")
		}})
		j.offer(task{cost: 4, run: func(context.Context) error { j.bound(2, Step{}); return nil }})
		err := j.work(ctx)
		if fatal := kind == fault.Internal || kind == fault.Timeout; fatal != fault.Is(err, kind) || fatal != (j.upper == 4) {
			t.Errorf("%s: %v, with the bound %d", kind, err, j.upper)
		}
		cancel(nil)
	}
}

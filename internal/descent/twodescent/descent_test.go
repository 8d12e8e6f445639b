package twodescent

import (
	"testing"

	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

// Ranks and the analytic orders of Sha are those of Cremona's tables.
var tabulated = []struct {
	label              string
	a                  [5]int
	torsion, rank, sha int // the dimensions of E[2](Q), E(Q)/torsion and Sha[2]
}{
	{"11a1", [5]int{0, -1, 1, -10, -20}, 0, 0, 0},
	{"14a1", [5]int{1, 0, 1, 4, -6}, 1, 0, 0},
	{"37a1 scaled", [5]int{0, 0, 8, -16, 0}, 0, 1, 0},
	{"66b3", [5]int{1, 1, 1, -352, -2689}, 1, 0, 2},
	{"389a1", [5]int{0, 1, 1, -2, 0}, 0, 2, 0},
	{"571a1", [5]int{0, -1, 1, -929, -10595}, 0, 0, 2},
	{"800a1", [5]int{0, 0, 0, -25, 0}, 2, 1, 0},
	{"5077a1", [5]int{0, 0, 1, -7, 6}, 0, 3, 0},
	{"y^2 = x^3 - 17^2 x", [5]int{0, 0, 0, -289, 0}, 2, 0, 2},
}

func curve(a [5]int) *ec.Curve { return Must(ec.FromInts(a[0], a[1], a[2], a[3], a[4])) }

func TestDescentOnTabulatedCurves(t *testing.T) {
	for _, c := range tabulated {
		d := Must(Of(t.Context(), curve(c.a)))
		first := Must(d.Run(t.Context(), 0, nil))
		for _, r := range []Result{first, Must(d.Run(t.Context(), 1, first.Points))} {
			if d.Assumes != nil || d.Torsion != c.torsion || r.Selmer != c.torsion+c.rank+c.sha || r.Upper != c.rank || len(r.Points) != c.rank {
				t.Errorf("%s: %+v from %+v", c.label, r, d)
			}
		}
	}
}

func TestLargeFieldAssumesGRHUntilCertified(t *testing.T) {
	e := curve([5]int{0, 0, 1, -1001, 20011})
	d := Must(Of(t.Context(), e))
	if d.Assumes == nil || Must(d.Certified(t.Context())).Assumes != nil || d.Assumes == nil {
		t.Error("wrong hypotheses")
	}
	if cost := Must(Predict(t.Context(), e)); cost.Digits != len(d.fields.Disc.String())-1 {
		t.Errorf("%+v for the discriminant %s", cost, d.fields.Disc)
	}
}

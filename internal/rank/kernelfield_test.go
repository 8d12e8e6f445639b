package rank

import (
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
)

// These twists have an isogeny of degree 11 or 13 whose kernel field takes a minute to write down. It must be
// predicted as out of reach. The bounds are those of 2-descent in gp.
func TestLargeKernelFieldsAreNotBuilt(t *testing.T) {
	twist := fixture.Must(mordell.Twist(fixture.Curve(t, "[0,-1,1,-7,10]"), nf.Int(1000000007)))
	for upper, e := range []*ec.Curve{fixture.Curve(t, "[0,0,1,-297029866077714,2021658028465866104025]"), twist} {
		if r := fixture.Must(Of(t.Context(), e, Options{NoSearch: true})); r.Upper != upper {
			t.Errorf("got %s", r)
		}
		class := fixture.Must(e.Class(t.Context(), 11, 13))
		j := newJob(class[0].Curve, Options{})
		if err := offerIsogeny(t.Context(), j, class[1], task{}); err != nil || len(j.pending) != 1 || j.pending[0].cost <= descentAllowance {
			t.Errorf("for %s the tasks are %v, %v", e, j.pending, err)
		}
	}
}

// This record curve from Dujella's tables has a point of order 5 and rank 8. Its Selmer group gives 14.
func TestThePairingAtFiveReachesARecord(t *testing.T) {
	e := fixture.Curve(t, "[1,0,0,-44387306158736677028715737942358051994683995,2114995693353033198806002357956533114321352167757953849259495251025]")
	if r := fixture.Must(Of(t.Context(), e, Options{NoSearch: true})); r.Upper != 8 || len(r.Assumes) > 0 {
		t.Errorf("got %s", r)
	}
}

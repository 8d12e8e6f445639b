package pairing

import (
	"slices"
	"testing"

	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
)

// The two kinds of lift solve different norm equations in different fields, and give one matrix.
func TestExchangedLiftsGiveTheSamePairing(t *testing.T) {
	for _, c := range []struct {
		curve string
		p     int
	}{
		{"[-43,-240,-1200,0,0]", 5}, {"[-59,-3290,-115150,0,0]", 5}, {"[-61,-630,-5670,0,0]", 5}, {"[-29,-180,-180,0,0]", 7},
	} {
		s := Must(cohom.SelmerOf(t.Context(), Into(t, Curve(t, c.curve), c.p)))
		want := Must(Between(t.Context(), rowsOf(t, s.Basis), s.Basis, Pushout, 0)).Matrix
		// With no known points the torsion is lifted too, and its row must come out 0.
		got := Must(byExchange(t.Context(), s, newSparseBasis(s, nil))).Matrix
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: got %v, not %v", c.curve, got, want)
		}
	}
}

// The first curve has a Selmer group of dimension 2 that holds its torsion, so the pairing is 0 there.
func TestWeilMethodAtSeven(t *testing.T) {
	for _, curve := range []string{"[5/49,-484/343,-484/343,0,0]", "[-29,-180,-180,0,0]"} {
		s := Must(cohom.SelmerOf(t.Context(), Into(t, Curve(t, curve), 7)))
		got, want := Must(OnGroup(t.Context(), s, Weil)).Matrix, Must(OnGroup(t.Context(), s, Pushout)).Matrix
		if !slices.EqualFunc(got, want, slices.Equal) || s.Dim() == 2 && s.P.Rank(got) != 0 {
			t.Errorf("%s: got %v, not %v", curve, got, want)
		}
	}
}

package cubicdescent

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/base/seeded"
	. "desc/internal/curve/fixture"
)

// Every field is an extension of itself in which all places split, so it must obey the bound. The fields of
// discriminants -23, 49 and -44 come near it.
func TestTheBoundOnDiscriminantsHoldsForTheFieldItself(t *testing.T) {
	random := arith.NewRandom(7)
	fields := []*Field{}
	for _, text := range []string{"[0,0,0,-1,1]", "[0,1,0,-2,-1]", "[0,-1,1,0,0]"} {
		fields = append(fields, Must(Of(t.Context(), Curve(t, text))))
	}
	for range seeded.Trials(200) {
		fields = append(fields, Must(Of(t.Context(), mixedCurve(t, random, 1))))
	}
	for i, k := range fields {
		tower, gap := splitTower{degree: 1, realPlaces: float64(2 + k.Disc.Sign())}, 100.0
		for p := range word.Primes(2, 3000) {
			for range k.AppendIdeals(nil, p) {
				tower.add(float64(p))
			}
			gap = min(gap, k.logDisc-tower.leastLogDisc())
		}
		if gap < 0 || i < 3 && gap > 1.5 {
			t.Errorf("the field of discriminant %s is %.2f from the bound", k.Disc, gap)
		}
	}
}

func TestSlackShortensTheProof(t *testing.T) {
	// The full proof for this field of 20 digits would visit a hundred million ideals.
	g := Must(Must(Of(t.Context(), Curve(t, "[1,-1,0,-1536664,648294124]"))).Group(t.Context()))
	if err := g.CertifyBelow(t.Context(), g.Upper+7); err != nil {
		t.Error(err)
	}
}

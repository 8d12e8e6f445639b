package rank

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/curve/lseries"
)

// The orders of Sha are those in Cremona's tables.
func TestPartsOfSha(t *testing.T) {
	for _, c := range []struct {
		ainvs string
		p     int
		want  string
	}{
		{"[0,-1,1,-929,-10595]", 2, "Sha[2^oo] = (Z/2)^2"},                   // 571a1
		{"[0,-1,1,-929,-10595]", 3, "Sha[3^oo] = 0 (assuming GRH)"},          // the same
		{"[1,1,0,-1154,-15345]", 3, "Sha[3] has dimension 2 (assuming GRH)"}, // 681b1, with no pairing at 3
		{"[1,0,0,-1920800,-1024800150]", 2, "Sha[2^oo] = (Z/4)^2"},           // 210e7
		{"[1,0,0,-15663,-755809]", 3, "Sha[3^oo] = (Z/3)^2"},                 // 182b3
		{"[0,-1,1,-7820,-263580]", 5, "Sha[5^oo] = 0"},                       // 11a2
		{"[0,0,1,-7,6]", 2, "Sha[2^oo] = 0"},                                 // 5077a1
		{"[0,0,1,-7,6]", 5, "Sha[5] has dimension at least 0, and no descent in reach bounds it"},
	} {
		if got := fixture.Must(ShaOf(t.Context(), fixture.Curve(t, c.ainvs), c.p, Options{})); got.String() != c.want {
			t.Errorf("%s gives %s, not %s", c.ainvs, got, c.want)
		}
	}
}

// In rank 0 the formula of Birch and Swinnerton-Dyer gives the order of Sha by another road.
func TestPartsOfShaAgreeWithTheSeries(t *testing.T) {
	ctx, random, nontrivial := t.Context(), arith.NewRandom(3), 0
	for try := range seeded.Trials(24) {
		p, a, b := 2+try%2, 1+random.IntN(30), 1+random.IntN(60)
		e, err := ec.FromInts((p-2)*a, (3-p)*a, (p-2)*b, (3-p)*b, 0)
		if err != nil || fixture.Must(Of(ctx, e, Options{NoSearch: true})).Upper > 0 {
			continue
		}
		for _, member := range fixture.Must(e.Class(ctx, p)) {
			order := fixture.Must(lseries.Predict(ctx, member.Curve, 64, nil)).Sha
			want, part := nf.Big(order).Valuation(arith.Int(p)), fixture.Must(ShaOf(ctx, member.Curve, p, Options{}))
			split := 0
			for _, n := range part.Factors {
				split += nf.Int(n).Valuation(arith.Int(p))
			}
			if part.Lower != part.Upper || part.Upper > want || split > want || part.IsWhole() && split != want {
				t.Errorf("%s has a Sha of order %s, but %s", member.Curve, order, part)
			}
			nontrivial += min(want, 1)
		}
	}
	if nontrivial == 0 {
		t.Error("no curve had a Sha")
	}
}

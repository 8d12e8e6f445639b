package splittorsion

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
)

// The p-Selmer group has the dimension of either isogeny bound, less the rank of the pairing on the
// group that receives the curve's own points.
func TestFormulasAgreeWithTheGeneralDescent(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	sharper := 0
	for try := range 100 {
		p, size := 3, 400
		if try%5 == 0 {
			p, size = 5, 30
		}
		parameter := nf.Frac(random.IntN(2*size)-size, 1+random.IntN(size))
		if parameter.IsZero() || parameter.IsOne() {
			continue
		}
		d, err := Of(ctx, parameter, p)
		if err != nil {
			t.Fatal(err)
		}
		isogenies, err := d.Curve.Isogenies(ctx, p)
		if err != nil || len(isogenies) != 2 {
			t.Fatalf("t = %s, p = %d: %d isogenies, %v", parameter, p, len(isogenies), err)
		}
		for i, want := range []int{d.Constant, d.Mu} {
			s, err := cohom.SelmerOf(ctx, isogenies[i])
			if err != nil {
				t.Fatal(err)
			}
			if s.Bound() != want {
				t.Errorf("t = %s, p = %d, isogeny %d: the formula gives %d, and the descent %d", parameter, p, i, want, s.Bound())
			}
			if p == 5 && i == 1 {
				continue
			}
			table, err := pairing.OnGroup(ctx, s.Dual, pairing.Default)
			if err != nil {
				t.Fatal(err)
			}
			if got := want - s.H.P.Rank(table.Matrix); got != d.Full {
				t.Errorf("t = %s, p = %d, isogeny %d: the formula gives %d, and the pairing %d", parameter, p, i, d.Full, got)
			}
			if d.Full < want {
				sharper++
			}
		}
	}
	if sharper < 10 {
		t.Errorf("only %d of the pairings were not zero", sharper)
	}
}

package lseries

import (
	"math"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/mordell"
)

// libpari's analytic rank is another method, with weights of its own.
func TestCentralValueHoldsTheTrueValue(t *testing.T) {
	random := arith.NewRandom(1)
	seen := map[int]int{}
	for range 60 {
		e, err := ec.FromInts(random.IntN(2), random.IntN(3)-1, random.IntN(2), random.IntN(41)-20, random.IntN(41)-20)
		if err != nil {
			continue
		}
		got, err := CentralValue(t.Context(), e)
		if err != nil {
			t.Fatal(err)
		}
		order, leading, err := mordell.AnalyticRank(t.Context(), e, 40)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := leading.Float64()
		if seen[order]++; order > 1 {
			want = 0
		}
		if math.Abs(got.Value-want) > got.Error || got.IsNonzero() != (order <= 1) {
			t.Errorf("%s has analytic rank %d and the value %g, not %+v", e, order, want, got)
		}
	}
	if seen[0] == 0 || seen[1] == 0 || seen[2] == 0 {
		t.Errorf("the analytic ranks were %v", seen)
	}
}

// The values are from PARI/GP's eint1.
func TestExponentialIntegral(t *testing.T) {
	for x, want := range map[float64]float64{
		1e-7:  1.554088008605678e1,
		0.5:   5.597735947761608e-1,
		3.999: 3.783934182630211e-3,
		4:     3.779352409848906e-3,
		9:     1.244735417800627e-5,
		40:    1.036773261451657e-19,
	} {
		if got := exponentialIntegral(x); math.Abs(got/want-1) > 1e-10 {
			t.Errorf("E1(%g) = %.15g, not %.15g", x, want, got)
		}
	}
}

func TestCoefficientTableGrowsInPieces(t *testing.T) {
	e, _ := ec.FromInts(1, -1, 0, -3, 3) // the conductor is 54
	table := coefficientTable{curve: e, conductor: 54, values: []int32{0, 1}}
	for _, last := range []int{16, 17, 24, 28, 6000} {
		if err := table.extend(t.Context(), last); err != nil {
			t.Fatal(err)
		}
	}
	want, err := Coefficients(t.Context(), e, 6000)
	if got := seq.Map(table.values[1:], func(a int32) int { return int(a) }); err != nil || !slices.Equal(got, want) {
		t.Errorf("the coefficients differ from libpari's: %v", err)
	}
}

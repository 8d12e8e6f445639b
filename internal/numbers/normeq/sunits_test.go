package normeq

import (
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

func TestSUnitsSolveInAnyExtension(t *testing.T) {
	random, i, s := arith.NewRandom(3), quadratic(-1), quadratic(10)
	for _, l := range []*nf.Field{
		nf.Extend(nf.Q, nf.Ints(3, 2), "t"),
		quadratic(-23), quadratic(34), quadratic(1000003), nf.Cyclotomic(7),
		nf.Extend(nf.Q, nf.Ints(-1234567, 0, 0, 1), "t"),
		nf.Extend(nf.Q, nf.Poly{nf.Frac(1, 2), nf.Int(-7), nf.Int(0), nf.Int(5)}, "t"),
		nf.Extend(nf.Q, nf.Ints(-1, 3, 0, -1, 1), "t"),
		nf.Extend(nf.Q, nf.Ints(-7, 1, 0, 0, 0, 2), "t"),
		nf.Extend(i, nf.Poly{i.Gen().Over(3), nf.Int(1), nf.Int(0), i.Gen().Add(nf.Int(2))}, "t"),
		nf.Extend(s, nf.Poly{s.Gen(), nf.Int(1), nf.Int(3)}, "t"),
	} {
		for range 3 {
			known := element(random, l, 5)
			b := known.Norm()
			xi, err := SolveIn(t.Context(), l, b, Options{Method: SUnits})
			if err != nil || !xi.Norm().Equal(b) {
				t.Fatalf("%s, b = %s: %v", l.Key(), b, err)
			}
			if xi.Bits() > 60+2*known.Bits() {
				t.Errorf("%s: %s is far larger than %s", l.Key(), xi, known)
			}
			if ok, err := IsNorm(t.Context(), l, b, nil); !ok {
				t.Errorf("%s: %s is said not to be a norm: %v", l.Key(), b, err)
			}
		}
	}
}

// Fermat: a positive integer is a sum of two rational squares exactly when it is one of two integer squares.
func TestSumsOfTwoSquares(t *testing.T) {
	sums := map[int]bool{}
	for n := range 64 {
		sums[(n/8)*(n/8)+(n%8)*(n%8)] = true
	}
	k := quadratic(-1)
	for n := -5; n < 50; n++ {
		if got, err := IsNorm(t.Context(), k, nf.Int(n), nil); n != 0 && (err != nil || got != sums[n]) {
			t.Errorf("%d: %v, %v", n, got, err)
		}
	}
}

func TestClassicalCases(t *testing.T) {
	// In Q(√34) no unit has norm -1, but (5 + √34)/3 does.
	if _, err := SolveIn(t.Context(), quadratic(34), nf.Int(-1), Options{}); err != nil {
		t.Error(err)
	}
	r2 := quadratic(2)
	for _, c := range []struct {
		l    *nf.Field
		b    nf.Elem
		text string
	}{
		{nf.Extend(nf.Q, nf.Ints(16, 0, -60, 0, 1), "t"), nf.Int(25), "Galois"}, // Q(√13, √17): a norm everywhere locally
		{nf.Cyclotomic(5), nf.Int(4), "the prime 2"},                            // 2 is inert
		{nf.Extend(r2, nf.Ints(1, 0, 1), "t"), nf.Int(-1), "a real place"},
	} {
		_, err := SolveIn(t.Context(), c.l, c.b, Options{})
		if !fault.Is(err, fault.Insoluble) || !strings.Contains(err.Error(), c.text) {
			t.Errorf("%s, b = %s: %v", c.l.Key(), c.b, err)
		}
	}
}

package score

import (
	"math"
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/algebra/wordsieve"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

func countedSum(a, b, p uint64) (sum int) {
	for x := range p {
		sum += word.Jacobi((x*x*x+a*x+b)%p, p)
	}
	return sum
}

// The small primes get every curve, singular ones too. The last is the largest that is allowed.
func TestTablesAgreeWithCounting(t *testing.T) {
	random := arith.NewRandom(1)
	for _, p := range []uint64{5, 7, 11, 13, 37, 1009, 32749} {
		at := newTable(uint32(p))
		for i := range min(p*p, 2_000_000/p) {
			a, b := i%p, i/p
			if p > 100 {
				a, b = random.Uint64N(p)*min(i%5, 1), random.Uint64N(p)*min(i%7, 1)
			}
			got, node := at.sum(uint32(a), uint32(b))
			if want := countedSum(a, b, p); int(got) != want || node != (a != 0 && (4*a*a*a+27*b*b)%p == 0) {
				t.Fatalf("x^3 + %dx + %d has the sum %d modulo %d, not %d", a, b, want, p, got)
			}
		}
	}
}

func TestScoresAreMestreNagaoSums(t *testing.T) {
	s, want := Must(New(t.Context(), 1200)), 0.0
	for p := uint64(5); p < 1200; p++ {
		if arith.IsSmallPrime(int(p)) { // 5077a1 is y^2 = x^3 - 112x + 400
			want += math.Log(float64(int(p)+1+countedSum(word.Residue(-112, p), 400, p)) / float64(p))
		}
	}
	for _, text := range []string{"[0,0,1,-7,6]", "[0,0,1/8,-7/16,6/64]"} {
		e := ModelOf(Curve(t, text))
		if got := float64(s.Coarse(e)+s.Fine(e)) / Unit; math.Abs(got-want) > 0.02 {
			t.Errorf("%s has the sum %g, not %g", text, want, got)
		}
	}
}

// At 11 the curve 11a1 is split, and its twist by -1 is not.
func TestOnlyASplitPrimeGetsTheBonus(t *testing.T) {
	at := newTable(11)
	for text, want := range map[string]int{"[-13392, -1080432]": splitBonus, "[-13392, 1080432]": int(math.Round(Unit * math.Log(13.0/11)))} {
		if got := sum([]*table{at}, ModelOf(Curve(t, text))); got != want {
			t.Errorf("%s has the term %d, not %d", text, want, got)
		}
	}
}

func TestRowsAgreeWithSingleCurves(t *testing.T) {
	form, s := wordsieve.NewForm, Must(New(t.Context(), 300))
	for _, family := range []struct {
		ainvs   [5]wordsieve.Form
		byRatio bool
	}{
		{[5]wordsieve.Form{3: form(1, 0), 4: form(0, 1)}, false},
		{[5]wordsieve.Form{1: form(1, 1), 3: form(0, 1, 0)}, false},
		{[5]wordsieve.Form{form(-1, 1, 1), form(0, -1, 1, 0, 0), form(0, 0, 0, -1, 1, 0, 0)}, true},
	} {
		sieve := s.NewSieve(family.ainvs, family.byRatio)
		for _, row := range [][3]int{{-400, 5 * 7 * 293, 700}, {999_999_000, -1001, 90}, {17, 1, 2}} {
			sums := make([]int32, row[2])
			sieve.Row(row[0], row[1], sums)
			for i, got := range sums {
				e, err := ec.New([5]nf.Elem(nf.Each(family.ainvs[:], func(f wordsieve.Form) nf.Elem { return nf.Big(f.Big(row[0]+i, row[1])) })))
				if err != nil || family.byRatio && word.GCD(row[0]+i, row[1]) > 1 {
					continue
				}
				model, other := ModelOf(e), sieve.Model(row[0]+i, row[1])
				if int(got) != s.Coarse(model) || new(big.Int).Sub(model.B, other.B).Sign() != 0 || model.A.Cmp(other.A) != 0 {
					t.Fatalf("%v has the coarse sum %d, not %d", e, s.Coarse(model), got)
				}
			}
		}
	}
}

package score

import (
	"math"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/algebra/wordsieve"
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
	s, want := Must(New(t.Context(), Current, 1200)), 0.0
	for p := uint64(5); p < 1200; p++ {
		if arith.IsSmallPrime(int(p)) { // 5077a1 is y^2 = x^3 - 112x + 400
			want += math.Log(float64(int(p)+1+countedSum(word.Residue(-112, p), 400, p)) / float64(p))
		}
	}
	for _, text := range []string{"[0,0,1,-7,6]", "[0,0,1/8,-7/16,6/64]", "[0,0,1/125,-7/625,6/15625]", "[0,0,343,-16807,705894]"} {
		if got := s.Of(Curve(t, text)); math.Abs(got-want) > 0.02 {
			t.Errorf("%s has the sum %g, not %g", text, want, got)
		}
	}
}

// At 11 the curve 11a1 is split, and its twist by -1 is not.
func TestOnlyASplitPrimeGetsTheBonus(t *testing.T) {
	s := Must(New(t.Context(), Current, MinBound))
	for text, want := range map[string]float64{"[-13392, -1080432]": 2 / math.Sqrt(11), "[-13392, 1080432]": math.Log(13.0 / 11)} {
		if got := s.Sum(ModelOf(Curve(t, text)), 11, 12); got != int(math.Round(Unit*want)) {
			t.Errorf("%s has the term %d, not %g", text, got, Unit*want)
		}
	}
}

func TestRowsAgreeWithSingleCurves(t *testing.T) {
	form, s := wordsieve.NewForm, Must(New(t.Context(), Current, 1200))
	of := func(a, b wordsieve.Form) func(s, t int) Model {
		return func(s, t int) Model { return Model{a.Big(s, t), b.Big(s, t)} }
	}
	// The third has fibres that are not minimal at 5 where 5 divides s, and at 7 where 7 divides t.
	for k, family := range []Family{
		{of(form(1, 0, 0), form(0, 1)), 2, false},
		{of(form(1, 2, 0, -3, 1), form(2, 0, 0, 1, 5, 0, -1)), 6, true},
		{of(form(7*7*7*7, 0, 0, 0, 2*5*5*5*5), form(117649, 0, 0, 35*35*35, 0, 0, 15625)), 6, true},
	} {
		sieve, storage := Must(s.NewSieve(t.Context(), family)), new(Storage)
		for _, row := range [][3]int{{-400, 11 * 7 * 1031, 1500}, {999_999_000, -1001, 90}, {17, 1, 2}, {-9, 3, 384}, {1, 0, 1}} {
			all := sieve.Scan(storage, row[0], row[1], row[2], math.MinInt32, nil)
			high := slices.DeleteFunc(slices.Clone(all), func(c Candidate) bool { return c.Sum < 2*Unit })
			if len(all) != row[2] || !slices.Equal(high, sieve.Scan(storage, row[0], row[1], row[2], 2*Unit, nil)) {
				t.Fatalf("family %d, row %v: the cut keeps other pairs", k, row)
			}
			sieve.Extend(all, row[1], RowBound, MaxBound)
			for _, c := range all {
				if want := s.Sum(family.Model(c.S, row[1]), 0, MaxBound); c.Sum != want && word.GCD(c.S, row[1]) == 1 {
					t.Fatalf("family %d has the sum %d at (%d, %d), not %d", k, want, c.S, row[1], c.Sum)
				}
			}
		}
	}
}

func TestVectorCodeAgreesWithPortableCode(t *testing.T) {
	random := arith.NewRandom(2)
	for range 50 {
		var terms []int16
		var lanes []lane
		for range 1 + random.IntN(30) {
			period, offset := 5+random.IntN(400), len(terms)
			lanes = append(lanes, newLane(offset, period))
			for range period + blockSize {
				terms = append(terms, int16(random.IntN(1000)-500))
			}
		}
		var got, want block
		others, cut := slices.Clone(lanes), int16(random.IntN(5000))
		if nextBlock(terms, lanes, 9, cut, &got) != nextBlockPortable(terms, others, 9, cut, &want) || got != want || !slices.Equal(lanes, others) {
			t.Fatalf("they differ on %d lanes", len(lanes))
		}
	}
}

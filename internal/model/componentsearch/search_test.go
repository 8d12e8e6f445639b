package componentsearch

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/model/plainsearch"
)

const eroshkin = "[1,0,0,-560715933702165990261993692150795879540,5299428030171662962897867758309003693598430128674403539600]"

// collect runs a search in several rounds on so many cores.
func collect(t *testing.T, e *ec.Curve, cores int, rounds ...float64) (points []ec.Point) {
	s := fixture.Must(New(t.Context(), e))
	for _, seconds := range rounds {
		if err := s.Run(parallel.With(t.Context(), cores), seconds, func(found []ec.Point) bool {
			points = append(points, found...)
			return true
		}); err != nil {
			t.Fatal(err)
		}
	}
	return points
}

// The curve has rank 13 (van Beek, Example 6.1.2). A short search finds most of it.
func TestEroshkinsCurve(t *testing.T) {
	e := fixture.Curve(t, eroshkin)
	if points := fixture.Must(mordell.Independent(t.Context(), e, collect(t, e, 1, 0.3))); len(points) < 10 || len(points) > 13 {
		t.Errorf("found %d independent points", len(points))
	}
}

func TestNeitherCoresNorPausesChangeThePoints(t *testing.T) {
	e := fixture.Curve(t, eroshkin)
	alone, shared := collect(t, e, 1, 0.02), collect(t, e, 3, 0.01, 0.001, 0.02)
	if len(alone) == 0 || len(shared) < len(alone) || !slices.EqualFunc(alone, shared[:len(alone)], ec.Point.Equal) {
		t.Errorf("found %v, and then %v", alone, shared)
	}
}

// The curves y^2 + a1 xy + a3 y = x^3 + a4 x have many components, of every kind, if a3 and a4 are smooth.
func TestFindsTheIntegralPointsOfAPlainSearch(t *testing.T) {
	random, total := arith.NewRandom(3), 0
	smooth := func() int {
		n := 1
		for range 7 {
			n *= []int{1, 2, 2, 3, 3, 5, 7, 11}[random.IntN(8)]
		}
		return n
	}
	for round := range 60 {
		e, err := ec.FromInts(random.IntN(300), 0, smooth(), round%2*smooth(), 0)
		if err != nil {
			continue
		}
		e = fixture.Must(e.Minimal(t.Context())).To
		found := collect(t, e, 1, 0.003)
		for _, p := range fixture.Must(plainsearch.Points(t.Context(), e, int(rootBound(e).Int64()))) {
			if total++; p.X.IsInt() && fixture.Must(e.Order(t.Context(), p)) == 0 && !slices.ContainsFunc(found, p.Equal) {
				t.Errorf("missed %s on %s", p, e)
			}
		}
		if i := slices.IndexFunc(found, func(p ec.Point) bool { return !e.Contains(p) }); i >= 0 {
			t.Errorf("%s is not on %s", found[i], e)
		}
	}
	if total < 100 {
		t.Errorf("the curves had only %d points", total)
	}
}

// The words of the line through (1, 2, 0) modulo 5 are 0, (1, 2, 0), (2, 4, 0) and their opposites.
func TestPatternsOfAGuide(t *testing.T) {
	ps := seq.Map([]int{7, 11, 13}, arith.Int)
	primes := primesOf(seq.Map(ps, func(p *big.Int) ec.Reduction { return ec.Reduction{Prime: p, Kodaira: 5 + multiplicative, Tamagawa: 5} }))
	patterns := Guide{L: 5, Primes: ps, Rows: fp.Matrix{{1, 2, 0}}}.patterns(primes)
	// The largest prime has the first digit, and a digit has two bits.
	if got := fmt.Sprintf("%06b", patterns); got != "[000000 000110 001001]" {
		t.Errorf("the patterns are %s", got)
	}
	if low, high := primes[1].digit.narrow(patterns, 0, 3, 2); low != 2 || high != 3 {
		t.Errorf("the range is %d..%d", low, high)
	}
}

// No step comes near the range of x, and one leaf alone would take for ever.
func TestAHopelessSearchStops(t *testing.T) {
	e := fixture.Curve(t, "[0,2^100*3^2*5^4*7^5*11^5*13^5*17^5*19^5*23^5*29^5*31^5]")
	e = fixture.Must(e.Minimal(t.Context())).To
	for _, p := range collect(t, e, 1, 0.01) {
		if !e.Contains(p) {
			t.Errorf("%s is not on the curve", p)
		}
	}
	if gain := fixture.Must(Gain(t.Context(), fixture.Curve(t, "[0,0,1,-7,6]"))); gain != 0 {
		t.Errorf("a curve of prime conductor has the gain %g", gain)
	}
}

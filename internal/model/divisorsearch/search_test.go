package divisorsearch

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/model/plainsearch"
)

// The curve of Martin and McMillen, of rank 24, from Dujella's tables.
const rank24 = "[1,0,1,-120039822036992245303534619191166796374,504224992484910670010801799168082726759443756222911415116]"

func newSearch(t *testing.T, e *ec.Curve) *Search {
	primes := []*big.Int{arith.Int(2)}
	for p := 3; p < 1000; p++ {
		if arith.IsSmallPrime(p) && arith.Residue(e.Disc.Num(), p*p) == 0 {
			primes = append(primes, arith.Int(p))
		}
	}
	return fixture.Must(New(t.Context(), e, primes))
}

// collect runs a search in several rounds on so many cores.
func collect(t *testing.T, e *ec.Curve, cores int, rounds ...float64) (points []ec.Point) {
	s := newSearch(t, e)
	for _, seconds := range rounds {
		fixture.Must(0, s.Run(parallel.With(t.Context(), cores), seconds, func(found []ec.Point) bool {
			points = append(points, found...)
			return true
		}))
	}
	if i := slices.IndexFunc(points, func(p ec.Point) bool { return !e.Contains(p) }); i >= 0 {
		t.Errorf("%s is not on %s", points[i], e)
	}
	return points
}

func TestNeitherCoresNorPausesChangeThePoints(t *testing.T) {
	e := fixture.Curve(t, rank24)
	alone, shared := collect(t, e, 1, 0.04), collect(t, e, 3, 0.01, 0.001, 0.04)
	if len(alone) < 3 || len(shared) < len(alone) || !slices.EqualFunc(alone, shared[:len(alone)], ec.Point.Equal) {
		t.Errorf("found %v, and then %v", alone, shared)
	}
}

// The curves have every real shape, and many kinds of bad prime.
func TestFindsTheIntegralPointsOfAPlainSearch(t *testing.T) {
	random, total, missed := arith.NewRandom(3), 0, 0
	smooth := func() int {
		n := 1 - 2*random.IntN(2)
		for range 5 {
			n *= []int{1, 2, 2, 3, 3, 5, 7, 13}[random.IntN(8)]
		}
		return n
	}
	for round := range 60 {
		e, err := ec.FromInts(random.IntN(30), round%3*smooth(), smooth(), round%2*smooth(), 0)
		if err != nil {
			continue
		}
		e = fixture.Must(e.Minimal(t.Context())).To
		found := collect(t, e, 1, 0.004)
		for _, p := range fixture.Must(plainsearch.Points(t.Context(), e, 100_000)) {
			if !p.X.IsInt() || e.Ordinate(p).IsZero() {
				continue
			}
			if total++; !slices.ContainsFunc(found, func(q ec.Point) bool { return q.X.Equal(p.X) }) {
				missed++
			}
		}
	}
	// The discs leave out a few thousandths of the measure.
	if total < 150 || missed > total/100 {
		t.Errorf("missed %d of %d points", missed, total)
	}
}

// A point is planted with an x of 14 digits, a W that has small divisors, and no bad prime to help. The slope
// there gives the real shape: beside a root, or at a minimum that stays above 0.
func TestFindsAPlantedPoint(t *testing.T) {
	random := arith.NewRandom(4)
	large := func(digits int) nf.Elem { return nf.Big(arith.Below(random, arith.Pow(arith.Int(10), digits))) }
	for round := range 8 {
		x, y := large(14), large(16).Times(3*7*11*13)
		if round%2 == 0 {
			x = x.Neg()
		}
		a := large(28).Times(round%4/2*2 - 1)
		if round == 7 { // the derivative nearly vanishes at x
			a, y = x.Square().Times(-3).Add(large(14)), large(15).Times(3*7*11*13)
		}
		e := fixture.Curve(t, "["+a.String()+","+y.Square().Sub(x.Pow(3)).Sub(a.Mul(x)).String()+"]")
		isMissing := true
		fixture.Must(0, newSearch(t, e).Run(t.Context(), 1, func(found []ec.Point) bool {
			isMissing = !slices.ContainsFunc(found, func(p ec.Point) bool { return p.X.Equal(x) })
			return isMissing
		}))
		if isMissing {
			t.Errorf("missed x = %s on %s", x, e)
		}
	}
}

// At a split prime of type I_n each of the n components has the same measure. Components m and -m are the x with
// valuation m at the node, and the identity component loses the points that are not integral.
func TestDiscsAreTheComponentsOfAPolygon(t *testing.T) {
	const p, n = 1009, 5
	cubic := seq.Map([]int{p * p * p * p * p, 0, 1, 1}, arith.Int) // x^3 + x^2 + p^5
	var shares [3]float64
	for _, d := range discsAt(cubic, p) {
		shares[int(math.Round(d.logModulus/math.Log(p)))] += math.Exp(d.logShare)
	}
	for m, want := range []float64{1.0 / n, 2.0 / n, 2.0 / n} {
		if math.Abs(shares[m]-want) > 0.03 {
			t.Errorf("the shares are %v", shares)
		}
	}
}

func TestAHopelessSearchStops(t *testing.T) {
	e := fixture.Curve(t, "[0,2^100*3^2*5^4*7^5*11^5*13^5*17^5*19^5*23^5*29^5*31^5*10^100]")
	collect(t, e, 1, 0.01)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := newSearch(t, e).Run(ctx, 1e9, func([]ec.Point) bool { return true }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if Suits(fixture.Curve(t, "[0,10^300]")) {
		t.Error("the cubic would overflow")
	}
}

package integral

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/model/squaresieve"
)

func options(primes ...int) Options {
	return Options{S: seq.Map(primes, arith.Int), Saturation: mordell.DefaultBound}
}

func allPoints(t *testing.T, e *ec.Curve, primes ...int) [][]nf.Elem {
	t.Helper()
	return Must(OnCurve(t.Context(), e, options(primes...))).Points
}

func abscissae(points [][]nf.Elem) []string {
	return slices.Compact(seq.Map(points, func(p []nf.Elem) string { return p[0].String() }))
}

// The lists are from John Cremona's tables, and for the Mordell curves from those of von Känel and Matschke.
func TestPublishedLists(t *testing.T) {
	for text, want := range map[string]string{
		"[1,0,1,-118,584]":    "-11 -2 4 13 507525709",
		"[1,-1,0,-4,4]":       "-2 -1 0 1 2 3 5 6 16 22 35 496",
		"[0,-1,0,-180,900]":   "-15 -10 -8 0 5 6 10 12 20 60 90 1700",
		"[1,0,1,-578,2756]":   "-15 0 5 21 30 105",
		"y^2 = x^3 - 8536":    "",
		"y^2 = x^3 + 1358556": "-110 -86 -83 -11 10 82 517 1714 8677 12322 335410 9650365",
	} {
		if got := strings.Join(abscissae(allPoints(t, Curve(t, text))), " "); got != want {
			t.Errorf("%s: got %s, not %s", text, got, want)
		}
	}
}

// On y^2 = x^3 + 2x + k^2, a multiple of (0, k) has x = 4k^6 + 4k^2.
func TestALargePointOfAFamily(t *testing.T) {
	const k = 67
	points := allPoints(t, Must(ec.FromInts(0, 0, 0, 2, k*k)))
	if want := nf.Int(4*k*k*k*k*k*k + 4*k*k); !points[len(points)-1][0].Equal(want) {
		t.Errorf("%s does not end with %s", abscissae(points), want)
	}
}

// randomModels returns curves with a point. The models are non-minimal, or not integral, or far from reduced.
func randomModels(seed, count int) (curves []*ec.Curve) {
	random := arith.NewRandom(seed)
	small := func(n int) nf.Elem { return nf.Int(random.IntN(2*n+1) - n) }
	for len(curves) < count {
		if e, err := ec.New([5]nf.Elem{small(1), small(2), small(1), small(30), small(5).Square()}); err == nil {
			i := len(curves)
			u := nf.Frac([]int{1, 1, 1, 2, 3}[i%5], []int{1, 2, 15}[i%3])
			curves = append(curves, e.Change(u, small(3).Times(1+i%2*1000), small(3), small(9)).To)
		}
	}
	return curves
}

// A sieve on the user's equation owes nothing to heights or logarithms.
func TestEveryPointThatASieveFindsIsListed(t *testing.T) {
	const bound = 10_000_000
	for _, e := range randomModels(1, seeded.Trials(30)) {
		den := nf.Big(nf.Denominator(e.Cubic()...))
		form := append(seq.Map(e.Cubic().Scale(den.Square()), nf.Elem.Num), new(big.Int))
		var want []string
		for _, p := range Must(squaresieve.Search(t.Context(), form, squaresieve.Box{X: bound, Z: 1})) {
			for _, y := range []*big.Int{p.Y, arith.Neg(p.Y)} {
				if point := e.WithOrdinate(nf.Int(p.X), nf.Big(y).Div(den)); p.Z == 1 && point.Y.IsInt() {
					want = append(want, fmt.Sprint(point.X, point.Y))
				}
			}
		}
		found := slices.DeleteFunc(allPoints(t, e), func(p []nf.Elem) bool {
			return p[0].Num().CmpAbs(arith.Int(bound)) > 0
		})
		got := seq.Map(found, func(p []nf.Elem) string { return fmt.Sprint(p[0], p[1]) })
		slices.Sort(want)
		if slices.Sort(got); !slices.Equal(got, slices.Compact(want)) {
			t.Errorf("%s: got %v, not %v", e, got, want)
		}
	}
}

// The curve of rank 3 with the least conductor. The count and the point were computed apart, in PARI/GP.
func TestAPublishedListOfSIntegralPoints(t *testing.T) {
	got := abscissae(allPoints(t, Curve(t, "[0,0,1,-7,6]"), 2, 3))
	if len(got) != 43 || !slices.Contains(got, "207331217/4096") {
		t.Errorf("got %d values: %s", len(got), got)
	}
}

// S is made of the primes in the denominators of some combinations, and each small combination is then tested.
func TestEverySmallCombinationThatIsSIntegralIsListed(t *testing.T) {
	for _, e := range randomModels(2, seeded.Trials(16)) {
		basis := Must(OnCurve(t.Context(), e, options())).Proof.Basis
		points, reach := Must(e.Torsion(t.Context())).Points, []int{0, 12, 5, 3, 2}[min(len(basis), 4)]
		for _, generator := range basis {
			for _, p := range points {
				for n := 1; n <= reach; n++ {
					points = append(points, e.Add(p, e.Mul(n, generator)), e.Add(p, e.Mul(-n, generator)))
				}
			}
		}
		points, opts := points[1:], options(2, 5)
		for _, p := range points {
			if p.X.Den().BitLen() < 80 && len(opts.S) < 7 {
				opts.S = arith.Union(opts.S, Must(new(arith.Primes).Support(t.Context(), p.X.Den())))
			}
		}
		got := seq.Map(Must(OnCurve(t.Context(), e, opts)).Points, func(p []nf.Elem) string {
			return fmt.Sprint(p[0], p[1])
		})
		for _, p := range points {
			if isIntegral(p.X.Rat(), opts.S) && isIntegral(p.Y.Rat(), opts.S) &&
				!slices.Contains(got, fmt.Sprint(p.X, p.Y)) {
				t.Errorf("%s is missing on %s for %v", p, e, opts.S)
			}
		}
	}
}

package integral

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model/squaresieve"
	"desc/internal/rank"
)

func allPoints(t *testing.T, q Equation) []ec.Point {
	t.Helper()
	return Must(q.Points(t.Context(), Must(rank.MordellWeil(t.Context(), q.Curve, rank.Options{}, 1000)).Basis))
}

func abscissae(points []ec.Point) string {
	return fmt.Sprint(slices.Compact(nf.Each(points, func(p ec.Point) string { return p.X.String() })))
}

// The lists are from John Cremona's tables, and for the Mordell curves from those of von Känel and Matschke.
func TestPublishedLists(t *testing.T) {
	for text, want := range map[string]string{
		"[1,0,1,-118,584]":    "[-11 -2 4 13 507525709]",
		"[1,-1,0,-4,4]":       "[-2 -1 0 1 2 3 5 6 16 22 35 496]",
		"[0,-1,0,-180,900]":   "[-15 -10 -8 0 5 6 10 12 20 60 90 1700]",
		"[1,0,1,-578,2756]":   "[-15 0 5 21 30 105]",
		"y^2 = x^3 - 8536":    "[]",
		"y^2 = x^3 + 1358556": "[-110 -86 -83 -11 10 82 517 1714 8677 12322 335410 9650365]",
	} {
		if got := abscissae(allPoints(t, OfCurve(Curve(t, text)))); got != want {
			t.Errorf("%s: got %s, not %s", text, got, want)
		}
	}
}

// On y^2 = x^3 + 2x + k^2, a multiple of (0, k) has x = 4k^6 + 4k^2.
func TestALargePointOfAFamily(t *testing.T) {
	const k = 67
	points := allPoints(t, OfCurve(Must(ec.FromInts(0, 0, 0, 2, k*k))))
	if want := nf.Int(4*k*k*k*k*k*k + 4*k*k); !points[len(points)-1].X.Equal(want) {
		t.Errorf("%s does not end with %s", abscissae(points), want)
	}
}

// A sieve on the user's equation owes nothing to heights or logarithms.
func TestEveryPointThatASieveFindsIsListed(t *testing.T) {
	const bound = 10_000_000
	random := arith.NewRandom(1)
	small := func(n int) nf.Elem { return nf.Int(random.IntN(2*n+1) - n) }
	for i := 0; i < 40; {
		e, err := ec.New([5]nf.Elem{small(1), small(2), small(1), small(30), small(5).Square()})
		if err != nil {
			continue
		}
		// The models are non-minimal, or not integral, or far from reduced, or have x^3 scaled.
		q := OfCurve(e.Change(nf.Frac([]int{1, 1, 1, 2, 3}[i%5], []int{1, 2, 15}[i%3]), small(3).Times(1+i%2*1000), small(3), small(9)).To)
		if i++; i%4 == 0 {
			q.Scale = nf.Frac(random.IntN(3)*4-6, 1+random.IntN(2)*2)
		}
		g := q.Curve.Cubic().Compose(nf.Poly{nf.Int(0), q.Scale})
		den := nf.Big(nf.Denominator(g...))
		form := append(nf.Each(g.Scale(den.Square()), nf.Elem.Num), new(big.Int))
		var want []string
		for _, p := range Must(squaresieve.Search(t.Context(), form, squaresieve.Box{X: bound, Z: 1})) {
			for _, y := range []*big.Int{p.Y, arith.Neg(p.Y)} {
				if point := q.Curve.WithOrdinate(q.Scale.Times(p.X), nf.Big(y).Div(den)).Map(q.Scale.Inv().Mul); p.Z == 1 && isInteger(point.Y) {
					want = append(want, point.String())
				}
			}
		}
		got := nf.Each(slices.DeleteFunc(allPoints(t, q), func(p ec.Point) bool { return p.X.Num().CmpAbs(arith.Int(bound)) > 0 }), ec.Point.String)
		slices.Sort(want)
		if slices.Sort(got); !slices.Equal(got, slices.Compact(want)) {
			t.Errorf("%s scaled by %s: got %v, not %v", q.Curve, q.Scale, got, want)
		}
	}
}

// The pyramid of cannonballs: 6y^2 = x(x + 1)(2x + 1) has x = -1, 0, 1 and 24 (Watson).
func TestSquarePyramids(t *testing.T) {
	zero := nf.Int(0)
	q := Equation{Must(ec.New([5]nf.Elem{zero, nf.Frac(1, 2), zero, nf.Frac(1, 18), zero})), nf.Frac(1, 3)}
	if got := fmt.Sprint(allPoints(t, q)); got != "[(-1, 0) (0, 0) (1, -1) (1, 1) (24, -70) (24, 70)]" {
		t.Errorf("got %s", got)
	}
}

package coversearch

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/model/quartic"
)

type record struct {
	curve     string
	abscissae []int
}

// A Mordell curve with a point of order 3, and eight independent points, from Dujella's tables.
var rankEight = record{"[0,69138874026594049497777557929883961]",
	[]int{-304609226108, 375428706690, 354590738835, 797317246704, 1511044782060, 859648171704, -171885073998, 13217754991122}}

func knownOn(t testing.TB, r record, rank int) Known {
	e := fixture.Curve(t, r.curve)
	span := fixture.Must(mordell.NewSpan(t.Context(), e))
	for _, x := range r.abscissae[:rank] {
		fixture.Must(span.Add(t.Context(), e.WithOrdinate(nf.Int(x), nf.Big(new(big.Int).Sqrt(e.Cubic().Eval(nf.Int(x)).Num())))))
	}
	basis, gram, err := span.Reduced(t.Context())
	return Known{Curve: e, Basis: fixture.Must(basis, err), Gram: gram, Primes: arith.Union([]*big.Int{arith.Int(2)}, fixture.Must(e.BadPrimes(t.Context())))}
}

func TestSixPointsGiveTheOtherTwo(t *testing.T) {
	k := knownOn(t, rankEight, 6)
	points, c := k.Basis, Campaign{Family: k.Family()}
	fixture.Must(0, c.Run(t.Context(), 0.3, func(_ int, found []ec.Point) bool {
		points = fixture.Must(mordell.Independent(t.Context(), k.Curve, append(points, found...)))
		return len(points) < 8
	}))
	if len(points) != 8 {
		t.Errorf("found %d independent points", len(points))
	}
}

// The quartic of Q is integral, has the invariants of the curve with 4x for x, and maps (t, v) and (t, -v)
// to two points whose sum is Q.
func TestPencils(t *testing.T) {
	random, pairs := arith.NewRandom(7), 0
	for range 40 {
		e, err := ec.FromInts(random.IntN(2), random.IntN(9)-4, random.IntN(9), random.IntN(41)-20, 0)
		if err != nil {
			continue
		}
		q := e.Mul(1+random.IntN(6), ec.Point{X: nf.Int(0), Y: nf.Int(0)})
		if q.IsZero() {
			continue
		}
		g, image := pencil(e, q)
		c := fixture.Must(quartic.New(g, e.Primes))
		if !arith.Equals(nf.Denominator(g...), 1) || !c.Disc().Equal(e.Disc.Mul(nf.Int(2).Pow(24))) {
			t.Errorf("%s on %s has the quartic %s", q, e, c)
		}
		for _, p := range fixture.Must(fixture.Must(quartic.NewAtlas(t.Context(), g, []*big.Int{arith.Int(2)})).Search(t.Context(), 0, 1e-3, false)) {
			if !p.Z.IsZero() {
				x, y := p.X.Div(p.Z), p.Y.Div(p.Z.Square())
				if pairs++; !e.Contains(image(x, y)) || !e.Add(image(x, y), image(x, y.Neg())).Equal(q) {
					t.Errorf("%v on the quartic of %s maps to %s on %s", p, q, image(x, y), e)
				}
			}
		}
	}
	if pairs < 50 {
		t.Errorf("only %d pairs", pairs)
	}
}

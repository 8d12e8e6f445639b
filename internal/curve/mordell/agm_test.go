package mordell

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/pari"
)

func TestHeightsAgreeWithLibpari(t *testing.T) {
	random, zero := arith.NewRandom(11), nf.Int(0)
	draw := func() nf.Elem {
		return nf.Int(random.IntN(41) - 20).Mul(nf.Int(2 + random.IntN(5)).Pow(random.IntN([]int{1, 4, 9}[random.IntN(3)])))
	}
	for trial := range 400 {
		a := [5]nf.Elem{draw(), draw(), draw(), draw(), zero}
		switch large := nf.Int(2).Pow(random.IntN(30)).Times(1 - 2*random.IntN(2)); trial % 4 {
		case 1: // two roots nearly meet
			a = [5]nf.Elem{zero, large.Times(2), nf.Int(1), large.Square().Add(draw()), zero}
		case 2: // the point is nearly of order 2
			a = [5]nf.Elem{zero, draw(), nf.Int(1), large, zero}
		}
		e, err := ec.New(a)
		p := ec.Point{X: zero, Y: zero}
		if err != nil || fixture.Must(e.Order(t.Context(), p)) > 0 {
			continue
		}
		bits, points := 60+random.IntN(300), []ec.Point{p, e.Mul(2+random.IntN(4), p)}
		got := fixture.Must(HeightMatrix(t.Context(), e, points, bits))
		want := fixture.Must(e.Pari().HeightMatrix(t.Context(), []pari.Point{ec.PariPoint(p), ec.PariPoint(points[1])}, bits+200))
		for i, row := range want {
			for j, x := range row {
				if miss := new(big.Float).Sub(x, got[i][j]); miss.Sign() != 0 && miss.MantExp(nil) > x.MantExp(nil)+2-bits {
					t.Fatalf("on %s the pairing of %s and %s is %.40g, not %.40g", e, points[i], points[j], x, got[i][j])
				}
			}
		}
	}
}

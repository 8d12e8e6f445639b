package mordell

import (
	"math"
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

func heightIn(t *testing.T, e *ec.Curve, p ec.Point) *big.Float {
	return fixture.Must(HeightMatrix(t.Context(), e, []ec.Point{p}, 160))[0][0]
}

func agree(a, b *big.Float) bool {
	difference := new(big.Float).Sub(a, b)
	return difference.Sign() == 0 || difference.MantExp(nil) < a.MantExp(nil)-150
}

// The height over Q is libpari's, so this compares two methods. The points are singular at additive and multiplicative primes.
func TestHeightsDoNotChangeWithTheField(t *testing.T) {
	for _, k := range fixture.AwkwardFields() {
		for ainvs, xy := range map[string]string{"[0,0,1,-1,0]": "0,0", "[0,0,0,-36,0]": "-3,9", "[1,0,0,-1070,7812]": "4,58"} {
			e, c := fixture.Curve(t, ainvs), fixture.InGenerator(nf.Q, xy)
			p := fixture.Must(e.Point(c[0], c[1]))
			if want, got := heightIn(t, e, p), heightIn(t, e.BaseChange(k), p); !agree(want, got) {
				t.Errorf("%s on %s has the height %v, not %v", p, e.BaseChange(k), got, want)
			}
		}
	}
}

func TestHeightsOverAFieldAreQuadraticOnAnyModel(t *testing.T) {
	random := arith.NewRandom(1)
	for _, k := range fixture.AwkwardFields() {
		for range 3 {
			e, p := fixture.CurveWithPoint(random, k, 2)
			m := fixture.RandomModel(random, e)
			once, thrice := heightIn(t, e, p), heightIn(t, m.To, m.Apply(e.Mul(3, p)))
			if !agree(thrice, new(big.Float).Mul(once, big.NewFloat(9))) {
				t.Errorf("on %s, P and 3P have the heights %v and %v", e, once, thrice)
			}
		}
	}
}

func TestSaturationOverAFieldUndoesMultiplication(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for _, k := range fixture.AwkwardFields()[2:6] {
		e, p := fixture.CurveWithPoint(random, k, 2)
		lattice := fixture.Must(Saturate(ctx, e, []ec.Point{e.Mul(30, p), e.Mul(-12, p)}, 20))
		ratio, _ := new(big.Float).Quo(heightIn(t, e, p), heightIn(t, e, lattice.Basis[0])).Float64()
		if n := math.Sqrt(ratio); len(lattice.Basis) != 1 || lattice.Saturated || n < 0.99 || math.Abs(n-math.Round(n)) > 1e-9 {
			t.Errorf("the multiples of %s on %s saturate to %v", p, e, lattice)
		}
	}
}

// With complex multiplication by i, the points P and iP are independent and orthogonal.
func TestIndependenceOverAField(t *testing.T) {
	ctx, k := t.Context(), fixture.FieldOfA("a^2+1")
	e := fixture.CurveOver(k, "0,0,0,-2,0")
	p, q := ec.Point{X: nf.Int(2), Y: nf.Int(2)}, ec.Point{X: nf.Int(-2), Y: k.Gen().Times(2)}
	if kept := fixture.Must(Independent(ctx, e, []ec.Point{p, e.Mul(2, p), q, e.Add(e.Mul(17, p), q)})); len(kept) != 2 {
		t.Errorf("the independent points are %v", kept)
	}
	h := heightIn(t, e, p)
	if regulator := fixture.Must(Regulator(ctx, e, []ec.Point{p, q}, 160)); !agree(regulator, new(big.Float).Mul(h, h)) {
		t.Errorf("the regulator is %v, for the height %v", regulator, h)
	}
}

package mp

import (
	"math"
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
)

func TestCubeRootsAreNearestToTheRealLine(t *testing.T) {
	random := arith.NewRandom(1)
	for range 200 {
		part := func() *big.Float { return big.NewFloat(float64(random.IntN(201) - 100)).SetPrec(600) }
		// Within 30 degrees of the real line a number is the nearest root of its cube.
		scale := new(big.Float).SetMantExp(big.NewFloat(1), random.IntN(4000)-2000)
		want := Number{Plus(part(), big.NewFloat(float64(600*random.IntN(2)-300))), part()}.Scale(scale)
		if got := want.Mul(want).Mul(want).CubeRoot(); got.Sub(want).Norm().Cmp(new(big.Float).SetMantExp(want.Norm(), -1150)) > 0 {
			t.Fatalf("the cube of %v has the root %v", want, got)
		}
	}
}

// The same random computation is done on rationals and on balls, with terms of very different sizes.
func TestBallsHoldTheTruthAndPrintOnlyRightDigits(t *testing.T) {
	random := arith.NewRandom(2)
	for range 300 {
		q := big.NewRat(1, 3)
		a := Rational(q, 80)
		for range 12 {
			r := big.NewRat(random.Int64N(2000)-1000, 1+random.Int64N(9))
			r.Mul(r, new(big.Rat).SetInt(arith.Pow(arith.Int(10), random.IntN(12))))
			b := Rational(r, 80)
			switch random.IntN(4) {
			case 0:
				a = a.Add(b).Sub(b)
			case 1:
				a, q = a.Mul(b), new(big.Rat).Mul(q, r)
			case 2:
				if c, err := b.Quo(a); err == nil {
					a, q = c, new(big.Rat).Quo(r, q)
				}
			case 3:
				a, q = a.Mul(a).Sqrt(), new(big.Rat).Abs(q)
			}
			if !a.Sub(Rational(q, 2000)).MayBeZero() {
				t.Fatalf("%v is not in %v", q, a)
			}
			if n := a.Digits(50); n > 0 {
				shown, _ := new(big.Rat).SetString(a.Text(50))
				if !Rational(shown, 2000).Widen(a.Mid.size() + 0.01 - float64(n-1)*math.Log2(10)).Sub(Rational(q, 2000)).MayBeZero() {
					t.Fatalf("%s is printed as %s", q.FloatString(60), a.Text(50))
				}
			}
		}
	}
}

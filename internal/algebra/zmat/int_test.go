package zmat

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
)

// edgy returns an integer of either sign, often next to a power of 2 at which a word overflows.
func edgy(random *rand.Rand) *big.Int {
	n := arith.Pow(arith.Int(2), []int{0, 1, 15, 29, 30, 31, 32, 60, 61, 62, 63, 64, 130}[random.IntN(13)])
	if random.IntN(3) == 0 {
		n = arith.Below(random, n)
	}
	return arith.Mul(arith.Add(n, arith.Int(random.IntN(3)-1)), arith.Int(2*random.IntN(2)-1))
}

func same(x Int, want *big.Int) bool { return x.Big().Cmp(want) == 0 && x.Cmp(Big(want)) == 0 }

func TestIntAgreesWithBigIntegers(t *testing.T) {
	random := arith.NewRandom(2)
	for range 20000 {
		a, b, n := edgy(random), edgy(random), uint(random.IntN(70))
		x, y := Big(a), Big(b)
		results := map[string]bool{
			"Add":    same(x.Add(y), arith.Add(a, b)),
			"Sub":    same(x.Sub(y), arith.Sub(a, b)),
			"Mul":    same(x.Mul(y), arith.Mul(a, b)),
			"Abs":    same(x.Abs(), new(big.Int).Abs(a)),
			"GCD":    same(x.GCD(y), new(big.Int).GCD(nil, nil, a, b)),
			"Shift":  same(x.Shift(int(n)), new(big.Int).Lsh(a, n)) && same(x.Shift(-int(n)), new(big.Int).Rsh(a, n)),
			"Cmp":    x.Cmp(y) == a.Cmp(b) && x.Sign() == a.Sign(),
			"BitLen": x.BitLen() == a.BitLen(),
			"Quo":    y.IsZero() || same(x.Quo(y), arith.Quo(a, b)),
			"Mod":    y.Sign() <= 0 || same(x.Mod(y), arith.Mod(a, b)),
		}
		for name, ok := range results {
			if !ok {
				t.Fatalf("%s is wrong on %s and %s, or %d", name, a, b, n)
			}
		}
	}
}

func TestSumsOfProductsDoNotOverflow(t *testing.T) {
	random := arith.NewRandom(3)
	for range 5000 {
		// Equal terms make the sum as large as its factors allow.
		a, b, want := edgy(random), edgy(random), new(big.Int)
		var v, w Vector
		for range 1 + random.IntN(40) {
			if random.IntN(20) == 0 {
				a, b = edgy(random), edgy(random)
			}
			v, w, want = append(v, Big(a)), append(w, Big(b)), arith.Add(want, arith.Mul(a, b))
		}
		column := Transpose(Matrix{w})
		matrices := nf.Each(column, func(row Vector) Matrix { return Matrix{row} })
		for _, got := range []Int{Dot(v, w), Combine(v, column)[0], Mul(Matrix{v}, column)[0][0], CombineMatrices(v, matrices)[0][0]} {
			if !same(got, want) {
				t.Fatalf("%v times %v is %s, not %s", v, w, want, got)
			}
		}
	}
}

// BenchmarkProduct compares the product of 9 x 9 matrices with small entries, as in an order of a cubic
// algebra, with the same product in package matrix.
func BenchmarkProduct(b *testing.B) {
	random := arith.NewRandom(0)
	m := Build(9, func(int) Vector { return Build(9, func(int) Int { return Of(random.IntN(2001) - 1000) }) })
	general := matrix.New(nf.Each(m, Elems)...)
	b.Run("zmat", func(b *testing.B) {
		for b.Loop() {
			Mul(m, m)
		}
	})
	b.Run("matrix", func(b *testing.B) {
		for b.Loop() {
			general.Mul(general)
		}
	})
}

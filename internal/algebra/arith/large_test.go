package arith

import (
	"fmt"
	"math/big"
	"testing"
)

// BenchmarkAgainstMathBig times each operation here and in math/big, by the number of words.
func BenchmarkAgainstMathBig(b *testing.B) {
	random, small := NewRandom(0), Int(1000003)
	for _, n := range []int{2, 4, 8, 12, 24, 100} {
		limit := new(big.Int).Lsh(Int(1), uint(64*n))
		x, y := Below(random, limit), Below(random, limit)
		product := Mul(x, y)
		for _, c := range []struct {
			name      string
			ours, its func()
		}{
			{"Mul", func() { Mul(x, y) }, func() { New(2*n).Mul(x, y) }},
			{"Quo", func() { Quo(product, y) }, func() { new(big.Int).Quo(product, y) }},
			{"ByWord", func() { Quo(x, small) }, func() { New(n).Quo(x, small) }},
			{"GCD", func() { GCD(x, y) }, func() { new(big.Int).GCD(nil, nil, x, y) }},
			{"Decimal", func() { Decimal(x) }, func() { _ = x.String() }},
		} {
			for i, f := range []func(){c.ours, c.its} {
				b.Run(fmt.Sprint(c.name, "/", n, []string{"/arith", "/big"}[i]), func(b *testing.B) {
					for b.Loop() {
						f()
					}
				})
			}
		}
	}
}

func TestBezoutHasTheCofactorsOfMathBig(t *testing.T) {
	random := NewRandom(1)
	draw := func() *big.Int {
		n := Below(random, Pow(Int(2), []int{2, 4, 8, 64, 300}[random.IntN(5)]))
		return Mul(n, Int(1-2*random.IntN(2)))
	}
	for range 5000 {
		c := draw()
		a, b := Mul(draw(), c), Mul(draw(), c)
		var g, u, v big.Int
		g.GCD(&u, &v, a, b)
		if gcd, x, y := Bezout(a, b); gcd.Cmp(&g) != 0 || x.Cmp(&u) != 0 || y.Cmp(&v) != 0 {
			t.Fatalf("for %s and %s the cofactors are %s and %s, not %s and %s", a, b, &u, &v, x, y)
		}
	}
}

// Every shape of the schoolbook product is met, with words that are random or that carry all the way.
func TestProductsOfEveryShapeAgreeWithMathBig(t *testing.T) {
	random := NewRandom(4)
	draw := func(words int) []*big.Int {
		limit := new(big.Int).Lsh(Int(1), uint(64*words))
		return []*big.Int{Below(random, limit), Sub(limit, Int(1))}
	}
	for m := 1; m <= 70; m++ {
		for n := 1; n <= m; n++ {
			for _, a := range draw(m) {
				for _, b := range draw(n) {
					if Mul(a, b).Cmp(new(big.Int).Mul(a, b)) != 0 {
						t.Fatalf("the product of %x and %x is wrong", a, b)
					}
				}
			}
		}
	}
}

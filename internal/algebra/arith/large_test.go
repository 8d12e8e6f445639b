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

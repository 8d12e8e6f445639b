package normeq

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// BenchmarkSolve times equations like those of the pairing on a curve of high rank: a has 32 digits
// and many known primes, and b is small.
func BenchmarkSolve(b *testing.B) {
	a := big.NewInt(1)
	for _, p := range []int{2, 5, 11, 17, 23, 29, 41, 47, 53, 59, 71, 83, 89, 101, 107, 113, 131, 137, 149} {
		a.Mul(a, arith.Int(p))
	}
	for _, k := range []*nf.Field{nf.Q, nf.Cyclotomic(3), quadratic(-1), quadratic(1995)} {
		target := nf.Int(2 * 17 * 17 * 149).In(k)
		b.Run(k.Key(), func(b *testing.B) {
			opt := Options{Primes: &arith.Primes{Probable: true}}
			for b.Loop() {
				if _, err := Solve(b.Context(), nf.Big(a), target, opt); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

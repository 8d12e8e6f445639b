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
	a := manyPrimes()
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

// BenchmarkNorm compares the norm of a triple with that of the same element of a tower.
func BenchmarkNorm(b *testing.B) {
	m, x := pure{nf.Big(manyPrimes()), nf.Int(1)}, triple{nf.Int(7).Pow(30), nf.Int(5).Pow(30), nf.Int(3).Pow(30)}
	b.Run("triple", func(b *testing.B) {
		for b.Loop() {
			m.norm(x)
		}
	})
	b.Run("tower", func(b *testing.B) {
		y := nf.Radical(nf.Q, 3, m.a1, "t").FromCoeffs(x[:]...)
		for b.Loop() {
			y.Norm()
		}
	})
	b.Run("tower made", func(b *testing.B) {
		for b.Loop() {
			nf.Radical(nf.Q, 3, m.a1, "t")
		}
	})
}

func manyPrimes() *big.Int {
	a := big.NewInt(1)
	for _, p := range []int{2, 5, 11, 17, 23, 29, 41, 47, 53, 59, 71, 83, 89, 101, 107, 113, 131, 137, 149} {
		a.Mul(a, arith.Int(p))
	}
	return a
}

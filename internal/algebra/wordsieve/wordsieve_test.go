package wordsieve

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
)

// The forms include some with a root at infinity. The larger sizes leave cofactors beyond the sieve's primes.
func TestRowsAreFactoredIntoDistinctPrimes(t *testing.T) {
	random := arith.NewRandom(1)
	var row Row
	for _, form := range []Form{{1, 0}, {0, 1}, {-27, 1}, {1, -1, 1}, {12, 0, -35}, {1, -6, 3, 1}} {
		for _, size := range []int{60, 5000, 500_000} {
			sieve, err := New(t.Context(), form, size, 40)
			if err != nil {
				t.Fatal(err)
			}
			for range 8 {
				first, u, wanted := random.IntN(2*size-40)-size, random.IntN(2*size)-size, make([]bool, 1+random.IntN(40))
				for i := range wanted {
					wanted[i] = word.GCD(first+i, u) == 1 && form.At(first+i, u) != 0 && random.IntN(5) > 0
				}
				if err := sieve.Factor(t.Context(), &row, first, u, wanted); err != nil {
					t.Fatal(err)
				}
				for i, want := range wanted {
					if want && !isFactorisation(word.Abs(form.At(first+i, u)), row.Factors[i]) || !want && len(row.Factors[i]) > 0 {
						t.Fatalf("%v at (%d, %d) was factored as %v", form, first+i, u, row.Factors[i])
					}
				}
			}
		}
	}
}

func isFactorisation(n uint64, powers []Power) bool {
	for _, power := range powers {
		exponent := 0
		for ; n%power.Prime == 0; n /= power.Prime {
			exponent++
		}
		if exponent == 0 || exponent != power.Exponent || !new(big.Int).SetUint64(power.Prime).ProbablyPrime(0) {
			return false
		}
	}
	return n == 1
}

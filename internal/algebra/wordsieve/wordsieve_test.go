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
	for _, form := range []Form{NewForm(1, 0), NewForm(0, 1), NewForm(-27, 1), NewForm(1, -4).In(2, 1),
		NewForm(1, -1, 1), NewForm(12, 0, -35), NewForm(1, -6, 3, 1)} {
		for _, size := range []int{60, 5000, 500_000} {
			sieve, err := New(t.Context(), form, size, 40)
			if err != nil {
				t.Fatal(err)
			}
			for range 8 {
				first, u, wanted := random.IntN(2*size-40)-size, random.IntN(2*size)-size, make([]bool, 1+random.IntN(40))
				for i := range wanted {
					wanted[i] = (word.GCD(first+i, u) == 1 || len(form.coeffs) == 2) && form.At(first+i, u) != 0 && random.IntN(5) > 0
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

func TestLargeValues(t *testing.T) {
	form, s, u := NewForm(4, 27).In(3, 2), -3_000_000, 2_000_000_000
	want := arith.Add(arith.Mul(arith.Int(4), arith.Pow(arith.Int(s+1), 3)), arith.Mul(arith.Int(27), arith.Pow(arith.Int(u), 2)))
	if form.Big(s+1, u).Cmp(want) != 0 || form.Mod(s+1, u, 1009) != word.Mod(want, 1009) {
		t.Errorf("the value is not %v", form.Big(s+1, u))
	}
	if !form.Vanishes(s, u) || form.Vanishes(1<<22, 0) { // the second is 0 modulo 2^64
		t.Error("a zero is wrong")
	}
}

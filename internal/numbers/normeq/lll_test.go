package normeq

import (
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/pari"
)

func diagonalBasis(n int, entry *big.Int) pari.Matrix {
	basis := make(pari.Matrix, n)
	for i := range basis {
		basis[i] = slices.Repeat([]*big.Int{arith.Int(0)}, n)
		basis[i][i] = entry
	}
	return basis
}

func TestReducedBasisSpansTheLatticeAndIsAsShortAsLibparis(t *testing.T) {
	random := arith.NewRandom(6)
	for _, digits := range []int{1, 10, 40, 200} {
		modulus := arith.Pow(arith.Int(10), digits)
		basis := diagonalBasis(9, modulus)
		for i := 6; i < 9; i++ {
			for j := range 6 {
				basis[i][j] = arith.Below(random, modulus)
			}
			basis[i][i] = arith.Int(1)
		}
		reduced, err := reduceBasis(t.Context(), basis, slices.Clone)
		if err != nil {
			t.Fatal(err)
		}
		det, _ := pari.Determinant(t.Context(), reduced)
		change, _ := pari.LLL(t.Context(), basis)
		peer := nf.Each(change, func(c []*big.Int) []*big.Int { return combine(c, basis) })
		if det.CmpAbs(arith.Pow(modulus, 6)) != 0 || longestEntry(reduced) > longestEntry(peer)+1 {
			t.Errorf("%d digits: determinant %s, %d bits against %d", digits, det, longestEntry(reduced), longestEntry(peer))
		}
	}
}

// Jacobi: n is a sum of four squares in 8 times as many ways as the sum of its divisors not divisible by 4.
func TestShortVectorsAreEachFoundOnce(t *testing.T) {
	counts := map[int]int{}
	for c := range shortVectors(diagonalBasis(4, arith.Int(1))) {
		n := c[0]*c[0] + c[1]*c[1] + c[2]*c[2] + c[3]*c[3]
		if n > 20 {
			break
		}
		counts[n] += 2
	}
	for i, want := range []int{8, 24, 32, 24, 48, 96, 64, 24} {
		if counts[i+1] != want {
			t.Errorf("%d vectors of square length %d, not %d", counts[i+1], i+1, want)
		}
	}
}

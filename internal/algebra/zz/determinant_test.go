package zz

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/seeded"
	"desc/internal/pari"
)

// Entries of one bit give singular matrices and zero pivots.
func TestDeterminantsAgreeWithLibpari(t *testing.T) {
	random := arith.NewRandom(1)
	for try := range seeded.Trials(120) {
		n, bits := 1+random.IntN([]int{6, maxRows}[try%10/9]), []int{1, 10, 61}[try%3]
		rows, copied := make([][]Int, n), make(pari.Matrix, n)
		for i := range n * n {
			x := Of(random.IntN(1<<bits+1) - 1<<bits/2)
			rows[i/n], copied[i/n] = append(rows[i/n], x), append(copied[i/n], x.Big())
		}
		got, ok := Determinant(rows)
		if want, err := pari.Determinant(t.Context(), copied); err != nil || !ok || got.Big().Cmp(want) != 0 {
			t.Fatalf("the determinant of %v is %s, not %s (%v)", rows, want, got, err)
		}
	}
}

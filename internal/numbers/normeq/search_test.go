package normeq

import (
	"testing"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// Jacobi: n is a sum of four squares in 8 times as many ways as the sum of its divisors not divisible by 4.
func TestShortVectorsAreEachFoundOnce(t *testing.T) {
	counts := map[int]int{}
	for c := range shortVectors(seq.Map(fp.Identity(4), func(row []int) zmat.Vector { return zmat.Ints(row...) })) {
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

package mordell

import (
	"math"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/curve/fixture"
)

// The lattice D_n is spanned by its vectors of norm 2. It is given on a basis with taller ones, beside a generator
// that is far taller still.
func TestShortBasisOfARootLattice(t *testing.T) {
	const n, tall = 12, 1e6
	random := arith.NewRandom(1)
	for range 5 {
		vectors := make([][]int, n)
		for i := range vectors {
			vectors[i] = make([]int, n)
			vectors[i][i], vectors[i][max(i-1, 1-i)] = 1, 1-2*min(i, 1)
		}
		for range n {
			i, k := random.IntN(n), 1+random.IntN(n-1)
			for j, c := range vectors[(i+k)%n] {
				vectors[i][j] += c
			}
		}
		gram := make([][]float64, n+1)
		for i := range gram {
			gram[i] = make([]float64, n+1)
			for j := 0; j < n*n && i < n; j++ {
				gram[i][j/n] += float64(vectors[i][j%n] * vectors[j/n][j%n])
			}
		}
		gram[n][n] = tall
		basis := shortBasis(gram)
		if math.Abs(basis[n-1].height-2) > 1e-9 || basis[n].height != tall {
			t.Errorf("got %v", basis)
		}
		for _, p := range []fp.Field{2, 3, 5, 7} {
			var change fp.Matrix
			for _, v := range basis {
				row := slices.Clone(v.coefficients)
				for i, c := range row {
					row[i] = p.Reduce(c)
				}
				change = append(change, row)
			}
			if p.Rank(change) != n+1 {
				t.Errorf("%d divides the index of %v", p, basis)
			}
		}
	}
}

// The curve 37a1 has 7, 8, 9 and 17 points modulo 3, 5, 7 and 11, by its newform q - 2q^2 - 3q^3 + 2q^4 - 2q^5 + ...
func TestNagaoSum(t *testing.T) {
	got := NagaoSum(fixture.Curve(t, "[0,0,1,-1,0]"), 0, 13)
	if want := math.Log(7.0 / 3 * 8 / 5 * 9 / 7 * 17 / 11); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %g, not %g", got, want)
	}
}

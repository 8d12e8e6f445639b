package relations

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/base/parallel"
)

// The pivots of the kept columns are the same by plain elimination of all the rows.
func TestSparsePivotsAgreeWithEchelon(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, size := range []int{10, 70, 300, 900, 6000} {
		m := Sparse{Kept: size / 2, Columns: size}
		plain := NewEchelon(2, size)
		for range size * 9 / 10 {
			var columns []int32
			for range 2 + random.IntN(12) {
				columns = append(columns, int32(float64(size)*math.Pow(random.Float64(), 2)))
			}
			slices.Sort(columns)
			columns, row := slices.Compact(columns), plain.NewRow()
			for _, c := range columns {
				row.Set(size-1-int(c), 1)
			}
			plain.Add(row)
			m.Rows = append(m.Rows, columns)
		}
		pruned := Sparse{Kept: m.Kept, Columns: size}
		live, _ := m.Prune()
		for _, i := range live {
			pruned.Rows = append(pruned.Rows, m.Rows[i])
		}
		for workers, matrix := range []Sparse{m, pruned} {
			pivots, err := matrix.Pivots(parallel.With(t.Context(), 1+2*workers))
			if err != nil {
				t.Fatal(err)
			}
			for c := range m.Kept {
				if pivots[c] != plain.Starts(size-1-c) {
					t.Fatalf("column %d of %d: the pivots differ", c, size)
				}
			}
		}
	}
}

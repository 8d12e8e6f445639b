package relations

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
)

func TestEchelonAgreesWithPlainMatrices(t *testing.T) {
	const columns = 150
	random := arith.NewRandom(1)
	for _, p := range []fp.Field{2, 3, 5, 13} {
		echelon, span := NewEchelon(p, columns), p.Span(nil)
		var kept fp.Matrix
		for range 3 * columns {
			v, row := make(fp.Vector, columns), echelon.NewRow()
			for range 4 {
				v[random.IntN(columns)] = random.IntN(int(p))
			}
			for column, value := range v {
				row.Set(column, value)
			}
			first, isNew := echelon.Add(row)
			if isNew != span.Add(v) {
				t.Fatalf("modulo %d, %v is taken for independent: %v", p, v, isNew)
			}
			if !isNew {
				continue
			}
			kept = append(kept, v)
			if sum := p.Combine(echelon.Combination(first), kept, columns); slices.IndexFunc(sum, func(x int) bool { return x != 0 }) != first {
				t.Fatalf("modulo %d, the row at %d is %v", p, first, sum)
			}
		}
	}
}

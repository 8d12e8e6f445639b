package zmat

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/base/seq"
)

func TestProductsAgreeWithGeneralMatrices(t *testing.T) {
	random := arith.NewRandom(3)
	for bits := range 70 {
		entry := func(int) Int { return Of(random.IntN(2001) - 1000).Shift(bits) }
		m := Build(3, func(int) Vector { return Build(3, entry) })
		general := matrix.New(seq.Map(m, Elems)...)
		rows := seq.Map(m, func(row Vector) Matrix { return Matrix{row} })
		want, _ := Integral(general.Mul(general).Rows()[0])
		products := []Vector{Mul(m, m)[0], Combine(m[0], m), Apply(Transpose(m), m[0]), CombineMatrices(m[0], rows)[0]}
		for _, got := range products {
			if !Equal(got, want) {
				t.Fatalf("the square of %v starts with %v, not %v", m, want, got)
			}
		}
	}
}

// BenchmarkProduct compares the product of 9 x 9 matrices with small entries, as in an order of a cubic
// algebra, with the same product in package matrix.
func BenchmarkProduct(b *testing.B) {
	random := arith.NewRandom(0)
	m := Build(9, func(int) Vector { return Build(9, func(int) Int { return Of(random.IntN(2001) - 1000) }) })
	general := matrix.New(seq.Map(m, Elems)...)
	b.Run("zmat", func(b *testing.B) {
		for b.Loop() {
			Mul(m, m)
		}
	})
	b.Run("matrix", func(b *testing.B) {
		for b.Loop() {
			general.Mul(general)
		}
	})
}

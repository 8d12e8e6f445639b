package zmat

import (
	"errors"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/seq"
)

func TestKernelAgreesWithSmallFields(t *testing.T) {
	random, p := arith.NewRandom(1), Of(3)
	for range 200 {
		small := Build(3, func(int) []int { return Build(4, func(int) int { return random.IntN(3) }) })
		equations := seq.Map(small, func(row []int) Vector { return Ints(row...) })
		k, err := Kernel(equations, 4, p)
		if err != nil || k.Dim() != 4-fp.Field(3).Rank(small) || !IsZero(Mod(Flat(Mul(k.Lattice(4, p), Transpose(equations))), p)) {
			t.Fatalf("kernel of %v: %v, %v", small, k, err)
		}
		if !Equal(Flat(Mul(k.Lattice(4, p), k.CoLattice(4, p))), Flat(Diagonal(4, p))) {
			t.Fatalf("the two lattices of %v are not inverse", k)
		}
	}
}

func TestKernelFindsDivisor(t *testing.T) {
	_, err := Kernel(Matrix{Ints(1, 2), Ints(1, 12)}, 2, Of(15))
	if found, ok := errors.AsType[*DivisorError](err); !ok || found.Divisor != Of(5) {
		t.Errorf("got %v", err)
	}
}

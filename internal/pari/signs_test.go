package pari

import (
	"math/big"
	"slices"
	"strings"
	"testing"
)

// The powers of the unit 1 - sqrt(2) have huge coordinates, and an image that is tiny and of known sign.
func TestSignsOfTinyImages(t *testing.T) {
	field, err := NewField(t.Context(), poly(-2, 0, 1), nil)
	if err != nil {
		t.Fatal(err)
	}
	a, b := big.NewInt(1), big.NewInt(0)
	for n := 1; n <= 1500; n++ {
		a, b = new(big.Int).Sub(a, new(big.Int).Lsh(b, 1)), new(big.Int).Sub(b, a)
		signs, err := field.Negatives(t.Context(), []Vector{{[]*big.Int{a, b}, big.NewInt(7)}})
		if err != nil || !slices.Equal(signs[0], []int{0, n % 2}) {
			t.Fatalf("power %d has the signs %v, %v", n, signs, err)
		}
	}
}

// Mignotte's polynomial x^5 - 2(ax - 1)^2 has two roots within a^-3 of 1/a, one on either side.
func TestCloseRootsAreSeparated(t *testing.T) {
	a := number("1" + strings.Repeat("0", 60))
	f := []*big.Int{big.NewInt(-2), new(big.Int).Lsh(a, 2), new(big.Int).Mul(new(big.Int).Mul(a, a), big.NewInt(-2)), new(big.Int), new(big.Int), big.NewInt(1)}
	roots, err := SeparatedRoots(t.Context(), f, 10)
	if middle := new(big.Rat).SetFrac(big.NewInt(1), a); err != nil || len(roots) != 3 || roots[0].Cmp(middle) >= 0 || roots[1].Cmp(middle) <= 0 {
		t.Errorf("the roots are %v, %v", roots, err)
	}
}

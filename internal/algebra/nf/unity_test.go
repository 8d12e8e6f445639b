package nf

import (
	"testing"

	"desc/internal/base/fault"
)

func TestCyclotomicPolynomialsMultiplyUp(t *testing.T) {
	for _, n := range []int{1, 2, 9, 12, 49, 105, 180} {
		product := Ints(1)
		for d := 1; d <= n; d++ {
			if n%d == 0 {
				product = product.Mul(must(CyclotomicPolynomial(d)))
			}
		}
		if !product.Equal(Monomial(Int(1), n).Sub(Ints(1))) {
			t.Errorf("n = %d: the product is %s", n, product.Format("x"))
		}
	}
	for _, n := range []int{211, 512, 1<<61 - 1} {
		if _, err := CyclotomicPolynomial(n); !fault.Is(err, fault.Limit) {
			t.Errorf("n = %d: %v", n, err)
		}
	}
}

func TestRootsOfUnityAreThoseOfTheUnitGroup(t *testing.T) {
	for _, k := range append(fields(), Extend(Q, must(CyclotomicPolynomial(9)), "w")) {
		roots, want := must(k.RootsOfUnity(t.Context())), must(maximal(t, k).ClassGroup(t.Context())).Torsion
		if len(roots) != want {
			t.Errorf("%s: %d roots of unity, want %d", k.Key(), len(roots), want)
		}
	}
}

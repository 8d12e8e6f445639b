package arith

import (
	"math/big"
	"slices"
)

// CoprimeBase returns pairwise coprime numbers above 1, in order, of which each of the given nonzero
// numbers is a product up to sign. It uses gcds alone.
func CoprimeBase(numbers ...*big.Int) []*big.Int {
	var base []*big.Int
	pending := slices.Clone(numbers)
next:
	for len(pending) > 0 {
		n := new(big.Int).Abs(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		for i, b := range base {
			if _, n = Remove(n, b); Equals(n, 1) {
				continue next
			}
			if g := GCD(n, b); !Equals(g, 1) {
				_, restOfB := Remove(b, g)
				_, restOfN := Remove(n, g)
				base, pending = slices.Delete(base, i, i+1), append(pending, restOfN, restOfB, g)
				continue next
			}
		}
		if !Equals(n, 1) {
			base = append(base, n)
		}
	}
	return Union(base)
}

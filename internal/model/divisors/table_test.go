package divisors

import (
	"math/big"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

func valueModulo(f []*big.Int, x, m int) int {
	value := new(big.Int)
	for _, c := range slices.Backward(f) {
		value.Add(value.Mul(value, arith.Int(x)), c)
	}
	return arith.Residue(value, m)
}

// Products of linear factors have many roots, and repeated ones.
func TestRootsAgreeWithTryingAll(t *testing.T) {
	random := arith.NewRandom(1)
	for round := range 400 {
		p := []int{2, 3, 5, 7, 211, 1009}[round%6]
		f := nf.Ints(1+random.IntN(p-1), random.IntN(2)*random.IntN(9999), random.IntN(2)*p)
		for f = f.Add(nil); len(f) < 5 && random.IntN(6) > 0; {
			f = f.Mul(nf.Ints(1+p*random.IntN(3), random.IntN(2*p)-p).Add(nil))
		}
		coeffs := seq.Map(f, nf.Elem.Num)
		var want []uint64
		for x := range p {
			if valueModulo(coeffs, x, p) == 0 {
				want = append(want, uint64(x))
			}
		}
		if got := Roots(coeffs, p); !slices.Equal(got, want) {
			t.Errorf("%v has the roots %v modulo %d, not %v", coeffs, want, p, got)
		}
	}
	const largest = 1_048_573 // the last prime below MaxPrime
	f := nf.Ints(1, 1).Mul(nf.Ints(2, 1)).Mul(nf.Ints(-500_000, 1)).Mul(nf.Ints(-7, 1))
	if got := Roots(seq.Map(f, nf.Elem.Num), largest); !slices.Equal(got, []uint64{7, 500_000, largest - 2, largest - 1}) {
		t.Errorf("got %v", got)
	}
}

func TestATableHasEverySimpleRoot(t *testing.T) {
	const limit = 64
	random := arith.NewRandom(2)
	for range 4 {
		f := seq.Map([]int{0, 1, 2, 3, 4}, func(int) *big.Int { return arith.Int(random.IntN(1 << 40)) })
		slope := seq.Map([]int{1, 2, 3, 4}, func(i int) *big.Int { return arith.Mul(arith.Int(i), f[i]) })
		table := New(f, []*big.Int{arith.Int(5)})
		for table.Limit() < limit {
			table.Double()
		}
		var got, want [][2]int
		for _, d := range table.Divisors {
			for _, r := range slices.Sorted(slices.Values(table.Roots(d))) {
				got = append(got, [2]int{int(d.Q), int(r)})
			}
		}
		for q := 1; q <= limit; q++ {
			isWanted := q%5 != 0 && q%4 != 0 && q%9 != 0 && q%49 != 0
			for r := 0; isWanted && r < q*q; r++ {
				if valueModulo(f, r, q*q) == 0 && arith.Equals(arith.GCD(arith.Int(valueModulo(slope, r, q)), arith.Int(q)), 1) {
					want = append(want, [2]int{q, r})
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%v gives %v, not %v", f, got, want)
		}
	}
}

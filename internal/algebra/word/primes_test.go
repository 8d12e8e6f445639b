package word

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPrimesAgreeWithTheStandardLibrary(t *testing.T) {
	for _, from := range []uint64{0, tabled - 50, 1<<26 - 300, 1<<32 - 300, 1 << 40} {
		var want []uint64
		to := from + 10000
		for n := from; n < to; n++ {
			if new(big.Int).SetUint64(n).ProbablyPrime(0) {
				want = append(want, n)
			}
		}
		if got := slices.Collect(Primes(from, to)); !slices.Equal(got, want) {
			t.Errorf("the primes from %d to %d are %v, not %v", from, to, want, got)
		}
	}
}

func TestCubicRootsAgreeWithTrial(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, p := range []uint64{2, 3, 5, 599, 601, 607, 769, 1009} {
		for i := range 1500 {
			c := [4]uint64{random.Uint64N(p), random.Uint64N(p), random.Uint64N(p), random.Uint64N(p)}
			if r, s := c[1], c[1+i%2]; i%5 == 0 { // (x + r)^2 (x + s)
				c = [4]uint64{1, (2*r + s) % p, (r*r + 2*r*s) % p, r * r * s % p}
			}
			for k := range c {
				if random.IntN(8) == 0 {
					c[k] = 0
				}
			}
			if c == [4]uint64{} {
				continue
			}
			var want []uint64
			for x := range p {
				if (((c[0]*x+c[1])*x+c[2])*x+c[3])%p == 0 {
					want = append(want, x)
				}
			}
			if got := CubicRoots(nil, c, p); !slices.Equal(got, want) {
				t.Fatalf("the roots of %v modulo %d are %v, not %v", c, p, want, got)
			}
		}
	}
	const p = 1<<61 - 1 // (x - 1)(x - 2)(x + 3)
	if got := CubicRoots(nil, [4]uint64{1, 0, p - 7, 6}, p); !slices.Equal(got, []uint64{1, 2, p - 3}) {
		t.Errorf("the roots modulo 2^61 - 1 are %v", got)
	}
}

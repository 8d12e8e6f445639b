package word

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// The test of math/big is exact below 2^64.
func isPrimeByMathBig(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

func TestFactorsArePrimesWithTheRightProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	// Strong pseudoprimes to many bases, powers of primes, and the ends of the range.
	numbers := []uint64{3215031751, 4759123141, 341550071728321, 3825123056546413051, 1031 * 1031 * 1031, 1093 * 1093,
		1031 * 1031 * 1031 * 1031 * 1031, 4294967291 * 4294967279, 4294967291 * 4294967291, 1<<64 - 1, 1<<64 - 59}
	for n := range uint64(12000) {
		numbers = append(numbers, n+1, 1<<20+n)
	}
	for range 4000 {
		numbers = append(numbers, random.Uint64()>>random.IntN(50)|1)
	}
	for _, n := range numbers {
		primes, rest := AppendFactors(nil, n), n
		for _, p := range primes {
			if rest%p != 0 || !isPrimeByMathBig(p) {
				t.Fatalf("%d is not the product of %v", n, primes)
			}
			rest /= p
		}
		if rest != 1 || !slices.IsSorted(primes) || IsPrime(n) != (len(primes) == 1) {
			t.Fatalf("%d has the factors %v, and IsPrime says %v", n, primes, IsPrime(n))
		}
	}
}

func TestSqrtNextToSquares(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 10000 {
		r := uint64(random.Uint32()>>random.IntN(12) | 1)
		if Sqrt(r*r) != r || Sqrt(r*r-1) != r-1 || Sqrt(r*r+2*r) != r {
			t.Fatalf("Sqrt is wrong near the square of %d", r)
		}
	}
}

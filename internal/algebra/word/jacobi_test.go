package word

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestJacobiAgreesWithMathBig(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		a, n := random.Uint64()>>random.IntN(64), random.Uint64()>>random.IntN(64)|1
		if got, want := Jacobi(a, n), big.Jacobi(new(big.Int).SetUint64(a), new(big.Int).SetUint64(n)); got != want {
			t.Fatalf("(%d/%d) is %d, not %d", a, n, want, got)
		}
	}
}

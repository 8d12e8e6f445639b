package quadsieve

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func orderOf(t *testing.T, d *big.Int) *nf.Order {
	return must(nf.Radical(nf.Q, 2, nf.Big(d), "r").MaximalOrder(t.Context(), new(arith.Primes)))
}

// With S empty, the dimension is the rank of the units plus that of Cl/p, which libpari gives. The fields
// of 1 - 4x^p have a class of order p, and those of 1 + 4x^p are real.
func TestDimensionsAgreeWithTheClassGroup(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 6 {
		p, x := 3, 60_000+random.IntN(60_000)
		if try%3 == 0 {
			p, x = 5, 700+random.IntN(700)
		}
		d := arith.Add(arith.Int(1), arith.Mul(arith.Int(4-8*(try%2)), arith.Pow(arith.Int(x), p)))
		order := orderOf(t, d)
		want := max(0, d.Sign())
		for _, n := range must(order.ClassGroup(ctx)).Invariants {
			if arith.Residue(n, p) == 0 {
				want++
			}
		}
		if classes := must(OddClasses(ctx, order, nil, p)); len(classes) != want {
			t.Errorf("d = %v, p = %d: %d classes, not %d", d, p, len(classes), want)
		}

		// The classes for a larger S are independent, have a p-th power for their norm, and include those for S empty.
		primes := []*big.Int{arith.Int(2), arith.Int(7), arith.Int(11), arith.Int(1_000_003)}
		classes := must(OddClasses(ctx, order, primes, p))
		must(order.Coordinates(ctx, classes, nil, p))
		for _, class := range classes {
			_, unramified, err := order.ReduceModPowers(ctx, class, p, primes)
			if err != nil || !unramified || must(arith.Root(ctx, class.Norm().Rat(), p)) == nil || len(classes) < want {
				t.Errorf("d = %v, p = %d: the class %s is wrong (%v)", d, p, class, err)
			}
		}
	}
}

func TestALargeDiscriminantIsRefused(t *testing.T) {
	mersenne := arith.Sub(arith.Pow(arith.Int(2), 521), arith.Int(1))
	order := must(nf.Radical(nf.Q, 2, nf.Big(mersenne), "r").MaximalOrder(t.Context(), &arith.Primes{Probable: true}))
	if _, err := OddClasses(t.Context(), order, nil, 3); !Suits(order) || !fault.Is(err, fault.Limit) {
		t.Errorf("the error is %v", err)
	}
}

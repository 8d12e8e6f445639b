package cubicsieve

import (
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/numbers/relations"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func orderOf(t *testing.T, f nf.Poly) *nf.Order {
	return must(must(nf.New(nf.Q, f, "r")).MaximalOrder(t.Context(), new(arith.Primes)))
}

// The fields are real and complex, pure, skew, cyclic, and with 2 split into three, so that no form has an odd value.
func TestClassesAreThoseOfTheClassGroup(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 18 {
		n := func(size int) int { return random.IntN(2*size) - size }
		m := 3000 + random.IntN(3000)
		f := [][]int{
			{n(1e8), n(1e5), 0, 1}, {n(1e7), -200_000 + n(1e5), 0, 1}, {n(1e8), 0, 0, 1},
			{1, n(1e5), 0, 1}, {-1, -m - 3, -m, 1}, {8 * n(1e7), 2 + 4*n(1e5), 1, 1},
		}[try%6]
		order := orderOf(t, nf.Ints(f...))
		primes := nf.Each([][]int{nil, {2}, {2, 3, 7, 1009, 1_000_003}}[try/6], arith.Int)
		group, support := must(order.ClassGroup(ctx)), must(order.PrimesAbove(ctx, primes...))

		classes := must(Classes(ctx, order, primes))
		if want := (order.Pari.Real+3)/2 + len(support) + twoRankModulo(t, group, support); len(classes) != want {
			t.Errorf("%v with S = %v: %d classes, not %d", f, primes, len(classes), want)
		}
		must(order.Coordinates(ctx, classes, nil, 2))
		if _, unramified, err := order.ReduceModPowers(ctx, nf.Product(classes[max(0, len(classes)-2):]...), 2, support); !unramified || err != nil {
			t.Errorf("%v with S = %v: a class has an odd valuation (%v)", f, primes, err)
		}
	}
}

// twoRankModulo returns the dimension of Cl/2 modulo the classes of the ideals.
func twoRankModulo(t *testing.T, group *nf.ClassGroup, ideals []nf.Prime) int {
	even := 0
	for _, n := range group.Invariants {
		even += 1 - int(n.Bit(0))
	}
	span := fp.Field(2).Span(nil)
	for _, ideal := range ideals {
		span.Add(nf.Each(must(group.Log(t.Context(), ideal.Prime))[:even], func(e *big.Int) int { return int(e.Bit(0)) }))
	}
	return even - span.Dim()
}

// The bounds are those that bnfinit of PARI/GP 2.15 reports as LIMC2.
func TestTheBoundOnGeneratorsIsLibparis(t *testing.T) {
	for bound, f := range map[int]nf.Poly{1072: nf.Ints(987654321, 1234567, 0, 1), 1274: nf.Ints(123456789, -7654321, 0, 1)} {
		order := orderOf(t, f)
		cubic, test := must(formOf(order)), relations.NewGenerators(order)
		for p := 2; p <= bound; p++ {
			if arith.IsSmallPrime(p) {
				test.Add(norms(p, must(cubic.above(t.Context(), p)))...)
			}
		}
		if !test.Suffice(bound) || test.Suffice(bound-1) {
			t.Errorf("the bound for %v is not %d", f, bound)
		}
	}
}

package local

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// For odd u and v, (2^i u, 2^j v) = (-1)^n at 2, with n = (u-1)(v-1)/4 + i(v^2-1)/8 + j(u^2-1)/8.
func TestQuadraticSymbolAtTwoHasItsClassicalFormula(t *testing.T) {
	ctx := t.Context()
	powers := must(NewPowers(ctx, must(nf.Q.OrderAt(ctx, nil)), At(arith.Int(2)), 2))
	for a := range 16 {
		for b := range 16 {
			i, u, j, v := a%2, a-a%2-7, b%2, b-b%2-7
			want := ((u-1)*(v-1)/4 + i*(v*v-1)/8 + j*(u*u-1)/8) & 1
			if got := must(powers.Symbol(ctx, nf.Int(u<<i), nf.Int(v<<j))); got != want {
				t.Errorf("(%d, %d) is %d", u<<i, v<<j, got)
			}
		}
	}
}

func TestQuadraticSymbolsObeyTheProductFormulaAndSteinbergsRelation(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, f := range []nf.Poly{nf.Ints(1, 0, 1), nf.Ints(-2, 0, 1), nf.Ints(-17, 0, 1), nf.Ints(-1, -1, 0, 1), nf.Ints(1, -4, 0, 1)} {
		k, known := nf.Extend(nf.Q, f, "t"), new(arith.Primes)
		order := must(k.MaximalOrder(ctx, known))
		element := func() nf.Elem { return k.Gen().Times(1 + random.IntN(12)).Add(nf.Int(random.IntN(41) - 20)) }
		for range 10 {
			a, b, sum := element(), element(), 0
			for _, v := range OfQ(must(order.SupportOf(ctx, known, a, b, nf.Int(2)))) {
				powers := must(NewPowers(ctx, order, v, 2))
				sum ^= must(powers.Symbol(ctx, a, b))
				if must(powers.Symbol(ctx, a, nf.Int(1).Sub(a))) != 0 || must(powers.Symbol(ctx, a, a.Neg())) != 0 {
					t.Errorf("%s at %s, where %s", a, v, k.Relations())
				}
			}
			if sum != 0 {
				t.Errorf("the symbols of %s and %s multiply to -1, where %s", a, b, k.Relations())
			}
		}
	}
}

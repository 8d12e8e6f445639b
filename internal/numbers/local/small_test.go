package local

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
)

// The coordinates may differ by a change of basis, so they are compared by the relations that they see.
func TestWordsAgreeWithLibpari(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(4)
	served := 0
	for _, k := range []*nf.Field{nf.Q, nf.Cyclotomic(3), nf.Radical(nf.Q, 2, nf.Int(-7), "r"), nf.Extend(nf.Q, nf.Ints(-4, 1, 1), "r")} {
		order := must(k.MaximalOrder(ctx, new(arith.Primes)))
		for _, w := range must(order.PrimesAbove(ctx, seq.Map([]int{2, 3, 5, 7, 11, 13, 29, 2147483647, 2305843009213693951}, arith.Int)...)) {
			for _, p := range []int{2, 3, 5, 7} {
				small := newSmallPlace(w, p)
				if small == nil {
					continue
				}
				elements := make([]nf.Elem, 20)
				for i := range elements {
					elements[i] = randomElement(random, k, p).Add(nf.Frac(1, 17)).Mul(w.Generator().Pow(random.IntN(7) - 3))
				}
				vectors := seq.Map(elements, order.Vector)
				ours, valuations, err := small.Logs(ctx, vectors)
				theirs, want, _ := must(order.Pari.PowerClasses(ctx, w.Prime, p)).Logs(ctx, vectors)
				if err != nil || !slices.Equal(valuations, want) || !slices.EqualFunc(fp.Field(p).Kernel(ours), fp.Field(p).Kernel(theirs), slices.Equal) {
					t.Errorf("p = %d at %s where %s: %v, not %v (%v)", p, w, k.Relations(), ours, theirs, err)
				}
				served++
			}
		}
	}
	if served < 100 {
		t.Errorf("only %d places were tried", served)
	}
}

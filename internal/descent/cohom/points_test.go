package cohom

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

// The pairing needs a local point in each class, the trivial one included, and not only a basis.
func TestEveryClassOfALocalImageHasAPoint(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(11)
	isogenies := []*ec.Isogeny{Into(t, Curve(t, "y^2 = x^3 - 3(4x + 52)^2"), 3), Into(t, Curve(t, "[-43, -240, -1200, 0, 0]"), 5),
		Into(t, Curve(t, "[1, 0, 0, 714, -82908]"), 7)}
	for try := range 96 {
		isogenies = append(isogenies, Into(t, WithThreeIsogeny(random, Deltas[try%len(Deltas)], 100), 3))
	}
	for _, phi := range isogenies {
		h := Must(OfIsogeny(ctx, phi))
		for _, v := range arith.Union(h.Primes, seq.Map([]int{2, 5, 7, 13}, arith.Int)) {
			at := Must(h.At(ctx, local.At(v)))
			classes := fp.Zero(1, at.Dim)
			for _, generator := range Must(at.Image(ctx)).Basis() {
				for i := range len(classes) * (int(h.P) - 1) {
					classes = append(classes, h.P.Combine([]int{1, 1}, fp.Matrix{classes[i], generator}, at.Dim))
				}
			}
			if _, err := at.Preimages(ctx, Elements(Must(at.Representatives(ctx, classes))), 1); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestALocalImageThatFallsShortIsAnError(t *testing.T) {
	ctx := t.Context()
	h := Must(OfIsogeny(ctx, Into(t, Curve(t, "[0, 0, 1, 0, 0]"), 3)))
	at := Must(h.Completion(ctx, local.At(arith.Int(2))))
	if _, err := ImageOf(ctx, h.Curve(), []ec.Function{h.Function}, at, at.Dim()+1); !fault.Is(err, fault.Internal) {
		t.Errorf("got %v", err)
	}
}

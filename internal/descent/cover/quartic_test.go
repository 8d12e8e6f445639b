package cover

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/model"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
)

// The local images come from Tamagawa numbers and points of the codomain, and owe nothing to the quartics.
func TestACoveringIsSolubleWhereItsClassIsInTheLocalImage(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	for range 100 {
		s := Must(cohom.SelmerOf(ctx, Into(t, WithTwoIsogeny(random, 200), 2)))
		for _, h := range []*cohom.Selmer{s, s.Dual} {
			d := nf.Int(1 - 2*random.IntN(2))
			for _, p := range h.H.Primes {
				d = d.Mul(nf.Big(p).Pow(random.IntN(3) / 2))
			}
			var want []local.Place
			for _, v := range Must(h.H.Places(ctx)) {
				if !Must(Must(h.H.At(ctx, v)).Contains(ctx, d)) {
					want = append(want, v)
				}
			}
			class := h.H.Trusted(d)
			q := Must(Of(ctx, class)).(*quartic.Quartic)
			if got := Must(q.Obstructions(ctx)); !slices.EqualFunc(got, want, local.Place.Equal) {
				t.Errorf("%s is obstructed at %v, not %v", q, got, want)
			}
			q = Must(model.Small(ctx, q))
			for _, p := range Must(q.FindPoints(ctx, arith.Int(20), false)) {
				if image := Must(q.Image(ctx, p)); !h.H.Isogeny.Codomain.Contains(image) || !Must(Must(h.H.Image(ctx, image)).Equal(ctx, class)) {
					t.Errorf("%v on %s maps to %s", p, q, image)
				}
			}
		}
	}
}

package cohom

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seeded"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

// The Tamagawa numbers and the differentials predict the size of a local image. Points must fill it, and no further
// point may leave it. The curves have additive reduction and models that are not minimal.
func TestLocalImagesOverNumberFieldsHaveThePredictedSize(t *testing.T) {
	ctx, random, fields := t.Context(), arith.NewRandom(1), AwkwardFields()
	for try := range seeded.Trials(8) {
		k, p, zero := fields[try/2%7], 2+try%2, nf.Int(0)
		a, b := RandomElement(random, k, 3).Times(1+random.IntN(6)), RandomElement(random, k, 2).Times(1+random.IntN(12))
		e, err := ec.Over(k, map[int][5]nf.Elem{2: {zero, a, zero, b, zero}, 3: {a, zero, b, zero, zero}}[p])
		if err != nil {
			continue
		}
		h := Must(OfIsogeny(ctx, Into(t, RandomModel(random, e).To, p)))
		for _, v := range Must(local.Above(ctx, h.Base, h.Primes...)) {
			for _, side := range []*Group{h, h.Dual} {
				l, seen := Must(side.At(ctx, v)), 0
				image := Must(l.Image(ctx))
				Must(0, l.search(ctx, 1, l.Place.Margin(int(l.P))-1, func(s Sample) bool {
					if !image.Contains(s.Class) {
						t.Fatalf("the point with x = %s leaves the image at %s, for the %s", s.X, v, side.Isogeny)
					}
					seen++
					return seen == 10
				}))
			}
		}
	}
}

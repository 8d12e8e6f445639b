package cohom_test

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
)

// By Tate duality the images for an isogeny and its dual are exact annihilators under the Hilbert symbol.
// The curves have roots at every distance from each other, and so every long chain of components.
func TestLocalImagesOfDegreeTwoAnnihilateEachOther(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for try := range 600 {
		v := arith.Int([]int{2, 2, 3, 1000003}[try%4])
		number := func() nf.Elem { return nf.Int(random.IntN(41) - 20).Mul(nf.Big(v).Pow(random.IntN(1 + 60/v.BitLen()))) }
		a, b, zero := number(), number(), nf.Int(0)
		switch try % 3 {
		case 0:
			a, b = a.Add(b), a.Mul(b)
		case 1:
			a, b = a.Times(2), a.Square().Sub(b)
		}
		d := nf.Big(v).Pow(random.IntN(2))
		e, err := ec.New([5]nf.Elem{zero, a.Mul(d), zero, b.Mul(d.Square()), zero})
		if err != nil {
			continue
		}
		h := Must(cohom.OfIsogeny(ctx, Into(t, e, 2)))
		for _, place := range []local.Place{local.Real, local.At(v)} {
			at, dual := Must(h.At(ctx, place)), Must(h.Dual.At(ctx, place))
			image, other := Must(at.Image(ctx)).Basis(), Must(dual.Image(ctx)).Basis()
			if len(image)+len(other) != at.Size || h.P.Rank(Must(at.Pair(ctx, image, other))) > 0 {
				t.Errorf("%s at %s: %v and %v", e, place, image, other)
			}
		}
	}
}

package cubic

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
)

// Hensel's lemma confirms each point: the value is smaller than the square of the gradient.
func TestLocalPoints(t *testing.T) {
	random := arith.NewRandom(8)
	for i := range 200 {
		p := arith.Int([]int{2, 3, 5, 103}[i%4])
		c := randomCubic(random, int(p.Int64()), false)
		point, err := c.LocalPoint(t.Context(), p, 80)
		if !Must(c.IsSolubleAt(t.Context(), p)) {
			if !fault.Is(err, fault.Insoluble) {
				t.Errorf("%s at %s: %v", c, p, err)
			}
			continue
		}
		form := c.Form.Primitive()
		gradient := nf.Content(seq.Map(Vars, func(v string) nf.Elem { return form.Derivative(v).Eval(Vars, point) })...)
		if form.Eval(Vars, point).Valuation(p) < 80 || gradient.Valuation(p) >= 40 {
			t.Errorf("%v is not near a point of %s over Q_%s", point, c, p)
		}
	}
}

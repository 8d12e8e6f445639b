package plane

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/curve/curvetext"
	. "desc/internal/curve/fixture"
)

// The genus of y^n = f(x) follows from the Riemann-Hurwitz formula, and it does not change with the coordinates.
// A reducible curve has -1 here.
func TestGenus(t *testing.T) {
	random, x, y := arith.NewRandom(1), poly.Var("x"), poly.Var("y")
	for text, want := range map[string]int{
		"y = x^3": 0, "y^2 = x^5 + 1": 2, "x^4 + y^4 = 1": 3, "x^3 y + y^3 + x = 0": 3, "x^5 + y^5 = 1": 6,
		"y^3 = x^5": 0, "y^3 = (x^2 + 1)^2": 1, "y^4 = x^2 (x^2 - 2)": 1, "y^3 = x^2 (x^3 - 2)": 3,
		"(x^2 + y^2)^2 = x^2 - y^2": 0, "(x^2 + y^2)^2 = x^2 - y^2 + 1": 1, "(x^2 + y^2)^3 = 4x^2 y^2": 0,
		"x^4 + y^4": -1, "(x^3 + y^2)^2 = 2(y^3 + 1)^2": -1, "x^2 = 2y^2": -1, "x^3 = y^3": -1,
	} {
		f := Must(curvetext.Equations(text))[0]
		moved := f.Substitute(Vars,
			[]poly.Poly{x.Add(y.Scale(nf.Int(1 + random.IntN(3)))), y.Add(poly.Const(nf.Int(2)))})
		for _, g := range []poly.Poly{f, moved} {
			got, irreducible, err := Genus(t.Context(), g)
			if !irreducible {
				got = -1
			}
			if err != nil || got != want {
				t.Errorf("%s as %s: got %d, %v, not %d", text, g, got, err, want)
			}
		}
	}
}

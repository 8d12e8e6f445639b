package qform

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/curve/fixture"
)

func form(a, b, c int) Form { return fixture.Must(New(arith.Int(a), arith.Int(b), arith.Int(c))) }

// discriminants include conductors 2, 4, 3, 9, 5 and 30, and units of both norms.
var discriminants = []int{-3, -4, -23, -84, -3299, -3 * 81, -4 * 900, -47 * 16, 5, 8, 12, 229, 1365, 5 * 900, 13 * 81, 40 * 25, 12 * 121, 32009, 316 * 16}

// scramble returns a random form in the class of f.
func scramble(random *rand.Rand, f Form) Form {
	for range 6 {
		f = f.Transform(Matrix{arith.Int(0), arith.Int(-1), arith.Int(1), arith.Int(random.IntN(41) - 20)})
	}
	return f
}

func TestCycleOfSeguin(t *testing.T) { // section 4.1.2
	f := form(34462, -25728302, 4801995817)
	cycle := fixture.Must(f.Cycle(t.Context()))
	if i := slices.IndexFunc(cycle, form(433, 1294, -1586).Equal); i < 0 || len(cycle) != 20 || !cycle[(i+13)%20].Equal(form(-47, 2070, 726)) {
		t.Errorf("the cycle is %v", cycle)
	}
}

func TestCompositionIsTheProductOfIdeals(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, d := range discriminants {
		g := fixture.Must(ClassGroup(ctx, arith.Int(d)))
		k := nf.Extend(nf.Q, nf.Poly{nf.Frac(1-9*d, 4), nf.Int(1), nf.Int(1)}, "t") // 2t + 1 = 3 sqrt(d)
		o := fixture.Must(NewOrder(ctx, k, g.D))
		for range 20 {
			a, b := scramble(random, g.Element(random.IntN(g.Order()))), scramble(random, g.Element(random.IntN(g.Order())))
			i, j := o.Ideal(a), o.Ideal(b)
			if back := fixture.Must(o.FormOf(i...)); !fixture.Must(a.IsEquivalent(ctx, back, true)) {
				t.Fatalf("%s comes back from its ideal as %s", a, back)
			}
			product := fixture.Must(o.FormOf(i[0].Mul(j[0]), i[0].Mul(j[1]), i[1].Mul(j[0]), i[1].Mul(j[1])))
			if c := a.Mul(b); !c.IsReduced() || !fixture.Must(c.IsEquivalent(ctx, product, true)) {
				t.Fatalf("%s * %s = %s, but the ideals give %s", a, b, c, product)
			}
		}
	}
}

func TestAutomorph(t *testing.T) {
	random := arith.NewRandom(2)
	for d, solution := range map[int][2]int{5: {3, 1}, 12: {4, 1}, 13: {11, 3}, 61: {1523, 195}, 4 * 61: {2 * 1766319049, 226153980}} {
		f := scramble(random, Principal(arith.Int(d)).Opposite())
		m := fixture.Must(f.Automorph(t.Context()))
		if !f.Transform(m).Equal(f) || !arith.Equals(arith.Add(m[0], m[3]), solution[0]) || !arith.Equals(arith.Quo(m[2], f.A), solution[1]) {
			t.Errorf("%s has the automorph %v, but Pell's equation has the solution %v", f, m, solution)
		}
	}
}

func TestRefusals(t *testing.T) {
	ctx := t.Context()
	g := fixture.Must(ClassGroup(ctx, arith.Int(12*607*607)))
	s1, s2 := form(-1034, 2066, 37), form(3, 2100, -949)
	o := fixture.Must(NewOrder(ctx, nf.Radical(nf.Q, 2, nf.Int(3), "w"), arith.Int(48)))
	for want, err := range map[string]error{
		"is a square":       errorOf(New(arith.Int(1), arith.Int(3), arith.Int(2))),
		"not primitive":     errorOf(New(arith.Int(2), arith.Int(2), arith.Int(2))),
		"negative definite": errorOf(New(arith.Int(-1), arith.Int(0), arith.Int(-1))),
		"modulo 4":          errorOf(ClassGroup(ctx, arith.Int(7))),
		"limited":           errorOf(ClassGroup(ctx, new(big.Int).Lsh(arith.Int(3), 50))),
		"do not generate":   errorOf(g.On(ctx, []Form{s1})),
		"not independent":   errorOf(g.On(ctx, []Form{s1, s1.Mul(s2)})),
		"has discriminant":  errorOf(g.On(ctx, []Form{form(1, 0, 1)})),
		"no automorph":      errorOf(form(1, 0, 1).Automorph(ctx)),
		"not invertible":    errorOf(o.FormOf(nf.Int(1), o.Root.Over(4))),
		"zero ideal":        errorOf(o.FormOf(nf.Int(0))),
		"no square root":    errorOf(NewOrder(ctx, o.Root.Field(), arith.Int(5))),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func errorOf[T any](_ T, err error) error { return err }

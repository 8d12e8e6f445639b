package ratfunc

import (
	"math/rand/v2"
	"testing"

	"desc/internal/algebra/nf"
)

func randomPoly(random *rand.Rand) (f nf.Poly) {
	for range random.IntN(8) {
		f = append(f, nf.Int(random.IntN(5)-2).Pow(1+random.IntN(70)))
	}
	return append(f, nf.Frac(1-2*random.IntN(2), 1+random.IntN(3)))
}

// Taking the value at a number is a homomorphism, and equal functions have one form.
func TestArithmeticAgreesWithValues(t *testing.T) {
	random, at := rand.New(rand.NewPCG(1, 1)), nf.Frac(1009, 997)
	value := func(f Func) nf.Elem {
		v, _ := f.At(at)
		return v
	}
	for range 100 {
		common := randomPoly(random)
		f, g := New(randomPoly(random), randomPoly(random).Mul(common)), New(randomPoly(random), common)
		a, b := value(f), value(g)
		composed, _ := f.Compose(g)
		inner, _ := f.At(b)
		root, isSquare, _ := f.Square().Sqrt(t.Context())
		_, twiceIsSquare, _ := f.Square().Times(2).Sqrt(t.Context())
		_, oddIsSquare, _ := f.Square().Mul(Gen()).Sqrt(t.Context())
		for name, holds := range map[string]bool{
			"sum":      value(f.Add(g)).Equal(a.Add(b)) && f.Add(g).Sub(g).Equal(f),
			"product":  value(f.Mul(g)).Equal(a.Mul(b)) && f.Mul(g).Div(g).Equal(f),
			"power":    value(f.Pow(-3)).Equal(a.Pow(-3)),
			"compose":  value(composed).Equal(inner),
			"Leibniz":  f.Mul(g).Derivative().Equal(f.Derivative().Mul(g).Add(f.Mul(g.Derivative()))),
			"square":   isSquare && root.Square().Equal(f.Square()) && !twiceIsSquare && !oddIsSquare,
			"infinity": f.Mul(g).Order(nil) == f.Order(nil)+g.Order(nil),
		} {
			if !holds {
				t.Fatalf("%s fails for %s and %s", name, f.Format("t"), g.Format("t"))
			}
		}
	}
}

package poly

import (
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

var names = []string{"t", "y", "x"}

func scalar(r *rand.Rand) nf.Elem {
	return nf.Cyclotomic(3).Gen().Times(r.IntN(2)).Add(nf.Frac(r.IntN(7)-3, 1+r.IntN(2)))
}

func random(r *rand.Rand) Poly {
	terms := make([]Term, r.IntN(5))
	for i := range terms {
		terms[i] = Term{scalar(r), []int{r.IntN(2), r.IntN(3), r.IntN(3)}}
	}
	return New(names, terms)
}

func TestIdentities(t *testing.T) {
	r := arith.NewRandom(1)
	for range 300 {
		f, g, h := random(r), random(r), random(r)
		point := []nf.Elem{scalar(r), scalar(r), scalar(r)}
		at := func(f Poly) nf.Elem { return f.Eval(names, point) }
		laws := map[string]bool{
			"distributive": f.Add(g).Mul(h).Equal(h.Mul(g).Add(f.Mul(h))),
			"difference":   f.Add(g).Sub(f).Equal(g),
			"power":        at(f.Pow(3)).Equal(at(f).Pow(3)),
			"Leibniz":      f.Mul(g).Derivative("y").Equal(f.Derivative("y").Mul(g).Add(f.Mul(g.Derivative("y")))),
			"substitution": at(f.Substitute([]string{"x", "y"}, []Poly{g, h})).Equal(f.Eval(names, []nf.Elem{point[0], at(h), at(g)})),
		}
		if !g.IsZero() {
			remainder, quotient := f.Remainder(g)
			shifted, more := f.Add(g.Mul(h)).Remainder(g)
			laws["division"] = quotient.Mul(g).Add(remainder).Equal(f) && shifted.Equal(remainder) && more.Equal(quotient.Add(h))
		}
		for law, holds := range laws {
			if !holds {
				t.Fatalf("%s fails for %s; %s; %s", law, f, g, h)
			}
		}
	}
}

func TestString(t *testing.T) {
	x, y, w := Var("x"), Var("y"), Const(nf.Cyclotomic(3).Gen())
	for want, f := range map[string]Poly{
		"(w + 1)*t*x":                   w.Pow(2).Neg().Mul(x).Scale(nf.Radical(w.Field(), 3, nf.Int(2), "t").Gen()),
		"0":                             x.Sub(x),
		"x^3 - 3*x^2*y + 3*x*y^2 - y^3": x.Sub(y).Pow(3),
		"y^2 - 1/2*x":                   y.Pow(2).Sub(x.Scale(nf.Frac(1, 2))),
		"(-w - 1)*x - w":                w.Pow(2).Mul(x).Sub(w),
		"x + a2 + a10":                  Sum(Var("a10"), Var("a2"), x),
	} {
		if f.String() != want {
			t.Errorf("got %s, want %s", f, want)
		}
	}
}

func TestFormsAndDenseForm(t *testing.T) {
	vars, coeffs := []string{"x", "y", "z"}, nf.Ints(3, 0, 0, 0, 1, 0, 4, 0, 0, 5)
	f := Form(vars, 3, coeffs)
	if f.String() != "3*x^3 + x*y*z + 4*y^3 + 5*z^3" || !f.IsHomogeneous() || !slices.EqualFunc(f.FormCoeffs(vars, 3), coeffs, nf.Elem.Equal) {
		t.Errorf("got %s", f)
	}
	if dense, ok := Univariate(coeffs, "t").Dense(); !ok || !dense.Equal(coeffs) {
		t.Errorf("got %v", dense)
	}
}

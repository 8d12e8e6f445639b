package poly

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
)

// A polynomial x + g(y, t) is irreducible, so products of such have known factors, gcds and resultants.
func TestFactorsGCDsAndResultants(t *testing.T) {
	r, ctx := arith.NewRandom(2), t.Context()
	for trial := range 40 {
		k := []*nf.Field{nf.Q, nf.Cyclotomic(3)}[trial%2]
		var roots, lines [3]Poly
		for i := range roots {
			roots[i] = random(r).Substitute([]string{"x"}, []Poly{{}}).Map(func(c nf.Elem) nf.Elem { return k.Gen().Mul(c.Trace()) }).Add(Const(k.Int(100 * i)))
			lines[i] = Var("x").Sub(roots[i])
		}
		f, g := lines[0].Pow(2).Mul(lines[1]).Scale(nf.Frac(-3, 2)), lines[0].Mul(lines[2])
		if _, powers, err := Factor(ctx, f, k); err != nil || len(powers) != 2 || powers[0].Exponent*powers[1].Exponent != 2 {
			t.Fatalf("%s factors as %v, %v", f, powers, err)
		}
		if gcd, err := GCD(ctx, f, g); !gcd.Equal(lines[0]) {
			t.Fatalf("gcd(%s, %s) = %s, %v", f, g, gcd, err)
		}
		if resultant, err := Resultant(ctx, lines[2], f, "x"); !resultant.Equal(f.Substitute([]string{"x"}, roots[2:])) {
			t.Fatalf("resultant(%s, %s) = %s, %v", lines[2], f, resultant, err)
		}
		if disc, err := Discriminant(ctx, g, "x"); !disc.Equal(roots[0].Sub(roots[2]).Pow(2)) {
			t.Fatalf("discriminant(%s) = %s, %v", g, disc, err)
		}
	}
}

func TestFactorWithContents(t *testing.T) {
	x, y := Var("x"), Var("y")
	for _, k := range []*nf.Field{nf.Q, nf.Cyclotomic(3)} {
		f := x.Pow(3).Mul(y.Pow(5)).Mul(Var("t")).Mul(x.Scale(nf.Int(5)).Sub(Const(k.Gen())).Pow(2))
		if _, powers, err := Factor(t.Context(), f, k); len(powers) != 4 {
			t.Errorf("%s factors as %v, %v", f, powers, err)
		}
	}
}

package nf

import (
	"fmt"
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
)

func maximal(t *testing.T, k *Field) *Order {
	return must(k.MaximalOrder(t.Context(), new(arith.Primes)))
}

func TestInvariantsOfFields(t *testing.T) {
	for want, k := range map[string]*Field{
		"1 [] 2 0":        Q,
		"-3 [] 6 0":       quadratic(-27),
		"-23 [3] 2 0":     quadratic(-23),
		"-3299 [9 3] 2 0": quadratic(-3299),
		"229 [3] 2 1":     quadratic(229),
		"125 [] 10 1":     Cyclotomic(5),
		"-16807 [] 14 2":  Cyclotomic(7),
		"-1323 [3] 2 1":   Radical(Q, 3, Int(7), "t"),
		"-34992 [] 6 2":   Radical(Cyclotomic(3), 3, Int(2), "t"),
	} {
		o := maximal(t, k)
		g := must(o.ClassGroup(t.Context()))
		units := must(g.Units(t.Context()))
		if got := fmt.Sprint(o.Disc(), g.Invariants, g.Torsion, len(units)-1); got != want || !g.Assumes.Proved() {
			t.Errorf("%s: got %s, want %s", k.Key(), got, want)
		}
		for _, u := range units {
			if !u.AbsoluteNorm().Square().IsOne() {
				t.Errorf("%s: %s is not a unit", k.Key(), u)
			}
		}
	}
}

func TestProductFormula(t *testing.T) {
	r, ctx := arith.NewRandom(3), t.Context()
	for _, k := range fields() {
		o := maximal(t, k)
		for range 5 {
			a, norm := k.random(r), Int(1)
			for _, w := range must(o.PrimesAbove(ctx, must(o.SupportOf(ctx, new(arith.Primes), a))...)) {
				norm = norm.Mul(Big(w.Norm()).Pow(must(w.Valuation(ctx, a))))
			}
			if !norm.Square().Equal(a.AbsoluteNorm().Square()) {
				t.Errorf("%s: the prime ideals of %s have norm %s", k.Key(), a, norm)
			}
		}
	}
}

func TestOrderAtFewPrimes(t *testing.T) {
	k := Extend(Q, Ints((1+23*25*49)/4, 1, 1), "a")
	for _, primes := range [][]*big.Int{nil, {arith.Int(5)}, {arith.Int(2), arith.Int(7)}} {
		o := must(k.OrderAt(t.Context(), primes))
		if powers, _ := arith.Divide(o.Disc(), primes); len(powers) > 0 || arith.Residue(o.Disc(), 23) != 0 {
			t.Errorf("maximal at %v: discriminant %s", primes, o.Disc())
		}
	}
}

func TestContent(t *testing.T) {
	r, ctx := arith.NewRandom(4), t.Context()
	for _, k := range fields() {
		o := maximal(t, k)
		for range 5 {
			common := k.random(r).Pow(20)
			elements := []Elem{Int(0), k.random(r).Mul(common), k.random(r).Mul(common)}
			g, norm, err := o.Content(ctx, elements...)
			if err != nil {
				t.Fatal(k.Key(), err)
			}
			a, b, want := elements[1].Div(g), elements[2].Div(g), Int(1)
			for _, w := range must(o.PrimesAbove(ctx, must(o.SupportOf(ctx, new(arith.Primes), a))...)) {
				want = want.Mul(Big(w.Norm()).Pow(min(must(w.Valuation(ctx, a)), must(w.Valuation(ctx, b)))))
			}
			if !want.Equal(Big(norm)) || arith.Mul(norm, norm).CmpAbs(o.Disc()) > 0 {
				t.Errorf("%s: content of %s, %s has norm %s, not %s", k.Key(), a, b, want, norm)
			}
		}
	}
}

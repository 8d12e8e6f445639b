package nf

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func quadratic(d int) *Field { return Radical(Q, 2, Int(d), "s") }

// fields has each shape of presentation: towers, denominators, and steps of degree 1.
func fields() []*Field {
	w := Cyclotomic(3)
	return []*Field{
		Q, w, quadratic(-23), quadratic(229), Cyclotomic(5), Cyclotomic(7),
		Radical(Q, 3, Int(7), "t"), Radical(w, 3, w.Gen().Times(3).Add(Int(1)), "t"),
		Extend(Q, Poly{Frac(1, 3), Frac(1, 2), Int(0), Int(5)}, "a"), Extend(Q, Ints(3, 2), "a"), Extend(Q, Ints(-3, 1), "a"),
		Extend(w, Poly{w.Gen(), Int(2)}, "a"), Radical(Radical(quadratic(2), 2, Frac(3, 2), "u"), 2, Int(-1), "i"),
	}
}

func (k *Field) random(r *rand.Rand) Elem {
	for {
		num := seq.Map(k.Basis(), func(Elem) *big.Int { return arith.Int(r.IntN(11) - 5) })
		if a := k.FromInts(num, arith.Int(1+r.IntN(4))); !a.IsZero() {
			return a
		}
	}
}

func TestFieldLaws(t *testing.T) {
	r := arith.NewRandom(1)
	for _, k := range fields() {
		if k != Q && !k.Modulus().Eval(k.Gen()).IsZero() {
			t.Errorf("%s: the generator is not a root", k.Key())
		}
		absolute := must(k.Absolute(t.Context()))
		for range 20 {
			a, b, c := k.random(r), k.random(r), k.random(r)
			if k != Q {
				c = k.Base().random(r)
			}
			_, product := PolyOf(absolute.Vector(a)).Mul(PolyOf(absolute.Vector(b))).DivMod(PolyOf(absolute.T))
			for law, holds := range map[string]bool{
				"associative":     a.Mul(b).Mul(a.Add(c)).Equal(a.Mul(b.Mul(c.Add(a)))),
				"distributive":    c.Add(b).Mul(a).Equal(c.Mul(a).Add(a.Mul(b))),
				"lowest terms":    a.Add(b).Sub(b).Den().Cmp(a.Den()) == 0,
				"inverse":         a.Div(b).Mul(b).Equal(a) && a.Pow(-2).Mul(a.Square()).IsOne(),
				"norm":            a.Mul(b).Norm().Equal(a.Norm().Mul(b.Norm())) && c.In(k).Norm().Equal(c.Pow(k.Degree())),
				"trace":           a.Mul(c).Add(b).Trace().Equal(a.Trace().Mul(c).Add(b.Trace())),
				"Cayley-Hamilton": a.CharPoly().Eval(a).IsZero(),
				"Newton":          must(a.CharPolyOver(t.Context(), Q))[0].Square().Equal(a.AbsoluteNorm().Square()),
				"coefficients":    k.FromCoeffs(a.Coeffs()...).Equal(a),
				"absolute":        absolute.Elem(absolute.Vector(a)).Equal(a) && product.Equal(PolyOf(absolute.Vector(a.Mul(b)))),
				"content":         Content(a.Div(Content(a, b)), b.Div(Content(a, b))).IsOne(),
			} {
				if !holds {
					t.Fatalf("%s: %s fails for %s; %s; %s", k.Key(), law, a, b, c)
				}
			}
		}
	}
}

func TestTextbookValues(t *testing.T) {
	cube, w := Radical(Q, 3, Int(2), "t").Gen(), Cyclotomic(3).Gen()
	over := Radical(w.Field(), 3, Int(2), "t").Gen()
	for want, a := range map[string]Elem{
		"t^2 + t + 1":       cube.Sub(Int(1)).Inv(),
		"7":                 Int(1).Sub(Cyclotomic(7).Gen()).Norm(),
		"-1":                Cyclotomic(5).Gen().Trace(),
		"-w - 1":            w.Conj(),
		"9":                 over.Add(w).AbsoluteNorm(),
		"(w + 1)*t - 1/2*w": over.Mul(w.Add(Int(1))).Sub(w.Over(2)),
	} {
		if a.String() != want {
			t.Errorf("got %s, want %s", a, want)
		}
	}
}

func TestProductsOfFields(t *testing.T) {
	k := must(New(Cyclotomic(3), Ints(-8, 0, 0, 1), "t"))
	if _, ok := k.Gen().Sub(Int(2)).Inverse(); ok || must(k.IsField(t.Context())) {
		t.Error("t - 2 divides 0")
	}
	if a := k.Gen().Add(Int(1)); !a.Inv().Mul(a).IsOne() {
		t.Error("t + 1 is a unit")
	}
	if _, err := k.MaximalOrder(t.Context(), new(arith.Primes)); !fault.Is(err, fault.Value) {
		t.Errorf("maximal order: %v", err)
	}
	if _, err := New(Q, Ints(1, 2, 1), "t"); !fault.Is(err, fault.Value) {
		t.Errorf("repeated factor: %v", err)
	}
}

func TestPolynomialsOverFields(t *testing.T) {
	r, ctx := arith.NewRandom(2), t.Context()
	for _, k := range fields() {
		a, b := k.random(r), k.random(r)
		linear, other := Poly{a.Neg(), Int(1)}, Poly{Int(-101), Int(0), Int(1)}
		f := linear.Mul(linear).Mul(other).Scale(b)
		factors := must(k.Factor(ctx, f))
		if len(factors) != 2 || !factors[0].Poly.Equal(linear) || factors[0].Exponent != 2 || !factors[1].Poly.Equal(other) {
			t.Errorf("%s: %v factors as %v", k.Key(), f, factors)
		}
		if roots := must(k.Roots(ctx, f)); len(roots) != 1 || !roots[0].Equal(a) {
			t.Errorf("%s: %v has roots %v", k.Key(), f, roots)
		}
		if !f.GCD(f.Derivative()).Equal(linear) || !f.Compose(other).Eval(b).Equal(f.Eval(other.Eval(b))) {
			t.Errorf("%s: gcd or composition of %v", k.Key(), f)
		}
		if root, ok, err := k.Root(ctx, a.Pow(3), 3); !ok || !root.Pow(3).Equal(a.Pow(3)) {
			t.Errorf("%s: cube root of (%s)^3: %v", k.Key(), a, err)
		}
		if _, ok, err := k.Root(ctx, a.Pow(3).Times(101), 3); ok || err != nil {
			t.Errorf("%s: 101 is not a cube: %v", k.Key(), err)
		}
	}
	if zeta, ok, _ := quadratic(-3).RootOfUnity(ctx, 3); !ok || zeta.IsOne() || !zeta.Pow(3).IsOne() {
		t.Errorf("cube root of unity: %s", zeta)
	}
}

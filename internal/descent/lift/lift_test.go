package lift

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
)

func TestFibresHaveWeilPairingZeta(t *testing.T) {
	for text, p := range map[string]int{
		"y^2 = x^3 + 900": 3, "y^2 = x^3 - 3(4x + 52)^2": 3, "y^2 = x^3 + 7(x + 3)^2": 3, "[1, 0, 1, 4, -6]": 3,
		"[-43, -240, -1200, 0, 0]": 5, "[0, -1, 1, -10, -20]": 5, "[1, -1, 1, -3, 3]": 7,
	} {
		h := Must(cohom.OfIsogeny(t.Context(), Into(t, Curve(t, text), p)))
		f, e := Must(FibreOf(t.Context(), h)), h.Curve()
		if got := e.WeilPairing(f.S, f.T, p); !e.Contains(f.T) || !got.Equal(f.N.Field().Gen()) || !e.Add(f.T, f.S).Equal(f.T.Map(f.Sigma)) {
			t.Errorf("%s: e(S, T) = %s for T = %s", text, got, f.T)
		}
	}
}

// Lifts and the classes of points meet the conditions of van Beek's Lemmas 2.5.7, 2.5.10 and 2.5.13.
func TestLiftsAreClasses(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(6)
	for try := range 48 {
		e := WithThreeIsogeny(random, Deltas[try%len(Deltas)], 30)
		s := Must(cohom.SelmerOf(ctx, Into(t, e, 3)))
		f := Must(FibreOf(ctx, s.H))
		pairs := seq.Map(s.Basis, func(c cohom.Class) Pair { return Must(Of(ctx, c)).Pair() })
		if points := seq.Map(Must(e.Pari().SmallPoints(ctx, 500, 4)), ec.PointOf); len(points) > 0 {
			p, q := points[0], points[len(points)-1]
			pairs = append(pairs, Must(f.Image(ctx, p)))
			if !Must(Must(f.Image(ctx, p)).Mul(Must(f.Image(ctx, q))).Equal(ctx, Must(f.Image(ctx, e.Add(p, q))))) {
				t.Errorf("the classes of %s and %s do not add, on %s", p, q, e)
			}
		}
		for _, c := range pairs {
			if !Must(f.Contains(ctx, c.A, c.B)) {
				t.Errorf("(%s, %s) is no class on %s", c.A, c.B, e)
			}
			if !f.Splits() && Must(f.Contains(ctx, c.A, c.B.Mul(f.Field.Gen().Add(nf.Int(1009))))) {
				t.Errorf("a spoilt pair passes for a class on %s", e)
			}
		}
		for _, v := range s.H.Primes {
			if at := Must(f.At(ctx, v)); len(Must(at.Image(ctx))) != at.ImageDim() {
				t.Errorf("the local image of %s at %s is too large", e, v)
			}
		}
	}
}

// The obstruction comes from Hilbert symbols, and the lift from a norm equation.
func TestAClassLiftsExactlyWhenUnobstructed(t *testing.T) {
	ctx := t.Context()
	for text, p := range map[string]int{"y^2 = x^3 + (x + 15)^2": 3, "y^2 = x^3 + 900": 3, "[-7, -30, -90, 0, 0]": 5} {
		h := Must(cohom.OfIsogeny(ctx, Into(t, Curve(t, text), p)))
		outcomes := map[bool]int{}
		for _, a := range []int{2, 3, 7, 11, 13, 19, 31, 41, 61, 77, 239} {
			_, err := Of(ctx, h.Trusted(nf.Int(a)))
			primes := Must(Must(FibreOf(ctx, h)).Obstruction(ctx, nf.Int(a)))
			if outcomes[err == nil]++; (err == nil) != (len(primes) == 0) || err != nil && !fault.Is(err, fault.Insoluble) {
				t.Errorf("%s: %d is obstructed at %v, and lifting gave %v", text, a, primes, err)
			}
		}
		if len(outcomes) != 2 {
			t.Errorf("%s: only one outcome was met: %v", text, outcomes)
		}
	}
}

// Hasse's principle gives 48 a solution in the field of degree 7, but it is no S-unit for a small S.
func TestALiftThatNeedsAnAuxiliaryPrime(t *testing.T) {
	ctx := t.Context()
	h := Must(cohom.OfIsogeny(ctx, Into(t, Curve(t, "[-4469, -6309108, -1823332212, 0, 0]"), 7)))
	if primes := Must(Must(FibreOf(ctx, h)).Obstruction(ctx, nf.Int(48))); len(primes) > 0 {
		t.Fatalf("48 is obstructed at %v", primes)
	}
	if _, err := Of(ctx, h.Trusted(nf.Int(48))); err != nil {
		t.Error(err)
	}
}

package heegner

import (
	"math"
	"math/big"
	"math/cmplx"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/numbers/qform"
)

func float(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

// coefficients returns a_0 to a_n of the newform.
func coefficients(t *testing.T, h *Pair, n int) []float64 {
	a := make([]float64, n+1)
	a[1] = 1
	for m := 2; m <= n; m++ {
		p := 2
		for m%p != 0 {
			p++
		}
		if p == m {
			a[p] = float64(fixture.Must(h.E.Pari().Traces(t.Context(), []*big.Int{arith.Int(p)}))[0].Int64())
		} else if a[m] = a[p] * a[m/p]; m/p%p == 0 && arith.Residue(h.N, p) != 0 {
			a[m] -= float64(p) * a[m/p/p]
		}
	}
	return a
}

// TestCyclesAreIntegrals sums the q-expansion between the ends of the cycle of an explicit Heegner form.
func TestCyclesAreIntegrals(t *testing.T) {
	ctx, nonzero := t.Context(), [2]int{}
	for _, c := range []struct {
		curve string
		d0, f int
	}{{"[0,-1,1,-10,-20]", 5, 1}, {"[0,-1,1,-10,-20]", 12, 1}, {"[0,-1,1,-10,-20]", 5, 3}, {"[0,-1,1,-10,-20]", 60, 1}, {"[0,0,1,-1,0]", 21, 1}, {"[0,0,1,-1,0]", 12, 5}, {"[0,0,1,0,-7]", 13, 1}, {"[1,1,1,-10,-10]", 229, 1}} {
		h := fixture.Must(NewPair(ctx, fixture.Curve(t, c.curve), arith.Int(c.d0), arith.Int(c.f)))
		g, l := fixture.Must(qform.ClassGroup(ctx, h.D)), fixture.Must(h.level())
		omega, tau, _ := h.E.Pari().Periods(ctx, 64)
		a := coefficients(t, h, 8000)
		for i := range g.Order() {
			f := fixture.Must(h.Form(g.Element(i)))
			if arith.Residue(f.A, l.n) != 0 || arith.Residue(f.B, 2*l.n) != l.beta || g.Index(f) != i {
				t.Fatalf("%v: %s is not a Heegner form in the class of %s", c, f, g.Element(i))
			}
			for n := 0; n < 400 && f.A.CmpAbs(arith.Int(4*l.n)) > 0; n++ { // the sum needs a small A
				for _, sign := range []int{1, -1} {
					next := f.Transform(qform.Matrix{arith.Int(1), arith.Int(n/20 - 10), arith.Int(0), arith.Int(1)})
					if next = next.Transform(qform.Matrix{arith.Int(1), arith.Int(0), arith.Int(sign * l.n), arith.Int(1)}); next.A.CmpAbs(f.A) < 0 {
						f, n = next, 0
					}
				}
			}
			automorph := fixture.Must(f.Automorph(ctx))
			m := seq.Map(automorph[:], func(x *big.Int) float64 { return float64(x.Int64()) })
			if math.Abs(m[2]) > 2500 {
				continue
			}
			z := complex(-m[3]/m[2], 1/math.Abs(m[2]))
			image := complex(m[0]/m[2], imag(z))
			var alpha complex128
			for n := 1; n < len(a); n++ {
				k := complex(0, 2*math.Pi*float64(n))
				alpha += complex(a[n]/float64(n), 0) * (cmplx.Exp(k*z) - cmplx.Exp(k*image))
			}
			got := fixture.Must(h.Cycle(ctx, g.Element(i)))
			imaginary := float(omega) * math.Abs(float(tau)) * 2 / float64(mordell.Components(h.E))
			if want := complex(float64(got.Plus)*float(omega), float64(got.Minus)*imaginary) / 2; cmplx.Abs(alpha-want) > 1e-4 {
				t.Errorf("%v: the cycle of %s is %v = %v, but the integral is %v", c, f, got, want, alpha)
			}
			nonzero = [2]int{nonzero[0] + min(got.Plus*got.Plus, 1), nonzero[1] + min(got.Minus*got.Minus, 1)}
		}
	}
	if min(nonzero[0], nonzero[1]) < 3 {
		t.Errorf("only %v of the parts compared were nonzero", nonzero)
	}
}

// TestWaldspurger checks that the sum of the cycles has the square sqrt(D0) L(E/K, 1), and that f brings
// the factor a_f - 1 - (D0/f). That fixes the unit in which theta counts.
func TestWaldspurger(t *testing.T) {
	ctx, nonzero := t.Context(), 0
	for _, text := range []string{"[0,-1,1,-10,-20]", "[1,0,1,4,-6]", "[1,1,1,-10,-10]", "[0,1,1,-23,-50]", "[0,0,1,0,-7]"} {
		e := fixture.Curve(t, text)
		omega, _, _ := e.Pari().Periods(ctx, 64)
		sum := func(h *Pair) (total int) {
			plus, _, err := h.Theta(ctx, fixture.Must(qform.ClassGroup(ctx, h.D)))
			for _, c := range fixture.Must(plus, err).Coeffs {
				total += c
			}
			return total
		}
		for d0 := range 125 {
			h, err := NewPair(ctx, e, arith.Int(d0), arith.Int(1))
			if err != nil {
				continue
			}
			want := math.Sqrt(float64(d0))
			for _, curve := range []*ec.Curve{e, fixture.Must(mordell.Twist(e, nf.Int(d0)))} {
				order, value, err := mordell.AnalyticRank(ctx, curve, 32)
				want *= float(fixture.Must(value, err)) * float64(1-min(order, 1))
			}
			total := sum(h)
			if got := math.Pow(float64(total)*float(omega)/2, 2); math.Abs(got-want) > 1e-5*(1+want) {
				t.Errorf("%s, D0 = %d: the square of the sum is %g, not %g", text, d0, got, want)
			}
			nonzero += min(total*total, 1)
			if h, err = NewPair(ctx, e, arith.Int(d0), arith.Int(13)); err == nil {
				euler := int(coefficients(t, h, 13)[13]) - 1 - big.Jacobi(h.D0, h.F)
				if got := sum(h); got*got != euler*euler*total*total {
					t.Errorf("%s, D0 = %d: the sum is %d for f = 13, and %d for f = 1", text, d0, got, total)
				}
			}
		}
	}
	if nonzero < 20 {
		t.Errorf("only %d sums were nonzero", nonzero)
	}
}

func TestHypotheses(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-1,0]")
	for want, pair := range map[string][2]int{
		"D0 must be positive": {-3, 1}, "f must be positive": {12, 0}, "not a discriminant": {3, 1}, "is a square": {1, 1},
		"fundamental": {48, 1}, "squarefree": {12, 25}, "prime to D0": {12, 3}, "(D/37) is -1": {5, 1}, "(D/37) is 0": {12, 37}, "limited": {12, 1000003},
	} {
		if _, err := NewPair(t.Context(), e, arith.Int(pair[0]), arith.Int(pair[1])); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", pair, err, want)
		}
	}
}

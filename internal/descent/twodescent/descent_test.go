package twodescent

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
)

// Ranks and the analytic orders of Sha are those of Cremona's tables.
var tabulated = []struct {
	label              string
	a                  [5]int
	torsion, rank, sha int // the dimensions of E[2](Q), E(Q)/torsion and Sha[2]
}{
	{"11a1", [5]int{0, -1, 1, -10, -20}, 0, 0, 0},
	{"14a1", [5]int{1, 0, 1, 4, -6}, 1, 0, 0},
	{"37a1 scaled", [5]int{0, 0, 8, -16, 0}, 0, 1, 0},
	{"66b3", [5]int{1, 1, 1, -352, -2689}, 1, 0, 2},
	{"389a1", [5]int{0, 1, 1, -2, 0}, 0, 2, 0},
	{"571a1", [5]int{0, -1, 1, -929, -10595}, 0, 0, 2},
	{"800a1", [5]int{0, 0, 0, -25, 0}, 2, 1, 0},
	{"5077a1", [5]int{0, 0, 1, -7, 6}, 0, 3, 0},
	{"y^2 = x^3 - 17^2 x", [5]int{0, 0, 0, -289, 0}, 2, 0, 2},
}

func curve(a [5]int) *ec.Curve { return Must(ec.FromInts(a[0], a[1], a[2], a[3], a[4])) }

func TestDescentOnTabulatedCurves(t *testing.T) {
	for _, c := range tabulated {
		s := Must(SelmerOf(t.Context(), curve(c.a)))
		if kernel := Must(s.Kernel(t.Context(), nil)); !s.Assumes.Proved() || s.H.KernelDim() != c.torsion || s.Dim() != c.torsion+c.rank+c.sha || len(kernel) != c.rank {
			t.Errorf("%s: %s, with the kernel %v", c.label, s, kernel)
		}
	}
}

// libpari's ellrank ends the process on these. The first has rank 2, by mwrank.
func TestCurvesWithCloseRoots(t *testing.T) {
	ctx := t.Context()
	if kernel := Must(Must(SelmerOf(ctx, Curve(t, "[0,5,0,1240,-2992]"))).Kernel(ctx, nil)); len(kernel) != 2 {
		t.Errorf("the kernel is %v", kernel)
	}
	for _, text := range []string{"[0,2^60+1,0,3,0]", "[0,-10^20,0,1,0]", "[0,3^40,0,-2,0]", "[0,2^70+2,0,2^70+1,0]"} {
		e := Curve(t, text)
		s, isogeny := Must(SelmerOf(ctx, e)), Must(cohom.SelmerOf(ctx, Into(t, e, 2)))
		Must(s.Pairing(ctx))
		if want := isogeny.Bound() - F2.Rank(Must(pairing.OnGroup(ctx, isogeny, pairing.Default)).Matrix); s.FreeDim() != want {
			t.Errorf("%s: %s does not bound the rank by %d", e, s, want)
		}
	}
}

// The quadratic field ramifies at two primes whose product nobody could factor.
func TestNothingIsFactoredBeyondTheKnownPrimes(t *testing.T) {
	ctx, e := t.Context(), Curve(t, "[(2^521-1)*(2^607-1),0]")
	e.Primes.Trust(arith.Sub(arith.Pow(arith.Int(2), 521), arith.Int(1)))
	e.Primes.Trust(arith.Sub(arith.Pow(arith.Int(2), 607), arith.Int(1)))
	s, isogeny := Must(SelmerOf(ctx, e)), Must(cohom.SelmerOf(ctx, Into(t, e, 2)))
	if kernel := Must(s.Kernel(ctx, nil)); len(kernel)%2 != isogeny.Bound()%2 || F2.Rank(Must(s.Pairing(ctx))) != s.FreeDim()-len(kernel) {
		t.Errorf("the kernel %v does not fit the bound %d", kernel, isogeny.Bound())
	}
}

func TestLargeFieldAssumesGRHUntilCertified(t *testing.T) {
	s := Must(SelmerOf(t.Context(), curve([5]int{0, 0, 1, -1001, 20011})))
	if s.Assumes.Proved() || !Must(s.Certified(t.Context())).Assumes.Proved() || s.Assumes.Proved() {
		t.Error("wrong hypotheses")
	}
}

package ec_test

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/numbers/local"
)

// The conductor norms and torsion are those of Cremona and the LMFDB for 2.0.19.1-19.1-a3, 441.2-a4 and 475.3-a1.
func TestConductorAndTorsionOverAField(t *testing.T) {
	ctx, k, random := t.Context(), fixture.FieldOfA("a^2-a+5"), arith.NewRandom(1)
	for _, row := range []struct {
		ainvs         string
		norm, torsion int
	}{{"0,1,1,1,0", 19, 3}, {"1,0,0,-39,90", 441, 8}, {"0,a-1,1,769*a+3076,33879*a-76228", 475, 1}} {
		e := fixture.RandomModel(random, fixture.CurveOver(k, row.ainvs)).To
		conductor, torsion := fixture.Must(e.ConductorIdeal(ctx)), fixture.Must(e.Torsion(ctx))
		if !conductor.Norm().Equal(nf.Int(row.norm)) || len(torsion.Points) != row.torsion {
			t.Errorf("%s has the conductor %s and the torsion %v", row.ainvs, conductor, torsion.Invariants)
		}
	}
}

func TestRationalCoefficientsDoNotMakeACurveOverQ(t *testing.T) {
	e := fixture.Curve(t, "[0,0,0,-2,0]")
	f := e.BaseChange(fixture.FieldOfA("a^2-2"))
	if _, err := f.Conductor(t.Context()); !fault.Is(err, fault.Unsupported) || f.Equal(e) {
		t.Errorf("%s is taken for a curve over Q: %v", f, err)
	}
	if got := fixture.Must(f.Torsion(t.Context())).Invariants; !slices.Equal(got, []int{2, 2}) {
		t.Errorf("x^3 - 2x splits, but the torsion is %v", got)
	}
}

// Scaling by a generator of the excess ideal, times one prime if it has none, leaves at most that prime.
func TestSemiMinimalModelsHaveAtMostOnePrimeOfExcess(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for _, k := range fixture.AwkwardFields() {
		o := fixture.Must(k.MaximalOrder(ctx, new(arith.Primes)))
		for range 4 {
			e, p := fixture.CurveWithPoint(random, k, 2)
			disguise := fixture.RandomModel(random, e)
			m := fixture.Must(disguise.To.SemiMinimal(ctx))
			excess := 0
			for _, v := range fixture.Must(local.Above(ctx, o, fixture.Must(o.SupportOf(ctx, e.Primes, m.To.Disc))...)) {
				excess += fixture.Must(m.To.FibreAt(ctx, v)).Excess
			}
			minimal := fixture.Must(m.To.IsMinimal(ctx))
			if excess > 1 || minimal != (excess == 0) || !minimal && fixture.Must(e.IsMinimal(ctx)) || !m.To.Contains(m.Apply(disguise.Apply(p))) {
				t.Errorf("%s became %s, with an excess of %d", e, m.To, excess)
			}
			if again := fixture.Must(fixture.Must(ec.Over(k, [5]nf.Elem(m.To.Ainvs()))).SemiMinimal(ctx)); minimal && !again.To.Equal(m.To) {
				t.Errorf("the minimal model %s became %s", m.To, again.To)
			}
		}
	}
}

// The prime above 2 in Q(sqrt -5) is not principal, and its square is (2). So the twist by 2 of a curve is unramified
// away from 2, and one of y^2 = x^3 + 4x and y^2 = x^3 + x, which differ by that prime, has no minimal model.
func TestACurveMayHaveNoMinimalModel(t *testing.T) {
	e := fixture.CurveOver(fixture.FieldOfA("a^2+5"), "0,0,0,4,0")
	if m := fixture.Must(e.SemiMinimal(t.Context())); fixture.Must(m.To.IsMinimal(t.Context())) {
		t.Errorf("%s is called minimal", m.To)
	}
}

// Isogenous curves have the same conductor and traces, and the dual composes to multiplication by the degree.
func TestIsogeniesOverAField(t *testing.T) {
	ctx, k := t.Context(), fixture.FieldOfA("a^2-a-1")
	v := fixture.Must(local.Above(ctx, fixture.Must(k.MaximalOrder(ctx, new(arith.Primes))), arith.Int(101)))[0]
	// In Tate's normal forms the point (0, 0) has order 2, 3 and 5.
	for p, ainvs := range map[int]string{2: "0,a,0,a+3,0", 3: "a,0,2*a+1,0,0", 5: "-a-1,-a-2,-a-2,0,0"} {
		e := fixture.CurveOver(k, ainvs)
		f := fixture.Must(e.Isogenies(ctx, p))[0]
		x := nf.Int(7)
		point := e.WithOrdinate(x, nf.Radical(k, 2, e.Cubic().Eval(x), "r").Gen())
		if !f.Apply(ec.Point{X: nf.Int(0), Y: nf.Int(0)}).IsZero() || !fixture.Must(f.Dual(ctx)).Apply(f.Apply(point)).Equal(e.Mul(p, point)) {
			t.Errorf("the %s has the wrong kernel or dual", f)
		}
		if fixture.Must(e.ConductorIdeal(ctx)).String() != fixture.Must(f.Codomain.ConductorIdeal(ctx)).String() ||
			fixture.Must(e.LocalDataAt(ctx, v)).Trace.Cmp(fixture.Must(f.Codomain.LocalDataAt(ctx, v)).Trace) != 0 {
			t.Errorf("the %s changes the L-series", f)
		}
		if !slices.Contains(fixture.Must(e.Degrees(ctx)), p) {
			t.Errorf("%d is not among the degrees for %s", p, e)
		}
	}
}

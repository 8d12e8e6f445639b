package ec_test

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
)

var smallDegrees = []int{2, 3, 5, 7, 11, 13, 17, 19, 23}

func classSize(t *testing.T, e *ec.Curve) int {
	return len(fixture.Must(e.Class(t.Context(), fixture.Must(e.ClassDegrees(t.Context()))...)))
}

// libpari's ellisomat fails on each of these. The sizes agree with a search over all small degrees.
func TestClassesThatLibpariMisses(t *testing.T) {
	for _, row := range []struct {
		field, ainvs string
		size         int
	}{
		{"a^2+1", "1,1,1,-30,-76", 2},
		{"a^2-a+3", "1,a-1,a+1,2510*a-4889,87171*a-107201", 2},
		{"a^2-5", "0,0,1,0,1", 6},
		{"a^4+20*a^2+16", "0,0,0,-567/16*a^3-1377/8*a^2+81/4*a-324,1215/2*a^3-3726*a^2+972*a-3726", 8},
	} {
		e := fixture.CurveOver(fixture.FieldOfA(row.field), row.ainvs)
		if got := classSize(t, e); got != row.size || got != len(fixture.Must(e.Class(t.Context(), smallDegrees...))) {
			t.Errorf("the class of %s has %d curves, not %d", e, got, row.size)
		}
	}
}

func withJ(k *nf.Field, j, twist nf.Elem) (*ec.Curve, error) {
	c, zero := j.Mul(nf.Int(1728).Sub(j)), nf.Int(0)
	a, b := c.Times(3), c.Mul(nf.Int(1728).Sub(j)).Times(2)
	return ec.Over(k, [5]nf.Elem{zero, zero, zero, a.Mul(twist.Square()), b.Mul(twist.Pow(3))})
}

// checkIsogeny holds the kernel against its dual: the composite is multiplication by the degree.
func checkIsogeny(t *testing.T, e *ec.Curve, p int) {
	t.Helper()
	found := fixture.Must(e.Isogenies(t.Context(), p))
	if len(found) == 0 || !slices.Contains(fixture.Must(e.Degrees(t.Context())), p) {
		t.Fatalf("the %d-isogeny of %s is missed", p, e)
	}
	f, x := found[0], nf.Int(7)
	dual := fixture.Must(f.Dual(t.Context()))
	if p > 13 { // the point below would grow too large
		return
	}
	point := e.WithOrdinate(x, nf.Radical(e.Field(), 2, e.Cubic().Eval(x), "r").Gen())
	if image := f.Apply(point); !f.Codomain.Contains(image) {
		t.Errorf("the %s leaves its codomain", f)
	} else if p <= 7 && !dual.Apply(image).Equal(e.Mul(p, point)) {
		t.Errorf("the %s has the wrong dual", f)
	}
}

// Klein's and Fricke's functions j(t) on X_0(p) give curves with a p-isogeny over any field.
func TestPointsOfModularCurvesHaveTheirIsogenies(t *testing.T) {
	random := arith.NewRandom(3)
	factors := map[int][2]nf.Poly{
		5:  {nf.Ints(1), nf.Ints(5, 10, 1)},
		7:  {nf.Ints(49, 13, 1), nf.Ints(1, 5, 1)},
		13: {nf.Ints(13, 5, 1), nf.Ints(1, 19, 20, 7, 1)},
	}
	for _, k := range fixture.AwkwardFields() {
		for _, p := range []int{5, 7, 13} {
			s := fixture.RandomElement(random, k, 1).Add(k.Gen().Times(2))
			j := factors[p][0].Eval(s).Mul(factors[p][1].Eval(s).Pow(3)).Div(s)
			if e, err := withJ(k, j, k.Gen().Times(p)); err == nil {
				checkIsogeny(t, fixture.RandomModel(random, e).To, p)
			}
		}
	}
}

// These j are among the rational points of X_0(p) in Mazur's theorem.
func TestLargeDegreesSurviveABaseChange(t *testing.T) {
	fields := fixture.AwkwardFields()
	for i, row := range [][2]int{{11, -121}, {19, -884736}, {37, -9317}, {43, -884736000}, {163, -262537412640768000}} {
		k := fields[i+1]
		checkIsogeny(t, fixture.Must(withJ(k, nf.Int(row[1]), k.Gen())), row[0])
	}
}

// With or without complex multiplication over the field, no other small degree adds a curve.
func TestClassesWithComplexMultiplication(t *testing.T) {

	for _, row := range []struct {
		field, j string
		over     bool
	}{
		{"a^2+7", "-3375", true},
		{"a^2+3", "54000", true},
		{"a^2-7", "-3375", false},
		{"a^2-5", "632000+282880*a", false},                // discriminant -20
		{"a^4+3*a^2+1", "1480640+565760*a^2", true},        // the same, with sqrt 5 = 2a^2 + 3
		{"a^4+3*a^2+1", "287496", true},                    // -16, and a curve of conductor 5 joins -4
		{"a^3-a-1", "-820750*a^2-1084125*a-616750", false}, // -23
	} {
		k := fixture.FieldOfA(row.field)
		e := fixture.Must(withJ(k, fixture.InGenerator(k, row.j)[0], nf.Int(1)))
		if got, want := classSize(t, e), len(fixture.Must(e.Class(t.Context(), smallDegrees...))); got != want || want < 2 {
			t.Errorf("the class of %s has %d curves, not %d", e, got, want)
		}
		if _, err := e.Degrees(t.Context()); fault.Is(err, fault.Unsupported) != row.over || err != nil && !row.over {
			t.Errorf("the degrees for %s: %v", e, err)
		}
	}
}

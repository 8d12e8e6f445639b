package threedescent

import (
	"slices"
	"testing"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/cohom"
)

func curve(a ...int) *ec.Curve { return Must(ec.FromInts(a[0], a[1], a[2], a[3], a[4])) }

// The dimensions are the rank, plus those of E(Q)[3] and of Sha[3], from Cremona's tables.
var tabulated = []struct {
	label     string
	e         *ec.Curve
	galois    Type
	rank, dim int
}{
	{"11a1", curve(0, -1, 1, -10, -20), Generic, 0, 0},
	{"389a1", curve(0, 1, 1, -2, 0), Generic, 2, 2},
	{"681b1", curve(1, 1, 0, -1154, -15345), Generic, 0, 2},
	{"361a2", curve(0, 0, 1, -13718, -619025), TwoSylow, 1, 1},
	{"121b1", curve(0, -1, 1, -7, 10), Dihedral, 1, 1},
	{"432b2", curve(0, 0, 0, 0, 108), GenericIsogeny, 1, 1},
	{"4800w6", curve(0, 1, 0, -533633, -149935137), GenericIsogeny, 0, 2},
	{"558f1", curve(1, -1, 1, 46, 209), ConstantNonsplit, 1, 2},
	{"1638j3", curve(1, -1, 0, -140967, 20406843), ConstantNonsplit, 0, 3},
	{"1314a2", curve(1, -1, 0, 14598, 1405620), MuNonsplit, 1, 1},
	{"651e3", curve(0, 1, 1, -85687, -9682913), MuNonsplit, 0, 2},
	{"592e2", curve(0, -1, 0, -373, 2813), Diagonal, 1, 1},
	{"5075d2", curve(0, -1, 1, -177809283, -947713217532), Diagonal, 0, 2},
	{"91b2", curve(0, 1, 1, 13, 42), MuPlusConstant, 1, 2},
	{"5514a2", curve(1, 0, 0, -18264, -951768), MuPlusConstant, 0, 3},
}

func smallPoints(t *testing.T, e *ec.Curve) []ec.Point {
	points := seq.Map(Must(e.Pari().SmallPoints(t.Context(), 100_000, 100)), ec.PointOf)
	return points[:min(8, len(points))]
}

func TestTypesAndDimensions(t *testing.T) {
	for _, row := range tabulated {
		s := Must(SelmerOf(t.Context(), row.e))
		if got := Must(TypeOf(t.Context(), row.e)); got != row.galois || s.Dim() != row.dim {
			t.Errorf("%s has type %s and dimension %d, not %s and %d", row.label, got, s.Dim(), row.galois, row.dim)
		}
		for _, c := range s.Basis {
			if !Must(s.H.Contains(t.Context(), c.Rep)) {
				t.Errorf("%s: %s is no class", row.label, c)
			}
		}
	}
}

func TestImagesAddUp(t *testing.T) {
	for _, row := range tabulated {
		s, points := Must(SelmerOf(t.Context(), row.e)), smallPoints(t, row.e)
		for i := 1; i < len(points); i++ {
			images := Must(s.Images(t.Context(), []ec.Point{points[0], points[i], row.e.Add(points[0], points[i])}))
			if !fp.IsZero(F3.Combine(fp.Vector{1, 1, 2}, images, s.Dim())) {
				t.Errorf("%s: the images of %s, %s and their sum are %v", row.label, points[0], points[i], images)
			}
		}
	}
}

// The class of a point of F under phi: E -> F is included as that of its image under the dual.
func TestInclusionCommutesWithPoints(t *testing.T) {
	ctx := t.Context()
	for _, row := range tabulated {
		h := Must(CohomologyOf(ctx, row.e))
		if h.Fibre == nil {
			continue
		}
		dual := h.Fibre.H.Isogeny
		for _, p := range smallPoints(t, dual.Domain) {
			if !Must(h.Include(Must(h.Fibre.H.Dual.Image(ctx, p))).Equal(ctx, Must(h.Image(ctx, dual.Apply(p))))) {
				t.Errorf("%s: the inclusion is wrong on %s", row.label, p)
			}
		}
	}
}

func TestWhatIsNoClass(t *testing.T) {
	for _, row := range tabulated {
		h := Must(CohomologyOf(t.Context(), row.e))
		if h.Fibre != nil {
			continue
		}
		// The second is odd, and so passes the test along the vertical lines.
		for _, f := range []func(u nf.Elem) nf.Elem{
			func(nf.Elem) nf.Elem { return nf.Int(2) },
			func(u nf.Elem) nf.Elem { return u.Add(nf.Int(1)).Div(u.Sub(nf.Int(1))) },
		} {
			if rep := seq.Map(h.Orbits, func(o *Orbit) nf.Elem { return f(o.slope()) }); Must(h.Contains(t.Context(), rep)) {
				t.Errorf("%s: %v is taken for a class", row.label, rep)
			}
		}
	}
}

// Selmer's curve has Sha[3] = (Z/3)^2 and rank 0, which an isogeny does not see on the other side.
func TestThePairingCutsDownTheLifts(t *testing.T) {
	e := curve(0, 0, 0, 0, 900)
	s := Must(SelmerOf(t.Context(), e))
	if quotient := Must(cohom.SelmerOf(t.Context(), s.H.Fibre.H.Isogeny)); quotient.Dim() != 3 || s.Dim() != 1 || s.FreeDim() != 0 {
		t.Errorf("dimensions %d and %d", quotient.Dim(), s.Dim())
	}
}

func TestOtherModels(t *testing.T) {
	for _, row := range tabulated[1:8] {
		m := row.e.Change(nf.Frac(5, 2), nf.Frac(1, 3), nf.Int(1), nf.Int(-7))
		s, other := Must(SelmerOf(t.Context(), row.e)), Must(SelmerOf(t.Context(), m.To))
		points := smallPoints(t, row.e)
		ours, theirs := Must(s.Images(t.Context(), points)), Must(other.Images(t.Context(), seq.Map(points, m.Apply)))
		if other.Dim() != row.dim || F3.Rank(ours) != F3.Rank(theirs) {
			t.Errorf("%s: another model gives dimension %d and images %v for %v", row.label, other.Dim(), theirs, ours)
		}
	}
}

func TestCertify(t *testing.T) {
	s := Must(SelmerOf(t.Context(), curve(0, 0, 1, -13718, -619025)))
	if proved := Must(s.Certified(t.Context())); s.Assumes.Proved() || !proved.Assumes.Proved() || proved.Dim() != 1 {
		t.Errorf("%s is certified as %s", s, proved)
	}
}

func TestALargeFieldIsRefused(t *testing.T) {
	if _, err := SelmerOf(t.Context(), curve(0, 0, 1, -1234567891, 98765432123456)); !fault.Is(err, fault.Limit) {
		t.Errorf("got %v", err)
	}
}

func TestDescentListsEachPairOnce(t *testing.T) {
	s := Must(SelmerOf(t.Context(), tabulated[8].e))
	d, seen := Must(s.Modulo(t.Context(), nil)), fp.Matrix{{0, 0, 0}}
	for i := range d.Count {
		v := d.Coordinates(i)
		if slices.ContainsFunc(seen, func(w fp.Vector) bool { return slices.Equal(v, w) }) {
			t.Errorf("%v comes twice", v)
		}
		seen = append(seen, v, F3.Scale(-1, v))
	}
	torsion := Must(s.H.Model.From.Torsion(t.Context())).Generators
	if len(seen) != 27 || Must(s.Modulo(t.Context(), torsion)).Count != 4 {
		t.Errorf("%d classes", len(seen))
	}
}

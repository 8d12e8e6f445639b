package ec_test

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

func point(x, y int) ec.Point { return ec.Point{X: nf.Int(x), Y: nf.Int(y)} }

func TestGroupLawSurvivesAChangeOfModel(t *testing.T) {
	e, random := Curve(t, "[0, 0, 1, -7, 6]"), arith.NewRandom(1) // 5077a1, of rank 3
	generators := []ec.Point{point(0, 2), point(1, 0), point(2, 0)}
	some := func() (p ec.Point) {
		for _, g := range generators {
			p = e.Add(p, e.Mul(random.IntN(5)-2, g))
		}
		return p
	}
	fraction := func() nf.Elem { return nf.Frac(1+random.IntN(40), 1+random.IntN(9)) }
	for range 30 {
		p, q, r := some(), some(), some()
		if sum := e.Add(e.Add(p, q), r); !e.Contains(sum) || !sum.Equal(e.Add(p, e.Add(q, r))) {
			t.Fatalf("%s, %s and %s do not associate", p, q, r)
		}
		m := e.Change(fraction(), fraction(), fraction(), fraction())
		if sum := m.To.Add(m.Apply(p), m.Apply(q)); !m.To.Contains(sum) || !m.Back(sum).Equal(e.Add(p, q)) {
			t.Fatalf("the change to %s does not respect %s + %s", m.To, p, q)
		}
		if minimal := Must(m.To.Minimal(t.Context())); !minimal.To.Equal(e) || !e.Contains(minimal.Apply(m.Apply(p))) {
			t.Fatalf("the minimal model of %s is not %s", m.To, minimal.To)
		}
	}
}

// The classes are from Cremona's tables.
func TestIsogeniesAndTheirDuals(t *testing.T) {
	for _, c := range []struct {
		ainvs           string
		conductor, size int
	}{
		{"[0, -1, 1, -10, -20]", 11, 3}, {"[1, 0, 1, 4, -6]", 14, 6}, {"[1, 1, 1, -10, -10]", 15, 8}, {"[1, -1, 1, -3, 3]", 26, 2},
		{"[0, 0, 1, 0, -7]", 27, 4}, {"[0, 0, 0, 4, 0]", 32, 4}, {"[0, 0, 1, -1, 0]", 37, 1}, {"[0, -1, 1, -7, 10]", 121, 2},
		{"[0, 1, 1, -114, 473]", 147, 2}, {"[0, 0, 1, -38, 90]", 361, 2}, {"[1, 1, 1, -8, 6]", 1225, 2},
	} {
		e := Curve(t, c.ainvs)
		class := Must(e.Class(t.Context(), ec.IsogenyDegrees...))
		if len(class) != c.size {
			t.Errorf("%s is in a class of %d, not %d", e, c.size, len(class))
		}
		for _, m := range class[1:] {
			if n := Must(m.Curve.Conductor(t.Context())); !arith.Equals(n, c.conductor) {
				t.Errorf("%s has conductor %d, not %s", m.Curve, c.conductor, n)
			}
			f := m.Path[len(m.Path)-1]
			x := nf.Int(1000)
			p := f.Domain.WithOrdinate(x, nf.Radical(nf.Q, 2, f.Domain.Cubic().Eval(x), "s").Gen())
			image := f.Apply(p)
			numerator, denominator := f.YMap()
			at := []nf.Elem{p.X, p.Y}
			if !f.Codomain.Contains(image) || !numerator.Eval([]string{"x", "y"}, at).Equal(image.Y.Mul(denominator.Eval([]string{"x", "y"}, at))) {
				t.Errorf("the %s sends %s to %s", f, p, image)
			}
			if !Must(f.Dual(t.Context())).Apply(image).Equal(f.Domain.Mul(f.Degree, p)) {
				t.Errorf("the %s and its dual do not compose to the degree", f)
			}
		}
	}
}

// The discriminant of Elkies and Klagsbrun's curve of rank 15 has 142 digits.
func TestALargeDiscriminantIsFactoredInPieces(t *testing.T) {
	e := Curve(t, "[1,0,1,-107404730164187455100283304999195859754632145403,48976939778870435455584633601954124477725966045276826839333933204370006]")
	if _, rest := arith.Divide(e.Disc.Num(), Must(e.BadPrimes(t.Context()))); rest.BitLen() != 1 {
		t.Errorf("the bad primes leave %s", rest)
	}
	if invariants := Must(e.Torsion(t.Context())).Invariants; !slices.Equal(invariants, []int{3}) {
		t.Errorf("the torsion is %v", invariants)
	}
}

func TestConstructorsRefuse(t *testing.T) {
	if _, err := ec.New([5]nf.Elem(seq.Map([]int{0, 0, 0, -3, 2}, nf.Int))); !fault.Is(err, fault.Value) {
		t.Errorf("a node gave %v", err)
	}
	if _, err := Curve(t, "[0, 17]").Point(nf.Int(2), nf.Int(4)); !fault.Is(err, fault.Value) {
		t.Errorf("a point off the curve gave %v", err)
	}
}

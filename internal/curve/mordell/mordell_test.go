package mordell

import (
	"math"
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/curve/fixture"
	"desc/internal/descent/twodescent"
)

// Generators, regulators and leading coefficients are those of Cremona's tables.
var tabulated = []struct {
	label, curve       string
	generators         [][2]int
	regulator, leading float64
}{
	{"37a1", "[0,0,1,-1,0]", [][2]int{{0, 0}}, 0.0511114082399688, 0.305999773834052},
	{"37a1 scaled", "[0,0,1/8,-1/16,0]", [][2]int{{0, 0}}, 0.0511114082399688, 0.305999773834052},
	{"43a1", "[0,1,1,0,0]", [][2]int{{0, 0}}, 0.0628165070874876, 0.343523974618478},
	{"65a1", "[1,0,0,-1,0]", [][2]int{{1, 0}}, 0.375514098661266, 0.505334342306860},
	{"389a1", "[0,1,1,-2,0]", [][2]int{{0, 0}, {1, 0}}, 0.152460177943144, 0.759316500288427},
	{"5077a1", "[0,0,1,-7,6]", [][2]int{{1, 0}, {2, 0}, {0, 2}}, 0.417143558758384, 1.73184990011930},
}

func pointsOf(e *ec.Curve, coordinates [][2]int) []ec.Point {
	return seq.Map(coordinates, func(c [2]int) ec.Point { return fixture.Must(e.Point(nf.Int(c[0]), nf.Int(c[1]))) })
}

func near(x *big.Float, want float64) bool {
	got, _ := x.Float64()
	return math.Abs(got-want) <= 1e-10*want
}

func TestRegulatorAndLSeries(t *testing.T) {
	for _, c := range tabulated {
		e := fixture.Curve(t, c.curve)
		if got := fixture.Must(Regulator(t.Context(), e, pointsOf(e, c.generators), 64)); !near(got, c.regulator) {
			t.Errorf("%s: regulator %v", c.label, got)
		}
		r, leading, err := AnalyticRank(t.Context(), e, 64)
		if err != nil || r != len(c.generators) || !near(leading, c.leading) || fixture.Must(RootNumber(t.Context(), e, nil)) != 1-r%2*2 {
			t.Errorf("%s: analytic rank %d, %v, %v", c.label, r, leading, err)
		}
	}
}

func TestSaturationRecoversTheGroup(t *testing.T) {
	for _, c := range tabulated {
		e := fixture.Curve(t, c.curve)
		torsion := fixture.Must(e.Torsion(t.Context())).Points
		for _, n := range []int{1, 2, 6, 11, 17} {
			points := pointsOf(e, c.generators)
			points[0] = e.Add(e.Mul(n, points[0]), torsion[len(torsion)-1])
			for _, p := range points[1:] {
				points[0] = e.Add(points[0], p)
			}
			l := fixture.Must(Saturate(t.Context(), e, points, DefaultBound))
			if got := fixture.Must(Regulator(t.Context(), e, l.Basis, 64)); !l.Saturated || !near(got, c.regulator) {
				t.Errorf("%s, index %d: %v with regulator %v", c.label, n, l, got)
			}
		}
	}
}

// An isogeny and its dual multiply the points by l, which saturation must undo. The first curve is
// Dujella and Kulesz's, of rank 5 with a point of order 7.
func TestSaturationAlongAnIsogeny(t *testing.T) {
	for _, c := range []struct {
		curve string
		l     int
	}{
		{"[1,0,0,-3871874529581532682991685,2932443695831973034287157248711276225]", 7}, {"[-34^2,0]", 2}, {"[0,1,1,-7,5]", 3},
		{"[0,1,1,25042,298406119]", 5},
	} {
		e := fixture.Curve(t, c.curve)
		var found []ec.Point
		for _, class := range fixture.Must(twodescent.SelmerOf(t.Context(), e)).Basis {
			q := fixture.Must(twodescent.Covering(t.Context(), class))
			for _, p := range fixture.Must(q.FindPoints(t.Context(), arith.Int(10_000), true)) {
				found = append(found, fixture.Must(q.Image(t.Context(), p)))
			}
		}
		found = fixture.Must(Independent(t.Context(), e, found))
		basis := fixture.Must(SaturateAt(t.Context(), e, found, c.l))
		want, _ := fixture.Must(Regulator(t.Context(), e, basis, 64)).Float64()
		phi := fixture.Must(e.Isogenies(t.Context(), c.l))[0]
		for _, f := range []*ec.Isogeny{phi, fixture.Must(phi.Dual(t.Context()))} {
			basis = fixture.Must(SaturateAt(t.Context(), f.Codomain, seq.Map(basis, f.Apply), c.l))
		}
		if got := fixture.Must(Regulator(t.Context(), e, basis, 64)); len(basis) == 0 || !near(got, want) {
			t.Errorf("%s: the regulator went from %g to %g", e, want, got)
		}
	}
}

func TestSaturationOwnsUpToItsBound(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-1,0]")
	if l := fixture.Must(Saturate(t.Context(), e, []ec.Point{e.Mul(17, pointsOf(e, [][2]int{{0, 0}})[0])}, 13)); l.Saturated {
		t.Errorf("%v is called saturated", l)
	}
}

// The rank of combinations of a basis is that of their matrix, also when 11 and 13 divide the index.
func TestIndependenceIsTheRankOfTheMatrix(t *testing.T) {
	e := fixture.Curve(t, "[0,0,1,-7,6]")
	basis := pointsOf(e, [][2]int{{1, 0}, {2, 0}, {0, 2}})
	for _, c := range []struct {
		rows [][3]int
		rank int
	}{
		{[][3]int{{0, 0, 0}}, 0},
		{[][3]int{{1, 2, 3}, {-1, -2, -3}, {2, 4, 6}}, 1},
		{[][3]int{{1, 2, 3}, {4, 5, 6}, {7, 8, 9}}, 2},
		{[][3]int{{11, 0, 0}, {0, 13, 0}, {1, 1, 2}}, 3},
		{[][3]int{{1, 0, 0}, {2, 0, 0}, {1, 11, 0}, {1, 0, 1}, {3, 1, 4}}, 3},
	} {
		points := seq.Map(c.rows, func(row [3]int) (sum ec.Point) {
			for i, n := range row {
				sum = e.Add(sum, e.Mul(n, basis[i]))
			}
			return sum
		})
		zero := fixture.Must(Regulator(t.Context(), e, points, 64)).Sign() == 0
		if got := fixture.Must(Independent(t.Context(), e, points)); len(got) != c.rank || zero != (c.rank < len(points)) {
			t.Errorf("%v: %d independent points", c.rows, len(got))
		}
	}
}

// On the identity components the height is the real height plus the logarithm of the denominator.
func TestLowerBoundsForHeights(t *testing.T) {
	random := arith.NewRandom(1)
	for range 60 {
		// Each of these curves has the point (0, 0).
		given, err := ec.FromInts(random.IntN(2), random.IntN(41)-20, 1+random.IntN(20), random.IntN(201)-100, 0)
		if err != nil {
			continue
		}
		m := fixture.Must(given.Minimal(t.Context()))
		e, exponent := m.To, arith.Int(Components(m.To))
		for _, r := range fixture.Must(e.Reductions(t.Context())) {
			exponent = arith.LCM(exponent, arith.Int(r.Tamagawa))
		}
		step := e.Mul(int(exponent.Int64()), m.Apply(ec.Point{X: nf.Int(0), Y: nf.Int(0)}))
		if fixture.Must(e.Order(t.Context(), step)) != 0 {
			continue
		}
		least, leastReal := fixture.Must(leastHeight(t.Context(), e, fixture.Must(leastRealHeight(t.Context(), e)))), fixture.Must(leastRealHeight(t.Context(), e))
		height, _ := fixture.Must(HeightMatrix(t.Context(), e, []ec.Point{step}, 64))[0][0].Float64()
		closest := math.Inf(1)
		for n, p := 1, step; n <= 12; n, p = n+1, e.Add(p, step) {
			closest = min(closest, float64(n*n)*height-arith.LogAbs(p.X.Den())-leastReal)
		}
		if least <= 0 || height < least || closest < 0 {
			t.Errorf("%s: height %g against %g; a real height is %g above its bound", e, height, least, closest)
		}
	}
}

// The generator for the congruent number 157 has the height that Birch and Swinnerton-Dyer predict.
func TestHeegnerPoint(t *testing.T) {
	e := fixture.Must(Twist(fixture.Curve(t, "[-1,0]"), nf.Int(157)))
	p := fixture.Must(Heegner(t.Context(), e))
	height, _ := fixture.Must(Regulator(t.Context(), e, []ec.Point{p}, 64)).Float64()
	if expected := fixture.Must(ExpectedHeight(t.Context(), e)); math.Abs(height-expected) > 1e-3 {
		t.Errorf("%s has height %g, and %g was expected", p, height, expected)
	}
	if _, err := Heegner(t.Context(), fixture.Curve(t, "[0,1]")); !fault.Is(err, fault.Value) {
		t.Errorf("in rank 0: %v", err)
	}
}

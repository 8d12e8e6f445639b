package fielddescent

import (
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/curve/mordell"
	"desc/internal/descent/cohom"
	"desc/internal/descent/pairing"
)

func twoSelmer(t *testing.T, e *ec.Curve) *cohom.Selmer {
	return Must(Must(cohom.OfTwo(t.Context(), e)).Selmer(t.Context()))
}

func isogenySelmer(t *testing.T, phi *ec.Isogeny) *cohom.Selmer {
	return Must(Must(cohom.OfIsogeny(t.Context(), phi)).Selmer(t.Context()))
}

// Passing to a field of degree n multiplies the pairing by n. So the code that is made for Q checks that for K.
func TestThePairingOverQIsMultipliedByTheDegree(t *testing.T) {
	ctx, nonzero := t.Context(), 0
	fields := map[int]*nf.Field{2: FieldOfA("a^3-a-1"), 3: FieldOfA("a^2-2")}
	for _, ainvs := range []string{"[0,0,0,17,0]", "[1,0,1,-15663,-755809]", "[0,0,0,0,-24300]", "[0,-48,0,-1248,-8112]"} {
		for p, k := range fields {
			for _, f := range Must(Curve(t, ainvs).Isogenies(ctx, p)) {
				for _, phi := range []*ec.Isogeny{f, Must(f.Dual(ctx))} {
					s := isogenySelmer(t, phi)
					if !s.H.IsEverything() {
						continue
					}
					above := Must(phi.Domain.BaseChange(k).Isogenies(ctx, p))
					i := slices.IndexFunc(above, func(g *ec.Isogeny) bool { return g.Kernel.Equal(phi.Kernel) })
					h := Must(cohom.OfIsogeny(ctx, above[i]))
					classes := seq.Map(s.Basis, func(c cohom.Class) cohom.Class { return Must(h.Class(ctx, c.Rep())) })
					table := Must(pairing.OnGroup(ctx, s, pairing.Default)).Matrix
					want := seq.Map(table, func(row fp.Vector) fp.Vector { return s.P.Scale(k.Dim(), row) })
					if got := Must(Between(ctx, h, classes, classes)); !slices.EqualFunc(got, want, slices.Equal) {
						t.Errorf("over %s the pairing on %s is %v, not %v", k, s, got, want)
					}
					nonzero += s.P.Rank(table)
				}
			}
		}
	}
	if nonzero < 4 {
		t.Errorf("the ranks of the pairings add up to only %d", nonzero)
	}
}

// The curves, their ranks and the orders of Sha are from the tables of Cremona and the LMFDB.
func TestThePairingSeesSha(t *testing.T) {
	for _, row := range []struct {
		field, ainvs  string
		p, rank, drop int
	}{
		{"a^2-a+5", "0,0,a+1,15*a+29,50*a-181", 2, 0, 2},                         // 2.0.19.1-1127.2-c1
		{"a^2-10", "0,0,1,95*a-301,-939*a+2969", 2, 0, 2},                        // 2.2.40.1-351.6-c1
		{"a^3-a^2+1", "0,-a^2-a+1,a^2+1,23*a^2-56*a+3,20*a^2-169*a+96", 2, 0, 2}, // 3.1.23.1-19379.1-B2
		{"a^2-10", "0,-a-1,0,2*a-4,4*a-13", 3, 0, 2},                             // 2.2.40.1-324.2-b1
		{"a^2-a+5", "0,-1,0,-a+7,3*a-1", 3, 0, 2},                                // 2.0.19.1-2512.1-a2
		{"a^2-a-4", "1,1,1,127*a+196,2478*a+3867", 3, 0, 2},                      // 2.2.17.1-212.1-c2
	} {
		e := CurveOver(FieldOfA(row.field), row.ainvs)
		groups := []*cohom.Selmer{twoSelmer(t, e)}
		if row.p == 3 {
			s := isogenySelmer(t, Must(e.Isogenies(t.Context(), 3))[0])
			groups = []*cohom.Selmer{s, s.Dual}
		}
		drop := 0
		for _, s := range groups {
			drop += s.P.Rank(Must(s.PairingBy(t.Context(), Pairer(s))))
		}
		if drop != row.drop || groups[0].Bound()-drop != row.rank {
			t.Errorf("%s has %s, and the pairing has rank %d", e, groups[0], drop)
		}
	}
}

// withTorsion returns a curve with the point (1, y) for a random y, and with a point of order p at (0, 0) unless p is 1.
func withTorsion(random *rand.Rand, k *nf.Field, p int) (*ec.Curve, ec.Point) {
	if p == 1 {
		return CurveWithPoint(random, k, 1)
	}
	for {
		zero, a, x, y := nf.Int(0), RandomElement(random, k, 2), nf.Int(1), RandomElement(random, k, 2)
		ainvs := [5]nf.Elem{zero, a, zero, y.Square().Sub(a).Sub(x), zero}
		if p == 3 && !y.IsZero() {
			ainvs = [5]nf.Elem{a, zero, y.Inv().Sub(y).Sub(a), zero, zero}
		}
		if e, err := ec.Over(k, ainvs); err == nil && e.Contains(ec.Point{X: x, Y: y}) {
			return e, ec.Point{X: x, Y: y}
		}
	}
}

// A point lies in the Selmer group and in the kernel of the pairing, its covering is soluble, and a point found on
// that has the same class. Cassels' formula and the alternation of the pairing are checked as they are computed.
func TestPointsHaveTheClassesOfTheirCoverings(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for _, k := range AwkwardFields()[:7] {
		for _, torsion := range []int{1, 2} {
			e, p := withTorsion(random, k, torsion)
			m := RandomModel(random, e)
			e, p = m.To, m.Apply(p)
			groups := []*cohom.Selmer{twoSelmer(t, e)}
			if torsion == 2 {
				groups = append(groups, isogenySelmer(t, Into(t, e, 2)))
			}
			for _, s := range groups {
				images := Must(s.Images(ctx, []ec.Point{p}))
				q := Must(Quartic(ctx, Must(s.Element(ctx, images[0]))))
				found := Must(q.Search(ctx, 1e6, true))
				if len(found) != 1 || len(Must(q.Obstructions(ctx))) > 0 || !slices.Equal(Must(s.Images(ctx, []ec.Point{Must(q.Image(ctx, found[0]))}))[0], images[0]) {
					t.Errorf("the covering %s of %s on %s has the point %v", q, p, e, found)
				}
				if k.Dim() == 2 {
					Must(0, s.CheckPairing(Must(s.PairingBy(ctx, Pairer(s))), images))
				}
			}
		}
	}
}

func TestThreeIsogeniesOverQuadraticFields(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	for _, k := range AwkwardFields()[:5] {
		e, p := withTorsion(random, k, 3)
		s := isogenySelmer(t, Into(t, e, 3))
		Must(0, s.CheckPairing(Must(s.PairingBy(ctx, Pairer(s))), Must(s.Images(ctx, []ec.Point{p}))))
		// Making a covering checks its Jacobian. Its map must send it into the curve.
		for _, c := range slices.Concat(s.Basis, s.Dual.Basis) {
			plane := Must(planeOf(ctx, c))
			section, _ := plane.Equation.Form.Substitute([]string{"y", "z"}, []poly.Poly{poly.Const(nf.Int(2)), poly.Const(nf.Int(1))}).Dense()
			point := nf.Extend(k, section, "u").Gen()
			image := plane.Map.Apply([]nf.Elem{point, nf.Int(2), nf.Int(1)})
			if !c.Group.Model.From.Contains(image) {
				t.Errorf("the map of %s misses %s", plane, c.Group.Model.From)
			}
		}
	}
}

// Over a quadratic field the rank is that of the curve plus that of its twist. Here the bounds over Q are sharp.
func TestBoundsAreAtLeastTheRanksOfCurveAndTwist(t *testing.T) {
	// The congruent number curves y^2 = x^3 - n^2 x have rank 1 for n = 5, 6, 7, and 0 for n = 1, 2, 3, 10.
	for _, row := range []struct {
		field, ainvs string
		rank         int
	}{{"a^2-5", "0,0,0,-1,0", 1}, {"a^2-2", "0,0,0,-9,0", 1}, {"a^2+1", "0,0,0,-49,0", 2}, {"a^2-10", "0,0,0,-1,0", 0}, {"a^2-2", "0,0,0,0,-432", 1}} {
		s := twoSelmer(t, CurveOver(FieldOfA(row.field), row.ainvs))
		if bound := s.Bound() - fp.Field(2).Rank(Must(s.PairingBy(t.Context(), Pairer(s)))); bound != row.rank {
			t.Errorf("%s has the bound %d, not %d", s.Curve, bound, row.rank)
		}
	}
}

// Each value comes from a covering or a pushout form of its own, so none of these identities is built in.
func TestThePairingsAreBilinearOnAnyRepresentatives(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(3)
	groups := []*cohom.Selmer{
		twoSelmer(t, CurveOver(FieldOfA("a^2-a+5"), "0,0,a+1,15*a+29,50*a-181")),
		isogenySelmer(t, Into(t, CurveOver(FieldOfA("a^3-a-1"), "0,0,0,-68,0"), 2)),
		isogenySelmer(t, Into(t, CurveOver(FieldOfA("a^2-2"), "0,0,0,0,900"), 3)),
	}
	for try := range seeded.Trials(3) {
		e, _ := withTorsion(random, AwkwardFields()[try%4], 2)
		groups = append(groups, twoSelmer(t, e), isogenySelmer(t, Into(t, e, 2)))
	}
	nonzero := 0
	for _, s := range groups {
		matrix := Must(s.PairingBy(ctx, Pairer(s)))
		nonzero += s.P.Rank(matrix)
		coordinates := zmat.Build(3, func(int) fp.Vector {
			return zmat.Build(s.Dim(), func(int) int { return random.IntN(int(s.P)) })
		})
		classes := seq.Map(coordinates, func(v fp.Vector) cohom.Class {
			power := RandomElement(random, s.H.BaseField(), 2).Times(3).Add(nf.Int(1)).Pow(int(s.P))
			return Must(s.H.Class(ctx, Must(s.Element(ctx, v)).Rep().Mul(power)))
		})
		want := s.P.Mul(s.P.Mul(coordinates[:1], matrix, s.Dim()), fp.Transpose(coordinates[1:], s.Dim()), 2)
		if got := Must(Between(ctx, s.H, classes[:1], classes[1:])); !slices.Equal(got[0], want[0]) {
			t.Errorf("%s: the classes %v of %s pair to %v, not %v", s.Curve, coordinates, s, got, want)
		}
	}
	if nonzero < 6 {
		t.Errorf("the ranks of the pairings add up to %d", nonzero)
	}
}

// An isogeny of odd degree splits over Q(sqrt d) into that of the curve and that of its twist, pairing and all.
func TestThreeDescentOverAQuadraticFieldIsTheSumOfTwo(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(4)
	measure := func(e *ec.Curve, pair func(*cohom.Selmer) fp.Matrix) [2]int {
		s := isogenySelmer(t, Into(t, e, 3))
		return [2]int{s.Dim(), s.P.Rank(pair(s))}
	}
	overQ := func(s *cohom.Selmer) fp.Matrix { return Must(pairing.OnGroup(ctx, s, pairing.Default)).Matrix }
	for range seeded.Trials(6) {
		e, err := ec.FromInts(1+random.IntN(20), 0, 30*(1+random.IntN(20)), 0, 0)
		d := nf.Int([]int{-1, 2, 5, -7}[random.IntN(4)])
		over := Must(e, err).BaseChange(nf.Radical(nf.Q, 2, d, "a"))
		if len(Must(over.Isogenies(ctx, 3))) > 1 {
			continue
		}
		curve, twist := measure(e, overQ), measure(Must(mordell.Twist(e, d)), overQ)
		got := measure(over, func(s *cohom.Selmer) fp.Matrix { return Must(s.PairingBy(ctx, Pairer(s))) })
		if got != [2]int{curve[0] + twist[0], curve[1] + twist[1]} {
			t.Errorf("%s has the dimension and the rank %v, against %v and %v over Q", over, got, curve, twist)
		}
	}
}

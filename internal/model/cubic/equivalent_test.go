package cubic

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
)

func TestPublishedCubicsAreInequivalent(t *testing.T) {
	for i, p := range published {
		for _, q := range published[:i] {
			if _, ok, err := p.cubic.Equivalence(t.Context(), q.cubic); ok || err != nil {
				t.Errorf("%s and %s: %t, %v", p.cubic, q.cubic, ok, err)
			}
		}
	}
}

func TestEquivalenceRecoversAChange(t *testing.T) {
	random := arith.NewRandom(8)
	cubics := []*Cubic{
		Must(fromInts(1, 0, 0, 0, 0, 0, 1, 0, 0, 1)), Must(fromInts(3, 0, 0, 0, 0, 0, 4, 0, 0, 5)),
		Must(fromInts(1, 0, 0, 0, 0, -1, 0, -1, 0, 0)), Must(fromInts(0, 1, 0, 0, 0, 1, 0, 1, 0, 0)),
	}
	for _, p := range published {
		cubics = append(cubics, p.cubic)
	}
	for i := range 24 {
		cubics = append(cubics, randomCubic(random, 1+i*i, i%2 == 0))
	}
	for i, c := range cubics {
		d := Must(c.Transform(randomChange(random, 1+i%3*i%50)))
		change, ok, err := c.Equivalence(t.Context(), d)
		if err != nil || !ok || change.Det().Sign() < 0 || !Must(c.Transform(change)).Form.Equal(d.Form) {
			t.Errorf("%s and %s: %v, %t, %v", c, d, change, ok, err)
		}
	}
}

// The curves ax^3 + by^3 + cz^3 with abc = 60 share their Jacobian. These five differ, even up to sign, in
// the group <2, 3, 5>/<60> that embeds in its Sha.
func TestSelmersCubicsAreInequivalent(t *testing.T) {
	cubics := seq.Map([][3]int{{1, 1, 60}, {3, 4, 5}, {1, 3, 20}, {1, 4, 15}, {1, 5, 12}}, func(a [3]int) *Cubic {
		return Must(fromInts(a[0], 0, 0, 0, 0, 0, a[1], 0, 0, a[2]))
	})
	for i, c := range cubics {
		for j, d := range cubics {
			if _, ok, err := c.Equivalence(t.Context(), d); ok != (i == j) || err != nil {
				t.Errorf("%s and %s: %t, %v", c, d, ok, err)
			}
		}
	}
}

// F and -F are inverse classes of order 3, and so differ as coverings.
func TestInverseCoveringNeedsANegativeChange(t *testing.T) {
	c := published[0].cubic
	change, ok, err := c.Equivalence(t.Context(), Must(New(c.Form.Neg())))
	if err != nil || !ok || change.Det().Sign() > 0 {
		t.Errorf("%v, %t, %v", change, ok, err)
	}
}

func TestIsomorphismAgreesWithTheCoveringMap(t *testing.T) {
	random := arith.NewRandom(9)
	cubics := []*Cubic{Must(fromInts(-1, 0, -1, 0, 0, 2, 0, 1, 1, 0)), published[5].cubic, published[7].cubic}
	for range 10 {
		cubics = append(cubics, Must(randomCubic(random, 1, true).Transform(Change{nf.Frac(-2, 3), randomUnimodular(random, 1).Matrix})))
	}
	for _, c := range cubics {
		e := Must(c.Jacobian().Minimal(t.Context())).To
		covering, points := Must(c.CoveringMap(t.Context(), e)), Must(c.FindPoints(t.Context(), arith.Int(20), false))
		for _, base := range points[:min(3, len(points))] {
			iso := Must(c.IsomorphismAt(t.Context(), base, e))
			if !iso.Apply(base).IsZero() {
				t.Errorf("%s: %v does not go to O", c, base)
			}
			for _, v := range points {
				p := iso.Apply(v)
				if !e.Contains(p) || !slices.EqualFunc(iso.Back(p), v, nf.Elem.Equal) || !covering.Apply(v).Equal(e.Add(e.Mul(3, p), covering.Apply(base))) {
					t.Errorf("%s from %v: %v goes to %s", c, base, v, p)
				}
			}
		}
	}
}

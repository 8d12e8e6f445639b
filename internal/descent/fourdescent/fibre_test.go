package fourdescent

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	. "desc/internal/curve/fixture"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

func above(t *testing.T, coeffs ...int) *Fibre {
	q := Must(quartic.New(nf.Ints(coeffs...), new(arith.Primes)))
	return Must(Above(t.Context(), Must(quartic.Covering(t.Context(), q.G, Must(q.MinimalJacobian(t.Context())))), nil))
}

func TestTheGeneratorOf7823(t *testing.T) {
	ctx, f := t.Context(), above(t, 41, -16, -6, 112, -11)
	if f.Count != 1 {
		t.Fatalf("%d coverings", f.Count)
	}
	c := Must(f.Covering(ctx, 0))
	points := Must(c.FindPoints(ctx, arith.Int(5000), true))
	const x = "2263582143321421502100209233517777/143560497706190989485475151904721"
	if len(points) != 1 || Must(c.Image(ctx, points[0])).X.String() != x {
		t.Errorf("%s has the points %v", c, points)
	}
}

// Lind and Reichardt's curve has order 2 in Sha = (Z/2)^2, so it is not twice anything.
func TestNothingLiesAboveAQuarticThatPairsNontrivially(t *testing.T) {
	for _, g := range [][]int{{-34, 0, 0, 0, 2}, {3, 0, 0, 0, 3}} { // the second has no point over Q_3
		if f := above(t, g...); f.Count != 0 {
			t.Errorf("%s has %d coverings", f.quartic, f.Count)
		}
	}
}

// On random quartics with a point, of all shapes, the coverings have points everywhere locally, and are
// not equivalent to each other.
func TestCoveringsAreSolubleAndDistinct(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	pick := func(n int) nf.Poly {
		return append(nf.Poly{nf.Int(1)}, zmat.Build(n, func(int) nf.Elem { return nf.Int(random.IntN(15) - 7) })...).Add(nil)
	}
	for try := range 24 {
		g := []nf.Poly{pick(4), pick(2).Mul(pick(2)), pick(1).Mul(pick(3)), pick(1).Mul(pick(1)).Mul(pick(2))}[try%4]
		q, err := quartic.New(g, new(arith.Primes))
		if err != nil {
			continue
		}
		f := Must(Above(ctx, q, nil))
		var all []*quadrics.Covering
		for i := range f.Count {
			all = append(all, Must(f.Covering(ctx, i)))
		}
		if len(all) == 0 {
			t.Errorf("nothing lies above %s", q)
		}
		for i, c := range all[:min(len(all), 3)] {
			if places := Must(c.Obstructions(ctx)); len(places) > 0 {
				t.Errorf("%s, above %s, has no point at %v", c, q, places)
			}
			for _, d := range all[:i] {
				if _, same, err := c.Equivalence(ctx, d.Pair); same || err != nil {
					t.Errorf("%s and %s, above %s: %v", c, d, q, err)
				}
			}
		}
	}
}

package quintic

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model"
)

// embedded returns the quadrics of y^2 = x^3 + ax + b in the coordinates (1 : x : y : x^2 : xy).
func embedded(a, b int) []poly.Poly {
	v := seq.Map(Vars, poly.Var)
	linear := v[1].Scale(nf.Int(a)).Add(v[0].Scale(nf.Int(b)))
	return []poly.Poly{
		v[0].Mul(v[3]).Sub(v[1].Pow(2)), v[0].Mul(v[4]).Sub(v[1].Mul(v[2])), v[1].Mul(v[4]).Sub(v[2].Mul(v[3])),
		v[2].Pow(2).Sub(v[1].Mul(v[3])).Sub(v[0].Mul(linear)), v[2].Mul(v[4]).Sub(v[3].Pow(2)).Sub(v[1].Mul(linear)),
	}
}

func TestAWeierstrassCurveInAnyCoordinatesIsItsOwnJacobian(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for range 4 {
		a, b := 1+random.IntN(50), random.IntN(100)-50
		quadrics := embedded(a, b)
		for range 4 {
			i, j := random.IntN(5), 1+random.IntN(4)
			shear := []poly.Poly{poly.Var(Vars[i]).Scale(nf.Int(2)).Add(poly.Var(Vars[(i+j)%5]))}
			quadrics = seq.Map(quadrics, func(q poly.Poly) poly.Poly { return q.Substitute(Vars[i:i+1], shear) })
			quadrics[j] = quadrics[j].Add(quadrics[0])
		}
		want := Must(Must(ec.FromInts(0, 0, 0, a, b)).Minimal(ctx)).To
		if got := Must(Must(New(ctx, quadrics)).MinimalJacobian(ctx)); !got.Equal(want) {
			t.Errorf("%v has the Jacobian %s, not %s", quadrics, got, want)
		}
	}
}

func TestPointsAreChecked(t *testing.T) {
	c := Must(New(t.Context(), embedded(0, 1)))
	if err := c.CheckPoint(model.Point(nf.Ints(1, 2, 3, 4, 6))); err != nil {
		t.Error(err)
	}
	for _, p := range [][]int{{1, 2, 3, 4, 5}, {0, 0, 0, 0, 0}, {1, 2, 3}} {
		if c.CheckPoint(seq.Map(p, nf.Int)) == nil {
			t.Errorf("%v is taken for a point", p)
		}
	}
}

func TestDegenerateQuadricsAreRefused(t *testing.T) {
	squares := seq.Map(Vars, func(x string) poly.Poly { return poly.Var(x).Pow(2) })
	for name, quadrics := range map[string][]poly.Poly{"a node": embedded(-3, 2), "a cusp": embedded(0, 0), "no curve": squares} {
		if _, err := New(t.Context(), quadrics); !fault.Is(err, fault.Value) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

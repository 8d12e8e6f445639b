package pencil

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	. "desc/internal/curve/fixture"
	"desc/internal/curve/surface"
)

// smallFunction is often 0 or a constant, so that flexes, roots and points at infinity all occur.
func smallFunction(random *rand.Rand) ratfunc.Func {
	switch random.IntN(16) {
	case 0, 1, 3, 4:
		return ratfunc.Func{}
	case 2:
		return ratfunc.New(nf.Ints(random.IntN(5)-2), nf.Ints(1, 2))
	case 5, 6:
		return ratfunc.Gen()
	}
	return ratfunc.Int(random.IntN(7) - 3)
}

// through returns random coefficients of a model that passes through a point with a coordinate 1 at k.
func through(random *rand.Rand, p Point, k int, isQuartic bool) (coeffs []ratfunc.Func) {
	monomials := poly.Monomials(3, 3)
	var excess ratfunc.Func
	if isQuartic {
		monomials, excess = [][]int{{4, 0, 0}, {3, 0, 1}, {2, 0, 2}, {1, 0, 3}, {0, 0, 4}}, p[1].Square().Neg()
	}
	for _, e := range monomials {
		c := smallFunction(random)
		coeffs, excess = append(coeffs, c), excess.Add(c.Mul(p[0].Pow(e[0])).Mul(p[1].Pow(e[1])).Mul(p[2].Pow(e[2])))
	}
	i := slices.IndexFunc(monomials, func(e []int) bool { return e[k] == e[0]+e[1]+e[2] })
	coeffs[i] = coeffs[i].Sub(excess)
	return coeffs
}

// The maps check that their images satisfy the equations. Here they must also be inverse to each other, at the
// points where the formulas have special cases.
func TestIsomorphismsGoThereAndBack(t *testing.T) {
	random, ctx, tried := rand.New(rand.NewPCG(1, 1)), t.Context(), 0
	for i := range 30 {
		isQuartic, k := i%2 == 0, random.IntN(3)
		if isQuartic {
			k = 2 * random.IntN(2)
		}
		p := Point{smallFunction(random), smallFunction(random), smallFunction(random)}
		p[k] = ratfunc.Int(1)
		m, err := New(ctx, "t", through(random, p, k, isQuartic))
		if errors.Is(err, fault.ErrSingular) {
			continue
		}
		tried++
		iso := Must(m.At(ctx, p))
		if Must(iso.Apply(p)).Affine {
			t.Fatalf("%s: the point does not go to O", m)
		}
		other := Point{p[0], p[1].Neg(), p[2]}
		if !isQuartic {
			tangent := iso.plane.apply(p)
			other = iso.plane.back(Point{tangent[0], tangent[1].Neg(), tangent[2]})
		}
		q := Must(iso.Apply(other))
		for n := -1; n <= 2; n++ {
			image := iso.Curve.Mul(n, q)
			if again := Must(iso.Apply(Must(iso.Back(image)))); !surface.Same(again, image) {
				t.Fatalf("%s: %s comes back as %s", m, iso.Curve.Format(image), iso.Curve.Format(again))
			}
		}
	}
	if tried < 18 {
		t.Errorf("only %d models were smooth", tried)
	}
}

package threedescent

import (
	"fmt"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/model/cubic"
)

func plane(coeffs ...int) *cubic.Cubic {
	return Must(cubic.New(poly.Form(cubic.Vars, 3, seq.Map(coeffs, nf.Int))))
}

func equivalent(t *testing.T, c, d *cubic.Cubic) (cubic.Change, bool) {
	change, ok, err := c.Equivalence(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	return change, ok
}

// CFOSS 8.1.
func TestTheCubicsOf681b1(t *testing.T) {
	d := Must(Must(SelmerOf(t.Context(), curve(1, 1, 0, -1154, -15345))).Modulo(t.Context(), nil))
	published := []*cubic.Cubic{
		plane(3, -13, 4, 2, 1, 0, -1, -5, -1, 1), plane(1, 6, 4, 4, 5, 2, 1, -3, 7, 6),
		plane(1, -2, -1, 0, -7, 8, 4, -5, 6, 1), plane(1, 0, -2, 4, 3, -5, -1, 6, 2, 7),
	}
	for i := range d.Count {
		ours := Must(d.Covering(t.Context(), i))
		published = slices.DeleteFunc(published, func(c *cubic.Cubic) bool {
			_, ok := equivalent(t, ours, c)
			return ok
		})
		if len(published) != 3-i {
			t.Fatalf("%s leaves %v", ours, published)
		}
	}
	if len(published) > 0 {
		t.Errorf("%v are missing", published)
	}
}

func TestCoveringsHaveTheirClass(t *testing.T) {
	ctx := t.Context()
	for _, row := range tabulated {
		s := Must(SelmerOf(ctx, row.e))
		for _, c := range append(slices.Clone(s.Basis), s.H.Combine(nil, nil)) {
			covering := Must(c.Covering(ctx))
			if !covering.Disc().Equal(row.e.Disc) || len(Must(covering.InsolublePrimes(ctx, row.e.Primes))) > 0 {
				t.Errorf("%s: %s is not minimal, or not locally soluble", row.label, covering)
			}
			if !Must(c.Equal(ctx, Must(s.H.ClassOf(ctx, covering)))) {
				t.Errorf("%s: %s has not the class %s", row.label, covering, c)
			}
		}
	}
}

// Without Sha[3] every covering has a point, whose image has the class of the covering and not its inverse.
func TestPointsMapToTheClass(t *testing.T) {
	ctx := t.Context()
	for _, row := range tabulated {
		s := Must(SelmerOf(ctx, row.e))
		if s.FreeDim() != row.rank {
			continue
		}
		for _, c := range s.Basis {
			covering := Must(c.Covering(ctx))
			p := Must(covering.CoveringMap(ctx, row.e)).Apply(Must(covering.FindPoints(ctx, arith.Int(100), false))[0])
			if !Must(c.Equal(ctx, Must(s.H.Image(ctx, p)))) {
				t.Errorf("%s: the point %s from %s has another class", row.label, p, covering)
			}
		}
	}
}

// Random cubics are mostly not minimal, and often not locally soluble.
func TestFromACubicAndBack(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(1)
	for i := range 12 {
		coeffs := make([]int, 10)
		for k := range coeffs {
			// Every other one is a x^3 + b y^3 + c z^3 + d xyz, whose Jacobian has a 3-isogeny.
			if i%2 == 0 || k%3 == 0 && k != 3 || k == 4 {
				coeffs[k] = (1 + random.IntN(5)) * (1 + k/6*i%3)
			}
		}
		c := plane(coeffs...)
		h := Must(CohomologyOf(ctx, c.Jacobian()))
		back := Must(Must(h.ClassOf(ctx, c)).Covering(ctx))
		if change, ok := equivalent(t, c, back); !ok || change.Det().Sign() < 0 {
			t.Errorf("%s comes back as %s", c, back)
		}
	}
}

// CFOSS 8.2.
func TestObstructionsToAddingCubics(t *testing.T) {
	ctx := t.Context()
	for _, row := range []struct {
		e        *ec.Curve
		c, d     *cubic.Cubic
		ramified string
	}{
		{curve(1, -1, 1, 40, 155), plane(1, 0, 0, 1, -1, 1, 1, 3, -6, 1), plane(0, 2, 2, 3, -1, 2, 0, 0, 2, 2), "[2 7]"},
		{curve(1, 0, 1, -43, -490), plane(1, 0, -2, 2, 1, 3, 1, 3, -1, 2), plane(0, 3, 1, -1, 3, -2, 1, 0, 6, 1), "[3 7]"},
	} {
		h := Must(CohomologyOf(ctx, row.e))
		sum := Must(h.Product(ctx, []Class{Must(h.ClassOf(ctx, row.c)), Must(h.ClassOf(ctx, row.d))}, []int{1, 1}))
		places := Must(Must(sum.Obstruction(ctx)).Ramified(ctx, row.e.Primes))
		if _, err := sum.Covering(ctx); fmt.Sprint(places.Primes) != row.ramified || !fault.Is(err, fault.Insoluble) {
			t.Errorf("%s: the obstruction is at %s, and the covering gives %v", row.e, places, err)
		}
	}
}

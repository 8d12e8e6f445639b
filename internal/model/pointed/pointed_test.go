package pointed

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	. "desc/internal/curve/fixture"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
)

// check holds the isomorphism at each point against the covering map, which is made from covariants.
func check(t *testing.T, c model.Covering, degree int, points []model.Point) {
	t.Helper()
	ctx := t.Context()
	e := Must(c.Target(ctx))
	for _, p := range points {
		iso, offset := Must(At(ctx, c, p, e)), Must(c.Image(ctx, p))
		if !iso.Apply(p).IsZero() {
			t.Errorf("%v on %s does not go to O", p, c)
		}
		formulas, inverse := Must(iso.Formulas(ctx)), Must(iso.Inverse(ctx))
		for _, q := range points {
			image := iso.Apply(q)
			for i, want := range []nf.Elem{image.X, image.Y} {
				num, den := formulas[i].Num.Eval(iso.Vars(), q), formulas[i].Den.Eval(iso.Vars(), q)
				if image.IsZero() && !den.IsZero() || !image.IsZero() && !num.Equal(den.Mul(want)) {
					t.Errorf("%s is wrong at %v on %s", formulas[i], q, c)
				}
			}
			if !image.IsZero() {
				back := seq.Map(inverse, func(f poly.Poly) nf.Elem {
					return f.Eval([]string{"x", "y"}, []nf.Elem{image.X, image.Y})
				})
				if slices.ContainsFunc(back, nf.Elem.IsUnit) &&
					(c.CheckPoint(back) != nil || !iso.Apply(back).Equal(image)) {
					t.Errorf("%v is wrong at %s for %s", inverse, image, c)
				}
			}
			if want := Must(c.Image(ctx, q)); !e.Contains(image) || !e.Add(e.Mul(degree, image), offset).Equal(want) {
				t.Fatalf("on %s with the origin %v, %v goes to %s, and the covering map takes it to %s", c, p, q, image, want)
			}
			if back := iso.Back(image); !slices.EqualFunc(back, q, nf.Elem.Equal) {
				t.Errorf("%v on %s comes back as %v", q, c, back)
			}
			if err := c.CheckPoint(iso.Back(e.Mul(-2, image))); err != nil {
				t.Error(err)
			}
		}
	}
}

func TestQuartics(t *testing.T) {
	for _, g := range []nf.Poly{nf.Ints(1, 0, -4, 0, 1), nf.Ints(0, 3, -2, 1, 2), nf.Ints(17, 0, 0, 1), nf.Ints(4, -1, 3, 2, 1).Scale(nf.Frac(1, 9))} {
		q := Must(quartic.New(g, new(arith.Primes)))
		points := Must(q.FindPoints(t.Context(), arith.Int(12), false))
		if len(points) < 3 {
			t.Fatalf("%s has only the points %v", q, points)
		}
		check(t, q, 2, points[:min(len(points), 6)])
	}
}

// With no squares in the forms, the four coordinate points lie on the curve.
func TestPairsOfQuadrics(t *testing.T) {
	random := arith.NewRandom(1)
	form := func() []nf.Elem {
		return seq.Map([]int{0, 1, 1, 1, 0, 1, 1, 0, 1, 0}, func(mixed int) nf.Elem { return nf.Int(mixed * (random.IntN(19) - 9)) })
	}
	for tried := 0; tried < 5; {
		if pair, err := quadrics.New(form(), form()); err == nil {
			check(t, pair.Over(Must(pair.MinimalCurve(t.Context(), new(arith.Primes)))), 4, matrix.Identity(4).Rows())
			tried++
		}
	}
}

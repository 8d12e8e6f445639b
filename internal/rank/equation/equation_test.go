package equation

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	. "desc/internal/curve/fixture"
	"desc/internal/rank"
)

func solve(t *testing.T, text, points string, opts rank.Options) (*Report, error) {
	t.Helper()
	c, err := curvetext.Reader{Models: true}.Read(text)
	known, pointsErr := curvetext.Reader{}.Points(points)
	if err != nil || pointsErr != nil || c.Model == nil {
		t.Fatalf("%s: %v, %v", text, err, pointsErr)
	}
	r, err := Solve(t.Context(), c, seq.Map(known, func(p curvetext.Point) []nf.Elem {
		return []nf.Elem{p.X, p.Y, p.Z}
	}), nil, opts)
	if err != nil {
		return nil, err
	}
	for _, p := range r.Points {
		if len(p) == len(c.Model.Vars) && !c.Model.IsSolution(p) {
			t.Errorf("%v is not on %s", p, text)
		}
	}
	if r.Formulas != nil {
		checkFormulas(t, r)
	}
	return r, nil
}

// checkFormulas substitutes the way back into the equations, and into the way there.
func checkFormulas(t *testing.T, r *Report) {
	t.Helper()
	left, right := r.Rank.Curve.Sides()
	vanishes := func(f poly.Poly) bool {
		remainder, _ := f.Remainder(left.Sub(right))
		return remainder.IsZero()
	}
	for _, f := range r.Model.Forms {
		if !vanishes(poly.Whole(f).Substitute(r.Model.Variables(), r.Inverse).Num) {
			t.Errorf("%v does not map to %s", r.Inverse, r.Model.Text)
		}
	}
	for i, name := range []string{"x", "y"} {
		f := r.Formulas[i].Substitute(r.Model.Variables(), r.Inverse)
		if vanishes(f.Den) || !vanishes(f.Num.Sub(f.Den.Mul(poly.Var(name)))) {
			t.Errorf("on %s, %v is not inverse to %v", r.Model.Text, r.Formulas, r.Inverse)
		}
	}
}

func TestOtherSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 + 5 = y^2 and x^2 - 5 = z^2":    "41/12",                           // Fibonacci
		"a^2 + b^2 = c^2, a^2 - b^2 = d^2":   "rational points (a : b : c : d)", // Fermat: 1 is not congruent
		"x^2 + y^2 = -z^2 - 1; x y = 3z + 1": "none over R",
		"x/(y+z) + y/(z+x) + z/(x+y) = 4":    "C: x/(y+z) + y/(z+x) + z/(x+y) = 4",
		"a/b + b/c + c/a = 4":                "none at which no denominator is 0", // Dofs
		"x + 1/x + y + 1/y = 6":              "With its denominators cleared",
		"6(x^3 + y^3) = t^3":                 "(x : y : t)",
		"z^2 = x^4 + y^4":                    "(1 : 0 : 1)",
		"y^2 = x^3 z + z^4":                  "(2 : 3 : 1)",
		"uvw + 2u^3 + v^3 - w^3":             "(u : v : w)",
		"x_1^3 + x_2^3 = 9":                  "(x1, x2)",
		"2a^2 = b^3 + 1":                     "(0, -1)",
		"y^2 = (x - 3)^2 (x^4 + 1)":          "(3, 0)",
		"y^2 = -(x - 3)^2 (x^4 + 1)":         "Singular points (x, y) of C: (3, 0)",
		"x^2 z^2 = y^4 + 3x^4":               "(0 : 0 : 1)",
		"x^2 y^2 + z^4 = x^2 z^2 + 3y^2 z^2": "(1 : 0 : 0)",
	} {
		if r, err := solve(t, text, "", rank.Options{}); err != nil || !strings.Contains(r.String(), want) {
			t.Errorf("%s: got %v, %v", text, r, err)
		}
	}
}

func TestClassicalEquations(t *testing.T) {
	for text, want := range map[string]string{
		"y^2 = x^4 + 1":            "All the rational points (x, y) of C: ", // Fermat
		"x^3 + y^3 = z^3":          "All the rational points (x : y : z)",   // Euler
		"2y^2 = x^4 - 17":          "element of Sha",                        // Lind and Reichardt
		"3x^3 + 4y^3 + 5z^3":       "element of Sha",                        // Selmer
		"x^3 + y^3 = 6":            "17/21",                                 // Legendre missed it
		"x^3 + 2y^3 + 7z^3":        "none over Q_7",
		"y^2 = -x^4 - 1":           "none over R",
		"v^2 = 4u^3 - 4u + 1":      "Points (u, v) of C: (0 : 1 : 0), (", // 37a1
		"x^2 + y^2 = 1 + 2x^2 y^2": "isomorphic to E",
		"x^2 = y^4 - y + 1":        "isomorphic to E",
		"x^2 + y^2 = 3":            "none over Q_2 or Q_3",
		"x^2 - y^2 = 7":            "A point (x, y) of C: (",
	} {
		if r, err := solve(t, text, "", rank.Options{}); err != nil || !strings.Contains(r.String(), want) {
			t.Errorf("%s: got %v, %v", text, r, err)
		}
	}
	for text, want := range map[string]int{"y^2 = x^4 + 1": 4, "x^3 + y^3 = z^3": 3, "2y^2 = x^3 - x": 4} {
		if r, err := solve(t, text, "", rank.Options{}); err != nil || !r.Complete || len(r.Points) != want {
			t.Errorf("%s: got %v, %v", text, r, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range [][3]string{
		{"y^2 = x^5 + 1", "", "has genus 2"}, {"y = 2x", "", "is a line"}, {"x^2 = y^2", "", "pair of lines"},
		{"x^4 + y^4 = z^4", "", "has genus 3"}, {"2y^2 = x^3 + x^2", "", "genus 0"}, {"x^2 = y and x y = z", "",
			"no component of genus 1"},
		{"y^2 = (x^2 + 1)^2", "", "it factors"}, {"y = x^3", "", "has genus 0"}, {"y^2 = x^4 + 1", "(0, 1), (1, 1)",
			"point 2, (1, 1), is not on y^2 = x^4 + 1"},
		{"y^2 = 2x^3 + 1", "(1, 1)", "point 1, (1, 1), is not on y^2 = 2x^3 + 1"}, {"x y^2 + y = x^3 + 2", "(0, 5)",
			"is not on"}, {"x^2 y^2 + y = x^2 + 2", "(0, 5)", "is not on"},
	} {
		if _, err := solve(t, c[0], c[1], rank.Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s", c[0], err, c[2])
		}
	}
}

// Equations are made to pass through a point far beyond any search. With the image of that point in hand, a point
// must be found again above it.
func TestAPlantedPointIsFoundAboveTheJacobian(t *testing.T) {
	random := arith.NewRandom(1)
	for i := range 24 {
		shapes := [][]string{{"y^2 + %d x^4 + %d x y + %d x^2 y"}, {"y^3 + %d x^3 + %d x y + %d x^2 y"},
			{"x^2 + %d y^2 - %d z x + %d z", "z^2 + %d x y - %d y^2 + %d x"}}[i%3]
		planted := []nf.Elem{nf.Frac(random.IntN(1000), 1+random.IntN(30)), nf.Int(random.IntN(1000)),
			nf.Int(random.IntN(9))}
		system := curvetext.SystemOf(seq.Map(shapes, func(shape string) poly.Poly {
			f := Must(curvetext.Equations(fmt.Sprintf(shape, 1+random.IntN(9), 1+random.IntN(9), 1+random.IntN(9))))[0]
			return f.Sub(poly.Const(f.Eval([]string{"x", "y", "z"}, planted)))
		})...)
		ch, m, err := newChart(t.Context(), Must(curvetext.Reader{Models: true}.FromSystem(system)).Model,
			new(arith.Primes))
		if err != nil {
			t.Fatal(err)
		}
		image := Must(m.Image(t.Context(), ch.toModel(append(planted[:1+len(shapes)], nf.Int(1)))))
		if found := Must(above(t.Context(), m, image)); len(found) == 0 || m.CheckPoint(found[0]) != nil {
			t.Errorf("%s: got %v above %s", system.Text, found, image)
		}
	}
}

// Small random equations: a rational point that a plain search finds must not be denied, nor left out of a full list.
func TestVerdictsAgreeWithASearch(t *testing.T) {
	random := arith.NewRandom(2)
	for range 25 {
		c := seq.Map(make([]int, 5), func(int) int { return random.IntN(13) - 6 })
		text := fmt.Sprintf("y^2 = (%d)*x^4 + (%d)*x^3 + (%d)*x^2 + (%d)*x + (%d)", c[0]|1, c[1], c[2], c[3], c[4])
		r, err := solve(t, text, "", rank.Options{NoSearch: true})
		if errors.Is(err, fault.ErrSingular) {
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		for n := range 41 * 400 {
			x, y := n%41-20, n/41
			if y*y != (((c[0]|1)*x+c[1])*x+c[2])*x*x+c[3]*x+c[4] {
				continue
			}
			if r.Verdict == Obstructed || r.Verdict == InSha || r.Complete && !strings.Contains(r.String(), fmt.Sprintf("(%d, %d)", x, y)) {
				t.Errorf("(%d, %d) is a point, but\n%s", x, y, r)
			}
		}
	}
}

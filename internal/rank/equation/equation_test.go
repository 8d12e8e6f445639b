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
	"desc/internal/curve/curvetext"
	"desc/internal/rank"
)

func solve(t *testing.T, text, points string, opts rank.Options) (*Report, error) {
	t.Helper()
	c, err := curvetext.Reader{Models: true}.Read(text)
	known, pointsErr := curvetext.Reader{}.Points(points)
	if err != nil || pointsErr != nil || c.Model == nil {
		t.Fatalf("%s: %v, %v", text, err, pointsErr)
	}
	r, err := Solve(t.Context(), c, known, nil, opts)
	if err != nil {
		return nil, err
	}
	for _, p := range r.Points {
		if len(p) == 2 && !c.Model.Equation.Eval([]string{"x", "y"}, p).IsZero() {
			t.Errorf("%v is not on %s", p, text)
		}
	}
	return r, nil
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
		{"y^2 = x^5 + 1", "", "discriminant of degree 3 or 4"}, {"y = 2x", "", "is a line"}, {"x^2 = y^2", "", "pair of lines"},
		{"y^2 = (x^2 + 1)^2", "", "repeated root"}, {"y = x^3", "", "singular"}, {"y^2 = x^4 + 1", "(0, 1), (1, 1)", "point 2, (1, 1), is not on y^2 = x^4 + 1"},
		{"y^2 = 2x^3 + 1", "(1, 1)", "point 1, (1, 1), is not on y^2 = 2*x^3 + 1"}, {"x y^2 + y = x^3 + 2", "(0, 5)", "is not on"}, {"x^2 y^2 + y = x^2 + 2", "(0, 5)", "is not on"},
	} {
		if _, err := solve(t, c[0], c[1], rank.Options{}); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %s", c[0], err, c[2])
		}
	}
}

// An equation is made to pass through a point far beyond any search. With the images of that point in
// hand, a point must be found again above them, and the verdict can never be that there is none.
func TestAPlantedPointIsFoundAboveTheJacobian(t *testing.T) {
	random, vars := arith.NewRandom(1), []string{"x", "y"}
	for i := range 24 {
		f := poly.Var("y").Pow(2 + i%2)
		for _, m := range [][]int{{4 - i%2, 0}, {2, 0}, {1, 0}, {1, 1}, {2, 1}, {0, 1}} {
			f = f.Add(poly.New(vars, []poly.Term{{Coeff: nf.Int(1 + random.IntN(9)), Exponents: m}}))
		}
		planted := []nf.Elem{nf.Frac(random.IntN(1e6), 1+random.IntN(30)), nf.Int(random.IntN(1e6))}
		f = f.Sub(poly.Const(f.Eval(vars, planted)))
		ch, err := map[int]func(poly.Poly, *arith.Primes) (chart, error){0: doubleCover, 1: planeCubic}[i%2](f, new(arith.Primes))
		if errors.Is(err, fault.ErrSingular) {
			continue
		}
		s := &study{chart: ch}
		if s.model, err = ch.covering(t.Context()); err != nil {
			t.Fatal(err)
		}
		image, err := s.model.Image(t.Context(), ch.toModel(curvetext.Point{X: planted[0], Y: planted[1], Z: nf.Int(1)}))
		if err != nil {
			t.Fatal(err)
		}
		if found, err := s.lift(t.Context(), image); !found || s.model.CheckPoint(s.points[0]) != nil {
			t.Errorf("%s: no point above %s: %v", f, image, err)
		}
	}
}

// Small random equations: a rational point that a plain search finds must not be denied, nor left out of a full list.
func TestVerdictsAgreeWithASearch(t *testing.T) {
	random := arith.NewRandom(2)
	for range 25 {
		c := nf.Each(make([]int, 5), func(int) int { return random.IntN(13) - 6 })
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

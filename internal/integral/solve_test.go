package integral

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
	"desc/internal/curve/curvetext"
	. "desc/internal/curve/fixture"
	"desc/internal/model/plane"
)

var reader = curvetext.Reader{Models: true, KeepModel: true}

func solveText(t *testing.T, text string) (Solution, error) {
	t.Helper()
	return OnEquation(t.Context(), Must(reader.Read(text)), new(arith.Primes), options())
}

func TestClassicalEquations(t *testing.T) {
	for text, want := range map[string]string{
		"y^2 = 2x^4 - 1":                      "-13 -1 1 13",   // Ljunggren
		"6y^2 = x(x + 1)(2x + 1)":             "-1 0 1 24",     // Watson
		"y^2 = 5x^4 + 4":                      "-12 -1 0 1 12", // Cohn: the square Fibonacci numbers
		"y^2 = x^4 + x^3 + x^2 + x + 1":       "-1 0 3",        // by Runge's method
		"x^2 + 7 = y^3":                       "-181 -1 1 181", // as in Ramanujan's 2^15 - 7
		"x^3 - 2y^3 = 1":                      "-1 1",          // Delone and Nagell
		"2y^2 = x^4 - 17":                     "",              // Lind and Reichardt
		"y^2 = -(x - 3)^2 (x^4 + 1)":          "3",             // an isolated point
		"y^2 - 3x^2 = -2 and z^2 - 8x^2 = -7": "-11 -1 1 11",   // Baker and Davenport
		"y(y + 1) = x(x + 1)(x + 2)":          "-2 -1 0 1 5",   // Mordell
		"y(y + 1)/x = (x + 1)(x + 2)":         "-2 -1 1 5",
	} {
		s, err := solveText(t, text)
		if got := strings.Join(abscissae(s.Points), " "); err != nil || got != want {
			t.Errorf("%s: got %s (%v), not %s", text, got, err, want)
		}
	}
}

// Two quadratics through a planted point, against brute force.
func TestSeededPairs(t *testing.T) {
	const box = 8
	random, vars := arith.NewRandom(3), []string{"x", "y", "z"}
	for range seeded.Trials(6) {
		small := func(int) int { return random.IntN(5) - 2 }
		planted := seq.Map(zmat.Build(3, small), nf.Int)
		system := curvetext.SystemOf(zmat.Build(2, func(int) poly.Poly {
			f := poly.Form(append(vars, "w"), 2, seq.Map(zmat.Build(10, small), nf.Int))
			f = f.Substitute([]string{"w"}, []poly.Poly{poly.Const(nf.Int(1))})
			return f.Sub(poly.Const(f.Eval(vars, planted)))
		})...)
		s, err := OnEquation(t.Context(), Must(reader.FromSystem(system)), new(arith.Primes), options())
		if errors.Is(err, fault.ErrSingular) {
			continue
		}
		for n := range 8 * box * box * box {
			p := seq.Map([]int{n%(2*box) - box, n/(2*box)%(2*box) - box, n/(4*box*box) - box}, nf.Int)
			if system.IsSolution(p) && !strings.Contains(fmt.Sprint(s.Points), fmt.Sprint(p)) {
				t.Errorf("%s: %v is not in %v (%v)", system.Text, p, s.Points, err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"x^2 - 2y^2 = 1": "genus 0", "y^2 = x^3 + x^2": "genus 0", "x^3 + y^3 = 3xy": "genus 0", "y^2 = x^5 + " +
			"1": "genus 2",
		"x^3 + y^3 = 2z^3": "homogeneous", "(x - 1)(y^2 - x^3 - 2) = 0": "factors", "x^3 + y^3 + 1 = 3xy": "factors",
	} {
		if _, err := solveText(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

// The Jacobians of these are large. In the last two, the planted point is beyond the sieve on x.
func TestEquationsThatNeedNoGenerators(t *testing.T) {
	for _, c := range [][2]string{
		{"y^2 = 10^36 + 123457x(x - 10^6) - x^4 + 10^18 x", "1000000"},
		{"(x^2 - 2)(y^2 - 3) = 1234(x - 100)(y + 7) + 9998*9406", "100"},
		{"y^2 = (x^2 + 7)^2 + 14*10^10 x + 49 + 98", "10000000000"},
		{"x^2 y^2 - 3x^2 + y = 10^10 x + 2", "10000000000"},
	} {
		s, err := solveText(t, c[0])
		if err != nil || s.Proof.Curve != nil || !slices.Contains(abscissae(s.Points), c[1]) {
			t.Errorf("%s: got %v, %v", c[0], s.Points, err)
		}
	}
}

// randomEquation has a shape in which each ? is a small number. Its terms of lowest degree are changed to make it
// pass through a point with the given x, near the real curve so that the coefficients stay moderate.
func randomEquation(t *testing.T, shape string, seed, x int) (f poly.Poly, planted []nf.Elem) {
	random := arith.NewRandom(seed)
	for strings.Contains(shape, "?") {
		shape = strings.Replace(shape, "?", fmt.Sprintf("*(%d)", random.IntN(9)-4), 1)
	}
	f = Must(curvetext.Equations(shape))[0]
	fibre, _ := f.Substitute([]string{"x"}, []poly.Poly{poly.Const(nf.Int(x))}).Dense()
	planted = []nf.Elem{nf.Int(x), nf.Int(1)}
	for _, root := range Must(fibre.RealRoots(t.Context(), 64)) {
		planted[1] = nf.Big(roundedQuotient(root.Num(), root.Den()))
	}
	slope := roundedQuotient(f.Eval(plane.Vars, planted).Num(), arith.Int(x))
	f = f.Sub(poly.Var("x").Scale(nf.Big(slope)))
	return f.Sub(poly.Const(f.Eval(plane.Vars, planted))), planted
}

// solutionsAt returns the integer y that go with x, by libpari's factoring.
func solutionsAt(t *testing.T, f poly.Poly, x int) (points []string) {
	fibre := seq.Map(plane.CoeffsInY(f), func(c nf.Poly) nf.Elem { return c.Eval(nf.Int(x)) })
	for _, y := range Must(nf.Q.Roots(t.Context(), fibre)) {
		if y.IsInt() {
			points = append(points, fmt.Sprint(x, " ", y))
		}
	}
	return points
}

var shapes = []string{
	"y^2 + x y? = 5x^4 + x^3? + x^2? + x?",
	"2y^2 = 3x^4 + x^2? + x?",
	"y^2 = 4x^4 + x^3? + x^2?",
	"y^2 + y? = -x^4 + x^3? + 90x^2",
	"(x^2 + x? + 1) y^2 + x^2 y? + y? = 7x^2 + x y?",
	"x^2 + x y? = 3y^4 + y^3? + y?",
	"x^3 + x^2 y? + x y^2? + 2y^3 + x^2? + x y? + y?",
	"x^3 - 3x y^2 - y^3 + y^2? + x y? + y?",
	"(2x - 3y)(x^2 + x y? - 2y^2) + x^2? + y^2 + y?",
	"(x - 2y)^2 (x + y) + x^2 + x y? + y?",
	"(x - 2y)^3 + x^2 + x y? + y?",
}

// Each list must hold a planted point, and agree with brute force. If no generators were needed, the method with
// generators must give the same list.
func TestSeededEquations(t *testing.T) {
	const box = 60
	rounds, undecided := seeded.Trials(3), 0
	for i := range rounds * len(shapes) {
		f, planted := randomEquation(t, shapes[i%len(shapes)], i, []int{7, 1009, -31}[i/len(shapes)%3]+i%5)
		system := curvetext.SystemOf(f)
		s, err := OnEquation(t.Context(), Must(reader.FromSystem(system)), new(arith.Primes), options())
		if fault.Is(err, fault.Undecided) || fault.Is(err, fault.Value) {
			undecided++
			continue
		} else if err != nil {
			t.Fatalf("%s: %v", system.Text, err)
		}
		got := seq.Map(s.Points, func(p []nf.Elem) string { return fmt.Sprint(p[0], p[1]) })
		want := []string{fmt.Sprint(planted[0], planted[1])}
		for x := -box; x <= box; x++ {
			want = append(want, solutionsAt(t, f, x)...)
		}
		if missing := slices.DeleteFunc(want, func(p string) bool {
			return slices.Contains(got, p)
		}); len(missing) > 0 {
			t.Errorf("%s: %v are not in %v", system.Text, missing, got)
		}
		if c := Must(asCover(t.Context(), f)); c != nil && s.Proof.Curve == nil &&
			planted[0].Num().CmpAbs(big.NewInt(50)) < 0 {
			p := &problem{System: system, known: new(arith.Primes), opts: options(), proof: new(Proof)}
			points, _, err := p.onModel(t.Context(), Must(c.charted(t.Context(), p.known)))
			points = append(points, seq.Map(Must(c.SingularPoints(t.Context())), c.toUser.Apply)...)
			if other := Must(Solution{Points: points}.finish(system, nil)); err == nil &&
				fmt.Sprint(other.Points) != fmt.Sprint(s.Points) {
				t.Errorf("%s: generators give %v, and a direct search %v", system.Text, other.Points, s.Points)
			}
		}
	}
	if undecided > rounds*len(shapes)/5 {
		t.Errorf("%d equations got no answer", undecided)
	}
}

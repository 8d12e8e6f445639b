package integral

import (
	"fmt"
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seeded"
	"desc/internal/base/seq"
)

var thueVars = [2]string{"s", "t"}

// binaryForm takes the coefficients from that of s^d down.
func binaryForm(coeffs ...int) poly.Poly {
	return poly.Form(thueVars[:], len(coeffs)-1, seq.Map(coeffs, nf.Int))
}

// checkThue holds the solutions in a box against a search.
func checkThue(t *testing.T, f poly.Poly, n nf.Elem, box int) (count int) {
	t.Helper()
	solutions, err := Thue(t.Context(), f, thueVars, n)
	if fault.Is(err, fault.Value) {
		return 0
	}
	count = len(solutions)
	var want []Pair
	for x := -box; x <= box; x++ {
		for y := -box; y <= box; y++ {
			if f.Eval(thueVars[:], seq.Map([]int{x, y}, nf.Int)).Equal(n) {
				want = append(want, Pair{arith.Int(x), arith.Int(y)})
			}
		}
	}
	solutions = slices.DeleteFunc(solutions, func(p Pair) bool {
		return p[0].CmpAbs(arith.Int(box)) > 0 || p[1].CmpAbs(arith.Int(box)) > 0
	})
	if err != nil || fmt.Sprint(solutions) != fmt.Sprint(want) {
		t.Errorf("%s = %s: got %v (%v), not %v", f, n, solutions, err, want)
	}
	return count
}

// The forms are products of powers of small ones, with a rational factor.
func TestThueAgreesWithASearch(t *testing.T) {
	random, solved := arith.NewRandom(2), 0
	for range seeded.Trials(150) {
		f := poly.Const(nf.Frac(2*random.IntN(4)-3, 1+random.IntN(2)))
		for range 1 + random.IntN(3)/2 {
			coeffs := seq.Map(make([]int, 2+random.IntN(4)), func(int) int { return random.IntN(7) - 3 })
			f = f.Mul(binaryForm(coeffs...).Pow(1 + random.IntN(3)))
		}
		n := f.Eval(thueVars[:], seq.Map([]int{random.IntN(21) - 10, random.IntN(11)}, nf.Int))
		solved += min(1, checkThue(t, f, n, 12))
	}
	if solved < 80 {
		t.Errorf("only %d equations were solved", solved)
	}
}

// The coefficients have many square factors, so that the values share them with the discriminant.
func TestDefiniteFormsAgreeWithASearch(t *testing.T) {
	random := arith.NewRandom(4)
	coefficient := func() int { return (1 + random.IntN(6)) * []int{1, 1, 4, 8, 9, 25}[random.IntN(6)] }
	for range seeded.Trials(300) {
		a, b, c := coefficient(), coefficient()*(random.IntN(3)-1), coefficient()
		if x, y := random.IntN(13)-6, random.IntN(7); b*b < 4*a*c {
			checkThue(t, binaryForm(a, b, c), nf.Int(a*x*x+b*x*y+c*y*y), 12)
		}
	}
}

func TestThueOnFormsThatLibpariGetsWrong(t *testing.T) {
	for _, row := range []struct {
		f        poly.Poly
		n, count int
	}{
		{binaryForm(1, 1, 1), 37, 12},
		{binaryForm(1, 1, 1), 12, 6},
		{binaryForm(-7, 5, -1), -91, 24},
		{binaryForm(2, 2, 1), 25, 12},
		{binaryForm(3, -1, 1), 148, 4},
		{binaryForm(3, 0, 2).Pow(2), 36864, 2},
		{binaryForm(3, 0, 1, 1).Pow(2), 25, 4},
		{binaryForm(2, 0, 1).Pow(2), 9, 4},
		{binaryForm(1, 0, -2), 0, 1},
	} {
		if got := checkThue(t, row.f, nf.Int(row.n), 41); got != row.count {
			t.Errorf("%s = %d has %d solutions, not %d", row.f, row.n, got, row.count)
		}
	}
}

func TestThueRefusesWhatMayBeInfinite(t *testing.T) {
	x, y := poly.Var("x"), poly.Var("y")
	pell := x.Pow(2).Sub(y.Pow(2).Scale(nf.Int(2)))
	for n, f := range []poly.Poly{x.Pow(3).Add(y.Pow(3)), pell, pell.Pow(2), y.Pow(3), x.Pow(3).Add(y), {}} {
		if got, err := Thue(t.Context(), f, [2]string{"x", "y"}, nf.Int(n)); !fault.Is(err, fault.Value) {
			t.Errorf("%s = %d: got %v, %v", f, n, got, err)
		}
	}
}

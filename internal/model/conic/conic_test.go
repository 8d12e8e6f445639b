package conic

import (
	"errors"
	"fmt"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

func formOf(coeffs ...int) poly.Poly { return poly.Form(Vars, 2, seq.Map(coeffs, nf.Int)) }

// A sum of two squares is not 3 times a square in Q_2 or Q_3, and is not minus a square in R or Q_2.
func TestClassicalObstructions(t *testing.T) {
	for n, want := range map[int]string{3: "[2 3]", -1: "[the real place 2]", 21: "[3 7]", 5: "[]"} {
		if c, err := Solve(t.Context(), formOf(1, 0, 0, 1, 0, -n), new(arith.Primes)); err != nil || fmt.Sprint(c.Obstructions) != want {
			t.Errorf("x^2 + y^2 = %d: got %+v, %v", n, c, err)
		}
	}
}

// By Holzer's bound a small conic with a point has a small one, so a search decides it independently.
func TestRandomConicsAgreeWithASearch(t *testing.T) {
	r := arith.NewRandom(1)
	for range 150 {
		a := seq.Map(make([]int, 6), func(int) int { return r.IntN(9) - 4 })
		if formOf(a...).IsZero() {
			continue
		}
		c, err := Solve(t.Context(), formOf(a...), new(arith.Primes))
		if errors.Is(err, fault.ErrSingular) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		found := false
		for n := 1; n < 41*41*21; n++ {
			x, y, z := (n%41+20)%41-20, (n/41%41+20)%41-20, n/(41*41)
			found = found || a[0]*x*x+a[1]*x*y+a[2]*x*z+a[3]*y*y+a[4]*y*z+a[5]*z*z == 0
		}
		if found != (c.Point != nil) || found == (len(c.Obstructions) > 0) {
			t.Errorf("%s: a search gives %v, but the point is %v and the obstructions %v", c, found, c.Point, c.Obstructions)
		}
	}
}

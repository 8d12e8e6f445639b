package zz

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
)

func TestRootsAreThoseThatWerePlanted(t *testing.T) {
	random, decided := arith.NewRandom(6), 0
	const trials = 3000
	for range trials {
		draw := func() Int { return Big(edgy(random)).Shift(-random.IntN(3) * 800) }
		// Neither 1, nor x^2 + c for c > 0, nor x^3 - 2c^3 has a rational root.
		c := draw().Abs().Add(one)
		f := [][]Int{{c}, {c, {}, one}, {c.Pow(3).Times(-2), {}, {}, one}}[random.IntN(3)]
		var want []Rat
		for range random.IntN(4) {
			num, den := draw(), []Int{one, Of(-4), draw().Abs().Add(one)}[random.IntN(3)]
			f, want = Convolve(f, []Int{num.Neg(), den}), append(want, num.Over(den))
		}
		got, ok := Roots(f)
		if !ok {
			continue
		}
		decided++
		slices.SortFunc(got, Rat.Cmp)
		slices.SortFunc(want, Rat.Cmp)
		if want = slices.CompactFunc(want, Rat.Equal); !slices.EqualFunc(got, want, Rat.Equal) {
			t.Fatalf("%v has the roots %v, not %v", f, want, got)
		}
	}
	if decided < trials*2/3 {
		t.Errorf("only %d of %d were decided", decided, trials)
	}
}

func TestEvalIsTheSumOfTheTerms(t *testing.T) {
	random := arith.NewRandom(7)
	for range 100 {
		f, x, want := make([]Int, random.IntN(150)), Big(edgy(random)).Shift(-random.IntN(2)*1500), Int{}
		for i, power := 0, one; i < len(f); i, power = i+1, power.Mul(x) {
			f[i] = Big(edgy(random))
			want = want.Add(f[i].Mul(power))
		}
		if !Eval(f, x).Equal(want) {
			t.Fatalf("the value of %v at %s is wrong", f, x)
		}
	}
}

// The resultant of f with a product of linear factors x - r is, up to sign, the product of the f(r).
func TestResultantIsAProductOfValues(t *testing.T) {
	random := arith.NewRandom(8)
	for range 2000 {
		f := []Int{Of(1 + random.IntN(5))}
		for range 1 + random.IntN(8) {
			f = slices.Insert(f, 0, Of(random.IntN(2)*(random.IntN(9)-4)).Shift(random.IntN(2)*70))
		}
		lead := Of(1 + random.IntN(3))
		g, want := []Int{lead}, lead.Pow(len(f)-1)
		for range random.IntN(len(f) - 1) {
			r := Of(random.IntN(7) - 3)
			g, want = Convolve(g, []Int{r.Neg(), one}), want.Mul(Eval(f, r)).Mul(Of(-1).Pow(len(f)-1))
		}
		if got := Resultant(f, g); !got.Equal(want) {
			t.Fatalf("the resultant of %v and %v is %s, not %s", f, g, want, got)
		}
	}
}

package zz

import (
	"slices"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/base/seeded"
)

func TestAPackedPowerIsTheProductOfItsFactors(t *testing.T) {
	random, packed := arith.NewRandom(1), 0
	for range seeded.Trials(400) {
		draw := func(bits int) Int { return Of(random.IntN(1<<bits+1) - 1<<bits/2) }
		f, n, bits := make([]Int, 2+random.IntN(12)), 1+random.IntN(20), 1+random.IntN(52)
		for i := range f {
			f[i] = draw(bits)
		}
		g, ok := Power(f, n)
		if !ok {
			continue
		}
		want, x := f, draw(random.IntN(60))
		for range n - 1 {
			want = Convolve(want, f)
		}
		isEqual := func(a, b Int) bool { return a.Cmp(b) == 0 }
		if packed++; !slices.EqualFunc(g.Coeffs(), want, isEqual) || !isEqual(g.Eval(x), Eval(f, x).Pow(n)) {
			t.Fatalf("%v to the power %d is not %v, or its value at %s is not %s", f, n, g.Coeffs(), x, g.Eval(x))
		}
	}
	if packed < 200 {
		t.Errorf("only %d powers were packed", packed)
	}
}

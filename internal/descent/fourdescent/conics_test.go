package fourdescent

import (
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
	"desc/internal/descent/twodescent"
)

// A fibre is empty unless its class is in the kernel of the pairing. Then it is the 2-Selmer group modulo
// that class and the points of order 2. No class group of these fields could be proved.
func TestFibresFromConicsHaveTheSizeOfTheSelmerGroup(t *testing.T) {
	ctx, random := t.Context(), arith.NewRandom(2)
	empty, full := 0, 0
	for try := range 10 {
		a, b := 1+random.IntN(1e6), 1+random.IntN(1e6)
		e := Must([]func() (*ec.Curve, error){
			func() (*ec.Curve, error) { return ec.FromInts(0, a, 0, b*(a%1000-500), 0) },
			func() (*ec.Curve, error) { return ec.FromInts(0, a-b, 0, -a*b, 0) },
		}[try%2]())
		s := Must(twodescent.SelmerOf(ctx, e))
		pairing, halves := Must(s.Pairing(ctx)), seq.Map(Must(nf.Q.Roots(ctx, e.Cubic())), func(x nf.Elem) ec.Point { return e.WithOrdinate(x, nf.Int(0)) })
		for i, class := range fp.Identity(s.Dim()) {
			f, want := Must(Above(ctx, Must(s.Covering(ctx, class)), nil)), 0
			if fp.IsZero(pairing[i]) {
				want = 1 << (s.Dim() - F2.Rank(append(Must(s.Images(ctx, halves)), class)))
			}
			if f.Count != want || !f.Assumes.Proved() {
				t.Fatalf("%s has %d coverings%s, not %d", f.quartic, f.Count, f.Assumes.Clause(), want)
			}
			if want == 0 {
				empty++
			} else if full++; len(Must(Must(f.Covering(ctx, want-1)).Obstructions(ctx))) > 0 {
				t.Errorf("a covering above %s is not locally soluble", f.quartic)
			}
		}
	}
	if empty < 3 || full < 10 {
		t.Errorf("only %d empty and %d other fibres", empty, full)
	}
}

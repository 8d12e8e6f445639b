package integral

import (
	"math"
	"math/big"
	"testing"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	. "desc/internal/curve/fixture"
)

// withPoint has the point (0, k). The curves have one or two components, and the last two have close roots.
var withPoint = [][3]int{{0, -7, 2}, {1, 5, 3}, {-3, -40, 1}, {1_000_000_000, 3, 1}, {-1_000_000_000, 1, 1}}

func curveWithPoint(c [3]int) (*ec.Curve, ec.Point) {
	return Must(ec.FromInts(0, c[0], 0, c[1], c[2]*c[2])), ec.Point{X: nf.Int(0), Y: nf.Int(c[2])}
}

// The period is held against libpari's, and the logarithm must be a homomorphism to R/Z within its balls.
func TestRealLogarithms(t *testing.T) {
	for _, coeffs := range withPoint {
		e, p := curveWithPoint(coeffs)
		c := newCircle(t.Context(), e, 600)
		omega, _, err := e.Pari().Periods(t.Context(), 600)
		if err != nil || math.Abs(c.logPeriod()-math.Log(toFloat(omega))) > 2*slack {
			t.Errorf("%s: the period is e^%g, not %g (%v)", e, c.logPeriod(), omega, err)
		}
		for _, n := range []int{-1, 2, 3, 7} {
			difference := c.turnOf(e.Mul(n, p), 2).Sub(c.turnOf(p, 2*n))
			rest := difference.Sub(c.number(nf.Big(nearest(difference.Mid.Re, 0))))
			if c.err != nil || !rest.MayBeZero() || rest.Error > -200 {
				t.Errorf("%s: the logarithm of %d P is off by %s (%v)", e, n, rest.Text(5), c.err)
			}
		}
	}
}

// The logarithm is a homomorphism, and near O it has half the valuation of 1/x.
func TestPadicLogarithms(t *testing.T) {
	for _, coeffs := range withPoint[:3] {
		given, point := curveWithPoint(coeffs)
		m := Must(given.Minimal(t.Context()))
		e, point := m.To, m.Apply(point)
		for _, p := range seq.Map([]int{2, 3, 5, 7, 1_000_003}, arith.Int) {
			k := newPadicField(p, 200)
			smooth := arith.Sub(p, Must(e.Pari().Traces(t.Context(), []*big.Int{p}))[0]).Int64()
			reduction := Must(e.ReductionAt(t.Context(), p))
			factors := []int{reduction.Tamagawa, int(smooth) + max(0, 1-reduction.Conductor)}
			for n := 2; n < 12; n++ {
				multiple := e.Mul(n, point)
				log := k.logarithm(e, multiple, factors)
				rest := k.Sub(log, k.Mul(k.integer(arith.Int(n)), k.logarithm(e, point, factors)))
				if k.lost || rest.unit.Sign() != 0 || rest.precision < 100 {
					t.Errorf("%s at %s: the logarithm of %d P is off by %v", e, p, n, rest)
				}
				if v, _ := arith.Remove(multiple.X.Den(), p); v > 2 && log.v != v/2 {
					t.Errorf("%s at %s: the logarithm of %s has the valuation %d", e, p, multiple, log.v)
				}
			}
		}
	}
}

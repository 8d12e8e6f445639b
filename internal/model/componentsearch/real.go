package componentsearch

import (
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/curve/ec"
)

// An interval is a real range of x.
type interval struct {
	start    *big.Int
	logWidth float64
}

// rootBound returns a number that is at least the size of the roots of the cubic.
//
// With t = 12x + b2 the cubic is a multiple of t^3 - 3 c4 t - 2 c6. Its roots are at most 2s in size, for
// the larger s of |c4|^(1/2) and |c6|^(1/3). In a reduced model b2 is at most 5.
func rootBound(e *ec.Curve) *big.Int {
	logS := max(arith.LogAbs(e.C4.Num())/2, arith.LogAbs(e.C6.Num())/3)
	return arith.Add(exp(logS-math.Log(6)), arith.Int(2))
}

// exp returns an integer near e^x.
func exp(x float64) *big.Int {
	whole, fraction := math.Modf(x / math.Ln2)
	n, _ := new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole)).Int(nil)
	return n
}

// rangesOf returns intervals that hold about equal shares of the real points, by the invariant measure.
//
// The first reaches from the least root to well past the greatest. If j is large, two roots are close, and
// the points crowd around them. Where the curve is near a node with real branches, each ring around the
// node holds as much as the next. Where it is near an isolated point, the tiny oval holds half.
func rangesOf(e *ec.Curve) []interval {
	const (
		widths   = 5 // of the root bound, in the first range
		minRatio = 16
		maxRings = 16
	)
	bound := rootBound(e)
	outer := arith.LogAbs(bound) + math.Log(widths)
	ranges := []interval{{arith.Neg(bound), outer}}
	if e.C4.Sign() <= 0 {
		return ranges
	}
	// The close roots are about sqrt(1728/|j|) times the bound apart.
	closeness := (3*arith.LogAbs(e.C4.Num()) - arith.LogAbs(e.Disc.Num()) - math.Log(1728)) / 2
	rings := min(int(closeness/math.Log(minRatio)), maxRings)
	if e.C6.Sign() > 0 {
		rings = min(rings, max(e.Disc.Sign(), 0))
	}
	node := nodeOf(e)
	for i := 1; i <= rings; i++ {
		logWidth := outer - closeness*float64(i)/float64(rings)
		start := arith.Sub(arith.Quo(node.Num(), node.Den()), exp(logWidth-math.Ln2))
		ranges = append(ranges, interval{arith.Sub(start, arith.Int(1)), logWidth})
	}
	return ranges
}

package integral

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
)

// davidBound returns the logarithm of a bound on the height of an integral point with x > s.
//
// David's lower bound for a nonzero linear form in n elliptic logarithms of rational points is
//
//	log|L| > -c A_1 ... A_n (log B + 1) (log log B + 1 + h)^(n+1).
//
// Here h is at least 1, the height of j, and the height of (1 : g2 : g3). Each A_i is at least h, the height
// of the point, and 3 pi u_i^2 over the area of the period lattice. And log B is at least e h, each A_i, and
// the logarithm of each coefficient of L. The right side grows only as the logarithm of the height of P, so
// with h(P) <= kappa - 2 log|L| it bounds that height.
func (l *linearForm) davidBound(ctx context.Context) (logHeight float64, err error) {
	e, n := l.curve, float64(len(l.basis)+1)
	_, imaginaryTau, err := e.Pari().Periods(ctx, 128+2*e.Disc.Bits())
	if err != nil {
		return 0, err
	}
	// (1 : g2 : g3) is (216 : 18 c4 : c6).
	h := max(math.Log(216), arith.LogAbs(e.C4.Times(18).Num()), arith.LogAbs(e.C6.Num()), arith.LogAbs(e.J().Num()), arith.LogAbs(e.J().Den()))
	// No u_i is above omega, and the area is omega^2 Im(tau).
	forPeriod := max(h, 3*math.Pi/toFloat(imaginaryTau))
	logProduct, leastLogB := logDavidConstant(n)+math.Log(forPeriod), max(math.E*h, forPeriod)
	for i := range l.basis {
		a := max(forPeriod, 2*float64(l.t*l.t)*l.gram[i][i]) // twice the height of t P_i covers every normalisation
		logProduct, leastLogB = logProduct+math.Log(a), max(leastLogB, a)
	}
	for logHeight = logProduct; ; logHeight += math.Ln2 {
		logB := max(leastLogB, arith.LogAbs(l.sumBound(l.coefficientBounds(logHeight))))
		// The factor is 3 and not 2 to cover kappa, which is tiny beside the rest.
		if logHeight > math.Log(3)+logProduct+math.Log(logB+1)+(n+1)*math.Log(math.Log(logB)+1+h) {
			return logHeight, nil
		}
	}
}

// logDavidConstant returns log c. Two forms of the constant are quoted in the literature. This is the larger,
// times 10^100: the reduction removes such a factor at almost no cost, and no answer then hangs on a misprint.
func logDavidConstant(n float64) float64 {
	first := math.Ln2 + (8+7*n)*math.Ln10 + 2*n*n*(math.Ln2-1) + (4*n*n+10*n)*math.Log(n+1)
	second := math.Log(2.9) + (6*n+6)*math.Ln10 + 2*n*n*math.Log(4) + (2*n*n+9*n+12.3)*math.Log(n+1)
	return max(first, second) + 100*math.Ln10
}

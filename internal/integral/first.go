package integral

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
)

// logMargin is the logarithm of 10^100, by which both published constants are multiplied. That only enlarges the
// first bound, the reduction removes it at almost no cost, and no answer then hangs on a misprint.
const logMargin = 100 * math.Ln10

// davidBound returns the logarithm of a bound on the height of an integral point.
//
// David's lower bound for a nonzero linear form in n elliptic logarithms, of points over a field of degree D, is
//
//	log|L| > -c D^(2n+2) A_1 ... A_n (log B + 1 + log D) (log log B + 1 + log D + h)^(n+1).
//
// Here h is at least 1, the height of j, and the height of (1 : g2 : g3). Each A_i is at least h, the height
// of the point, and 3 pi u_i^2 over the area of the period lattice. And log B is at least e h, each A_i, and
// the logarithm of each coefficient of L. The right side grows only as the logarithm of the height of P, so
// with the share of the real place it bounds that height.
func (v *realPlace) davidBound(ctx context.Context, heights *heights) (logHeight float64, err error) {
	e := v.curve
	_, imaginaryTau, err := e.Pari().Periods(ctx, 128+2*e.Disc.Bits())
	if err != nil {
		return 0, err
	}
	// (1 : g2 : g3) is (216 : 18 c4 : c6).
	h := max(math.Log(216), logAbs(e.C4.Times(18)), logAbs(e.C6), arith.LogAbs(e.J().Num()), arith.LogAbs(e.J().Den()))
	// No u_i is above omega, and the area is omega^2 Im(tau).
	forPeriod := max(h, 3*math.Pi/toFloat(imaginaryTau))
	points, logD := []float64{0}, 0.0 // the heights of O, the generators and a pole
	for i, row := range heights.gram {
		points = append(points, row[i])
	}
	if v.poles.Degree() > 0 {
		// Landau's inequality bounds the height of the abscissa of a pole.
		points = append(points, sizesOf(v.atPoles()).above(0)+mu(e)(0))
		logD = math.Log(float64(2 * v.poles.Degree()))
	}
	n := float64(len(points))
	logProduct, leastLogB := logDavidConstant(n)+(2*n+2)*logD, math.E*h
	for _, height := range points {
		a := max(forPeriod, 2*float64(v.t*v.t)*height) // twice the height of t P covers every normalisation
		logProduct, leastLogB = logProduct+math.Log(a), max(leastLogB, a)
	}
	// Adding 1 covers the base and the rest of the share, which are tiny beside the margin.
	logProduct += math.Log(float64(v.m)/v.delta + 1)
	for logHeight = logProduct; ; logHeight += math.Ln2 {
		logB := max(leastLogB, heights.logCoefficient(logHeight)+math.Log(n)) // which covers n_0 too
		if logHeight > logProduct+math.Log(logB+1+logD)+(n+1)*math.Log(math.Log(logB)+1+logD+h) {
			return logHeight, nil
		}
	}
}

// logDavidConstant returns log c. Two forms of the constant are quoted in the literature, and this is the larger.
func logDavidConstant(n float64) float64 {
	first := math.Ln2 + (8+7*n)*math.Ln10 + 2*n*n*(math.Ln2-1) + (4*n*n+10*n)*math.Log(n+1)
	second := math.Log(2.9) + (6*n+6)*math.Ln10 + 2*n*n*math.Log(4) + (2*n*n+9*n+12.3)*math.Log(n+1)
	return max(first, second) + logMargin
}

// hajduHerendiBound returns the logarithm of a bound on the height of an S-integral point.
//
// Take y^2 = x^3 + ax + b over Z, with D = |4a^3 + 27b^2|, and s primes up to q. Put c1 = (32/3) sqrt(D)
// (8 + log(D)/2)^4 and c2 = 10^4 max(16a^2, 256 D^(3/2)). Then an S-integral x has a logarithmic height of at most
//
//	7 10^(38s+87) (s+1)^(20s+35) q^24 max(1, log q)^(4s+2) c1 (log c1)^2 ((20s+1) c1 + 1 + log c2).
//
// The canonical height exceeds it by far less than the margin. As g_1 X is S-integral, the model is scaled by g_1.
func (c *coordinate) hajduHerendiBound(primes []*big.Int) float64 {
	scale := c.g[1][0]
	a, b := c.curve.C4.Mul(scale.Pow(4)).Times(-27), c.curve.C6.Mul(scale.Pow(6)).Times(-54)
	logD := logAbs(a.Pow(3).Times(4).Add(b.Square().Times(27)))
	s, logQ := float64(len(primes)), arith.LogAbs(slices.MaxFunc(primes, (*big.Int).Cmp))
	logC1 := math.Log(32./3) + logD/2 + 4*math.Log(8+logD/2)
	logC2 := 4*math.Ln10 + max(math.Log(16)+2*logAbs(a), math.Log(256)+1.5*logD)
	forPrimes := (38*s+87)*math.Ln10 + (20*s+35)*math.Log(s+1) + 24*logQ + (4*s+2)*math.Log(max(1, logQ))
	forCurve := logC1 + 2*math.Log(logC1) + logSum(math.Log(20*s+1)+logC1, math.Log(1+logC2))
	return math.Log(7) + forPrimes + forCurve + logMargin
}

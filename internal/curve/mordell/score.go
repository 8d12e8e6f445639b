package mordell

import (
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
)

// NagaoSum returns the sum of log(#E(F_p)/p) over the odd primes with low <= p < high, for an integral model. A curve
// of high rank has many points modulo most primes, so the sum is a guess at the rank (Mestre and Nagao).
// The time grows as the square of high, and is a fifth of a millisecond for 1000.
func NagaoSum(e *ec.Curve, low, high int) (sum float64) {
	for p := range word.Primes(uint64(max(low, 3)), uint64(high)) {
		sum += math.Log(float64(CountModulo(e, int(p))) / float64(p))
	}
	return sum
}

// CountModulo counts the points of an integral model modulo an odd prime below 2^15, by trying every x.
func CountModulo(e *ec.Curve, p int) int {
	modulus, roots := word.NewDivisor(p), make([]int8, p)
	for y := range p {
		roots[modulus.Reduce(y*y)]++
	}
	b2, b4, b6 := arith.Residue(e.B2.Num(), p), arith.Residue(e.B4.Num(), p), arith.Residue(e.B6.Num(), p)
	count := 1
	for x := range p {
		count += int(roots[modulus.Reduce(((4*x+b2)*x+2*b4)*x+b6)])
	}
	return count
}

package selmer

import (
	"fmt"
	"math"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/numbers/idealsieve"
)

// ClassGroupSeconds predicts the time for the class group and units of a field of discriminant D. Index
// calculus takes about exp(sqrt(log D log log D)) steps; the two constants are fitted to libpari's times.
func ClassGroupSeconds(degree, digits int) float64 {
	n, size := float64(degree), float64(digits+1)*math.Ln10
	return 0.0005*n*n + 2e-9*n*n*n*math.Exp(math.Sqrt(size*math.Log(size)))
}

// UnitsSeconds predicts the time that Units will spend on a field that is not yet built, for p = 2 or 3.
func UnitsSeconds(degree, digits int) float64 {
	if degree >= idealsieve.LeastDegree && degree <= idealsieve.MaxDegree {
		return idealsieve.Seconds(degree, digits)
	}
	return ClassGroupSeconds(degree, digits)
}

// UnitsSeconds predicts the time of Units, and chooses between the sieve and the class group as that does.
func (a Algebra) UnitsSeconds() (seconds float64) {
	for _, o := range a.Orders {
		if size := SizeOf(o); idealsieve.Suits(o, a.P) {
			seconds += idealsieve.Seconds(size.Degree, size.Digits)
		} else {
			seconds += size.ClassGroupSeconds()
		}
	}
	return seconds
}

// Size is what the cost of a field is predicted from.
type Size struct {
	Degree int
	Digits int // of its discriminant
}

// SizeOf returns the size of the field of an order.
func SizeOf(o *nf.Order) Size { return Size{o.Field().Dim(), Digits(o.Disc())} }

// Digits returns the number of decimal digits of an integer.
func Digits(n *big.Int) int { return len(new(big.Int).Abs(n).String()) }

func (s Size) String() string {
	return fmt.Sprintf("a field of degree %d whose discriminant has about %d digits", s.Degree, s.Digits)
}

// ClassGroupSeconds is the prediction for any degree. Each degree beyond 3 takes three quarters of a digit from
// the discriminant, because the norms that must be smooth are its square root times about e^-degree.
func (s Size) ClassGroupSeconds() float64 {
	return ClassGroupSeconds(3, max(1, s.Digits-3*(s.Degree-3)/4)) + 1e-6*math.Pow(float64(s.Degree), 4)
}

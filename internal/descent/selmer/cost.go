package selmer

import (
	"math"

	"desc/internal/numbers/idealsieve"
)

// ClassGroupSeconds predicts the time for the class group and units of a field of discriminant D. Index
// calculus takes about exp(sqrt(log D log log D)) steps; the two constants are fitted to libpari's times.
func ClassGroupSeconds(degree, digits int) float64 {
	n, size := float64(degree), float64(digits+1)*math.Ln10
	return 0.0005*n*n + 2e-9*n*n*n*math.Exp(math.Sqrt(size*math.Log(size)))
}

// UnitsSeconds predicts the time that Units spends on one field, for p = 2 or 3.
func UnitsSeconds(degree, digits int) float64 {
	if degree >= idealsieve.LeastDegree && degree <= idealsieve.MaxDegree {
		return idealsieve.Seconds(degree, digits)
	}
	return ClassGroupSeconds(degree, digits)
}

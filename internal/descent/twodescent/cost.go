package twodescent

import (
	"math"
	"math/big"
)

// Digits returns the size of the discriminant of the field whose class group the Selmer group needs, or 0
// if it needs none.
func (h *Cohomology) Digits() int {
	if h.Torsion() > 0 {
		return 0
	}
	return len(new(big.Int).Abs(h.fields[0].Disc()).String())
}

// SelmerSeconds predicts the time for the Selmer group, to a factor of about 5. The class group has the
// subexponential cost of index calculus, which is fitted to libpari on cubic fields.
func (h *Cohomology) SelmerSeconds() float64 {
	size := float64(h.Digits()+1) * math.Ln10
	return 6e-8*math.Exp(math.Sqrt(size*math.Log(size))) + float64(len(h.Primes))*h.QuarticSeconds()
}

// QuarticSeconds predicts the time to make the quartic of one class, which is mostly work at each prime.
func (h *Cohomology) QuarticSeconds() float64 {
	return 5e-4 + float64(len(h.Primes))*1e-4*(1+math.Pow(float64(h.model.To.Disc.Bits())/800, 2))
}

package twodescent

import (
	"math"
	"math/big"
	"slices"

	"desc/internal/numbers/cubicsieve"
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
	size, primes := float64(h.Digits()+1)*math.Ln10, float64(len(h.Primes))
	classes := 6e-8 * math.Exp(math.Sqrt(size*math.Log(size)))
	if h.isSureToSieve() {
		// Each Selmer class must then be made small, and a curve with many bad primes may have many classes.
		classes = cubicsieve.Seconds(h.fields[0].Order) * (1 + primes*primes/20)
	}
	return classes + primes*h.QuarticSeconds()
}

// isSureToSieve allows for an even Tamagawa number at every prime whose square divides the discriminant.
func (h *Cohomology) isSureToSieve() bool {
	repeated := slices.DeleteFunc(slices.Clone(h.Primes), func(p *big.Int) bool { return h.model.To.Disc.Valuation(p) < 2 })
	return h.Torsion() == 0 && cubicsieve.Suits(h.fields[0].Order, repeated)
}

// QuarticSeconds predicts the time to make the quartic of one class, which is mostly work at each prime.
func (h *Cohomology) QuarticSeconds() float64 {
	return 5e-4 + float64(len(h.Primes))*1e-4*(1+math.Pow(float64(h.model.To.Disc.Bits())/800, 2))
}

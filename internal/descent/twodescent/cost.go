package twodescent

import (
	"math"

	"desc/internal/curve/ec"
)

// Digits returns the size of the discriminant of the cubic field, or 0 if there is a point of order 2.
func (h *Cohomology) Digits() int {
	if h.cubic == nil {
		return 0
	}
	return h.cubic.Digits()
}

// SelmerSeconds predicts the time for the Selmer group with its classes, to a factor of about 5.
func (h *Cohomology) SelmerSeconds() float64 {
	primes := float64(len(h.Primes))
	if h.cubic == nil {
		return primes * h.QuarticSeconds()
	}
	// A curve with many bad primes may have many classes.
	return h.cubic.ClassesSeconds(1+len(h.Primes)/2) + primes*h.QuarticSeconds()
}

// QuarticSeconds predicts the time to make the quartic of one class, which is mostly work at each prime.
func (h *Cohomology) QuarticSeconds() float64 { return quarticSeconds(h.model.To, len(h.Primes)) }

func quarticSeconds(e *ec.Curve, primes int) float64 {
	return 5e-4 + float64(primes)*1e-4*(1+math.Pow(float64(e.Disc.Bits())/800, 2))
}

// PairingSeconds predicts the time to pair n classes of a minimal model whose bad primes are known. That takes a
// quartic for each and a conic for each two.
func PairingSeconds(e *ec.Curve, n int) float64 {
	return float64(n*(n+3)/2) * quarticSeconds(e, len(e.Primes.Known()))
}

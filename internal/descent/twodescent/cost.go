package twodescent

import "math"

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
func (h *Cohomology) QuarticSeconds() float64 {
	return 5e-4 + float64(len(h.Primes))*1e-4*(1+math.Pow(float64(h.model.To.Disc.Bits())/800, 2))
}

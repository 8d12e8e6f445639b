package fielddescent

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
)

// QuarticSeconds predicts the time that Quartic takes.
func QuarticSeconds(h *cohom.Group) float64 {
	d, size := float64(h.BaseField().Dim()), float64(h.Curve().Disc.Bits())
	seconds := 0.0005 * d * d * (1 + size/100)
	if h.Isogeny == nil {
		seconds += conicSeconds(h) / 2
	}
	return seconds
}

// conicSeconds predicts the time for a point on a conic. Short vectors hold one if the discriminant of K has up to
// 5 digits. Beyond that a quadratic K takes a few quadratic forms over Q. Any other takes the class group of a
// quadratic extension, whose discriminant is near the cube.
func conicSeconds(h *cohom.Group) float64 {
	digits := selmer.Digits(h.Base.Disc())
	if digits <= 5 {
		return 0
	} else if h.BaseField().Dim() == 2 {
		return 0.01
	}
	return selmer.Size{Degree: 2 * h.BaseField().Dim(), Digits: 3*digits + 4}.ClassGroupSeconds()
}

// PairingSeconds predicts the time to pair n classes. It also returns the size of the field whose class group the
// norm equations of a 3-isogeny need, if there is one.
func PairingSeconds(ctx context.Context, h *cohom.Group, count int) (float64, selmer.Size, error) {
	n := float64(count)
	switch {
	case h.Isogeny == nil: // a quartic for each class and for each product, and local points on them
		return n * (n + 1) * (3*QuarticSeconds(h) - conicSeconds(h)), selmer.Size{}, nil
	case h.P == 2:
		return n * (8*QuarticSeconds(h) + conicSeconds(h)), selmer.Size{}, nil
	case h.Field().Dim() <= 2:
		return 0.1 * n, selmer.Size{}, nil
	}
	// The discriminant is about the cube of that of M, times a power of 3 and the squares of the primes that ramify.
	degree := h.Field().Dim()
	disc := arith.Pow(arith.Mul(h.Order.Disc(), arith.Pow(arith.Int(3), degree)), 3)
	support, err := h.Order.PrimesAbove(ctx, h.Primes...)
	for _, w := range support {
		valuation, err := w.Valuation(ctx, h.Curve().Disc)
		if err != nil {
			return 0, selmer.Size{}, err
		}
		if valuation%3 != 0 {
			disc = arith.Mul(disc, arith.Pow(w.Norm(), 2))
		}
	}
	size := selmer.Size{Degree: 3 * degree, Digits: selmer.Digits(disc)}
	return 0.1*n + 2*size.ClassGroupSeconds(), size, err
}

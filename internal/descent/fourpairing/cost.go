package fourpairing

import (
	"math"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/idealsieve"
)

// Seconds predicts the time of the row of one class, to a factor of about 5. It also returns the digits of the
// discriminant of the field of degree 8 whose class group that needs, or 0 if there is none.
//
// The coefficients of a reduced covering are near the 24th root of the discriminant D of the curve. The radicand
// d of its conic has a norm of degree 16 in them, which is factored. The field of the conic may ramify at every bad
// prime, and the discriminant of the field of sqrt(d) is the square of its own times that norm.
func Seconds(h *cohom.Group) (seconds float64, fieldDigits int) {
	digits := func(n *big.Int) float64 { return arith.LogAbs(n) / math.Ln10 }
	norm := 2 * digits(h.Model.From.Disc.Num()) / 3
	seconds = 0.15 + 0.02*float64(len(h.Primes))
	if h.KernelDim() == 2 {
		// The fields are quadratic, which halves the norm. The quadratic sieve takes a second at 50 digits,
		// and ten times as long for every 10 more.
		return seconds + math.Pow(10, (norm/2-50)/10), 0
	}
	size := norm - savedDigits
	for _, p := range h.Primes {
		size += 2 * digits(p)
	}
	size = max(size, 1)
	return seconds + idealsieve.Seconds(8, int(size)+extraDigits), int(size)
}

const (
	savedDigits = 9 // what the choice of the best line is seen to take off the estimate
	extraDigits = 9 // the row is seen to take as long as the S-units alone of a field that is so much larger
)

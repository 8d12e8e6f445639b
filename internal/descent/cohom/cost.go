package cohom

import (
	"context"
	"math"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
)

// FieldDigits estimates the discriminant of a cyclic field of the given degree n over which the kernel
// of a p-isogeny is defined. It ramifies only at p and at the primes q of additive reduction.
//
// If q has the ramification index e, it enters the discriminant to the power n - n/e. At p we take e = n.
// Elsewhere e is the degree over which the reduction becomes semistable: 2 if j has a pole, and otherwise
// the denominator of v(Disc)/12. Wild ramification at 2 and 3 adds a few digits, which we leave out.
func FieldDigits(ctx context.Context, phi *ec.Isogeny, n int) (int, error) {
	e := phi.Domain
	bad, err := e.Reductions(ctx)
	size := float64(n-1) * math.Log(float64(phi.Degree))
	for _, r := range bad {
		if r.Conductor < 2 || arith.Equals(r.Prime, phi.Degree) {
			continue
		}
		index := 2
		if e.J().IsZero() || e.J().Valuation(r.Prime) >= 0 {
			index = word.GCD(n, 12/word.GCD(12, e.Disc.Valuation(r.Prime)))
		}
		size += float64(n-n/index) * arith.LogAbs(r.Prime)
	}
	return 1 + int(size/math.Ln10), err
}

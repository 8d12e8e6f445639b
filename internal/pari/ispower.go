package pari

// #include "bridge.h"
import "C"

import "context"

// ProvesPower reports whether a quick method shows x to be an n-th power in the field of T, for a prime n.
func ProvesPower(ctx context.Context, t, x Vector, n int) (bool, error) {
	return run(ctx, func(s *session) bool {
		return len(t.Num) > 2 && s.hasIntegralRoot(s.polynomial(t, varY), s.polynomial(x, varY), n)
	})
}

// hasIntegralRoot is a quick proof that an algebraic integer a is an n-th power; false proves nothing.
// T' times a root lies in Z[y], with about 1/n of the digits of a T'^n. It is one of the n roots in the
// completion at an inert prime, where nfroots would first spend long on bounds and on choosing the prime.
func (s *session) hasIntegralRoot(t, a gen, n int) bool {
	const primeBits, tries = 14, 24
	power := s.call(C.RgXQ_mul, a, s.call(C.ZXQ_powu, s.call(C.ZX_deriv, t), long(n), t), t)
	if !s.holds(C.RgX_is_ZX, power) {
		return false
	}
	digits := (max(0, s.callLong(C.gexpo, power))/n+s.callLong(C.gexpo, t)+32)/primeBits + 1
	q := s.small(1 << primeBits)
	for range tries {
		q = s.call(C.nextprime, s.call(C.addii, q, s.small(1)))
		tq, residue := s.call(C.FpX_red, t, q), s.call(C.FpX_red, power, q)
		if !s.holds(C.FpX_is_irred, tq, q) || s.holds(C.gequal0, residue) {
			continue
		}
		slot, zeta := s.output()
		start, modulus := s.call(C.FpXQ_sqrtn, residue, s.small(n), tq, q, slot), s.call(C.powiu, q, long(digits))
		for i := 0; i < n && start != null; i++ {
			root := s.call(C.ZpXQ_sqrtnlift, power, s.small(n), start, t, q, long(digits))
			root = s.call(C.FpX_center, s.call(C.FpX_red, root, modulus), modulus, s.call(C.shifti, modulus, long(-1)))
			if s.holds(C.ZX_equal, s.call(C.ZXQ_powu, root, long(n), t), power) {
				return true
			}
			start = s.call(C.Fq_mul, start, zeta(), tq, q)
		}
		return false
	}
	return false
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"

	"desc/internal/base/seq"
)

// FormsAreIndependent reports whether the generators of the class group of an imaginary quadratic field have no
// relations beyond their orders. It composes their quadratic forms, and so owes nothing to the relations that found
// them. A further relation would give one between their powers of some prime order.
func (g *ClassGroup) FormsAreIndependent(ctx context.Context) (bool, error) {
	return run(ctx, func(s *session) bool {
		bnf, nf := s.bnf(g)
		forms := seq.Map(s.call(C.member_gen, bnf).items(), func(ideal gen) gen { return s.formOf(nf, ideal) })
		if len(forms) == 0 {
			return true
		}
		orders := s.call(C.member_cyc, bnf).items()
		for _, p := range s.call(C.Z_factor, orders[0]).at(1).items() {
			var powers []gen
			for i, order := range orders {
				if s.toSmall(order)%s.toSmall(p) == 0 {
					powers = append(powers, s.call(C.qfbpow, forms[i], s.small(s.toSmall(order)/s.toSmall(p))))
				}
			}
			if s.haveRelation(powers, s.toSmall(p)) {
				return false
			}
		}
		return true
	})
}

// formOf returns the form of an ideal in Hermite's normal form. Without its content, that is Za + Z beta.
func (s *session) formOf(nf, ideal gen) gen {
	ideal = s.call(C.Q_primpart, ideal)
	a, beta := ideal.at(1).at(1), ideal.at(2)
	return s.call(C.Qfb0, a, s.call(C.nftrace, nf, beta), s.call(C.gdiv, s.call(C.nfnorm, nf, beta), a))
}

// haveRelation reports whether a product of powers of reduced forms, of order dividing p, is principal. It is
// enough to try the products in which the last form that occurs does so once.
func (s *session) haveRelation(forms []gen, p int) bool {
	span := []gen{s.call(C.qfbpow, forms[0], s.small(0))}
	for i, f := range forms {
		steps := len(span) * (p - 1)
		if i == len(forms)-1 {
			steps = len(span)
		}
		for j := range steps {
			product := s.call(C.qfbcomp, span[j], f)
			if s.toSmall(product.at(1)) == 1 {
				return true
			}
			span = append(span, product)
		}
	}
	return false
}

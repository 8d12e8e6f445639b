package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// PowerClasses gives coordinates on K_w*/K_w*^p, for a prime ideal w and a prime p. The first is the
// valuation; the others are linear in the unit part.
type PowerClasses struct {
	field *Field
	prime *Prime
	p     int
	units object // wild: the units modulo a power of w; tame: the residue map, (q-1)/p and the p-th roots of 1
	Dim   int
	Wild  bool
}

// PowerClasses returns coordinates on the completion at w modulo p-th powers.
func (k *Field) PowerClasses(ctx context.Context, w *Prime, p int) (*PowerClasses, error) {
	c := &PowerClasses{field: k, prime: w, p: p, Dim: 1, Wild: w.P.IsInt64() && w.P.Int64() == int64(p)}
	order := new(big.Int).Exp(w.P, big.NewInt(int64(w.F)), nil)
	cofactor, rest := new(big.Int).QuoRem(order.Sub(order, big.NewInt(1)), big.NewInt(int64(p)), new(big.Int))
	if !c.Wild && rest.Sign() != 0 {
		return c, nil
	}
	return run(ctx, func(s *session) *PowerClasses {
		nf, pr := s.load(k.nf), s.load(w.pr)
		if c.Wild {
			// Units that are 1 modulo w^m, for m > ep/(p-1), are p-th powers.
			modulus := s.call(C.idealpow, nf, pr, s.small(w.E*p/(p-1)+1))
			bid := s.call(C.Idealstar, nf, modulus, long(C.nf_INIT))
			for _, n := range s.toIntegers(s.call(C.member_cyc, bid)) {
				if n.Mod(n, big.NewInt(int64(p))).Sign() == 0 {
					c.Dim++
				}
			}
			c.units = s.save(bid)
			return c
		}
		modpr := s.call(C.nfmodprinit, nf, pr)
		t, q := residueField(modpr)
		slot, zeta := s.output()
		s.call(C.Fq_sqrtn, s.small(1), s.small(p), t, q, slot)
		roots := []gen{s.small(1)}
		for i := range p - 1 {
			roots = append(roots, s.call(C.Fq_mul, roots[i], zeta(), t, q))
		}
		c.Dim = 2
		c.units = s.save(s.vec(modpr, s.integer(cofactor), s.vec(roots...)))
		return c
	})
}

// residueField returns the modulus (absent for a prime field) and the characteristic.
func residueField(modpr gen) (t, q gen) {
	if len(modpr.items()) > 3 {
		t = modpr.at(4)
	}
	return t, modpr.at(3).at(1)
}

// Logs returns the coordinates of nonzero elements, and their exact valuations.
func (c *PowerClasses) Logs(ctx context.Context, elements []Vector) (logs [][]int, valuations []int, err error) {
	logs, err = run(ctx, func(s *session) [][]int {
		nf, pr, units := s.load(c.field.nf), s.load(c.prime.pr), null
		if c.Dim > 1 {
			units = s.load(c.units)
		}
		slot, unit := s.output()
		return seq.Map(elements, func(x Vector) []int {
			g := s.element(nf, x)
			if g.typ() == C.t_INT && s.toInteger(g).Sign() == 0 {
				s.fail(fault.New(fault.Value, "0 has no class modulo powers"))
			}
			v := s.callLong(C.nfvalrem, nf, g, pr, slot)
			valuations = append(valuations, v)
			log := append(make([]int, 0, c.Dim), (v%c.p+c.p)%c.p)
			switch {
			case c.Dim == 1:
			case c.Wild:
				for _, e := range s.call(C.ideallog, nf, unit(), units).items()[:c.Dim-1] {
					log = append(log, s.callLong(C.umodiu, e, long(c.p)))
				}
			default:
				log = append(log, s.character(nf, unit(), units.at(2), units))
			}
			return log
		})
	})
	return logs, valuations, err
}

// RootIndex returns the coordinate of the units whose power residue symbol is the given p-th root of
// unity. The place must be tame.
func (c *PowerClasses) RootIndex(ctx context.Context, zeta Vector) (int, error) {
	return run(ctx, func(s *session) int {
		nf := s.load(c.field.nf)
		return s.character(nf, s.element(nf, zeta), s.small(1), s.load(c.units))
	})
}

// character returns the index of u^n among the p-th roots of 1 in the residue field.
func (s *session) character(nf, u, n, tame gen) int {
	t, q := residueField(tame.at(1))
	value := s.call(C.Fq_pow, s.call(C.nf_to_Fq, nf, u, tame.at(1)), n, t, q)
	for i, root := range tame.at(3).items() {
		if s.holds(C.gequal, value, root) {
			return i
		}
	}
	s.fail(fault.New(fault.Internal, "a power residue symbol is not a root of unity"))
	return 0
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// ClassGroup holds the class group and units of a field with its maximal order. They are right
// under GRH, and without it once Certify has succeeded.
type ClassGroup struct {
	field      *Field
	bnf        object
	base       object     // the prime ideals of the factor base
	Invariants []*big.Int // largest first
	Torsion    int        // the number of roots of unity
}

// ClassGroup computes the class group and units.
func (k *Field) ClassGroup(ctx context.Context) (*ClassGroup, error) {
	return run(ctx, func(s *session) *ClassGroup {
		bnf := s.withCache(s.call(C.Buchall, s.load(k.nf), long(C.nf_FORCE), precision(fieldBits)))
		return &ClassGroup{k, s.save(bnf), s.save(bnf.at(5)), s.toIntegers(s.call(C.member_cyc, bnf)), s.toSmall(s.call(C.member_tu, bnf).at(1))}
	})
}

func (s *session) bnf(g *ClassGroup) (bnf, nf gen) {
	bnf = s.withCache(s.load(g.bnf))
	return bnf, bnf.at(7)
}

// Certify proves the class group and units without GRH, in a time that grows as the square root of
// the discriminant.
func (g *ClassGroup) Certify(ctx context.Context) (bool, error) {
	return run(ctx, func(s *session) bool {
		bnf, _ := s.bnf(g)
		return s.callLong(C.bnfcertify, bnf) != 0
	})
}

// Log returns the class of a prime ideal on the generators of the class group.
func (g *ClassGroup) Log(ctx context.Context, p *Prime) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		bnf, _ := s.bnf(g)
		return s.toIntegers(s.call(C.bnfisprincipal0, bnf, s.load(p.pr), long(0)))
	})
}

// Regulator returns the regulator, to a few digits.
func (g *ClassGroup) Regulator(ctx context.Context) (*big.Float, error) {
	return run(ctx, func(s *session) *big.Float {
		bnf, _ := s.bnf(g)
		return s.toFloat(s.call(C.member_reg, bnf), 53)
	})
}

// Units returns fundamental units, expanded, followed by a generator of the roots of unity.
func (g *ClassGroup) Units(ctx context.Context) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		bnf, nf := s.bnf(g)
		return seq.Map(s.call(C.bnfunits, bnf, null).at(1).items(), func(u gen) Vector {
			return s.toElement(nf, s.call(C.nffactorback, nf, u, null))
		})
	})
}

// ComposeForms returns the composite, not reduced, of two primitive binary quadratic forms (a, b, c) of one discriminant.
func ComposeForms(ctx context.Context, f, g []*big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		form := func(v []*big.Int) gen { return s.call(C.Qfb0, s.integer(v[0]), s.integer(v[1]), s.integer(v[2])) }
		return seq.Map(s.call(C.qfbcompraw, form(f), form(g)).items()[:3], s.toInteger)
	})
}

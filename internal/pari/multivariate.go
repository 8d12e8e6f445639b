package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// MaxVariables is the most variables that a Ring may have. libpari reserves ten, in a fixed order of
// priority, and the last one generates the field.
const MaxVariables = 9

// Ring is the polynomials in some variables over the field of T.
type Ring struct {
	T         Vector
	Variables int
}

// Term is a coefficient with one exponent for each variable. A polynomial is a list of terms.
type Term struct {
	Coeff     Vector
	Exponents []int
}

// TermsPower is an irreducible polynomial with its multiplicity.
type TermsPower struct {
	Terms    []Term
	Exponent int
}

// build returns the polynomial in the variables from the given one on.
func (r Ring) build(s *session, terms []Term, variable int) gen {
	switch {
	case len(terms) == 0:
		return s.small(0)
	case variable == r.Variables:
		c := s.call(C.simplify_shallow, s.polynomial(terms[0].Coeff, long(MaxVariables)))
		if len(r.T.Num) == 2 {
			return c
		}
		return s.call(C.gmodulo, c, s.polynomial(r.T, long(MaxVariables)))
	}
	var groups [][]Term
	for _, t := range terms {
		e := t.Exponents[variable]
		groups = append(groups, make([][]Term, max(0, e+1-len(groups)))...)
		groups[e] = append(groups[e], t)
	}
	coeffs := seq.Map(groups, func(group []Term) gen { return r.build(s, group, variable+1) })
	if len(coeffs) == 1 {
		return coeffs[0]
	}
	return s.call(C.desc_polynomial, s.vec(coeffs...), long(variable))
}

// read returns the terms of g times a monomial. Some may be zero.
func (r Ring) read(s *session, g gen, exponents []int) (terms []Term) {
	variable := MaxVariables
	if g.typ() == C.t_POL {
		variable = int(g.words()[1] & C.VARNBITS >> C.VARNSHIFT)
	}
	if variable == MaxVariables {
		return []Term{{s.toVector(g, len(r.T.Num)-1), exponents}}
	} else if variable >= r.Variables {
		s.fail(fault.New(fault.Internal, "libpari gave a polynomial in a variable of its own"))
	}
	for e, c := range g.items()[1:] {
		raised := slices.Clone(exponents)
		raised[variable] += e
		terms = append(terms, r.read(s, c, raised)...)
	}
	return terms
}

func (r Ring) compute(ctx context.Context, polys [][]Term, operation func(s *session, g []gen) gen) ([]Term, error) {
	return run(ctx, func(s *session) []Term {
		return r.read(s, operation(s, seq.Map(polys, func(f []Term) gen { return r.build(s, f, 0) })), make([]int, r.Variables))
	})
}

// GCD returns a greatest common divisor, up to a constant.
func (r Ring) GCD(ctx context.Context, f, g []Term) ([]Term, error) {
	return r.compute(ctx, [][]Term{f, g}, func(s *session, g []gen) gen { return s.call(C.ggcd, g[0], g[1]) })
}

// Resultant returns the resultant in the first variable.
func (r Ring) Resultant(ctx context.Context, f, g []Term) ([]Term, error) {
	return r.compute(ctx, [][]Term{f, g}, func(s *session, g []gen) gen { return s.call(C.polresultant0, g[0], g[1], varX, long(0)) })
}

// Discriminant returns the discriminant in the first variable, which must occur.
func (r Ring) Discriminant(ctx context.Context, f []Term) ([]Term, error) {
	return r.compute(ctx, [][]Term{f}, func(s *session, g []gen) gen { return s.call(C.poldisc0, g[0], varX) })
}

// Factor returns the irreducible factors of a polynomial that is not constant, up to constants.
func (r Ring) Factor(ctx context.Context, f []Term) ([]TermsPower, error) {
	return run(ctx, func(s *session) []TermsPower {
		table := s.call(C.factor, r.build(s, f, 0))
		factors := make([]TermsPower, len(table.at(1).items()))
		for i := range factors {
			factors[i] = TermsPower{r.read(s, table.at(1).at(i+1), make([]int, r.Variables)), s.toSmall(table.at(2).at(i + 1))}
		}
		return factors
	})
}

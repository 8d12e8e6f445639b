package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"slices"

	"desc/internal/base/seq"
)

// Products is a list of generators, each a product of powers of small factors. Each must be an S-unit times
// a p-th power, for the p that its methods are given.
type Products struct {
	field   *Field
	support []*Prime // S
	base    object   // prime ideals among which most of those of the factors are
	count   int
	table   object // [the factors, a column of exponents for each generator]
}

// Products returns a generator for each row of exponents. The factors are given on the order's basis.
func (k *Field) Products(ctx context.Context, factors, exponents Matrix, support, base []*Prime) (*Products, error) {
	return run(ctx, func(s *session) *Products {
		table := s.vec(s.col(s.columns(factors).items()...), s.columns(exponents))
		return &Products{k, support, s.save(s.primes(base)), len(exponents), s.save(table)}
	})
}

// Len returns the number of generators.
func (u *Products) Len() int { return u.count }

// Representatives returns each generator, up to a p-th power, as a quotient of two algebraic integers.
// They are not reduced, which makes them large but quick to compute.
func (u *Products) Representatives(ctx context.Context, p int) (num, den []Vector, err error) {
	num, err = run(ctx, func(s *session) []Vector {
		nf, table := s.load(u.field.nf), s.load(u.table)
		return seq.Map(s.products(nf, table.at(1), table.at(2), p), func(x [2]gen) Vector {
			den = append(den, s.toElement(nf, x[1]))
			return s.toElement(nf, x[0])
		})
	})
	return num, den, err
}

// Reduced returns small representatives modulo p-th powers of products of the first generators.
func (u *Products) Reduced(ctx context.Context, exponents [][]int, p int) ([]Vector, error) {
	if len(exponents) == 0 {
		return nil, nil
	}
	return run(ctx, func(s *session) []Vector {
		r, table := s.reducer(u.field, p, u.support), s.load(u.table)
		columns := s.container(C.t_MAT, seq.Map(exponents, func(e []int) gen {
			return s.col(seq.Map(slices.Concat(e, make([]int, u.count-len(e))), s.small)...)
		}))
		// Nearly all the primes of the factors are in the factor base, and need not be found again.
		r.support = slices.Concat(r.support, slices.DeleteFunc(slices.Clone(s.load(u.base).items()), r.inSupport))
		r.factors = table.at(1).items()
		return seq.Map(s.products(r.nf, table.at(1), s.call(C.ZM_mul, table.at(2), columns), p), func(x [2]gen) Vector {
			return r.reduceUnit(quotient{s.call(C.nfdiv, r.nf, x[0], x[1]), x[0], x[1]})
		})
	})
}

// products returns for each column of exponents the numerator and the denominator of the product of the
// factors, up to a p-th power. The exponents are taken nearest to 0 modulo p, so that most primes cancel.
func (s *session) products(nf, factors, exponents gen, p int) [][2]gen {
	matrices := make([]gen, len(factors.items()))
	return seq.Map(exponents.items(), func(column gen) [2]gen {
		one := s.call(C.algtobasis, nf, s.small(1))
		parts := [2]gen{one, one}
		for i, residue := range s.call(C.ZV_to_Flv, column, long(p)).words()[1:] {
			e, side := int(residue), 0
			if 2*e > p {
				e, side = p-e, 1
			}
			if e > 0 && matrices[i] == null {
				x := factors.at(i + 1)
				matrices[i] = s.call(C.zk_multable, nf, s.call(C.Q_muli_to_int, x, s.call(C.powiu, s.call(C.Q_denom, x), long(p))))
			}
			for range e {
				parts[side] = s.call(C.ZM_ZC_mul, matrices[i], parts[side])
			}
		}
		return parts
	})
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/base/seq"
)

// PrimePower is a power of a prime ideal. A list of them stands for their product, a fractional ideal.
type PrimePower struct {
	Prime    *Prime
	Exponent int
}

func (s *session) product(nf gen, ideal []PrimePower) gen {
	product := s.call(C.idealhnf, nf, s.small(1))
	for _, w := range ideal {
		product = s.call(C.idealmulpowprime, nf, product, s.load(w.Prime.pr), s.small(w.Exponent))
	}
	return s.call(C.idealhnf, nf, product)
}

func (s *session) toElements(nf, list gen) []Vector {
	return seq.Map(list.items(), func(x gen) Vector { return s.toElement(nf, x) })
}

// IdealBasis returns a Z-basis of a fractional ideal.
func (k *Field) IdealBasis(ctx context.Context, ideal []PrimePower) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		nf := s.load(k.nf)
		return s.toElements(nf, s.product(nf, ideal))
	})
}

// Generator returns a generator of a fractional ideal, or nil if it is not principal.
func (g *ClassGroup) Generator(ctx context.Context, ideal []PrimePower) (*Vector, error) {
	return run(ctx, func(s *session) *Vector {
		bnf, nf := s.bnf(g)
		product := s.product(nf, ideal)
		if !s.holds(C.gequal0, s.call(C.bnfisprincipal0, bnf, product, long(0))) {
			return nil
		}
		return new(s.toElement(nf, s.call(C.bnfisprincipal0, bnf, product, long(C.nf_GEN|C.nf_FORCE)).at(2)))
	})
}

// Chinese returns an element that agrees with each target modulo its prime power, and is integral at
// every other prime.
func (k *Field) Chinese(ctx context.Context, moduli []PrimePower, targets []Vector) (Vector, error) {
	return run(ctx, func(s *session) Vector {
		nf := s.load(k.nf)
		table := s.container(C.t_MAT, []gen{
			s.col(seq.Map(moduli, func(w PrimePower) gen { return s.load(w.Prime.pr) })...),
			s.col(seq.Map(moduli, func(w PrimePower) gen { return s.small(w.Exponent) })...),
		})
		return s.toElement(nf, s.call(C.idealchinese, nf, table, s.vec(seq.Map(targets, func(x Vector) gen { return s.element(nf, x) })...)))
	})
}

// Congruent returns a basis of the integer combinations of the rows whose entries all lie in a positive
// power of a prime ideal. The entries are integers of the field.
func (k *Field) Congruent(ctx context.Context, rows [][]Vector, w PrimePower) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		nf := s.load(k.nf)
		ideal := s.product(nf, []PrimePower{w})
		// An element lies in the ideal when its coordinates on the ideal's basis are integers. The first
		// entry of the Hermite form, the least integer in the ideal, is a denominator for them.
		modulus := ideal.at(1).at(1)
		onIdeal := s.call(C.gmul, s.call(C.QM_inv, ideal), modulus)
		columns := seq.Map(rows, func(row []Vector) gen {
			return s.col(slices.Concat(seq.Map(row, func(x Vector) []gen {
				return s.call(C.ZM_ZC_mul, onIdeal, s.call(C.algtobasis, nf, s.element(nf, x))).items()
			})...)...)
		})
		kernel := s.call(C.matkermod, s.container(C.t_MAT, columns), modulus, null)
		zero := s.col(slices.Repeat([]gen{s.small(0)}, len(rows))...)
		return s.toRows(s.call(C.ZM_hnfmodid, s.container(C.t_MAT, append([]gen{zero}, kernel.items()...)), modulus))
	})
}

// TraceLattice returns a basis of the z for which x z^2 lies in the inverse different, reduced so that
// these products are small. The support must hold the primes of the different, but for those that the
// caller means to ignore. The result is nil if x has odd valuation outside the support.
func (k *Field) TraceLattice(ctx context.Context, x Vector, support []*Prime) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		r := s.reducer(k, 2, support)
		element := s.element(r.nf, x)
		ideal := r.generalRoot(element)
		if ideal == null {
			return nil
		}
		different := s.call(C.member_diff, r.nf)
		for _, pr := range r.support {
			room := s.callLong(C.nfval, r.nf, element, pr)&1 + s.callLong(C.idealval, r.nf, different, pr)
			ideal = s.call(C.idealmulpowprime, r.nf, ideal, pr, s.small(-(room / 2)))
		}
		return s.toElements(r.nf, s.shortBasis(r.nf, ideal, s.weightedEmbedding(r.nf, element, 2)))
	})
}

// Conjugates returns the images of each element at the infinite places, each to the given relative
// precision. The real places come first, in the order of the real roots of T.
func (k *Field) Conjugates(ctx context.Context, elements []Vector, bits int) ([][]Complex, error) {
	return run(ctx, func(s *session) [][]Complex {
		const guard = 16
		nf, held := s.load(k.nf), fieldBits
		return seq.Map(elements, func(x Vector) []Complex {
			column := s.call(C.algtobasis, nf, s.element(nf, x))
			for {
				embedding := nf.at(5).at(1)
				images, needed := s.call(C.RgM_RgC_mul, embedding, column).items(), 0
				if !s.holds(C.gequal0, column) {
					// An image that is much smaller than its terms has lost the difference in bits.
					least := slices.Min(seq.Map(images, func(z gen) int { return s.callLong(C.gexpo, z) }))
					needed = bits + guard + s.callLong(C.gexpo, column) + s.callLong(C.gexpo, embedding) - least
				}
				if needed <= held {
					return seq.Map(images, func(z gen) Complex { return s.toComplex(z, bits) })
				}
				held = max(2*held, min(needed, bits+8*held))
				nf = s.call(C.nfnewprec_shallow, nf, precision(held))
			}
		})
	})
}

// Enlarged returns the field of T with the order that is spanned by the given one and by an order that is
// maximal at the primes. It is presented by a polynomial with small coefficients, of which it also returns a root.
func Enlarged(ctx context.Context, t Vector, order []Vector, primes []*big.Int) (k *Field, root Vector, err error) {
	k, err = run(ctx, func(s *session) *Field {
		modulus, n := s.polynomial(t, varY), len(t.Num)-1
		generators := slices.Concat(
			s.call(C.nfbasis, s.vec(modulus, s.integers(primes)), null).items(),
			seq.Map(order, func(x Vector) gen { return s.polynomial(x, varY) }))
		columns := s.call(C.RgV_to_RgM, s.vec(generators...), long(n))
		// The order contains Z[y], so it is known modulo the denominator.
		den := s.call(C.Q_denom, columns)
		hermite := s.call(C.ZM_hnfmodid, s.call(C.Q_muli_to_int, columns, den), den)
		basis := s.call(C.RgM_to_RgXV, s.call(C.RgM_Rg_div, hermite, den), varY)
		best := s.call(C.nfinit0, s.vec(modulus, basis), long(C.nf_RED|C.nf_ORIG), precision(fieldBits))
		root = s.toVector(s.call(C.modreverse, best.at(2)), n)
		return s.toField(best.at(1))
	})
	return k, root, err
}

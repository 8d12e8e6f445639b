package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/lazy"
	"desc/internal/base/seq"
)

// Field is Q[y]/(T) for a monic irreducible integer polynomial T, with an order. Its elements are
// Vectors on the powers of y.
type Field struct {
	nf     object
	Degree int
	Real   int      // the number of real places
	Disc   *big.Int // the discriminant of the order
	Basis  []Vector // a basis of the order, reduced except by NewLocalField

	smallPrimes lazy.Map[int, object] // the ideals above each
	roots       lazy.Map[int, object] // the real roots of T, for each precision
}

const fieldBits = 128

// NewField returns the field of T with an order that is maximal at the given primes.
func NewField(ctx context.Context, t Vector, primes []*big.Int) (*Field, error) {
	return run(ctx, func(s *session) *Field {
		return s.toField(s.call(C.nfinit0, s.vec(s.polynomial(t, varY), s.integers(primes)), long(0), precision(fieldBits)))
	})
}

// NewLocalField is NewField without reducing the basis. That is enough for work in completions, and in a high
// degree it saves nearly all the time.
func NewLocalField(ctx context.Context, t Vector, primes []*big.Int) (*Field, error) {
	return run(ctx, func(s *session) *Field {
		return s.toField(s.call(C.nfinit0, s.vec(s.polynomial(t, varY), s.integers(primes)), long(C.nf_NOLLL), precision(fieldBits)))
	})
}

func (s *session) toField(nf gen) *Field {
	k := &Field{nf: s.save(nf), Disc: s.toInteger(nf.at(3)), Real: s.toSmall(nf.at(2).at(1))}
	basis := s.call(C.member_zk, nf).items()
	k.Degree = len(basis)
	k.Basis = seq.Map(basis, func(b gen) Vector { return s.toVector(b, k.Degree) })
	return k
}

// element returns x on the integral basis of nf.
func (s *session) element(nf gen, x Vector) gen {
	return s.call(C.nf_to_scalar_or_basis, nf, s.polynomial(x, varY))
}

func (s *session) toElement(nf, x gen) Vector {
	return s.toVector(s.call(C.nf_to_scalar_or_alg, nf, x), len(nf.at(7).items()))
}

// Discriminant returns the discriminant of an integer polynomial.
func Discriminant(ctx context.Context, t Vector) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int { return s.toInteger(s.call(C.poldisc0, s.polynomial(t, varY), long(-1))) })
}

// Simplify returns a polynomial with small coefficients for the field of T, and a root of it in that
// field. It works best when the primes are those that ramify.
func Simplify(ctx context.Context, t Vector, primes []*big.Int) (simple, root Vector, err error) {
	simple, err = run(ctx, func(s *session) Vector {
		s.knowPrimes(primes)
		best := s.call(C.polredbest, s.polynomial(t, varY), long(1))
		root = s.toVector(s.call(C.modreverse, best.at(2)), len(t.Num)-1)
		return s.toVector(best.at(1), 0)
	})
	return simple, root, err
}

// SimplifiedField returns the field of T with its maximal order, presented by a polynomial with small
// coefficients; that polynomial; and a root of T. The primes are those of the discriminant of T.
func SimplifiedField(ctx context.Context, t Vector, primes []*big.Int) (k *Field, simple, root Vector, err error) {
	k, err = run(ctx, func(s *session) *Field {
		best := s.call(C.nfinit0, s.vec(s.polynomial(t, varY), s.integers(primes)), long(C.nf_RED|C.nf_ORIG), precision(fieldBits))
		simple, root = s.toVector(best.at(1).at(1), 0), s.toVector(best.at(2), len(t.Num)-1)
		return s.toField(best.at(1))
	})
	return k, simple, root, err
}

// Automorphisms returns the images of y under the automorphisms of the field.
func (k *Field) Automorphisms(ctx context.Context) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		return seq.Map(s.call(C.galoisconj, s.load(k.nf), null).items(), func(g gen) Vector { return s.toVector(g, k.Degree) })
	})
}

// PolyPower is an irreducible polynomial over a field, constant term first, with its multiplicity.
type PolyPower struct {
	Coeffs   []Vector
	Exponent int
}

func (s *session) polynomialOver(t gen, f []Vector) gen {
	return s.call(C.desc_polynomial, s.vec(seq.Map(f, func(c Vector) gen {
		return s.call(C.simplify_shallow, s.call(C.grem, s.polynomial(c, varY), t))
	})...), varX)
}

// FactorOver factors a nonzero polynomial over the field of T.
func FactorOver(ctx context.Context, t Vector, f []Vector) ([]PolyPower, error) {
	return run(ctx, func(s *session) []PolyPower {
		modulus := s.polynomial(t, varY)
		table := s.call(C.nffactor, modulus, s.polynomialOver(modulus, f))
		if len(table.items()) == 0 {
			return nil
		}
		factors := make([]PolyPower, len(table.at(1).items()))
		for i := range factors {
			coeffs := seq.Map(table.at(1).at(i + 1).items()[1:], func(c gen) Vector { return s.toVector(c, len(t.Num)-1) })
			factors[i] = PolyPower{coeffs, s.toSmall(table.at(2).at(i + 1))}
		}
		return factors
	})
}

// RootsOver returns the distinct roots of a nonzero polynomial in the field of T.
func RootsOver(ctx context.Context, t Vector, f []Vector) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		modulus := s.polynomial(t, varY)
		g, field := s.polynomialOver(modulus, f), modulus
		if len(t.Num) == 2 {
			modulus = null
		}
		return seq.Map(s.call(C.nfroots, modulus, g).items(), func(r gen) Vector {
			s.verify(s.holds(C.gequal0, s.call(C.poleval, g, s.call(C.gmodulo, r, field))), "nfroots")
			return s.toVector(r, len(t.Num)-1)
		})
	})
}

// Embedding returns the Minkowski embedding of the order's basis, a row each, scaled and rounded.
func (k *Field) Embedding(ctx context.Context) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		slot, _ := s.output()
		return s.toRows(s.call(C.grndtoi, s.call(C.gmul2n, s.load(k.nf).at(5).at(2), long(12)), slot))
	})
}

// OnBasis returns the coordinates of elements on the order's basis.
func (k *Field) OnBasis(ctx context.Context, elements []Vector) ([]Vector, error) {
	return run(ctx, func(s *session) []Vector {
		nf := s.load(k.nf)
		return seq.Map(elements, func(x Vector) Vector { return s.toVector(s.call(C.algtobasis, nf, s.element(nf, x)), 0) })
	})
}

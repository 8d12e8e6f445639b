package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// GeneratorNorms returns the norms of ideals that generate the class group.
func (g *ClassGroup) GeneratorNorms(ctx context.Context) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		bnf, nf := s.bnf(g)
		return seq.Map(s.call(C.member_gen, bnf).items(), func(ideal gen) *big.Int { return s.toInteger(s.call(C.idealnorm, nf, ideal)) })
	})
}

// SUnits is a basis of the S-units of a field, followed by a generator of its roots of unity. They
// are kept as products of small factors, since written out they can be enormous.
type SUnits struct {
	*Products // its table has a third entry, with a column of valuations for each generator
	group     *ClassGroup
	units     object // as bnfunits gives them
}

// SUnits returns the S-units for the given prime ideals.
func (g *ClassGroup) SUnits(ctx context.Context, support []*Prime) (*SUnits, error) {
	return run(ctx, func(s *session) *SUnits {
		bnf, nf := s.bnf(g)
		primes := s.primes(support)
		units := s.call(C.bnfunits, bnf, primes)
		factors, exponents := s.shareFactors(nf, units.at(1).items())
		valuations := s.container(C.t_MAT, seq.Map(factors, func(x gen) gen {
			return s.col(seq.Map(primes.items(), func(pr gen) gen { return s.small(s.callLong(C.nfval, nf, x, pr)) })...)
		}))
		table := s.vec(s.col(factors...), exponents, s.call(C.ZM_mul, valuations, exponents))
		return &SUnits{&Products{g.field, support, g.base, len(units.at(1).items()), s.save(table)}, g, s.save(units)}
	})
}

// shareFactors returns the distinct factors of the products, and their exponents in each.
func (s *session) shareFactors(nf gen, products []gen) (factors []gen, exponents gen) {
	var all, powers []gen
	var owners []int
	for i, product := range products {
		for j, factor := range product.at(1).items() {
			all, powers, owners = append(all, s.call(C.algtobasis, nf, factor)), append(powers, product.at(2).at(j+1)), append(owners, i)
		}
	}
	zero := s.small(0)
	rows := seq.Map(s.call(C.vec_equiv, s.vec(all...)).items(), func(equal gen) gen {
		positions, row := equal.words()[1:], slices.Repeat([]gen{zero}, len(products))
		for _, k := range positions {
			row[owners[k-1]] = s.call(C.addii, row[owners[k-1]], powers[k-1])
		}
		factors = append(factors, all[positions[0]-1])
		return s.col(row...)
	})
	return factors, s.call(C.shallowtrans, s.container(C.t_MAT, rows))
}

// Torsion returns the order of the last generator.
func (u *SUnits) Torsion() int { return u.group.Torsion }

// Images returns the exponents on the generators of target of the image of each generator under a
// homomorphism f, and then those of x. All must lie in target, and f must not call libpari.
func (u *SUnits) Images(ctx context.Context, f func(Vector) Vector, target *SUnits, x Vector) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		nf := s.load(u.group.field.nf)
		bnf, below := s.bnf(target.group)
		table, units := s.load(u.table), s.load(target.units)
		images := s.col(seq.Map(table.at(1).items(), func(factor gen) gen { return s.element(below, f(s.toElement(nf, factor))) })...)
		products := seq.Map(table.at(2).items(), func(exponents gen) gen {
			return s.call(C.famat_remove_trivial, s.container(C.t_MAT, []gen{images, exponents}))
		})
		return seq.Map(append(products, s.element(below, x)), func(y gen) []*big.Int {
			exponents := s.call(C.bnfisunit0, bnf, y, units)
			if len(exponents.items()) == 0 {
				s.fail(fault.New(fault.Internal, "the image of an S-unit is not an S-unit"))
			}
			return s.toIntegers(s.call(C.lift, exponents))
		})
	})
}

// logarithms returns, with a column for each column of exponents, the complex logarithms of the
// product of the factors at the infinite places, to the given number of bits after the point. It also
// returns the matrix that embeds the integral basis, as precisely.
func (s *session) logarithms(nf, factors, exponents gen, bits int) (logs, embedding gen) {
	// The norm of an integral factor is at least 1, which bounds the cancellation in its conjugates.
	size := max(0, s.callLong(C.gexpo, s.call(C.Q_primpart, factors))) + max(0, s.callLong(C.gexpo, nf.at(5).at(1))) + 8
	prec := precision(bits + max(0, s.callLong(C.gexpo, exponents)) + len(nf.at(7).items())*size + fieldBits)
	embedding = s.call(C.nfnewprec_shallow, nf, prec).at(5).at(1)
	logs = s.container(C.t_MAT, seq.Map(factors.items(), func(x gen) gen {
		return s.call(C.glog, s.call(C.RgM_RgC_mul, embedding, x), prec)
	}))
	return s.call(C.RgM_mul, logs, exponents), embedding
}

// Heights returns for each generator the logarithms of its absolute values at the infinite places
// and, roughly, at the others; times 2^bits and rounded.
func (u *SUnits) Heights(ctx context.Context, bits int) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		nf := s.load(u.group.field.nf)
		table := s.load(u.table)
		logs, _ := s.logarithms(nf, table.at(1), table.at(2), bits)
		slot, _ := s.output()
		rows := s.toRows(s.call(C.grndtoi, s.call(C.gmul2n, s.call(C.greal, logs), long(bits)), slot))
		for i, valuations := range s.toRows(table.at(3)) {
			for j, v := range valuations {
				rows[i] = append(rows[i], v.Lsh(v.Mul(v, big.NewInt(int64(u.support[j].P.BitLen()))), uint(bits)))
			}
		}
		return rows
	})
}

// MaxUnitDigits is the size of the largest S-unit that Expand writes out.
const MaxUnitDigits = 5000

// Expand writes out the S-unit with the given exponents. It is recovered from its denominator and
// its conjugates, because the partial products are far larger than the whole.
func (u *SUnits) Expand(ctx context.Context, exponents []*big.Int) (Vector, error) {
	return run(ctx, func(s *session) Vector {
		checkSize := func(bits float64) {
			if bits > MaxUnitDigits*math.Log2(10) {
				s.fail(fault.New(fault.Limit, "the S-unit has more than %d digits, which is the limit", MaxUnitDigits))
			}
		}
		nf := s.load(u.group.field.nf)
		table, column, den := s.load(u.table), s.columns(Matrix{exponents}), big.NewInt(1)
		for i, v := range s.toRows(s.call(C.ZM_mul, table.at(3), column))[0] {
			if poles, _ := v.Neg(v).Float64(); poles > 0 {
				w := u.support[i]
				checkSize(poles * float64(w.P.BitLen()))
				power := new(big.Int).Exp(w.P, big.NewInt(int64(math.Ceil(poles/float64(w.E)))), nil)
				den.Mul(den, power.Quo(power, new(big.Int).GCD(nil, nil, den, power)))
			}
		}
		column = s.call(C.ZM_mul, table.at(2), column)
		logs, _ := s.logarithms(nf, table.at(1), column, 0)
		largest, _ := s.toFloat(s.call(C.vecmax, s.call(C.greal, logs.at(1))), 53).Float64()
		size := float64(den.BitLen()) + max(0, largest)/math.Ln2
		checkSize(size)
		bits := int(size) + s.toInteger(nf.at(3)).BitLen() + fieldBits
		logs, embedding := s.logarithms(nf, table.at(1), column, bits)
		conjugates := s.call(C.gmul, s.integer(den), s.call(C.gexp, logs.at(1), precision(bits)))
		slot, _ := s.output()
		return s.toElement(nf, s.over(s.call(C.grndtoi, s.call(C.RgM_solve_realimag, embedding, conjugates), slot), den))
	})
}

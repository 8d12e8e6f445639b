package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/fault"
)

// ReduceModPowers returns a small integral element in the class of x modulo n-th powers. It reports
// false if the valuation of x at some prime outside the support is not a multiple of n.
func (k *Field) ReduceModPowers(ctx context.Context, x Vector, n int, support []*Prime) (y Vector, ok bool, err error) {
	y, err = run(ctx, func(s *session) Vector {
		nf := s.load(k.nf)
		reduced := s.reduceModPowers(nf, s.quotient(nf, s.element(nf, x)), n, s.primes(support))
		if ok = reduced != null; !ok {
			return Vector{}
		}
		return s.toElement(nf, reduced)
	})
	return y, ok, err
}

// Multipliers returns a reduced basis of the g for which x g^n is integral, and its dual for the trace.
// Both are nil in the case where ReduceModPowers reports false.
func (k *Field) Multipliers(ctx context.Context, x Vector, n int, support []*Prime) (basis, dual []Vector, err error) {
	basis, err = run(ctx, func(s *session) []Vector {
		nf := s.load(k.nf)
		columns := s.multipliers(nf, s.quotient(nf, s.element(nf, x)), n, s.primes(support))
		if columns == null {
			return nil
		}
		element := func(g gen) Vector { return s.toElement(nf, g) }
		traces := s.call(C.QM_mul, s.call(C.shallowtrans, columns), nf.at(5).at(4))
		dual = each(s.call(C.QM_inv, traces).items(), element)
		return each(columns.items(), element)
	})
	return basis, dual, err
}

// quotient is an element with integers of the field, on the integral basis, whose quotient it is.
type quotient struct{ value, num, den gen }

func (s *session) quotient(nf, x gen) quotient {
	column := s.call(C.algtobasis, nf, x)
	den := s.call(C.Q_denom, column)
	return quotient{x, s.call(C.Q_muli_to_int, column, den), s.call(C.algtobasis, nf, den)}
}

func (s *session) reduceModPowers(nf gen, x quotient, n int, support gen) gen {
	basis := s.multipliers(nf, x, n, support)
	if basis == null {
		return null
	}
	return s.call(C.nfmul, nf, x.value, s.call(C.nfpow_u, nf, basis.at(1), long(n)))
}

// reducedUnit is reduceModPowers for an S-unit times an n-th power.
func (s *session) reducedUnit(nf gen, x quotient, n int, support gen) Vector {
	reduced := s.reduceModPowers(nf, x, n, support)
	if reduced == null {
		s.fail(fault.New(fault.Internal, "an S-unit is ramified outside S"))
	}
	return s.toElement(nf, reduced)
}

// multipliers writes (x) = B A^n with B integral and free of n-th powers, and returns a basis of 1/A
// that is short when each place is weighted by |x|^(1/n).
func (s *session) multipliers(nf gen, x quotient, n int, support gen) gen {
	inverse, settled := s.smoothRoot(nf, x, n, support)
	if !settled {
		inverse = s.generalRoot(nf, x.value, n, support)
	}
	if inverse == null {
		return null
	}
	return s.shortBasis(nf, inverse, s.weightedEmbedding(nf, x.value, n))
}

// generalRoot returns 1/A, or null if there is no such A. It factors nothing.
func (s *session) generalRoot(nf, x gen, n int, support gen) gen {
	ideal := s.call(C.idealhnf, nf, x)
	for _, pr := range support.items() {
		if e := (s.callLong(C.nfval, nf, x, pr)%n + n) % n; e != 0 {
			ideal = s.call(C.idealmulpowprime, nf, ideal, pr, s.small(-e))
		}
	}
	slot, root := s.output()
	if s.callLong(C.idealispower, nf, ideal, long(n), slot) == 0 {
		return null
	}
	return s.call(C.idealinv, nf, root())
}

// smoothRoot is generalRoot by valuations, for an x whose primes are small or in the support. In a field
// of large degree that is far quicker. It settles nothing for any other x.
func (s *session) smoothRoot(nf gen, x quotient, n int, support gen) (inverse gen, settled bool) {
	const leastDegree, smoothBound = 5, 1 << 15
	if len(nf.at(7).items()) < leastDegree {
		return null, false
	}
	parts := []gen{x.num, x.den}
	norms := each(parts, func(y gen) *big.Int { return s.toInteger(s.call(C.nfnorm, nf, y)) })
	var above, below []primePower
	// account takes a prime ideal out of the norms, and returns its exponent in B.
	account := func(pr gen) int {
		var valuations [2]int
		for i, norm := range norms {
			if q := s.toInteger(pr.at(1)); new(big.Int).Mod(norm, q).Sign() == 0 {
				valuations[i] = s.callLong(C.ZC_nfval, parts[i], pr)
				norm.Quo(norm, q.Exp(q, big.NewInt(int64(valuations[i]*s.toSmall(pr.at(4)))), nil))
			}
		}
		v := valuations[0] - valuations[1]
		e := (v%n + n) % n
		if v > e {
			above = append(above, primePower{pr, (v - e) / n})
		} else if v < e {
			below = append(below, primePower{pr, (e - v) / n})
		}
		return e
	}
	for _, pr := range support.items() {
		account(pr)
	}
	for _, q := range s.call(C.absZ_factor_limit, s.integer(new(big.Int).Mul(norms[0], norms[1])), long(smoothBound)).at(1).items() {
		if s.toInteger(q).Cmp(big.NewInt(smoothBound*smoothBound)) >= 0 {
			return null, false
		}
		for _, pr := range s.call(C.idealprimedec, nf, q).items() {
			if !s.holdsPrime(support.items(), pr) && account(pr) != 0 {
				return null, true
			}
		}
	}
	if inverse = s.inverseProduct(nf, above); len(below) > 0 {
		inverse = s.call(C.idealdiv, nf, inverse, s.inverseProduct(nf, below))
	}
	return inverse, true
}

type primePower struct {
	prime    gen
	exponent int
}

func (s *session) holdsPrime(list []gen, pr gen) bool {
	q := pr.at(1).words()[1:]
	return slices.ContainsFunc(list, func(w gen) bool {
		return slices.Equal(w.at(1).words()[1:], q) && s.holds(C.pr_equal, pr, w)
	})
}

// inverseProduct returns the inverse of a product of positive powers of distinct prime ideals. With each
// ideal above q libpari keeps a t for which t/q has a simple pole there and no other. The inverse is
// generated by 1 and the sum of the powers of the t/q.
func (s *session) inverseProduct(nf gen, powers []primePower) gen {
	sum, den := s.call(C.algtobasis, nf, s.small(0)), s.small(1)
	for _, power := range powers {
		t := power.prime.at(5)
		if t.typ() == C.t_MAT {
			t = t.at(1)
		}
		t = s.call(C.algtobasis, nf, s.call(C.nfpow_u, nf, t, long(power.exponent)))
		q := s.call(C.powiu, power.prime.at(1), long(power.exponent))
		sum, den = s.call(C.ZC_lincomb, q, den, sum, t), s.call(C.mulii, den, q)
	}
	common := s.call(C.gcdii, s.call(C.Q_content, sum), den)
	sum, den = s.call(C.ZC_Z_divexact, sum, common), s.call(C.diviiexact, den, common)
	multiples := s.call(C.zk_multable, nf, s.call(C.FpC_red, sum, den))
	return s.call(C.RgM_Rg_div, s.call(C.ZM_hnfmodid, multiples, den), den)
}

// weightedEmbedding returns the Minkowski embedding of the integral basis, each place scaled by a
// power of 2 near |x|^(1/n), rounded to integers.
func (s *session) weightedEmbedding(nf, x gen, n int) gen {
	const guard = 32
	x = s.call(C.Q_primpart, s.call(C.algtobasis, nf, x))
	size := max(0, s.callLong(C.gexpo, x)) + max(0, s.callLong(C.gexpo, nf.at(5).at(1))) + 8
	// The least conjugate shows how many bits are lost by cancellation, once there are more than that.
	var weights []int
	for bits := fieldBits; ; {
		conjugates := s.call(C.RgM_RgC_mul, nf.at(5).at(1), x).items()
		weights = each(conjugates, func(c gen) int { return s.callLong(C.gexpo, c) })
		if size-slices.Min(weights)+guard <= bits {
			break
		}
		bits = max(2*bits, size)
		nf = s.call(C.nfnewprec_shallow, nf, precision(bits))
	}
	rows, real, least := s.call(C.shallowtrans, nf.at(5).at(2)).items(), s.toSmall(nf.at(2).at(1)), slices.Min(weights)
	slot, _ := s.output()
	for i, row := range rows {
		place := min(i, (i+real)/2)
		rows[i] = s.call(C.grndtoi, s.call(C.gmul2n, row, long((weights[place]-least)/n+guard)), slot)
	}
	return s.call(C.shallowtrans, s.container(C.t_MAT, rows))
}

package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/base/fault"
	"desc/internal/base/seq"
)

// ReduceModPowers returns a small integral element in the class of x modulo n-th powers. It reports
// false if the valuation of x at some prime outside the support is not a multiple of n.
func (k *Field) ReduceModPowers(ctx context.Context, x Vector, n int, support []*Prime) (y Vector, ok bool, err error) {
	y, err = run(ctx, func(s *session) Vector {
		r := s.reducer(k, n, support)
		reduced := r.reduce(r.quotient(s.element(r.nf, x)))
		if ok = reduced != null; !ok {
			return Vector{}
		}
		return s.toElement(r.nf, reduced)
	})
	return y, ok, err
}

// Multipliers returns a reduced basis of the g for which x g^n is integral, and its dual for the trace.
// Both are nil in the case where ReduceModPowers reports false.
func (k *Field) Multipliers(ctx context.Context, x Vector, n int, support []*Prime) (basis, dual []Vector, err error) {
	basis, err = run(ctx, func(s *session) []Vector {
		r := s.reducer(k, n, support)
		columns := r.multipliers(r.quotient(s.element(r.nf, x)))
		if columns == null {
			return nil
		}
		element := func(g gen) Vector { return s.toElement(r.nf, g) }
		traces := s.call(C.QM_mul, s.call(C.shallowtrans, columns), r.nf.at(5).at(4))
		dual = seq.Map(s.call(C.QM_inv, traces).items(), element)
		return seq.Map(columns.items(), element)
	})
	return basis, dual, err
}

// reducer works modulo n-th powers, on elements whose valuations outside the support are multiples of n.
type reducer struct {
	*session
	field   *Field
	nf      gen
	n       int
	support []gen
	factors []gen // if not nil, small elements of which those to be reduced are products
}

func (s *session) reducer(k *Field, n int, support []*Prime) *reducer {
	// idealispower factors the ramified part of an ideal, which may hold several large primes of the support.
	s.knowPrimes(seq.Map(support, func(w *Prime) *big.Int { return w.P }))
	return &reducer{s, k, s.load(k.nf), n, s.primes(support).items(), nil}
}

// quotient is an element, together with a numerator and a denominator for it on the integral basis.
type quotient struct{ value, num, den gen }

func (r *reducer) quotient(x gen) quotient {
	column := r.call(C.algtobasis, r.nf, x)
	den := r.call(C.Q_denom, column)
	return quotient{x, r.call(C.Q_muli_to_int, column, den), r.call(C.algtobasis, r.nf, den)}
}

func (r *reducer) reduce(x quotient) gen {
	basis := r.multipliers(x)
	if basis == null {
		return null
	}
	return r.call(C.nfmul, r.nf, x.value, r.call(C.nfpow_u, r.nf, basis.at(1), long(r.n)))
}

// reduceUnit is reduce for an S-unit times an n-th power.
func (r *reducer) reduceUnit(x quotient) Vector {
	reduced := r.reduce(x)
	if reduced == null {
		r.fail(fault.New(fault.Internal, "an S-unit is ramified outside S"))
	}
	return r.toElement(r.nf, reduced)
}

// multipliers writes (x) = B A^n with B integral and free of n-th powers, and returns a basis of 1/A
// that is short when each place is weighted by |x|^(1/n).
func (r *reducer) multipliers(x quotient) gen {
	inverse, settled := r.smoothRoot(x)
	if !settled && r.factors != nil && r.field.Degree >= leastSmoothDegree {
		r.supportFactors()
		inverse, settled = r.smoothRoot(x)
	}
	if !settled {
		inverse = r.generalRoot(x.value)
	}
	if inverse == null {
		return null
	}
	return r.shortBasis(r.nf, inverse, r.weightedEmbedding(r.nf, x.value, r.n))
}

// generalRoot returns 1/A, or null if there is no such A. It factors only ramified primes.
func (r *reducer) generalRoot(x gen) gen {
	nf, n := r.nf, r.n
	ideal := r.call(C.idealhnf, nf, x)
	for _, pr := range r.support {
		if e := (r.callLong(C.nfval, nf, x, pr)%n + n) % n; e != 0 {
			ideal = r.call(C.idealmulpowprime, nf, ideal, pr, r.small(-e))
		}
	}
	slot, root := r.output()
	if r.callLong(C.idealispower, nf, ideal, long(n), slot) == 0 {
		return null
	}
	return r.call(C.idealinv, nf, root())
}

const (
	leastSmoothDegree = 5       // in a lower degree generalRoot is as quick
	smoothBound       = 1 << 15 // of trial division
)

// supportFactors adds the large primes of the factors to the support. A product of thousands of factors cannot
// be factored, and generalRoot may fill the memory with it; but each factor alone is small.
func (r *reducer) supportFactors() {
	const maxBits = 160
	seen := map[string]bool{}
	for _, x := range r.factors {
		q := r.quotient(x)
		for _, n := range []gen{r.call(C.Z_ppo, r.call(C.nfnorm, r.nf, q.num), q.den.at(1)), q.den.at(1)} {
			for _, part := range r.call(C.absZ_factor_limit, n, long(smoothBound)).at(1).items() {
				m := r.toInteger(part)
				if m.Cmp(big.NewInt(smoothBound)) < 0 || m.BitLen() > maxBits || seen[m.String()] {
					continue
				}
				seen[m.String()] = true
				for _, p := range r.call(C.Z_factor, part).at(1).items() {
					r.support = append(r.support, slices.DeleteFunc(slices.Clone(r.call(C.idealprimedec, r.nf, p).items()), r.inSupport)...)
				}
			}
		}
	}
	r.factors = nil
}

// smoothRoot does the work of generalRoot by computing valuations, which is far quicker in a field of large
// degree. That needs the primes of x. If one of them is neither small nor in the support, settled is false.
func (r *reducer) smoothRoot(x quotient) (inverse gen, settled bool) {
	nf, n := r.nf, r.n
	if r.field.Degree < leastSmoothDegree {
		return null, false
	}
	parts := []gen{x.num, x.den}
	norms := seq.Map(parts, func(y gen) *big.Int { return r.toInteger(r.call(C.nfnorm, nf, y)) })
	var above, below []primePower
	// account takes a prime ideal out of the norms, and returns its exponent in B.
	account := func(pr gen) int {
		var valuations [2]int
		for i, norm := range norms {
			if q := r.toInteger(pr.at(1)); new(big.Int).Mod(norm, q).Sign() == 0 {
				valuations[i] = r.callLong(C.nfval, nf, parts[i], pr) // unlike ZC_nfval, it frees its memory
				norm.Quo(norm, q.Exp(q, big.NewInt(int64(valuations[i]*r.toSmall(pr.at(4)))), nil))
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
	for _, pr := range r.support {
		account(pr)
	}
	for _, q := range r.call(C.absZ_factor_limit, r.integer(new(big.Int).Mul(norms[0], norms[1])), long(smoothBound)).at(1).items() {
		if r.toInteger(q).Cmp(big.NewInt(smoothBound*smoothBound)) >= 0 {
			return null, false
		}
		for _, pr := range r.above(q) {
			if !r.inSupport(pr) && account(pr) != 0 {
				return null, true
			}
		}
	}
	if inverse = r.inverseProduct(nf, above); len(below) > 0 {
		inverse = r.call(C.idealdiv, nf, inverse, r.inverseProduct(nf, below))
	}
	return inverse, true
}

// above returns the prime ideals above a small prime. They are kept, since the products of a few elements
// meet the same primes again and again.
func (r *reducer) above(q gen) []gen {
	kept, _ := r.field.smallPrimes.Get(r.toSmall(q), func() (object, error) { return r.save(r.call(C.idealprimedec, r.nf, q)), nil })
	return r.load(kept).items()
}

type primePower struct {
	prime    gen
	exponent int
}

func (r *reducer) inSupport(pr gen) bool {
	q := pr.at(1).words()[1:]
	return slices.ContainsFunc(r.support, func(w gen) bool {
		return slices.Equal(w.at(1).words()[1:], q) && r.holds(C.pr_equal, pr, w)
	})
}

// inverseProduct returns the inverse of a product of positive powers of distinct prime ideals. With each
// ideal w above q, libpari keeps an element t such that t/q has a simple pole at w and no other pole. So the
// sum of the (t/q)^exponent has exactly the poles that we want, and with 1 it generates the inverse.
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
	// A conjugate that is much smaller than the coordinates loses the difference in bits by cancellation.
	// The precision is raised until the least conjugate still has the guard bits left.
	var weights []int
	for bits := fieldBits; ; {
		conjugates := s.call(C.RgM_RgC_mul, nf.at(5).at(1), x).items()
		weights = seq.Map(conjugates, func(c gen) int { return s.callLong(C.gexpo, c) })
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

// ProvesPower reports whether a quick method shows x to be an n-th power in the field of T, for a prime n.
func ProvesPower(ctx context.Context, t, x Vector, n int) (bool, error) {
	return run(ctx, func(s *session) bool {
		return len(t.Num) > 2 && s.hasIntegralRoot(s.polynomial(t, varY), s.polynomial(x, varY), n)
	})
}

// hasIntegralRoot is a quick proof that an algebraic integer a is an n-th power; false proves nothing.
// If r^n = a, then r T' lies in Z[y] and has about 1/n of the digits of a T'^n. We lift the n roots of
// a T'^n at an inert prime to that many digits, and test each exactly. nfroots does the same, but first
// spends long on rigorous bounds and on choosing its prime.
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

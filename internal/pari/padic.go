package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// RootsMod returns the roots in 0..p-1 of an integer polynomial that is not zero modulo the prime p.
func RootsMod(ctx context.Context, f []*big.Int, p *big.Int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		return s.toIntegers(s.call(C.FpX_roots, s.integerPolynomial(f), s.integer(p)))
	})
}

// FactorMod returns the monic irreducible factors modulo a prime, by degree, of a nonzero polynomial of residues.
func FactorMod(ctx context.Context, f []*big.Int, p *big.Int) (factors Matrix, exponents []int, err error) {
	factors, err = run(ctx, func(s *session) Matrix {
		table := s.call(C.FpX_factor, s.integerPolynomial(f), s.integer(p))
		exponents = seq.Map(table.at(2).words()[1:], func(e uint) int { return int(e) })
		return seq.Map(table.at(1).items(), func(g gen) []*big.Int { return s.toVector(g, 0).Num })
	})
	return factors, exponents, err
}

// UnitRoot returns an n-th root of a unit x in Z_p[y]/(modulus), modulo p^digits, or nil if there is none. The
// modulus is monic and irreducible modulo p; nil stands for Z_p. Unless digits is 1, p must not divide n.
func UnitRoot(ctx context.Context, x []*big.Int, n int, modulus []*big.Int, p *big.Int, digits int) ([]*big.Int, error) {
	return run(ctx, func(s *session) []*big.Int {
		prime, element, t, reduced := s.integer(p), s.integer(x[0]), null, null
		if modulus != nil {
			element, t = s.call(C.desc_polynomial, s.integers(x), varY), s.call(C.desc_polynomial, s.integers(modulus), varY)
			reduced = s.call(C.FpX_red, t, prime)
		}
		root := s.call(C.Fq_sqrtn, s.call(C.Fq_red, element, reduced, prime), s.small(n), reduced, prime, null)
		if root == null {
			return nil
		}
		if digits > 1 {
			root = s.call(C.Zq_sqrtnlift, element, s.small(n), root, t, prime, long(digits))
		}
		q := s.call(C.powiu, prime, long(digits))
		s.verify(s.holds(C.gequal0, s.call(C.Fq_red, s.call(C.gsub, s.call(C.Fq_pow, root, s.small(n), t, q), element), t, q)), "Fq_sqrtn")
		return s.toVector(root, len(x)).Num
	})
}

// LiftRoot lifts a simple root modulo p of an integer polynomial to a root modulo p^digits (Hensel's lemma).
func LiftRoot(ctx context.Context, f []*big.Int, root, p *big.Int, digits int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int {
		return s.toInteger(s.call(C.ZpX_liftroot, s.integerPolynomial(f), s.integer(root), s.integer(p), long(digits)))
	})
}

// PadicRoots returns the roots in Q_p of a squarefree polynomial, each within p^digits of the truth.
func PadicRoots(ctx context.Context, f Vector, p *big.Int, digits int) ([]*big.Rat, error) {
	return run(ctx, func(s *session) []*big.Rat {
		// Scaling the variable by the leading coefficient c makes the roots integral, and the
		// precision absolute.
		g, prime := s.integerPolynomial(f.Num), s.integer(p)
		slot, scale := s.output()
		monic := s.call(C.ZX_primitive_to_monic, s.call(C.Q_primpart, g), slot)
		extra := max(0, s.callLong(C.Q_pval, scale(), prime))
		return seq.Map(s.call(C.polrootspadic, monic, prime, long(digits+extra)).items(), func(root gen) *big.Rat {
			return s.toRational(s.call(C.gdiv, s.call(C.padic_to_Q, root), scale()))
		})
	})
}

// PadicSqrt returns a square root of the p-adic unit u modulo p^digits, or nil if there is none. The
// choice of sign does not depend on digits, which must be at least 3.
func PadicSqrt(ctx context.Context, u, p *big.Int, digits int) (*big.Int, error) {
	return run(ctx, func(s *session) *big.Int {
		// One more digit, because modulo 2^n a square root is determined only modulo 2^(n-1).
		modulus := new(big.Int).Exp(p, big.NewInt(int64(digits+1)), nil)
		g := s.call(C.Zp_sqrt, s.integer(new(big.Int).Mod(u, modulus)), s.integer(p), long(digits+1))
		if g == null {
			return nil
		}
		root, step := s.toInteger(g), p
		if p.Bit(0) == 0 {
			step = big.NewInt(4)
		}
		if low := new(big.Int).Mod(root, step); low.Lsh(low, 1).Cmp(step) > 0 {
			root.Sub(modulus, root)
		}
		return root
	})
}

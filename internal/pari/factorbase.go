package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math/big"

	"desc/internal/base/seq"
)

// PrimesOfSmallNorm returns the prime ideals above p whose norm is at most the bound.
func (k *Field) PrimesOfSmallNorm(ctx context.Context, p, bound int) ([]*Prime, error) {
	return run(ctx, func(s *session) []*Prime {
		nf := s.load(k.nf)
		return s.toPrimes(nf, s.call(C.idealprimedec_limit_norm, nf, s.small(p), s.small(bound)))
	})
}

// BasisModulo returns the residues of the order's basis modulo a small prime ideal of degree 1.
func (k *Field) BasisModulo(ctx context.Context, w *Prime) ([]int, error) {
	return run(ctx, func(s *session) []int {
		// The basis starts with 1. The ideal is spanned by p and by each later element plus an integer.
		p := int(w.P.Int64())
		residues := seq.Map(s.call(C.pr_hnf, s.load(k.nf), s.load(w.pr)).items(), func(column gen) int { return (p - s.toSmall(column.at(1))) % p })
		residues[0] = 1
		return residues
	})
}

// ShortBasis returns a basis of a prime ideal, on the order's basis, that is reduced for an embedding of that.
func (k *Field) ShortBasis(ctx context.Context, w *Prime, embedding Matrix) (Matrix, error) {
	return run(ctx, func(s *session) Matrix {
		return s.toRows(s.shortBasis(s.load(k.nf), s.load(w.pr), s.columns(embedding)))
	})
}

// Factorisation returns the valuations at distinct prime ideals of a nonzero integer, given on the order's basis.
// It returns nil if any other prime ideal divides it.
func (k *Field) Factorisation(ctx context.Context, x []*big.Int, primes []*Prime) ([]int, error) {
	return run(ctx, func(s *session) []int {
		column := s.col(seq.Map(x, s.integer)...)
		norm, valuations := s.toInteger(s.call(C.nfnorm, s.load(k.nf), column)), make([]int, len(primes))
		for i, w := range primes {
			if new(big.Int).Mod(norm, w.P).Sign() == 0 {
				valuations[i] = s.callLong(C.ZC_nfval, column, s.load(w.pr))
				norm.Quo(norm, new(big.Int).Exp(w.P, big.NewInt(int64(valuations[i]*w.F)), nil))
			}
		}
		if norm.BitLen() > 1 {
			return nil
		}
		return valuations
	})
}

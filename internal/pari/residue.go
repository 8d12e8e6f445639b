package pari

// #include "bridge.h"
import "C"

import (
	"context"
	"math"
	"math/big"

	"desc/internal/base/seq"
)

// Residues is the map from a field to its residue field at a prime ideal.
type Residues struct {
	field *Field
	modpr object
}

// Residues returns the reduction modulo a prime ideal.
func (k *Field) Residues(ctx context.Context, w *Prime) (*Residues, error) {
	return run(ctx, func(s *session) *Residues {
		return &Residues{k, s.save(s.call(C.nfmodprinit, s.load(k.nf), s.load(w.pr)))}
	})
}

// Infinite is the valuation of 0.
const Infinite = math.MaxInt32

// Valuations returns the valuation of each element at a prime ideal.
func (k *Field) Valuations(ctx context.Context, elements []Vector, w *Prime) ([]int, error) {
	return run(ctx, func(s *session) []int {
		nf, pr := s.load(k.nf), s.load(w.pr)
		return seq.Map(elements, func(x Vector) int { return min(Infinite, s.callLong(C.nfval, nf, s.element(nf, x), pr)) })
	})
}

// ResidueFactor is an irreducible factor of a polynomial over a residue field.
type ResidueFactor struct {
	Degree, Exponent int
	Root             Vector // of a factor of degree 1, lifted to an integer of the field
}

// Factor divides a nonzero polynomial by the power of the prime ideal in its coefficients, and factors its
// reduction. It also returns the exponent of that power.
func (r *Residues) Factor(ctx context.Context, f []Vector) (factors []ResidueFactor, content int, err error) {
	factors, err = run(ctx, func(s *session) []ResidueFactor {
		nf, modpr := s.load(r.field.nf), s.load(r.modpr)
		t, q := residueField(modpr)
		slot, unit := s.output()
		valuations := make([]int, 0, len(f))
		content = Infinite
		units := seq.Map(f, func(c Vector) gen {
			v := min(Infinite, s.callLong(C.nfvalrem, nf, s.element(nf, c), modpr.at(3), slot))
			valuations, content = append(valuations, v), min(content, v)
			return unit()
		})
		for i, v := range valuations {
			if v > content {
				units[i] = s.small(0)
			} else {
				units[i] = s.call(C.nf_to_Fq, nf, units[i], modpr)
			}
		}
		reduced := s.call(C.desc_polynomial, s.vec(units...), varX)
		if len(reduced.items()) < 3 { // a constant
			return nil
		}
		var table gen
		if t == null {
			table = s.call(C.FpX_factor, reduced, q)
		} else {
			table = s.call(C.FpXQX_factor, reduced, t, q)
		}
		found := make([]ResidueFactor, len(table.at(1).items()))
		for i, factor := range table.at(1).items() {
			found[i] = ResidueFactor{Degree: len(factor.items()) - 2, Exponent: int(table.at(2).words()[i+1])}
			if found[i].Degree == 1 {
				root := s.call(C.Fq_neg, s.call(C.Fq_div, factor.at(2), factor.at(3), t, q), t, q)
				found[i].Root = s.toElement(nf, s.call(C.Fq_to_nf, root, modpr))
			}
		}
		return found
	})
	return factors, content, err
}

// Reduce returns the residues of elements that are integral at the prime, as polynomials modulo the
// characteristic, and the monic polynomial that defines the residue field. Constant terms come first.
func (r *Residues) Reduce(ctx context.Context, elements []Vector) (residues Matrix, modulus []*big.Int, err error) {
	residues, err = run(ctx, func(s *session) Matrix {
		nf, modpr := s.load(r.field.nf), s.load(r.modpr)
		modulus = []*big.Int{new(big.Int), big.NewInt(1)}
		if t, _ := residueField(modpr); t != null {
			modulus = s.toVector(t, 0).Num
		}
		return seq.Map(elements, func(x Vector) []*big.Int {
			return s.toVector(s.call(C.nf_to_Fq, nf, s.element(nf, x), modpr), len(modulus)-1).Num
		})
	})
	return residues, modulus, err
}

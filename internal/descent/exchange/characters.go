package exchange

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/pari"
)

// splitPrime is a prime of degree 1 of M, above a prime q that is 1 modulo p.
type splitPrime struct {
	q      fp.Field
	symbol func(int) int // its p-th power residue symbol
	r      int           // the residue of the generator of K'
	orbit  []int         // those of s, sigma(s), ...
}

// rootsMod returns the roots modulo q of the polynomials of K' and of L, or nil if the first does not split.
func (t *Torsor) rootsMod(ctx context.Context, q int) (inK, inL []*big.Int, err error) {
	dual := t.H.Dual.Order
	inK, err = pari.RootsMod(ctx, dual.T.Num, arith.Int(q))
	if len(inK) < dual.Field().Dim() {
		return nil, nil, err
	}
	inL, err = pari.RootsMod(ctx, t.l.T.Num, arith.Int(q))
	return inK, inL, err
}

// splitPrimeAfter returns one above the next prime that splits completely.
func (t *Torsor) splitPrimeAfter(ctx context.Context, last int) (splitPrime, error) {
	p, sigma := int(t.H.P), t.sigma[1]
	for q := last/(2*p)*2*p + 2*p + 1; ; q += 2 * p {
		if !arith.IsSmallPrime(q) || arith.Residue(sigma.Den(), q) == 0 {
			continue
		}
		inK, inL, err := t.rootsMod(ctx, q)
		if err != nil {
			return splitPrime{}, err
		} else if len(inL) < p {
			continue
		}
		w := splitPrime{fp.Field(q), fp.Field(q).PowerSymbol(p), int(inK[0].Int64()), nil}
		image := w.reduce(sigma)
		w.orbit = seq.Orbit(int(inL[0].Int64()), p, func(s int) int { return w.q.Eval(image, s) })
		return w, nil
	}
}

// reduce returns the residues of the coefficients of an element of L or M. They are 0 if q divides its denominator.
func (w splitPrime) reduce(x nf.Elem) (coeffs []int) {
	for c := range slices.Chunk(x.Modulo(w.q), x.Field().Base().Dim()) {
		coeffs = append(coeffs, w.q.Eval(c, w.r))
	}
	return coeffs
}

// symbols returns the power residue symbols of x, sigma(x), ..., or nil if x is not a unit.
func (w splitPrime) symbols(x nf.Elem) fp.Vector {
	coeffs := w.reduce(x)
	symbols := seq.Map(w.orbit, func(s int) int { return w.symbol(w.q.Eval(coeffs, s)) })
	if slices.Contains(symbols, -1) {
		return nil
	}
	return symbols
}

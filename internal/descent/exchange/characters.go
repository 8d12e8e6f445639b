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
	q     fp.Field
	zeta  int   // a p-th root of unity
	r     int   // the residue of the generator of K'
	orbit []int // those of s, sigma(s), ...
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
		w := splitPrime{fp.Field(q), fp.Field(q).RootOfUnity(p), int(inK[0].Int64()), []int{int(inL[0].Int64())}}
		for image := w.reduce(sigma); len(w.orbit) < p; {
			w.orbit = append(w.orbit, w.evaluate(image, w.orbit[len(w.orbit)-1]))
		}
		return w, nil
	}
}

func (w splitPrime) evaluate(f []int, x int) (value int) {
	for _, c := range slices.Backward(f) {
		value = (value*x + c) % int(w.q)
	}
	return value
}

// reduce returns the residues of the coefficients of an element of L or M. They are 0 if q divides its denominator.
func (w splitPrime) reduce(x nf.Elem) (coeffs []int) {
	num, den := x.Ints()
	q := int(w.q)
	inverse := w.q.Pow(arith.Residue(den, q), q-2)
	residues := seq.Map(num, func(c *big.Int) int { return arith.Residue(c, q) * inverse % q })
	for c := range slices.Chunk(residues, x.Field().Base().Dim()) {
		coeffs = append(coeffs, w.evaluate(c, w.r))
	}
	return coeffs
}

// symbols returns the power residue symbols of x, sigma(x), ..., as exponents of zeta, or nil if x is not a unit.
func (w splitPrime) symbols(x nf.Elem) fp.Vector {
	coeffs, symbols, q := w.reduce(x), make(fp.Vector, len(w.orbit)), int(w.q)
	for i, s := range w.orbit {
		value := w.q.Pow(w.evaluate(coeffs, s), (q-1)/len(w.orbit))
		if value == 0 {
			return nil
		}
		for power := 1; power != value; power = power * w.zeta % q {
			symbols[i]++
		}
	}
	return symbols
}

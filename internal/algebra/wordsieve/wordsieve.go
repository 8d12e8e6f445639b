// Package wordsieve factors the values of a binary form along a row of its arguments, in machine words.
package wordsieve

import (
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/pari"
)

// Power is a prime with its exponent.
type Power struct {
	Prime    uint64
	Exponent int
}

// root says that a prime divides the form where its first variable is ratio times its second, or, if ratio
// is negative, where the second is 0.
type root struct{ prime, ratio int }

// Sieve holds the roots of a primitive form modulo the small primes. It is safe for concurrent use.
type Sieve struct {
	form  Form
	roots []root // in the order of their primes
	bound int    // on those primes
}

// The primes up to the square root of the values are sieved, but only up to this many times the number of
// values in a row. Beyond that it is quicker to factor what is left of each value.
const primesPerEntry = 256

// New prepares for rows of up to the given number of values, with |s| and |t| at most size. The form must be
// one in s and t, or in s^2 and t.
func New(ctx context.Context, form Form, size, values int) (*Sieve, error) {
	s := &Sieve{form: form, bound: max(2, min(int(math.Sqrt(form.Bound(size)))+1, primesPerEntry*values))}
	primes, err := pari.Primes(ctx, arith.Int(2), arith.Int(s.bound))
	if err != nil {
		return nil, err
	}
	var coeffs []*big.Int
	for _, c := range slices.Backward(form.coeffs) {
		coeffs = append(coeffs, arith.Int(c))
	}
	for _, p := range primes {
		ratios, err := pari.RootsMod(ctx, coeffs, p)
		if err != nil {
			return nil, err
		}
		for _, r := range ratios {
			s.roots = append(s.roots, root{int(p.Int64()), int(r.Int64())})
		}
		if form.coeffs[0]%int(p.Int64()) == 0 {
			s.roots = append(s.roots, root{int(p.Int64()), -1})
		}
	}
	return s, nil
}

// Row is the factorisations of the values at (first + i, t). Its storage is reused.
type Row struct {
	Factors [][]Power
	rest    []uint64
}

// divide takes the prime p out of the values from position start, in steps.
func (row *Row) divide(p uint64, start, step int) {
	for i := start; i < len(row.rest); i += step {
		e := 0
		for ; row.rest[i] > 1 && row.rest[i]%p == 0; e++ {
			row.rest[i] /= p
		}
		if e > 0 {
			row.Factors[i] = append(row.Factors[i], Power{p, e})
		}
	}
}

// Factor fills in the row at the positions that are wanted. There the value must fit in a word and not be 0.
// Unless the form is linear, s and t must be coprime.
func (s *Sieve) Factor(ctx context.Context, row *Row, first, t int, wanted []bool) error {
	for len(row.Factors) < len(wanted) {
		row.Factors = append(row.Factors, nil)
	}
	row.rest = slices.Grow(row.rest[:0], len(wanted))[:len(wanted)]
	values := 0
	for i, want := range wanted {
		if row.Factors[i], row.rest[i] = row.Factors[i][:0], 1; want {
			row.rest[i] = word.Abs(s.form.At(first+i, t))
			values++
		}
	}
	bound := min(s.bound, primesPerEntry*values)
	for _, r := range s.roots {
		if r.prime > bound {
			break
		}
		switch p := uint64(r.prime); {
		case r.ratio < 0:
			if t%r.prime == 0 {
				row.divide(p, 0, 1)
			}
		case s.form.sPower == 1:
			row.divide(p, int(word.Residue(r.ratio*t-first, p)), r.prime)
		default:
			if x, ok := word.Root(word.Residue(r.ratio*t, p), 2, p); ok {
				row.divide(p, int(word.Residue(int(x)-first, p)), r.prime)
				row.divide(p, int(word.Residue(-int(x)-first, p)), r.prime)
			}
		}
	}
	for i, rest := range row.rest {
		if rest > uint64(bound)*uint64(bound) && rest > 1 {
			powers, _, err := pari.Factor(ctx, new(big.Int).SetUint64(rest))
			if err != nil {
				return err
			}
			for _, power := range powers {
				row.Factors[i] = append(row.Factors[i], Power{power.Base.Uint64(), power.Exponent})
			}
		} else if rest > 1 {
			row.Factors[i] = append(row.Factors[i], Power{rest, 1})
		}
	}
	return nil
}

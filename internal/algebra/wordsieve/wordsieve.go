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

// Form is a binary form by its coefficients, that of s^d first.
type Form []int

// At returns the value, which must fit in a word.
func (f Form) At(s, t int) int {
	value, power := 0, 1
	for _, c := range f {
		value, power = value*s+c*power, power*t
	}
	return value
}

// Bound returns a bound on the values with |s| and |t| at most size.
func (f Form) Bound(size int) float64 {
	sum := 0.0
	for _, c := range f {
		sum += math.Abs(float64(c))
	}
	return sum * math.Pow(float64(size), float64(len(f)-1))
}

// Power is a prime with its exponent.
type Power struct {
	Prime    uint64
	Exponent int
}

type root struct{ prime, ratio int } // s = ratio * t modulo the prime, or t = 0 if ratio < 0

// Sieve holds the roots of a primitive form modulo the small primes. It is safe for concurrent use.
type Sieve struct {
	form  Form
	roots []root
	sure  uint64 // what is left after sieving is prime if it is below this
}

// The primes up to the square root of the values are sieved, but only up to this many times the width of
// a row. Beyond that it is quicker to factor what is left of each value.
const primesPerEntry = 128

// New prepares for rows of about the given width, with |s| and |t| at most size.
func New(ctx context.Context, form Form, size, width int) (*Sieve, error) {
	bound := min(int(math.Sqrt(form.Bound(size)))+1, primesPerEntry*width)
	s := &Sieve{form: form, sure: uint64(bound) * uint64(bound)}
	primes, err := pari.Primes(ctx, arith.Int(2), arith.Int(max(2, bound)))
	if err != nil {
		return nil, err
	}
	var coeffs []*big.Int
	for _, c := range slices.Backward(form) {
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
		if form[0]%int(p.Int64()) == 0 {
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

// Factor fills in the row at the positions that are wanted. There s and t must be coprime, and the
// value must not be 0.
func (s *Sieve) Factor(ctx context.Context, row *Row, first, t int, wanted []bool) error {
	for len(row.rest) < len(wanted) {
		row.Factors, row.rest = append(row.Factors, nil), append(row.rest, 0)
	}
	for i, want := range wanted {
		if row.Factors[i], row.rest[i] = row.Factors[i][:0], 1; want {
			row.rest[i] = word.Abs(s.form.At(first+i, t))
		}
	}
	for _, r := range s.roots {
		start, step := 0, 1
		if r.ratio >= 0 {
			start, step = int(word.Residue(r.ratio*t-first, uint64(r.prime))), r.prime
		} else if t%r.prime != 0 {
			continue
		}
		for i, p := start, uint64(r.prime); i < len(wanted); i += step {
			e := 0
			for ; row.rest[i] > 1 && row.rest[i]%p == 0; e++ {
				row.rest[i] /= p
			}
			if e > 0 {
				row.Factors[i] = append(row.Factors[i], Power{p, e})
			}
		}
	}
	for i, rest := range row.rest[:len(wanted)] {
		if rest > s.sure {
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

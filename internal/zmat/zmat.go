// Package zmat is small vectors and matrices of big integers, and linear algebra modulo a number of any
// size that need not be known to be prime. Its functions leave their arguments alone.
package zmat

import (
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/nf"
	"desc/internal/word"
)

// Vector is a row of integers.
type Vector = []*big.Int

// Matrix is a list of rows of one length.
type Matrix = []Vector

// Build returns the list of item(0), ..., item(n-1).
func Build[T any](n int, item func(int) T) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = item(i)
	}
	return out
}

// blank returns n zeros to compute in, with room for a few limbs each: entries are mostly that small, and
// allocating them one by one would cost more than the arithmetic.
func blank(n int) Vector {
	block := make([]struct {
		value big.Int
		limbs [4]big.Word
	}, n)
	return Build(n, func(i int) *big.Int { return block[i].value.SetBits(block[i].limbs[:0]) })
}

// entrywise returns the vector whose entry i is set by f.
func entrywise(n int, f func(z *big.Int, i int)) Vector {
	v := blank(n)
	for i, z := range v {
		f(z, i)
	}
	return v
}

// Combine returns the sum of c[i]*rows[i], for at least one row.
func Combine(c Vector, rows Matrix) Vector {
	sums := blank(len(rows[0]))
	var term big.Int
	for i, row := range rows {
		if c[i].Sign() == 0 {
			continue
		}
		for j, x := range row {
			if x.Sign() != 0 {
				sums[j].Add(sums[j], term.Mul(c[i], x))
			}
		}
	}
	return sums
}

// Dot returns the sum of v[i]*w[i].
func Dot(v, w Vector) *big.Int { return Apply(Matrix{v}, w)[0] }

// Cross returns the vector product in dimension 3.
func Cross(v, w Vector) Vector {
	return Build(3, func(i int) *big.Int {
		j, k := (i+1)%3, (i+2)%3
		return arith.Sub(arith.Mul(v[j], w[k]), arith.Mul(v[k], w[j]))
	})
}

// Apply returns m times the column v.
func Apply(m Matrix, v Vector) Vector {
	var term big.Int
	return entrywise(len(m), func(sum *big.Int, i int) {
		for j, x := range m[i] {
			if x.Sign() != 0 && v[j].Sign() != 0 {
				sum.Add(sum, term.Mul(x, v[j]))
			}
		}
	})
}

// Mul returns m times n.
func Mul(m, n Matrix) Matrix { return nf.Each(m, func(row Vector) Vector { return Combine(row, n) }) }

// Transpose returns the transpose of a matrix with at least one row.
func Transpose(m Matrix) Matrix {
	return Build(len(m[0]), func(j int) Vector { return nf.Each(m, func(row Vector) *big.Int { return row[j] }) })
}

// Diagonal returns c times the identity matrix of size n.
func Diagonal(n int, c *big.Int) Matrix {
	return Build(n, func(i int) Vector {
		row := Zero(n)
		row[i] = c
		return row
	})
}

// Zero returns the zero vector of length n.
func Zero(n int) Vector { return Build(n, func(int) *big.Int { return new(big.Int) }) }

// Ints returns the vector of the given small integers.
func Ints(entries ...int) Vector { return nf.Each(entries, arith.Int) }

// Flat returns the rows one after another.
func Flat(m Matrix) Vector { return slices.Concat(m...) }

// Sub returns v - w.
func Sub(v, w Vector) Vector {
	return entrywise(len(v), func(z *big.Int, i int) { z.Sub(v[i], w[i]) })
}

// Scale returns c*v.
func Scale(v Vector, c *big.Int) Vector {
	return entrywise(len(v), func(z *big.Int, i int) { z.Mul(v[i], c) })
}

// Quo returns v/c, rounded towards zero.
func Quo(v Vector, c *big.Int) Vector {
	return nf.Each(v, func(x *big.Int) *big.Int { return arith.Quo(x, c) })
}

// Mod returns v modulo m.
func Mod(v Vector, m *big.Int) Vector {
	return entrywise(len(v), func(z *big.Int, i int) {
		if m.BitLen() < 63 && m.Sign() > 0 {
			z.SetUint64(word.Mod(v[i], m.Uint64()))
		} else {
			z.Mod(v[i], m)
		}
	})
}

// Content returns the greatest common divisor of the entries.
func Content(v Vector) *big.Int {
	g := new(big.Int)
	for _, x := range v {
		g = arith.GCD(g, x)
	}
	return g
}

// Bits returns the length of the longest entry.
func Bits(v Vector) (bits int) {
	for _, x := range v {
		bits = max(bits, x.BitLen())
	}
	return bits
}

// Compare orders vectors lexicographically.
func Compare(v, w Vector) int { return slices.CompareFunc(v, w, (*big.Int).Cmp) }

// Equal reports whether v = w.
func Equal(v, w Vector) bool { return Compare(v, w) == 0 }

// IsZero reports whether every entry is 0.
func IsZero(v Vector) bool { return Bits(v) == 0 }

// Integral writes rationals over their least common denominator.
func Integral(v []nf.Elem) (num Vector, den *big.Int) {
	den = nf.Denominator(v...)
	return nf.Each(v, func(c nf.Elem) *big.Int { return arith.Mul(c.Lowest().Num(), arith.Quo(den, c.Den())) }), den
}

// Rational returns num/den, for den > 0.
func Rational(num Vector, den *big.Int) []nf.Elem {
	return nf.Each(num, func(x *big.Int) nf.Elem { return nf.Q.FromInts(Vector{x}, den) })
}

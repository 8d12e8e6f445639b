// Package zmat is small vectors and matrices of integers, and linear algebra modulo a number of any
// size that need not be known to be prime. Its functions leave their arguments alone.
package zmat

import (
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
)

// Int is an entry.
type Int = zz.Int

// Of returns n.
func Of(n int) Int { return zz.Of(n) }

// Big returns n, which the caller must not change afterwards.
func Big(n *big.Int) Int { return zz.Big(n) }

// Vector is a row of integers.
type Vector = []Int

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

// Cross returns the vector product in dimension 3.
func Cross(v, w Vector) Vector {
	return Build(3, func(i int) Int {
		j, k := (i+1)%3, (i+2)%3
		return v[j].Mul(w[k]).Sub(v[k].Mul(w[j]))
	})
}

// Zero returns a matrix of zeros to compute in.
func Zero(rows, columns int) Matrix {
	entries := make(Vector, rows*columns)
	return Build(rows, func(i int) Vector { return entries[i*columns : (i+1)*columns : (i+1)*columns] })
}

// Transpose returns the transpose of a matrix with at least one row.
func Transpose(m Matrix) Matrix {
	t := Zero(len(m[0]), len(m))
	for i, row := range m {
		for j, x := range row {
			t[j][i] = x
		}
	}
	return t
}

// Diagonal returns c times the identity matrix of size n.
func Diagonal(n int, c Int) Matrix {
	m := Zero(n, n)
	for i := range m {
		m[i][i] = c
	}
	return m
}

// Ints returns the vector of the given small integers.
func Ints(entries ...int) Vector { return seq.Map(entries, Of) }

// Bigs returns the entries as big integers.
func Bigs(v Vector) []*big.Int { return zz.Bigs(v) }

// Elems returns the entries as rationals.
func Elems(v Vector) []nf.Elem { return seq.Map(v, nf.Integer) }

// Flat returns the rows one after another.
func Flat(m Matrix) Vector { return slices.Concat(m...) }

// Sub returns v - w.
func Sub(v, w Vector) Vector { return Build(len(v), func(i int) Int { return v[i].Sub(w[i]) }) }

// Scale returns c*v.
func Scale(v Vector, c Int) Vector { return seq.Map(v, func(x Int) Int { return x.Mul(c) }) }

// Quo returns v/c, rounded towards zero.
func Quo(v Vector, c Int) Vector { return seq.Map(v, func(x Int) Int { return x.Quo(c) }) }

// Mod returns v modulo m.
func Mod(v Vector, m Int) Vector { return seq.Map(v, func(x Int) Int { return x.Mod(m) }) }

// Shift returns 2^n v rounded down.
func Shift(v Vector, n int) Vector { return seq.Map(v, func(x Int) Int { return x.Shift(n) }) }

// Content returns the greatest common divisor of the entries.
func Content(v Vector) (g Int) {
	for _, x := range v {
		g = g.GCD(x)
	}
	return g
}

// Bezout returns integers whose product with v is its Content.
func Bezout(v Vector) (m Vector) {
	gcd := new(big.Int)
	for _, n := range v {
		var earlier, next *big.Int
		gcd, earlier, next = arith.Bezout(gcd, n.Big())
		m = append(Scale(m, Big(earlier)), Big(next))
	}
	return m
}

// Bits returns the length of the longest entry.
func Bits(v Vector) int { return zz.Bits(v) }

// Compare orders vectors lexicographically.
func Compare(v, w Vector) int { return slices.CompareFunc(v, w, Int.Cmp) }

// Equal reports whether v = w.
func Equal(v, w Vector) bool { return Compare(v, w) == 0 }

// IsZero reports whether every entry is 0.
func IsZero(v Vector) bool { return !slices.ContainsFunc(v, func(x Int) bool { return !x.IsZero() }) }

// Integral writes rationals over their least common denominator.
func Integral(v []nf.Elem) (num Vector, den Int) { return nf.Integral(v) }

// Rational returns num/den, for den > 0.
func Rational(num Vector, den Int) []nf.Elem {
	return seq.Map(num, func(x Int) nf.Elem { return nf.Rational(x.Over(den)) })
}

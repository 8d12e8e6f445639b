package csa

import (
	"math/big"
	"slices"

	"desc/internal/arith"
	"desc/internal/matrix"
	"desc/internal/nf"
	"desc/internal/pari"
)

// vector is a row of integers.
type vector = []*big.Int

// table holds integer structure constants: t[i][j] is the product of basis elements i and j.
type table []pari.Matrix

// left returns the products of x with the basis, x on the left.
func (t table) left(x vector) pari.Matrix {
	return build(len(t), func(j int) vector { return combine(x, build(len(t), func(i int) vector { return t[i][j] })) })
}

// right returns the products of the basis with x, x on the right.
func (t table) right(x vector) pari.Matrix {
	return nf.Each(t, func(m pari.Matrix) vector { return combine(x, m) })
}

func (t table) mul(x, y vector) vector { return combine(x, t.right(y)) }

// traces returns the traces of the basis in the regular representation.
func (t table) traces() vector {
	return nf.Each(t, func(m pari.Matrix) *big.Int {
		sum := new(big.Int)
		for j, row := range m {
			sum.Add(sum, row[j])
		}
		return sum
	})
}

// form returns the matrix of (x, y) -> l(xy), for the linear form with the values l on the basis.
func (t table) form(l vector) pari.Matrix {
	return nf.Each(t, func(m pari.Matrix) vector { return apply(m, l) })
}

// commutators returns the table of xy - yx.
func (t table) commutators() table {
	return build(len(t), func(i int) pari.Matrix {
		return build(len(t), func(j int) vector { return sub(t[i][j], t[j][i]) })
	})
}

func (t table) mod(m *big.Int) table {
	return nf.Each(t, func(rows pari.Matrix) pari.Matrix {
		return nf.Each(rows, func(v vector) vector { return mod(v, m) })
	})
}

func build[T any](n int, item func(int) T) []T {
	out := make([]T, n)
	for i := range out {
		out[i] = item(i)
	}
	return out
}

// combine returns the sum of c[i]*rows[i].
func combine(c vector, rows pari.Matrix) vector {
	sums, out := make([]big.Int, len(rows[0])), make(vector, len(rows[0]))
	var term big.Int
	for i, row := range rows {
		if c[i].Sign() == 0 {
			continue
		}
		for j, x := range row {
			if x.Sign() != 0 {
				sums[j].Add(&sums[j], term.Mul(c[i], x))
			}
		}
	}
	for j := range out {
		out[j] = &sums[j]
	}
	return out
}

func dot(v, w vector) *big.Int {
	var sum, term big.Int
	for i, x := range v {
		sum.Add(&sum, term.Mul(x, w[i]))
	}
	return &sum
}

// apply returns m times the column v.
func apply(m pari.Matrix, v vector) vector {
	return nf.Each(m, func(row vector) *big.Int { return dot(row, v) })
}

func product(m, n pari.Matrix) pari.Matrix {
	return nf.Each(m, func(row vector) vector { return combine(row, n) })
}

func transpose(m pari.Matrix) pari.Matrix {
	return build(len(m[0]), func(j int) vector { return nf.Each(m, func(row vector) *big.Int { return row[j] }) })
}

// diagonal returns c times the identity matrix of size n.
func diagonal(n int, c *big.Int) pari.Matrix {
	return build(n, func(i int) vector {
		row := slices.Repeat(vector{new(big.Int)}, n)
		row[i] = c
		return row
	})
}

func sub(v, w vector) vector {
	return build(len(v), func(i int) *big.Int { return arith.Sub(v[i], w[i]) })
}

func scale(v vector, c *big.Int) vector {
	return nf.Each(v, func(x *big.Int) *big.Int { return arith.Mul(x, c) })
}

func quo(v vector, c *big.Int) vector {
	return nf.Each(v, func(x *big.Int) *big.Int { return arith.Quo(x, c) })
}

func mod(v vector, m *big.Int) vector {
	return nf.Each(v, func(x *big.Int) *big.Int { return arith.Mod(x, m) })
}

func concat(m pari.Matrix) vector { return slices.Concat(m...) }

func equal(v, w vector) bool {
	return slices.EqualFunc(v, w, func(x, y *big.Int) bool { return x.Cmp(y) == 0 })
}

func nonzero(x *big.Int) bool { return x.Sign() != 0 }

// integral writes rationals over their common denominator.
func integral(v matrix.Vector) (num vector, den *big.Int) {
	den = nf.Denominator(v...)
	return nf.Each(v, func(c nf.Elem) *big.Int { return arith.Mul(c.Lowest().Num(), arith.Quo(den, c.Den())) }), den
}

func rational(num vector, den *big.Int) matrix.Vector {
	return nf.Each(num, func(x *big.Int) nf.Elem { return nf.Q.FromInts(vector{x}, den) })
}

func rationalRows(m pari.Matrix, den *big.Int) []matrix.Vector {
	return nf.Each(m, func(v vector) matrix.Vector { return rational(v, den) })
}

func over(m pari.Matrix, den *big.Int) []pari.Vector {
	return nf.Each(m, func(v vector) pari.Vector { return pari.Vector{Num: v, Den: den} })
}

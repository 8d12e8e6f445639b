package zmat

import (
	"math/big"

	"desc/internal/algebra/nf"
)

// A sum of products is first computed in one word, which may overflow. The bit lengths of the factors are
// collected on the way. If they show that an overflow was possible, the sum is computed again with big.Int.

// magnitude returns |x| or |x| - 1 without a branch, and a number of 63 bits for a large x. The bitwise or
// of several magnitudes is as long as the longest.
func magnitude(x Int) int64 { return x.small ^ x.small>>63 }

func fits(left, right int64, terms int) bool {
	return length(left)+length(right)+length(int64(terms)) < smallBits
}

// accumulator sums products of any size.
type accumulator struct{ sum, x, y, term big.Int }

func (a *accumulator) add(x, y Int) {
	if !x.IsZero() && !y.IsZero() {
		a.sum.Add(&a.sum, a.term.Mul(x.in(&a.x), y.in(&a.y)))
	}
}

// take returns the sum and starts a new one.
func (a *accumulator) take() Int {
	defer a.sum.SetInt64(0)
	if a.sum.BitLen() <= smallBits {
		return Int{small: a.sum.Int64()}
	}
	return ofLarge(new(big.Int).Set(&a.sum))
}

func (a *accumulator) dot(v, w Vector) Int {
	var sum, left, right int64
	for i, x := range v {
		sum, left, right = sum+x.small*w[i].small, left|magnitude(x), right|magnitude(w[i])
	}
	if fits(left, right, len(v)) {
		return Int{small: sum}
	}
	for i, x := range v {
		a.add(x, w[i])
	}
	return a.take()
}

// combine sets sums, which are 0, to the sum of c[i]*rows[i].
func (a *accumulator) combine(sums, c Vector, rows Matrix) {
	var left, right int64
	for i, row := range rows {
		if c[i].IsZero() {
			continue
		}
		factor := c[i].small
		left |= magnitude(c[i])
		for j, x := range row[:len(sums)] {
			sums[j].small += factor * x.small
			right |= magnitude(x)
		}
	}
	if fits(left, right, len(rows)) {
		return
	}
	for j := range sums {
		for i, row := range rows {
			a.add(c[i], row[j])
		}
		sums[j] = a.take()
	}
}

// Dot returns the sum of v[i]*w[i].
func Dot(v, w Vector) Int { return new(accumulator).dot(v, w) }

// Apply returns m times the column v.
func Apply(m Matrix, v Vector) Vector {
	var a accumulator
	return nf.Each(m, func(row Vector) Int { return a.dot(row, v) })
}

// Combine returns the sum of c[i]*rows[i], for at least one row.
func Combine(c Vector, rows Matrix) Vector {
	sums := make(Vector, len(rows[0]))
	new(accumulator).combine(sums, c, rows)
	return sums
}

// Mul returns m times n, which has at least one row.
func Mul(m, n Matrix) Matrix {
	var a accumulator
	product := Zero(len(m), len(n[0]))
	for i, row := range m {
		a.combine(product[i], row, n)
	}
	return product
}

// CombineMatrices returns the sum of c[i]*matrices[i], for at least one matrix.
func CombineMatrices(c Vector, matrices []Matrix) Matrix {
	var a accumulator
	sum, rows := Zero(len(matrices[0]), len(matrices[0][0])), make(Matrix, len(matrices))
	for j := range sum {
		for i, m := range matrices {
			rows[i] = m[j]
		}
		a.combine(sum[j], c, rows)
	}
	return sum
}

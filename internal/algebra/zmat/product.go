package zmat

import (
	"desc/internal/algebra/zz"
	"desc/internal/base/seq"
)

// Dot returns the sum of v[i]*w[i].
func Dot(v, w Vector) Int { return zz.Dot(v, w) }

// Apply returns m times the column v.
func Apply(m Matrix, v Vector) Vector {
	return seq.Map(m, func(row Vector) Int { return zz.Dot(row, v) })
}

// Combine returns the sum of c[i]*rows[i], for at least one row.
func Combine(c Vector, rows Matrix) Vector {
	sums := make(Vector, len(rows[0]))
	zz.Combine(sums, c, rows)
	return sums
}

// Mul returns m times n, which has at least one row.
func Mul(m, n Matrix) Matrix {
	product := Zero(len(m), len(n[0]))
	for i, row := range m {
		zz.Combine(product[i], row, n)
	}
	return product
}

// CombineMatrices returns the sum of c[i]*matrices[i], for at least one matrix.
func CombineMatrices(c Vector, matrices []Matrix) Matrix {
	sum, rows := Zero(len(matrices[0]), len(matrices[0][0])), make(Matrix, len(matrices))
	for j := range sum {
		for i, m := range matrices {
			rows[i] = m[j]
		}
		zz.Combine(sum[j], c, rows)
	}
	return sum
}

// Package fp is linear algebra over a prime field F_p with p below 2^31. Entries lie in 0..p-1.
package fp

import "slices"

// Field is F_p, named by its prime.
type Field int

// Vector is a row vector.
type Vector = []int

// Matrix is a list of rows of one length.
type Matrix = []Vector

// Reduce returns n modulo p.
func (p Field) Reduce(n int) int { return (n%int(p) + int(p)) % int(p) }

// Centre returns the integer nearest 0 that is n modulo p.
func (p Field) Centre(n int) int { return p.Reduce(n+(int(p)-1)/2) - (int(p)-1)/2 }

// Pow returns a^n for n >= 0.
func (p Field) Pow(a, n int) int {
	result := 1
	for a = p.Reduce(a); n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result * a % int(p)
		}
		a = a * a % int(p)
	}
	return result
}

// Inv returns the inverse of a nonzero a.
func (p Field) Inv(a int) int { return p.Pow(a, int(p)-2) }

// RootOfUnity returns an element of prime order n, which must divide p - 1.
func (p Field) RootOfUnity(n int) int {
	zeta := 1
	for base := 2; zeta == 1; base++ {
		zeta = p.Pow(base, (int(p)-1)/n)
	}
	return zeta
}

// PowerSymbol returns the power residue symbol of a prime order n that divides p - 1. Its values are exponents of
// RootOfUnity, and -1 at 0.
func (p Field) PowerSymbol(n int) func(a int) int {
	zeta, powers := p.RootOfUnity(n), make([]int, n)
	for i := range powers {
		powers[i] = p.Pow(zeta, i)
	}
	return func(a int) int { return slices.Index(powers, p.Pow(a, (int(p)-1)/n)) }
}

// Eval returns the value of a polynomial, given with its constant term first.
func (p Field) Eval(f []int, x int) (value int) {
	for _, c := range slices.Backward(f) {
		value = (value*x + c) % int(p)
	}
	return value
}

// IsZero reports whether every entry is 0.
func IsZero(v Vector) bool { return leading(v) < 0 }

func leading(v Vector) int { return slices.IndexFunc(v, func(n int) bool { return n != 0 }) }

// Zero returns the zero matrix of the given shape.
func Zero(rows, columns int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		m[i] = make(Vector, columns)
	}
	return m
}

// Identity returns the identity matrix of size n.
func Identity(n int) Matrix {
	m := Zero(n, n)
	for i := range m {
		m[i][i] = 1
	}
	return m
}

// Transpose returns the transpose of a matrix with the given number of columns.
func Transpose(m Matrix, columns int) Matrix {
	t := Zero(columns, len(m))
	for i, row := range m {
		for j, entry := range row {
			t[j][i] = entry
		}
	}
	return t
}

// Beside appends to each row of m the same row of n.
func Beside(m, n Matrix) {
	for i := range m {
		m[i] = append(m[i], n[i]...)
	}
}

// AddTo adds c*w to v in place; w may be the shorter.
func (p Field) AddTo(v Vector, c int, w Vector) {
	if c = p.Reduce(c); c == 0 {
		return
	}
	for i, entry := range w {
		if entry != 0 {
			v[i] = (v[i] + c*entry) % int(p)
		}
	}
}

// AddRows adds c*n to m in place.
func (p Field) AddRows(m Matrix, c int, n Matrix) {
	for i, row := range n {
		p.AddTo(m[i], c, row)
	}
}

// Scale returns c*v.
func (p Field) Scale(c int, v Vector) Vector {
	scaled := make(Vector, len(v))
	p.AddTo(scaled, c, v)
	return scaled
}

// Dot returns the sum of v[i]*w[i].
func (p Field) Dot(v, w Vector) int {
	sum := 0
	for i, entry := range v {
		sum = (sum + entry*w[i]) % int(p)
	}
	return sum
}

// Combine returns the row vector v times m, which has the given number of columns.
func (p Field) Combine(v Vector, m Matrix, columns int) Vector {
	sum := make(Vector, columns)
	for i, c := range v {
		p.AddTo(sum, c, m[i])
	}
	return sum
}

// Mul returns m times n, which has the given number of columns.
func (p Field) Mul(m, n Matrix, columns int) Matrix {
	product := make(Matrix, len(m))
	for i, row := range m {
		product[i] = p.Combine(row, n, columns)
	}
	return product
}

// IsAlternating reports whether a square matrix is skew-symmetric with zero diagonal.
func (p Field) IsAlternating(m Matrix) bool {
	for i, row := range m {
		for j := range i + 1 {
			if row[i] != 0 || p.Reduce(row[j]+m[j][i]) != 0 {
				return false
			}
		}
	}
	return true
}

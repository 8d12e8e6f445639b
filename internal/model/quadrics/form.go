package quadrics

import (
	"slices"

	"desc/internal/algebra/zmat"
)

// form holds the coefficients of a quadratic form over Z in four variables.
type form zmat.Vector

const terms = 10

// monomials lists the variables in each term of a form.
var monomials = [terms][2]int{{0, 0}, {0, 1}, {0, 2}, {0, 3}, {1, 1}, {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}}

var allIndices = []int{0, 1, 2, 3}

func identity() zmat.Matrix { return zmat.Diagonal(4, zmat.Of(1)) }

// matrix returns the second derivatives.
func (f form) matrix() zmat.Matrix {
	m := zmat.Zero(4, 4)
	for n, t := range monomials {
		m[t[0]][t[1]] = f[n]
		m[t[1]][t[0]] = m[t[1]][t[0]].Add(f[n])
	}
	return m
}

func (f form) at(v zmat.Vector) zmat.Int { return f.polar(v, v).Shift(-1) }

// polar returns Q(v + w) - Q(v) - Q(w).
func (f form) polar(v, w zmat.Vector) zmat.Int { return zmat.Dot(v, zmat.Apply(f.matrix(), w)) }

// along returns Q(tv + w), constant term first.
func (f form) along(v, w zmat.Vector) zmat.Vector {
	return zmat.Vector{f.at(w), f.polar(v, w), f.at(v)}
}

// on returns the form in coordinates on four vectors.
func (f form) on(basis zmat.Matrix) form {
	rows := zmat.Mul(basis, f.matrix())
	g := make(form, terms)
	for n, t := range monomials {
		if g[n] = zmat.Dot(rows[t[0]], basis[t[1]]); t[0] == t[1] {
			g[n] = g[n].Shift(-1)
		}
	}
	return g
}

// pencil is two forms over Z. The curve that they cut out may be singular.
type pencil [2]form

func (q pencil) on(basis zmat.Matrix) pencil { return pencil{q[0].on(basis), q[1].on(basis)} }

// member returns c[0] Q1 + c[1] Q2.
func (q pencil) member(c zmat.Vector) form { return zmat.Combine(c, zmat.Matrix{q[0], q[1]}) }

// minor returns a minor of X M1 + M2 as a polynomial in X, constant term first. Leading zeros are kept.
func (q pencil) minor(rows, columns []int) zmat.Vector {
	m1, m2 := q[0].matrix(), q[1].matrix()
	var expand func(rows, columns []int) zmat.Vector
	expand = func(rows, columns []int) zmat.Vector {
		if len(rows) == 0 {
			return zmat.Ints(1)
		}
		sum := make(zmat.Vector, len(rows)+1)
		for k, j := range columns {
			for d, c := range expand(rows[1:], without(columns, k)) {
				c = c.Times(1 - 2*(k%2))
				sum[d], sum[d+1] = sum[d].Add(c.Mul(m2[rows[0]][j])), sum[d+1].Add(c.Mul(m1[rows[0]][j]))
			}
		}
		return sum
	}
	return expand(rows, columns)
}

func without(indices []int, k int) []int { return slices.Concat(indices[:k], indices[k+1:]) }

// cofactor returns an entry of the adjugate of X M1 + M2, which is a cubic in X.
func (q pencil) cofactor(i, j int) zmat.Vector {
	return zmat.Scale(q.minor(without(allIndices, i), without(allIndices, j)), zmat.Of(1-2*((i+j)%2)))
}

// index returns the index of the span of the two forms among all the integer forms of the pencil.
func (q pencil) index() (g zmat.Int) {
	for i := 0; i < terms && !g.IsOne(); i++ {
		for j := range i {
			g = g.GCD(q[0][i].Mul(q[1][j]).Sub(q[0][j].Mul(q[1][i])))
		}
	}
	return g
}

// saturated returns a basis of all the integer forms of the pencil, with the same orientation.
func (q pencil) saturated() pencil {
	first := zmat.Quo(q[0], zmat.Content(q[0]))
	// Find a linear map to Z that is 1 on the first form. The second form is then moved into its kernel.
	value := zmat.Dot(zmat.Bezout(first), q[1])
	second := zmat.Sub(q[1], zmat.Scale(first, value))
	return pencil{first, zmat.Quo(second, zmat.Content(second))}.shortened()
}

// shortened returns the shortest basis of the span of the two forms that has the same orientation, by
// Gauss's reduction of their coefficients.
func (q pencil) shortened() pencil {
	for {
		square := zmat.Dot(q[0], q[0])
		shifted := zmat.Dot(q[0], q[1]).Add(square.Shift(-1))
		q[1] = zmat.Sub(q[1], zmat.Scale(q[0], shifted.Sub(shifted.Mod(square)).Quo(square)))
		if zmat.Dot(q[1], q[1]).Cmp(square) >= 0 {
			return q
		}
		q = pencil{q[1], q[0].negated()}
	}
}

func (f form) negated() form { return zmat.Scale(f, zmat.Of(-1)) }

// determinant returns that of a matrix of size 4, by its minors of size 2.
func determinant(m zmat.Matrix) (det zmat.Int) {
	minor := func(row, i, j int) zmat.Int { return m[row][i].Mul(m[row+1][j]).Sub(m[row][j].Mul(m[row+1][i])) }
	for _, c := range evenPermutations {
		det = det.Add(minor(0, c[0], c[1]).Mul(minor(2, c[2], c[3])))
	}
	return det
}

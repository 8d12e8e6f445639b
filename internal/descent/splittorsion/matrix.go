package splittorsion

import "desc/internal/algebra/fp"

// Matrix is the table of characters on the primes P, Q and R, numbered in that order. Each row is
// computed when a bound first needs it.
type Matrix struct {
	p          fp.Field
	nP, nPQ, n int
	character  func(i, j int) int
	rows       fp.Matrix // for P and Q, on the columns of Q and R
}

// NewMatrix takes the sizes of the sets, and the character of prime j, in Q or R, at another prime i.
func NewMatrix(p, nP, nQ, nR int, character func(i, j int) int) *Matrix {
	return &Matrix{p: fp.Field(p), nP: nP, nPQ: nP + nQ, n: nP + nQ + nR, character: character}
}

func (m *Matrix) first(count int) fp.Matrix {
	for i := len(m.rows); i < count; i++ {
		row := make(fp.Vector, m.n-m.nP)
		for j := m.nP; j < m.n; j++ {
			if j != i {
				row[j-m.nP] = m.character(i, j)
			}
		}
		m.rows = append(m.rows, row)
	}
	return m.rows[:count]
}

// Mu returns the bound from the isogeny with kernel mu_p.
func (m *Matrix) Mu() int { return m.n - 1 - 2*m.p.Rank(m.first(m.nP)) }

// Constant returns the bound from the isogeny with kernel Z/p.
func (m *Matrix) Constant() int {
	onR := make(fp.Matrix, m.nPQ)
	for i, row := range m.first(m.nPQ) {
		onR[i] = row[m.nPQ-m.nP:]
	}
	return m.n - 1 - 2*m.p.Rank(onR)
}

// Full returns the bound from the p-Selmer group, whose matrix is the table less its transpose.
func (m *Matrix) Full() int {
	full := fp.Zero(m.n, m.n)
	for i, row := range m.first(m.nPQ) {
		for k, value := range row {
			j := m.nP + k
			full[i][j], full[j][i] = m.p.Reduce(full[i][j]+value), m.p.Reduce(full[j][i]-value)
		}
	}
	return m.n - 1 - m.p.Rank(full)
}

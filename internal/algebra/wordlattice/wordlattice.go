// Package wordlattice finds short vectors of Z^3 that satisfy congruences modulo word-sized primes.
//
// The congruences are imposed one at a time, and the basis is reduced after each. So every reduction
// involves numbers of the size of one prime, and can run in machine floats. One takes about a microsecond.
// Rounding may leave a basis poorly reduced, so callers must check whatever they conclude from a vector.
package wordlattice

import (
	"math"
	"math/big"

	"desc/internal/algebra/word"
)

// Point is a vector with each coordinate multiplied by its weight.
type Point [3]float64

func (p Point) dot(q Point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func (p Point) plus(c float64, q Point) Point {
	return Point{p[0] + c*q[0], p[1] + c*q[1], p[2] + c*q[2]}
}

// combination is a vector by its coefficients on the current basis.
type combination [3]int64

// Lattice is a sublattice of Z^3 with a reduced basis. Its storage is reused.
type Lattice struct {
	basis, next  [3][3]big.Int
	points       [3]Point
	factor, term big.Int
}

// Reset makes the lattice Z^3, with the length that has these weights.
func (l *Lattice) Reset(weights Point) {
	for i := range 3 {
		for j := range 3 {
			l.basis[i][j].SetInt64(0)
		}
		l.basis[i][i].SetInt64(1)
		l.points[i] = Point{}
		l.points[i][i] = weights[i]
	}
}

// Restrict keeps the vectors at which a linear form vanishes modulo a prime q below 2^62.
func (l *Lattice) Restrict(form [3]uint64, q uint64) {
	var values [3]uint64
	pivot := -1
	for i := range 3 {
		for j, c := range form {
			if c != 0 {
				values[i] = (values[i] + word.MulMod(c, word.Mod(&l.basis[i][j], q), q)) % q
			}
		}
		if pivot < 0 && values[i] != 0 {
			pivot = i
		}
	}
	if pivot < 0 {
		return
	}
	var change [3]combination
	inverse := word.Inverse(values[pivot], q)
	for i := range 3 {
		change[i][i] = 1
		change[i][pivot] = -int64(word.MulMod(values[i], inverse, q))
	}
	change[pivot][pivot] = int64(q)
	l.reduce(&change)
	for i, c := range change {
		l.combine(&l.next[i], c)
	}
	l.basis, l.next = l.next, l.basis
	l.points = [3]Point{l.point(change[0]), l.point(change[1]), l.point(change[2])}
}

func (l *Lattice) point(c combination) Point {
	return Point{}.plus(float64(c[0]), l.points[0]).plus(float64(c[1]), l.points[1]).plus(float64(c[2]), l.points[2])
}

func (l *Lattice) combine(sum *[3]big.Int, c combination) {
	for j := range sum {
		sum[j].SetInt64(0)
		for i, k := range c {
			if k != 0 {
				sum[j].Add(&sum[j], l.term.Mul(l.factor.SetInt64(k), &l.basis[i][j]))
			}
		}
	}
}

const (
	lovasz   = 0.9
	maxSteps = 400 // far more than a prime of 62 bits needs
)

// reduce runs LLL. Points are computed afresh from their exact coefficients, so errors do not build up.
func (l *Lattice) reduce(rows *[3]combination) {
	orthogonal := [3]Point{l.point(rows[0])}
	along := func(p Point, j int) float64 { return p.dot(orthogonal[j]) / orthogonal[j].dot(orthogonal[j]) }
	for k, steps := 1, 0; k < 3 && steps < maxSteps; steps++ {
		p, largest := l.point(rows[k]), 0.0
		for j := k - 1; j >= 0; j-- {
			if n := math.RoundToEven(along(p, j)); n != 0 {
				for i := range 3 {
					rows[k][i] -= int64(n) * rows[j][i]
				}
				p, largest = l.point(rows[k]), max(largest, math.Abs(n))
			}
		}
		if largest > 1<<26 {
			continue // so large a multiple may have been inexact
		}
		if k == 2 {
			p = p.plus(-along(p, 0), orthogonal[0])
		}
		if p.dot(p) < lovasz*orthogonal[k-1].dot(orthogonal[k-1]) {
			rows[k-1], rows[k], orthogonal[k-1] = rows[k], rows[k-1], p
			k = 1
		} else {
			orthogonal[k] = p.plus(-along(p, k-1), orthogonal[k-1])
			k++
		}
	}
}

// Best returns the vector of least cost among the combinations of the basis with coefficients up to reach.
// A vector and its negative must cost the same.
func (l *Lattice) Best(reach int64, cost func(Point) float64) *[3]big.Int {
	best, least := combination{1, 0, 0}, math.Inf(1)
	for z := range reach + 1 {
		for y := -reach * min(z, 1); y <= reach; y++ {
			for x := -reach; x <= reach; x++ {
				if y == 0 && z == 0 && x != 1 {
					continue
				}
				if value := cost(l.point(combination{x, y, z})); value < least {
					best, least = combination{x, y, z}, value
				}
			}
		}
	}
	vector := new([3]big.Int)
	l.combine(vector, best)
	return vector
}

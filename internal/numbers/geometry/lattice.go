package geometry

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// In this file a conversion float64(x*y) forbids fused multiplication, so that all machines choose alike.

// Lattice is a lattice in K^n by a reduced basis, which is mu times orthogonal vectors of the given squared lengths.
type Lattice struct {
	Basis   []matrix.Vector
	mu      [][]float64
	squares []float64
}

// Lattice reduces the span of the vectors. The metric must not make it so skew that a float64 fails to
// compare the lengths of its basis, which it never does for an ideal.
func (m Metric) Lattice(ctx context.Context, vectors []matrix.Vector) (Lattice, error) {
	basis, err := m.Reduce(ctx, vectors)
	if err != nil {
		return Lattice{}, err
	}
	rows, err := m.Rows(ctx, basis)
	if err != nil {
		return Lattice{}, err
	}
	l := OfRows(rows)
	l.Basis = basis
	return l, nil
}

// OfRows returns the lattice of some reduced integer rows, scaled down. Its Basis is blank.
func OfRows(rows zmat.Matrix) Lattice {
	l, bits := Orthonormal(make([]matrix.Vector, len(rows))), zmat.Bits(zmat.Flat(rows))
	for k := range rows {
		for j := range k + 1 {
			exact := new(big.Float).SetInt(zmat.Dot(rows[k], rows[j]).Big())
			product, _ := exact.SetMantExp(exact, -2*bits).Float64()
			for i := range j {
				product -= float64(l.mu[k][i] * l.mu[j][i] * l.squares[i])
			}
			if j < k {
				l.mu[k][j] = product / l.squares[j]
			} else {
				l.squares[k] = product
			}
		}
	}
	return l
}

// Orthonormal returns the lattice in which the given basis is taken to be orthonormal.
func Orthonormal(basis []matrix.Vector) Lattice {
	n := len(basis)
	return Lattice{basis, seq.Map(basis, func(matrix.Vector) []float64 { return make([]float64, n) }), slices.Repeat([]float64{1}, n)}
}

// FirstSquare returns the squared length of the first vector of the basis.
func (l Lattice) FirstSquare() float64 { return l.squares[0] }

// Shortest returns the coefficients of the count shortest nonzero vectors up to sign, shortest first.
func (l Lattice) Shortest(count int) [][]int {
	type found struct {
		start  int // in entries
		square float64
	}
	n := len(l.Basis)
	var entries []int
	var all []found
	// Each round about doubles the volume of the ball.
	for bound := slices.Min(l.squares); len(all) < count; bound *= 1 + 1.5/float64(n) {
		entries, all = entries[:0], all[:0]
		l.Enumerate(bound, func(coefficients []int, square float64) bool {
			all, entries = append(all, found{len(entries), square}), append(entries, coefficients...)
			return len(all) > 8*count // a lattice of many dimensions has its vectors in thick shells
		})
	}
	slices.SortFunc(all, func(a, b found) int { return cmp.Or(cmp.Compare(a.square, b.square), a.start-b.start) })
	return seq.Map(all[:count], func(f found) []int { return entries[f.start : f.start+n] })
}

// Enumerate visits the nonzero vectors whose squared length is at most the bound, up to sign, until visit
// returns true, and reports whether it did. This is the method of Fincke and Pohst.
func (l Lattice) Enumerate(bound float64, visit func(coefficients []int, square float64) bool) bool {
	c := make([]int, len(l.Basis))
	var choose func(k int, square float64, isZero bool) bool
	choose = func(k int, square float64, isZero bool) bool {
		if k < 0 {
			return !isZero && visit(c, square)
		}
		centre := 0.0
		for i := k + 1; i < len(c); i++ {
			centre -= float64(float64(c[i]) * l.mu[i][k])
		}
		radius := math.Sqrt(max(0, bound-square) / l.squares[k])
		c[k] = int(math.Ceil(centre - radius))
		if isZero {
			c[k] = 0
		}
		for ; float64(c[k]) <= centre+radius; c[k]++ {
			offset := float64(c[k]) - centre
			if choose(k-1, square+float64(offset*offset*l.squares[k]), isZero && c[k] == 0) {
				return true
			}
		}
		return false
	}
	return choose(len(c)-1, 0, true)
}

// Independent returns the first n of the vectors that are independent over K, or as many as there are.
func Independent(vectors []matrix.Vector, n int) (chosen []matrix.Vector) {
	var echelon []matrix.Vector
	leading := func(v matrix.Vector) int { return slices.IndexFunc(v, func(x nf.Elem) bool { return !x.IsZero() }) }
	for _, v := range vectors {
		rest := slices.Clone(v)
		for _, row := range echelon {
			pivot := leading(row)
			factor := rest[pivot]
			for i := range rest {
				rest[i] = rest[i].Mul(row[pivot]).Sub(row[i].Mul(factor))
			}
		}
		if leading(rest) >= 0 {
			chosen, echelon = append(chosen, v), append(echelon, rest)
		}
		if len(chosen) == n {
			break
		}
	}
	return chosen
}

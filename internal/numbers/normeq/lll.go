package normeq

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/numbers/geometry"
	"desc/internal/pari"
)

// In this file a conversion float64(x*y) forbids fused multiplication, which would make the results
// differ between machines.

// roundBits is how many leading bits of a basis one round of reduction looks at.
const roundBits = min(44, bits.UintSize-4)

// reduceBasis returns an LLL-reduced basis for the length that embed gives. As in Lehmer's gcd, each round
// reduces the leading bits in machine floats and applies the change to the exact basis. That works when
// the successive minima are nearly equal, as they are here; if a round gains nothing, libpari finishes.
//
// libpari alone takes twice as long (BenchmarkReduction), which makes a whole norm equation over Q about 40% slower
// (BenchmarkSolve). The pairing for a 3-isogeny solves one for each class.
func reduceBasis(ctx context.Context, basis pari.Matrix, embed func([]*big.Int) []*big.Int) (pari.Matrix, error) {
	for previous := math.MaxInt; ctx.Err() == nil; {
		rows := nf.Each(basis, embed)
		size := longestEntry(rows)
		if size >= previous {
			change, err := pari.LLL(ctx, rows)
			return nf.Each(change, func(c []*big.Int) []*big.Int { return combine(c, basis) }), err
		}
		previous = size
		r := triangularise(rows, size-roundBits)
		change := r.reduce()
		basis = transform(change, basis)
		if r.outweighs(change) {
			return basis, nil
		}
	}
	return nil, context.Cause(ctx)
}

func longestEntry(rows pari.Matrix) (size int) {
	for _, row := range rows {
		for _, entry := range row {
			size = max(size, entry.BitLen())
		}
	}
	return size
}

// combine returns the sum of c[i]·rows[i].
func combine(c []*big.Int, rows pari.Matrix) []*big.Int {
	sum := make([]*big.Int, len(rows[0]))
	var term, total big.Int
	for j := range sum {
		total.SetInt64(0)
		for i, row := range rows {
			if c[i].Sign() != 0 {
				total.Add(&total, term.Mul(c[i], row[j]))
			}
		}
		sum[j] = new(big.Int).Set(&total)
	}
	return sum
}

// transform returns change times basis, for a change whose entries are integers that fit a word. It
// is the inner loop, so it sums the positive and the negative terms in limbs.
func transform(change [][]float64, basis pari.Matrix) pari.Matrix {
	n, width := len(basis), longestEntry(basis)/bits.UintSize+3
	limbs, entries := make([]big.Word, 2*n*n*width), make([]big.Int, n*n)
	var minus big.Int
	return nf.Each(change, func(c []float64) []*big.Int {
		row := make([]*big.Int, n)
		for j := range row {
			positive, negative := limbs[:width:width], limbs[width:2*width:2*width]
			for i, x := range c {
				if sign := x * float64(basis[i][j].Sign()); sign > 0 {
					addProduct(positive, basis[i][j].Bits(), uint(math.Abs(x)))
				} else if sign < 0 {
					addProduct(negative, basis[i][j].Bits(), uint(math.Abs(x)))
				}
			}
			row[j] = entries[0].Sub(entries[0].SetBits(positive), minus.SetBits(negative))
			limbs, entries = limbs[2*width:], entries[1:]
		}
		return row
	})
}

// addProduct adds c·x to a sum that has room for it.
func addProduct(sum, x []big.Word, c uint) {
	var carry uint
	for i := 0; i < len(x) || carry != 0; i++ {
		var high, low uint
		if i < len(x) {
			high, low = bits.Mul(uint(x[i]), c)
		}
		low, first := bits.Add(low, carry, 0)
		low, second := bits.Add(low, uint(sum[i]), 0)
		sum[i], carry = big.Word(low), high+first+second
	}
}

// leading returns n/2^shift.
func leading(n *big.Int, shift int) float64 {
	words, x := n.Bits(), 0.0
	for i := max(0, len(words)-128/bits.UintSize); i < len(words); i++ {
		x += math.Ldexp(float64(words[i]), i*bits.UintSize-shift)
	}
	return x * float64(n.Sign())
}

// triangle holds the coordinates of a basis on its own orthonormalisation: row i ends at column i.
type triangle [][]float64

// triangularise orthogonalises the rows divided by 2^shift, each followed by a row of the identity.
// The identity keeps them independent after rounding, and bounds the change of basis.
func triangularise(rows pari.Matrix, shift int) triangle {
	n := len(rows)
	r, frame := make(triangle, n), make([][]float64, n)
	for i, row := range rows {
		v := make([]float64, 2*n)
		for j, entry := range row {
			v[j] = leading(entry, shift)
		}
		v[n+i], r[i] = 1, make([]float64, n)
		for j, unit := range frame[:i] {
			r[i][j] = dot(v, unit)
			subtract(v, r[i][j], unit)
		}
		r[i][i] = math.Sqrt(dot(v, v))
		for j := range v {
			v[j] /= r[i][i]
		}
		frame[i] = v
	}
	return r
}

func dot(v, w []float64) (sum float64) {
	for i, x := range w {
		sum += float64(v[i] * x)
	}
	return sum
}

// subtract takes c·w from v.
func subtract(v []float64, c float64, w []float64) {
	v = v[:len(w)]
	for i, x := range w {
		v[i] -= float64(c * x)
	}
}

// reduce runs LLL in place, with Givens rotations, and returns the change of basis.
func (r triangle) reduce() [][]float64 {
	n := len(r)
	change := make([][]float64, n)
	for i := range change {
		change[i] = make([]float64, n)
		change[i][i] = 1
	}
	for k := 1; k < n; {
		row := r[k]
		for j := k - 1; j >= 0; j-- {
			if 2*math.Abs(row[j]) > math.Abs(r[j][j]) {
				q := math.RoundToEven(row[j] / r[j][j])
				subtract(row, q, r[j][:j+1])
				subtract(change[k], q, change[j])
			}
		}
		square := dot(row[k-1:k+1], row[k-1:k+1])
		if !(square < 0.9*r[k-1][k-1]*r[k-1][k-1]) {
			k++
			continue
		}
		length := math.Sqrt(square)
		cos, sin := row[k-1]/length, row[k]/length
		r[k-1], r[k], change[k-1], change[k] = r[k], r[k-1], change[k], change[k-1]
		for _, v := range r[k-1:] {
			v[k-1], v[k] = float64(cos*v[k-1])+float64(sin*v[k]), float64(cos*v[k])-float64(sin*v[k-1])
		}
		row[k] = 0
		k = max(1, k-1)
	}
	return change
}

// outweighs reports whether the exact basis is now reduced. The columns of the identity that triangularise
// added have become the entries of change. They did not steer the reduction if they are far shorter than
// every orthogonalised vector.
func (r triangle) outweighs(change [][]float64) bool {
	largest := 0.0
	for _, row := range change {
		largest = max(largest, slices.Max(row), -slices.Min(row))
	}
	for i, row := range r {
		if math.Abs(row[i]) < 256*largest {
			return false
		}
	}
	return true
}

// shortVectors yields without end the coefficients of the nonzero vectors of a lattice, up to sign,
// in shells of growing radius. The basis is reduced. The slice is used again.
func shortVectors(basis pari.Matrix) func(yield func([]int) bool) {
	r := triangularise(basis, longestEntry(basis)-200)
	lattice, growth := geometry.Triangular(r), 1+3/float64(len(r)) // about four times as many vectors
	return func(yield func([]int) bool) {
		inner, outer := 0.0, r[0][0]*r[0][0]
		for !lattice.Enumerate(outer, func(c []int, square float64) bool { return square > inner && !yield(c) }) {
			inner, outer = outer, outer*growth
		}
	}
}

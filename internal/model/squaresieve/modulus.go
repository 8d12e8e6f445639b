package squaresieve

import (
	"math/big"
	"slices"
	"sync"

	"desc/internal/algebra/word"
)

// A divisor also reduces the negative coordinates of a box.
type divisor struct {
	word.Divisor
	bias int // a multiple of M that is at least MaxSide
}

// newDivisor needs m <= 2^12, so that it is exact below 4*MaxSide.
func newDivisor(m int) divisor { return divisor{word.NewDivisor(m), (MaxSide/m + 1) * m} }

// residue is Reduce for a coordinate of the box, which may be negative.
func (d *divisor) residue(x int) int { return d.Reduce(x + d.bias) }

// A modulus is a power of a prime, with the tables that all forms share.
type modulus struct {
	divisor
	prime   int
	inverse []uint16 // 0 for the multiples of the prime
	square  []uint8  // 1 for the squares, 0 included
}

// The smallest primes tell little, so their powers take their place.
var powers = map[int]int{2: 128, 3: 27, 5: 25, 7: 49}

// moduli has a modulus for each prime below 1024, built on first use. No form needs more, unless it is a
// square modulo most of them.
var moduli = sync.OnceValue(func() (list []func() *modulus) {
	count, _ := slices.BinarySearch(primes(), 1024)
	for _, p := range primes()[:count] {
		list = append(list, sync.OnceValue(func() *modulus { return newModulus(p, max(p, powers[p])) }))
	}
	return list
})

func newModulus(prime, m int) *modulus {
	q := &modulus{newDivisor(m), prime, make([]uint16, m), make([]uint8, m)}
	for r := range m {
		q.square[q.Reduce(r*r)] = 1
		if r%prime != 0 {
			q.inverse[r] = uint16(word.PowMod(uint64(r), uint64(m-m/prime-1), uint64(m)))
		}
	}
	return q
}

// A filter says where a form is a square modulo m. The degree is even, so this depends only on the point
// (x : z) of the projective line, which is (r : 1), or (1 : r) with r a multiple of the prime.
type filter struct {
	*modulus
	affine   []uint8 // entry r is 1 if F(r, 1) is a square
	infinite []uint8 // entry r/prime is 1 if F(1, r) is a square
	density  float64 // the share of all pairs that pass
	singular bool    // whether the form has a repeated root modulo the prime
}

func newFilter(f Form, q *modulus) *filter {
	coeffs := make([]int, len(f))
	for i, c := range f {
		coeffs[i] = int(word.Mod(c, uint64(q.M)))
	}
	infinite := q.tabulate(coeffs, q.prime)
	slices.Reverse(coeffs)
	affine := q.tabulate(coeffs, 1)
	units := q.M - q.M/q.prime // the number of pairs on each point
	density := float64((infinite.squares+affine.squares)*units) / float64(q.M*q.M)
	return &filter{q, affine.marks, infinite.marks, density, affine.singular || infinite.singular}
}

// A table marks the arguments at which a polynomial is a square, and counts them.
type table struct {
	marks    []uint8
	squares  int
	singular bool // whether one of the arguments is a repeated root
}

// tabulate evaluates a polynomial at the multiples of step. Its leading coefficient comes first.
func (q *modulus) tabulate(coeffs []int, step int) table {
	t := table{marks: make([]uint8, q.M/step)}
	for i := range t.marks {
		value := 0
		for _, c := range coeffs {
			if value >= 1<<42 {
				value = q.Reduce(value)
			}
			value = value*i*step + c
		}
		value = q.Reduce(value)
		t.marks[i] = q.square[value]
		t.squares += int(t.marks[i])
		if q.inverse[value] == 0 {
			slope := 0
			for k, c := range coeffs[:len(coeffs)-1] {
				slope = q.Reduce(slope*i*step + c*(len(coeffs)-1-k))
			}
			t.singular = t.singular || q.inverse[slope] == 0
		}
	}
	return t
}

// admits reports whether a point can have these residues. The prime cannot divide both.
func (f *filter) admits(x, z int) bool {
	if inverse := int(f.inverse[z]); inverse != 0 {
		return f.affine[f.Reduce(x*inverse)] != 0
	}
	inverse := int(f.inverse[x])
	return inverse != 0 && f.infinite[f.Reduce(z*inverse)/f.prime] != 0
}

// withoutSmallSquares divides a form by the squares of small primes that divide all its coefficients.
// It is a square at the same points, and those primes then tell more.
func (f Form) withoutSmallSquares() Form {
	if !slices.ContainsFunc(f, func(c *big.Int) bool { return c.Sign() != 0 }) {
		return f
	}
	for _, square := range []uint64{4, 9, 25, 49} {
		for !slices.ContainsFunc(f, func(c *big.Int) bool { return word.Mod(c, square) != 0 }) {
			f = slices.Clone(f)
			for i, c := range f {
				f[i] = new(big.Int).Quo(c, new(big.Int).SetUint64(square))
			}
		}
	}
	return f
}

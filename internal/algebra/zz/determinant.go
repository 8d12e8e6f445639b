package zz

import (
	"math"
	"slices"
	"sync"

	"desc/internal/algebra/word"
)

// Determinant takes up to maxRows rows of small integers. There it is three times as fast as libpari, whose
// p-adic method wins on large matrices. Each row adds at most 65 bits, so primes are enough.
const maxRows = 64

var wordPrimes = sync.OnceValue(func() (primes []uint64) {
	for p := uint64(1<<smallBits - 1); len(primes) < maxRows+8; p -= 2 {
		if word.IsPrime(p) {
			primes = append(primes, p)
		}
	}
	return primes
})

// Determinant returns that of a square matrix, from its residues modulo as many primes as Hadamard's bound needs.
// It reports false if the matrix is past its limits.
func Determinant(rows [][]Int) (det Int, ok bool) {
	if len(rows) > maxRows || slices.ContainsFunc(rows, func(row []Int) bool { return Bits(row) >= smallBits }) {
		return det, false
	}
	bound := 2.0 // in bits, with the sign and the rounding
	for _, row := range rows {
		bound += math.Log2(max(1, Dot(row, row).Float())) / 2
	}
	residues, modulus := make([]uint64, len(rows)*len(rows)), one
	for _, p := range wordPrimes()[:int(bound)/(smallBits-1)+1] {
		for i, row := range rows {
			for j, x := range row {
				residues[i*len(row)+j] = uint64(x.small + x.small>>63&int64(p))
			}
		}
		prime := Of(int(p))
		inverse, _ := modulus.Mod(prime).InverseMod(prime)
		residue := Of(int(determinantMod(residues, len(rows), word.NewMontgomery(p))))
		det = det.Add(modulus.Mul(residue.Sub(det).Mod(prime).MulMod(inverse, prime)))
		modulus = modulus.Mul(prime)
	}
	if det.Times(2).Cmp(modulus) > 0 {
		det = det.Sub(modulus)
	}
	return det, true
}

// determinantMod eliminates in place. Only the multipliers are in Montgomery's form, so the entries stay plain.
func determinantMod(entries []uint64, n int, m word.Montgomery) uint64 {
	rows, det := slices.Collect(slices.Chunk(entries, max(n, 1))), uint64(1)
	for j := range n {
		i := slices.IndexFunc(rows[j:], func(row []uint64) bool { return row[j] != 0 })
		if i < 0 {
			return 0
		} else if i > 0 {
			rows[j], rows[j+i], det = rows[j+i], rows[j], m.M-det
		}
		pivot := rows[j][j:]
		det = word.MulMod(det, pivot[0], m.M)
		inverse := m.In(m.In(word.Inverse(pivot[0], m.M)))
		for _, row := range rows[j+1:] {
			row = row[j:][:len(pivot)]
			factor := m.Mul(row[0], inverse)
			for k, x := range pivot {
				row[k] = m.Sub(row[k], m.Mul(factor, x))
			}
		}
	}
	return det
}

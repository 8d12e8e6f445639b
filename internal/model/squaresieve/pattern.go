package squaresieve

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"desc/internal/model/bitsieve"
)

const (
	blockBytes = bitsieve.BlockBytes
	blockBits  = bitsieve.BlockBits
)

// A pattern is a filter of odd modulus m, written out in bits. Bit i of the row for z says whether the pair
// (i*step, z) passes. A row repeats after m bytes, and runs on for a block more.
//
// As 8*step is a unit modulo m, every progression with that step starts at some whole byte of the row. So
// the sieve never shifts bits.
type pattern struct {
	divisor
	rows  []int  // where the row of each z starts in the bits of the sieve
	scale uint64 // 2^64*c/m, rounded up, where c is 1/(8*step) modulo m
}

// maxPattern bounds the moduli that get patterns, which take m*(m + 256) bytes and should stay in the cache.
const maxPattern = 256

// writePatterns writes the rows that the box needs, for each of the filters.
func (s *sieve) writePatterns(filters []*filter) {
	size, step := 0, s.wheel.M
	for _, f := range filters {
		size += min(f.M, s.box.rows()) * (f.M + blockBytes)
	}
	s.bits = make([]byte, 0, size)
	for _, f := range filters {
		scale, _ := bits.Div64(uint64(f.inverse[f.Reduce(8*step)]), uint64(f.M-1), uint64(f.M))
		p := pattern{f.divisor, slices.Repeat([]int{-1}, f.M), scale}
		for row := 1; row <= min(f.M, s.box.rows()); row++ {
			if z, start := f.Reduce(s.box.z(row)), len(s.bits); p.rows[z] < 0 {
				p.rows[z], s.bits = start, s.bits[:start+f.M+blockBytes]
				f.writeRow(s.bits[start:], f.Reduce(step), z)
			}
		}
		s.patterns = append(s.patterns, p)
	}
}

func (f *filter) writeRow(row []byte, step, z int) {
	// First the m bits of one period.
	var period [maxPattern/64 + 3]uint64
	m := uint(f.M)
	if inverse := int(f.inverse[z]); inverse != 0 {
		ratio, stride := uint(0), uint(f.Reduce(step*inverse))
		for start := uint(0); start < m; start += 64 {
			var w uint64
			for i := range min(64, m-start) {
				w |= uint64(f.affine[ratio]) << (i % 64)
				ratio = min(ratio+stride, ratio+stride-m) // the sum modulo m, as the difference wraps if it is negative
			}
			period[start/64] = w
		}
	} else {
		for i := range m {
			if f.admits(f.Reduce(int(i)*step), z) {
				period[i/64] |= 1 << (i % 64)
			}
		}
	}
	// Then 64 bits more, so that a whole word can be read from any bit of the period.
	for head, at := period[0], m; at < m+64; at += m {
		period[at/64] |= head << (at % 64)
		period[at/64+1] |= head >> (64 - at%64)
	}
	for i := 0; i < f.M; i += 8 {
		at := uint(f.Reduce(8 * i))
		binary.LittleEndian.PutUint64(row[i:], period[at/64]>>(at%64)|period[at/64+1]<<(64-at%64))
	}
	for filled := f.M; filled < len(row); filled *= 2 {
		copy(row[filled:], row[:filled])
	}
}

// offset returns the byte of a row at which the progression from x starts, which is c*x modulo m.
// As in a divisor, the low word of the product is the fractional part of c*x/m.
func (p *pattern) offset(x int) int {
	r, _ := bits.Mul64(p.scale*uint64(x+p.bias), uint64(p.M))
	return int(r)
}

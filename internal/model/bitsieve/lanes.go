// Package bitsieve is the inner loop of the searches for square values.
//
// The terms of a progression are bits. Each small prime gives a periodic row, whose bits say which terms can be
// squares modulo that prime, and the sieve intersects the rows. A period of m bits is written out eight times, in
// m bytes. If m is odd, every progression then starts at some whole byte, and no bits are ever shifted.
package bitsieve

import "encoding/binary"

// A Block has a bit for each of 2048 consecutive terms. It fills eight AVX2 registers.
type Block [BlockBytes / 8]uint64

// The size of a Block.
const (
	BlockBytes = 256
	BlockBits  = 8 * BlockBytes
)

// Next intersects the lanes, block after block, until some bit is left or the given number of blocks is done.
// It returns how many it did. If a bit is left, out is the last block, and nonzero has a bit for each of its
// words that is not zero. Each row must run on for a block past its period.
func Next(bits []byte, lanes []Lane, blocks int, out *Block) (done int, nonzero uint32) {
	return next(bits, lanes, blocks, out)
}

// A Lane is a position in a row.
type Lane struct {
	Row    int // where the row starts
	Offset int // below Period
	Step   int // BlockBytes modulo Period
	Period int
}

// nextPortable is Next without vector instructions.
func nextPortable(bits []byte, lanes []Lane, blocks int, out *Block) (done int, nonzero uint32) {
	word := func(b []byte) uint64 { return binary.LittleEndian.Uint64(b) } // a method value would not be inlined
	for done < blocks && nonzero == 0 {
		// Eight words at a time stay in registers.
		for j := 0; j < len(out); j += 8 {
			all := ^uint64(0)
			a, b, c, d, e, f, g, h := all, all, all, all, all, all, all, all
			for i := range lanes {
				w := (*[64]byte)(bits[lanes[i].Row+lanes[i].Offset+8*j:])
				a, b, c, d = a&word(w[0:]), b&word(w[8:]), c&word(w[16:]), d&word(w[24:])
				e, f, g, h = e&word(w[32:]), f&word(w[40:]), g&word(w[48:]), h&word(w[56:])
			}
			if a|b|c|d|e|f|g|h == 0 {
				continue
			}
			for k, w := range [8]uint64{a, b, c, d, e, f, g, h} {
				if out[j+k] = w; w != 0 {
					nonzero |= 1 << (j + k)
				}
			}
		}
		for i := range lanes {
			l := &lanes[i]
			if l.Offset += l.Step; l.Offset >= l.Period {
				l.Offset -= l.Period
			}
		}
		done++
	}
	return done, nonzero
}

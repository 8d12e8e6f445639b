package score

import "math"

// blockSize sums fill twelve vector registers of AVX2.
const blockSize = 192

type block [blockSize]int16

// A lane runs round the terms of one prime, a block at a time. The assembly code depends on its layout.
type lane struct {
	offset uint32 // of the next block in the list of all terms
	step   uint32 // blockSize modulo the period
	end    uint32 // of the first period
	period uint32
}

func newLane(offset, period int) lane {
	return lane{uint32(offset), uint32(blockSize % period), uint32(offset + period), uint32(period)}
}

// nextBlockPortable adds up the lanes for block after block, until a sum reaches the cut or none is left. It returns
// the number of blocks that it did, and leaves the sums of the last. A sum that does not fit becomes the largest.
func nextBlockPortable(terms []int16, lanes []lane, blocks int, cut int16, out *block) (done int) {
	next := func(l *lane) *block {
		b := (*block)(terms[l.offset:])
		if l.offset += l.step; l.offset >= l.end {
			l.offset -= l.period
		}
		return b
	}
	for reached := false; !reached && done < blocks; done++ {
		var sums [blockSize]int32
		rest := lanes
		for ; len(rest) >= 4; rest = rest[4:] {
			a, b, c, d := next(&rest[0]), next(&rest[1]), next(&rest[2]), next(&rest[3])
			for i := range sums {
				sums[i] += int32(a[i] + b[i] + c[i] + d[i])
			}
		}
		for k := range rest {
			for i, term := range next(&rest[k]) {
				sums[i] += int32(term)
			}
		}
		for i, sum := range sums {
			out[i] = int16(min(sum, math.MaxInt16))
			reached = reached || out[i] >= cut
		}
	}
	return done
}

package cubicdescent

import (
	"math"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
)

// slope returns the r for which an ideal divides the cells with i = rj, given its residues at the basis.
func slope(alpha, beta, p uint64) int { return int((p - beta) * word.Inverse(alpha, p) % p) }

// addSmall prepares the tests of the small members, and sieves with them row by row.
func (s *sieve) addSmall() {
	width := 1 << s.shift
	least := min(40, uint64(math.Cbrt(float64(s.bound))))
	s.tests, s.skipped = s.tests[:0], 0
	lines := s.lines[:0]
	for _, m := range s.members[:s.tested] {
		alpha, beta := m.residue(s.short), m.residue(s.long)
		if m.P == 2 {
			s.tests = append(s.tests, test{alpha << 63, beta << 63, 0, 0})
		} else {
			inverse := word.OddInverse(m.P)
			s.tests = append(s.tests, test{alpha * inverse, beta * inverse, uint64(width), math.MaxUint64 / m.P})
		}
		if m.P <= least {
			s.skipped++
		} else if alpha != 0 {
			lines = append(lines, newLine(int(m.P), slope(alpha, beta, m.P), width/2, width, uint8(log2(m.P))))
		}
	}
	s.lines = lines
	if width <= bandLength {
		addLines(s.scores, width, lines)
		return
	}
	// A long row is cut into bands, as if those were the rows.
	for j := 1; j <= s.rows; j++ {
		s.pieces = s.pieces[:0]
		for _, l := range lines {
			p, first := oddCells(l.p, (l.start+j*l.step)%l.p, j)
			s.pieces = append(s.pieces, newLine(p, p-bandLength%p, first+bandLength, bandLength, l.log))
		}
		addLines(s.scores[(j-1)*width:j*width], bandLength, s.pieces)
	}
}

// oddCells narrows the hits in row j to those with i odd, if j is even. The others are no coprime pairs.
func oddCells(p, first, j int) (int, int) {
	even := j&1 - 1
	return p + p&even, first + p&even&(first&1-1)
}

// A line is a member that has every p-th cell of each row, from a start that moves by step.
type line struct {
	p, step, start int
	sure           int // every row has so many hits, or one more
	log            uint8
}

func newLine(p, step, start, width int, log uint8) line {
	return line{p, step, start % p, width / p, log}
}

// bandLength is the number of cells that stay in the fastest cache while all the lines go through them.
const bandLength = 1 << 15

func addLines(scores []uint8, width int, lines []line) {
	for band := range slices.Chunk(scores, bandLength) {
		for n := range lines {
			lines[n].add(band, width)
		}
	}
}

//go:noinline
func (l *line) add(scores []uint8, width int) {
	p, start, log := l.p, l.start, l.log
	for ; len(scores) >= width; scores = scores[width:] {
		start += l.step - p
		start += p & (start >> 63)
		row, i := scores[:width], start
		for range l.sure {
			row[i] += log
			i += p
		}
		inside := (i - width) >> 63
		row[i&inside] += log & uint8(inside)
	}
	l.start = start
}

// maxLattices is how many lattices share one inversion for each member.
const maxLattices = 24

// prepare finds the slopes of the members that are not tested, in up to maxLattices lattices. A slope is 0 for the
// rare member that divides whole rows or columns, which is left to the cofactor.
func (s *sieve) prepare(lattices ...lattice) {
	members := s.members[s.tested:]
	s.lattices = append(s.lattices[:0], lattices...)
	s.slopes = slices.Grow(s.slopes[:0], len(lattices)*len(members))[:len(lattices)*len(members)]
	var alphas, betas, products [maxLattices]uint64
	for n, m := range members {
		// This is Montgomery's reduction. It multiplies by a constant, which cancels in the end.
		p, inverse := m.P, word.OddInverse(m.P)
		reduce := func(x uint64) uint64 {
			high, _ := bits.Mul64(x*inverse, p)
			return high
		}
		first, second, positive := 1, int(m.Root), p<<(63-bits.Len64(p))
		if m.Root == p {
			first, second = 0, 1
		}
		product := uint64(1)
		for i := range lattices {
			l := &lattices[i]
			alpha := reduce(uint64(first*l.short.A-second*l.short.B) + positive)
			beta := reduce(uint64(second*l.long.B-first*l.long.A) + positive)
			if alpha == 0 {
				alpha, beta = 1, 0
			}
			alphas[i], betas[i], products[i], product = alpha, beta, product, reduce(product*alpha)
		}
		quotient := word.Inverse(reduce(product), p)
		for i := len(lattices) - 1; i >= 0; i-- {
			s.slopes[i*len(members)+n] = uint32(reduce(reduce(quotient*products[i]) * betas[i]))
			quotient = reduce(quotient * alphas[i])
		}
	}
}

// addLarge sieves with the members that are not tested, and keeps their hits.
func (s *sieve) addLarge(index int) {
	members := s.members[s.tested:]
	s.ends = slices.Grow(s.ends[:0], len(members))[:len(members)]
	hits, count := s.hits[:cap(s.hits)], 0
	for n, r := range s.slopes[index*len(members):][:len(members)] {
		p := members[n].P
		if most := count + 2*s.rows + len(s.scores)/leastTested; most > len(hits) {
			hits = append(hits[:count], make([]uint32, most)...)
		}
		switch {
		case r == 0:
		case p>>s.shift == 0:
			count += strides(s.scores, hits[count:], 1<<s.shift, int(p), int(r), uint8(log2(p)))
		default:
			count += walk(s.scores, hits[count:], s.shift, uint32(p), r, uint8(log2(p)))
		}
		s.ends[n] = uint32(count)
	}
	s.hits = hits[:count]
}

// strides visits the cells of a member that has some in each row. It returns their number.
func strides(scores []uint8, hits []uint32, width, p, step int, log uint8) (n int) {
	for j, row, start := 1, 0, width/2%p; row < len(scores); j, row = j+1, row+width {
		start += step - p
		start += p & (start >> 63)
		gap, cell := oddCells(p, start, j)
		kept := hits[n:][:width/p>>(1-j&1)]
		cell += row
		for i := range kept {
			scores[cell] += log
			kept[i] = uint32(cell)
			cell += gap
		}
		inside := (cell - row - width) >> 63
		scores[cell&inside] += log & uint8(inside)
		hits[n+len(kept)] = uint32(cell)
		n += len(kept) - inside
	}
	return n
}

// walk visits the cells of a member that has at most one in each row, by the method of Franke and Kleinjung.
// Its lattice has a basis (-left, .), (right, .) with both below the width and their sum not.
// From each cell, exactly one of the two vectors and their sum leads to the next.
func walk(scores []uint8, hits []uint32, shift int, p, r uint32, log uint8) int {
	width := uint32(1) << shift
	left, right, leftRows, rightRows := p, r, uint32(0), uint32(1)
	for {
		if right < width {
			n := (left-width)/right + 1
			left, leftRows = left-n*right, leftRows+n*rightRows
			break
		}
		left, leftRows = left%right, leftRows+left/right*rightRows
		if left < width {
			n := (right-width)/left + 1
			right, rightRows = right-n*left, rightRows+n*leftRows
			break
		}
		right, rightRows = right%left, rightRows+right/left*leftRows
	}
	toLeft, toRight := int(leftRows)<<shift-int(left), int(rightRows)<<shift+int(right)
	return steps(scores, hits, int(width-1), int(width-right-1), int(left), toLeft, toRight, log)
}

// steps goes left from a column above the first bound, and right from one below the second.
//
//go:noinline
func steps(scores []uint8, hits []uint32, mask, above, below, toLeft, toRight int, log uint8) (n int) {
	for cell := -(mask + 1) / 2; ; n++ {
		i := cell & mask
		if cell += toLeft&((above-i)>>63) + toRight&((i-below)>>63); uint(cell) >= uint(len(scores)) {
			return n
		}
		scores[cell] += log
		hits[n] = uint32(cell)
	}
}

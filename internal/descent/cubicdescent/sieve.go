package cubicdescent

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"
	"sort"
	"sync"

	"desc/internal/algebra/word"
)

// A sieve finds the rows in a rectangle of a lattice. Its cells are the pairs i short + j long, with |i| up to half
// the width and j from 1. Each ideal adds its logarithm to the score of the cells that it divides.
type sieve struct {
	*base
	large    uint64 // a row may have two primes outside the base, below this bound
	cofactor int    // and their product has at most so many bits

	lattices []lattice
	tested   int      // how many members are small, so that each good cell is tested for them
	slopes   []uint32 // of the others, for each lattice in turn

	lattice
	shift, rows   int // the width is 2^shift
	scores        []uint8
	tests         []test // for the small members
	lines, pieces []line
	skipped       int      // how many of them are too small to be worth sieving
	hits          []uint32 // the cells of the other members, one member after another
	ends          []uint32
	marks         []uint64 // a bit for each cell whose score is high enough
	cells         []uint32 // those cells, in order
	divisors      []uint64 // a cell and, in the low half, a member that divides it
	factors       []uint64
}

// test tells whether an ideal above p divides the cell (i, j), by whether alpha i + beta j + offset <= limit modulo 2^64.
// That is the residue of the cell, made positive, times 1/p.
type test struct {
	alpha, beta, offset, limit uint64
}

var sieves = sync.Pool{New: func() any { return new(sieve) }}

func (b *base) newSieve(large uint64, cofactor, area int) *sieve {
	s := sieves.Get().(*sieve)
	s.base, s.large, s.cofactor = b, large, cofactor
	limit := uint64(max(leastTested, min(area/cellsPerSurvivor, bandLength/2)))
	s.tested = sort.Search(len(b.members), func(i int) bool { return b.members[i].P >= limit })
	return s
}

func (s *sieve) release() {
	s.base = nil
	sieves.Put(s)
}

// For a small member, testing each good cell is quicker than keeping the hits. In a large area good cells are rare.
const (
	leastTested      = 1024
	cellsPerSurvivor = 128
)

// run passes on the rows in a rectangle of a prepared lattice, until yield returns false. The primes of a row last until
// the next.
func (s *sieve) run(index int, r shape, yield func(Row) bool) {
	l := s.lattices[index]
	s.lattice = l
	s.shift = max(3, min(int(math.Round(math.Log2(2*float64(r.area)*s.ratio(l))/2)), bits.Len(uint(r.area/min(r.rows, 2)))-1))
	s.rows = max(min(r.rows, 2), r.area>>s.shift)
	extent := float64(int(1)<<s.shift)*math.Sqrt(s.dot(l.short, l.short))/2 + float64(s.rows)*math.Sqrt(s.dot(l.long, l.long))
	if extent >= 1<<62 || s.bigness(Pair{int(extent), int(extent/s.skewed) + 1}) >= maxValue {
		return
	}
	s.scores = zeroed(s.scores, s.rows<<s.shift)
	s.addSmall()
	s.addLarge(index)
	s.scan()
	s.findDivisors()
	divisors := s.divisors
	for _, cell := range s.cells {
		n := 0
		for n < len(divisors) && uint32(divisors[n]>>32) == cell {
			n++
		}
		if row, ok := s.factor(cell, divisors[:n]); ok && !yield(row) {
			return
		}
		divisors = divisors[n:]
	}
}

func zeroed[T any](buffer []T, n int) []T {
	buffer = slices.Grow(buffer[:0], n)[:n]
	clear(buffer)
	return buffer
}

// The bits that may be missing from a score: for powers and rounding, and at first for the skipped members too.
const (
	powerSlack   = 3
	skippedSlack = 10
)

// scan marks the cells whose score comes near the size of F. It first compares eight at a time with the least size
// in a block.
func (s *sieve) scan() {
	s.marks, s.cells = zeroed(s.marks, len(s.scores)/64+1), s.cells[:0]
	width := 1 << s.shift
	block := max(8, min(width/8, 64))
	allowed, own := s.cofactor+powerSlack, 1.0
	for _, p := range s.primes[:s.count] {
		if s.skipped == 0 || p > s.members[s.skipped-1].P {
			own *= float64(p)
		}
	}
	c := [4]float64{s.floats[0] / own, s.floats[1] / own, s.floats[2] / own, s.floats[3] / own}
	value := func(i, j int) float64 {
		u := s.pairAt(i, j)
		a, b := float64(u.A), float64(u.B)
		return (c[0]*a+c[1]*b)*a*a + (c[2]*a+c[3]*b)*b*b
	}
	slack := allowed + min(skippedSlack, 2*s.skipped)
	for j := 1; j <= s.rows; j++ {
		last := value(-width/2, j)
		for start := 0; start < width; start += block {
			next := value(start+block-width/2, j)
			least := min(bitsOf(last), bitsOf(next)) - slack
			if next*last < 0 {
				least -= 2
			}
			last = next
			const eachByte, topBits = 0x0101010101010101, 0x8080808080808080
			raise := uint64(128-max(0, min(least, 127))) * eachByte
			first := (j-1)<<s.shift + start
			for at := first; at < first+block; at += 8 {
				eight := binary.LittleEndian.Uint64(s.scores[at:])
				for high := (eight | (eight&^topBits + raise)) & topBits; high != 0; high &= high - 1 {
					cell := at + bits.TrailingZeros64(high)/8
					i := cell&(width-1) - width/2
					if (i|j)&1 == 1 && int(s.scores[cell])+s.skippedScore(i, j)+allowed >= bitsOf(value(i, j)) && word.GCD(i, j) == 1 {
						s.marks[cell/64] |= 1 << (cell % 64)
						s.cells = append(s.cells, uint32(cell))
					}
				}
			}
		}
	}
}

func (l *lattice) pairAt(i, j int) Pair { return Pair{}.plus(i, l.short).plus(j, l.long) }

// bitsOf returns the length of the integer part of x.
func bitsOf(x float64) int { return int(math.Float64bits(x)<<1>>53) - 1022 }

func (t *test) holds(i, j int) bool { return t.alpha*uint64(i)+t.beta*uint64(j)+t.offset <= t.limit }

// skippedScore returns what the skipped members would add to a cell.
func (s *sieve) skippedScore(i, j int) (score int) {
	for n := range s.tests[:s.skipped] {
		log := log2(s.members[n].P)
		if !s.tests[n].holds(i, j) {
			log = 0
		}
		score += log
	}
	return score
}

// findDivisors picks out the hits that fall on marked cells, and sorts them by cell.
func (s *sieve) findDivisors() {
	s.divisors = s.divisors[:0]
	for n := nextMarked(s.hits, s.marks, 0); n < len(s.hits); n = nextMarked(s.hits, s.marks, n+1) {
		s.divisors = append(s.divisors, uint64(s.hits[n])<<32|uint64(n))
	}
	member := 0
	for i, d := range s.divisors {
		for s.ends[member] <= uint32(d) {
			member++
		}
		s.divisors[i] = d>>32<<32 | uint64(len(s.tests)+member)
	}
	slices.Sort(s.divisors)
}

//go:noinline
func nextMarked(hits []uint32, marks []uint64, n int) int {
	for ; n < len(hits) && marks[hits[n]/64]&(1<<(hits[n]%64)) == 0; n++ {
	}
	return n
}

// factor returns the row of a cell, if F is smooth there.
func (s *sieve) factor(cell uint32, divisors []uint64) (Row, bool) {
	i, j := int(cell)&(1<<s.shift-1)-1<<s.shift/2, int(cell)>>s.shift+1
	u := s.pairAt(i, j).positive()
	value, primes := s.size(u), s.factors[:0]
	for _, p := range s.primes[:s.count] {
		if u.B%int(p) == 0 && u.A%int(p) == 0 {
			return Row{}, false
		}
		primes = value.remove(primes, p)
	}
	for _, d := range divisors {
		primes = value.remove(primes, s.members[uint32(d)].P)
	}
	for n := range s.tests {
		if s.tests[n].holds(i, j) {
			primes = value.remove(primes, s.members[n].P)
		}
	}
	for _, q := range s.far {
		primes = value.remove(primes, q.P)
	}
	primes, smooth := s.finish(primes, value)
	s.factors = primes
	return Row{u, primes}, smooth && !s.isOrigin(u)
}

// finish appends the primes of what is left of a value, and reports whether a row may have them.
func (s *sieve) finish(primes []uint64, rest wide) ([]uint64, bool) {
	n, start := rest[0], len(primes)
	switch {
	case n == 1 && rest.isWord():
		return primes, true
	case !rest.isWord() || bits.Len64(n) > s.cofactor:
		return primes, false
	case n < s.large:
		if !word.IsPrime(n) {
			return primes, false
		}
		primes = append(primes, n)
	case n < s.bound*s.bound || n%2 == 0 || word.NewMontgomery(n).Passes(2):
		return primes, false
	default:
		p := word.ProperFactor(n)
		if max(p, n/p) >= s.large || !word.IsPrime(p) || !word.IsPrime(n/p) {
			return primes, false
		}
		primes = append(primes, p, n/p)
	}
	return primes, s.admits(primes[start]) && s.admits(primes[len(primes)-1])
}

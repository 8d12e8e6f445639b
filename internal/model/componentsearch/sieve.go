package componentsearch

import (
	"cmp"
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
)

// A block is so many terms of a progression, one bit for each.
const (
	blockTerms = 512
	blockBytes = blockTerms / 8
)

// The sieve has groups of primes below 2^8, so that the product of a group fits in 32 bits. Each prime
// strikes out nearly half of the terms, and about 1 block in 10^4 has a term that passes them all by chance.
const (
	groupSize = 4
	groups    = 7
)

// A sieve tells where the cubic is a square along a progression. Package squaresieve does that for one long
// progression; this one has millions of short ones, so all of its tables are made once for the curve.
type sieve [groups]struct {
	product uint64
	tables  [groupSize]table
}

// A table has a row for each step s modulo a prime q. Bit i of the row says whether the cubic is a square at
// x = s*i. A row repeats after q bytes and runs on for a block more, so every progression starts at a whole byte.
type table struct {
	word.Divisor          // by q
	eighth       uint32   // 1/8 modulo q
	inverse      []uint32 // of each step
	rows         []byte
}

func newSieve(e *ec.Curve) *sieve {
	type candidate struct {
		q       int
		squares []byte
		share   float64
	}
	var candidates []candidate
	for q := range arith.SmallPrimes {
		// The smallest primes are the cheapest, so look only a little further than is needed.
		if q > 1<<8 || len(candidates) == groups*groupSize*5/4 {
			break
		}
		if q > 7 && arith.Residue(e.Disc.Num(), q) != 0 {
			squares, count := squareValues(e, q)
			candidates = append(candidates, candidate{q, squares, float64(count) / float64(q)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.share, b.share) })
	s := new(sieve)
	for i, c := range candidates[:min(len(candidates), groups*groupSize)] {
		group := &s[i/groupSize]
		group.product = max(group.product, 1) * uint64(c.q)
		group.tables[i%groupSize] = newTable(c.q, c.squares)
	}
	return s
}

// squareValues marks and counts the x modulo q at which the cubic is a square.
func squareValues(e *ec.Curve, q int) (marks []byte, count int) {
	isSquare, marks := make([]byte, q), make([]byte, q)
	for r := range q {
		isSquare[r*r%q] = 1
	}
	b2, b4, b6 := arith.Residue(e.B2.Num(), q), arith.Residue(e.B4.Num(), q), arith.Residue(e.B6.Num(), q)
	for x := range q {
		marks[x] = isSquare[(((4*x+b2)*x+2*b4)*x+b6)%q]
		count += int(marks[x])
	}
	return marks, count
}

func newTable(q int, squares []byte) table {
	t := table{Divisor: word.NewDivisor(q), eighth: uint32(word.Inverse(8, uint64(q))), inverse: make([]uint32, q), rows: make([]byte, q*(q+blockBytes))}
	for s := 1; s < q; s++ {
		t.inverse[s] = uint32(word.Inverse(uint64(s), uint64(q)))
		// A window of 8 terms slides along. When it starts at term j, it is byte j/8 modulo q of the row.
		row := t.rows[s*(q+blockBytes):][:q+blockBytes]
		var window byte
		x, at := uint(0), uint(q-7)*uint(t.eighth)%uint(q)
		for range q + 7 {
			window = window>>1 | squares[x]<<7
			row[at] = window
			x, at = x+uint(s), at+uint(t.eighth)
			x, at = min(x, x-uint(q)), min(at, at-uint(q)) // modulo q, as a negative difference wraps
		}
		for filled := q; filled < len(row); filled *= 2 {
			copy(row[filled:], row[:filled])
		}
	}
	return t
}

// A scale holds 1/d^2 and S modulo each prime. The first is 0 where the prime divides d, and tells nothing.
type scale [groups][groupSize]struct{ inverse, singular uint32 }

func (s *sieve) scaleFor(d int, singular *big.Int) (c scale) {
	for g := range s {
		if s[g].product == 0 {
			break
		}
		residue := word.Mod(singular, s[g].product)
		for i, t := range &s[g].tables {
			if t.M != 0 {
				inverse := t.inverse[d%t.M]
				c[g][i].inverse, c[g][i].singular = inverse*inverse%uint32(t.M), uint32(residue%uint64(t.M))
			}
		}
	}
	return c
}

// survivors passes on each k in the block from first at which x = S + (k - W) D/d^2 may belong to a point.
func (s *sieve) survivors(c *scale, step, quotient *big.Int, first int, pass func(k int)) {
	var alive [blockBytes / 8]uint64
	for i := range alive {
		alive[i] = ^uint64(0)
	}
	for g := 0; g < groups && s[g].product != 0; g++ {
		m := s[g].product
		stepResidue := int(word.Mod(step, m))
		back := int((m + uint64(first) - word.Mod(quotient, m)) % m) // k - W
		for i := range groupSize {
			t, c := &s[g].tables[i], c[g][i]
			if c.inverse == 0 {
				continue
			}
			stride := t.Reduce(stepResidue * int(c.inverse))
			offset := t.Reduce((int(c.singular*t.inverse[stride]) + back) * int(t.eighth))
			row := (*[blockBytes]byte)(t.rows[stride*(t.M+blockBytes)+offset:])
			alive[0] &= binary.LittleEndian.Uint64(row[0:])
			alive[1] &= binary.LittleEndian.Uint64(row[8:])
			alive[2] &= binary.LittleEndian.Uint64(row[16:])
			alive[3] &= binary.LittleEndian.Uint64(row[24:])
			alive[4] &= binary.LittleEndian.Uint64(row[32:])
			alive[5] &= binary.LittleEndian.Uint64(row[40:])
			alive[6] &= binary.LittleEndian.Uint64(row[48:])
			alive[7] &= binary.LittleEndian.Uint64(row[56:])
		}
		if alive[0]|alive[1]|alive[2]|alive[3]|alive[4]|alive[5]|alive[6]|alive[7] == 0 {
			return
		}
	}
	for i, left := range alive {
		for ; left != 0; left &= left - 1 {
			pass(first + 64*i + bits.TrailingZeros64(left))
		}
	}
}

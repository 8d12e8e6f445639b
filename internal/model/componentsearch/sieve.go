package componentsearch

import (
	"encoding/binary"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
	"desc/internal/model/bitsieve"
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

// A table has the rows of a prime q, as package bitsieve writes them.
type table struct {
	word.Divisor          // by q
	eighth       uint32   // 1/8 modulo q
	inverse      []uint32 // of each step
	rows         []byte
}

func newSieve(e *ec.Curve) *sieve {
	// The smallest primes are the cheapest, so look only a little further than is needed.
	candidates := bitsieve.Primes(e, groups*groupSize*5/4)
	candidates = slices.DeleteFunc(candidates, func(p bitsieve.Prime) bool { return p.M > 1<<8 })
	s := new(sieve)
	for i, c := range candidates[:min(len(candidates), groups*groupSize)] {
		group := &s[i/groupSize]
		group.product = max(group.product, 1) * uint64(c.M)
		group.tables[i%groupSize] = newTable(c)
	}
	return s
}

func newTable(p bitsieve.Prime) table {
	q := uint64(p.M)
	t := table{Divisor: p.Divisor, eighth: uint32(word.Inverse(8, q)), rows: p.AppendRows(nil, blockBytes)}
	for s := range q {
		t.inverse = append(t.inverse, uint32(word.Inverse(s, q)))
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

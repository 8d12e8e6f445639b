package divisorsearch

import (
	"context"
	"math/big"
	"math/bits"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
	"desc/internal/model/bitsieve"
	"desc/internal/model/divisors"
)

// The best primes strike out terms by rows of bits. They leave about one term in 20 blocks, which the others test.
const (
	rowPrimes = 19
	allPrimes = 36
)

// A sieve has the tables that all the progressions of a curve share.
type sieve struct {
	primes [allPrimes]bitsieve.Prime
	rows   [rowPrimes]rows
	bits   []byte
}

// The rows of a prime l, and what finds a place in them.
type rows struct {
	start    int // in the bits
	residues []residue
}

// A residue is a value of q modulo l. Its scale is 1/(8 q^2) modulo l, as a fraction.
type residue struct {
	scale  uint64
	square int
}

// fraction returns 2^64 n/l, rounded up, for 0 <= n < l. Sums and multiples of fractions wrap as residues do.
func fraction(n, l int) uint64 {
	f, _ := bits.Div64(uint64(n), uint64(l-1), uint64(l))
	return f
}

func newSieve(e *ec.Curve) *sieve {
	s := new(sieve)
	copy(s.primes[:], bitsieve.Primes(e, allPrimes))
	size := 0
	for _, p := range s.primes[:rowPrimes] {
		size += p.M * (p.M + bitsieve.BlockBytes)
	}
	s.bits = make([]byte, 0, size)
	for i, p := range s.primes[:rowPrimes] {
		s.rows[i] = rows{len(s.bits), make([]residue, p.M)}
		s.bits = p.AppendRows(s.bits, bitsieve.BlockBytes)
		for q := range p.M {
			inverse := word.Inverse(uint64(p.Reduce(8*q*q)), uint64(p.M))
			s.rows[i].residues[q] = residue{fraction(int(inverse), p.M), p.Reduce(q * q)}
		}
	}
	return s
}

// A worker sieves the spans of one part.
//
// The terms of a choice are origin + D n, where the origin is the first from the anchor of a ray. Those of a root
// have n = u + q^2 k, with 0 <= u < q^2. Divided by the step they are (origin/D + u)/q^2 + k, which modulo a prime
// is the position of term k in the row of that step.
type worker struct {
	*Search
	choice  *choice
	modulus *big.Int
	steps   [allPrimes]int // D modulo each prime
	starts  [maxRays]start

	square uint64 // q^2
	scales [rowPrimes]uint64
	lanes  [rowPrimes]bitsieve.Lane
	block  bitsieve.Block

	found   []ec.Point
	seconds float64 // of the exact tests, which the plan cannot foresee
}

// A start is where the progressions of a choice begin on one ray.
type start struct {
	origin *big.Int
	ratios [allPrimes]uint64 // origin/D modulo each prime
	first  int               // the number of the first block of the span, which is negative on a ray to the left
	shifts [rowPrimes]uint64 // the bytes before that block, as fractions
}

func (s *Search) newWorker() *worker {
	w := &worker{Search: s}
	for i := range w.lanes {
		l := s.primes[i].M
		w.lanes[i] = bitsieve.Lane{Step: bitsieve.BlockBytes % l, Period: l}
	}
	return w
}

func (w *worker) choose(c *choice) {
	var residue *big.Int
	w.choice = c
	residue, w.modulus = c.progression()
	for k, r := range w.plan.rays {
		w.starts[k].origin = arith.Add(r.anchor, arith.Mod(arith.Sub(residue, r.anchor), w.modulus))
	}
	for i := range w.primes {
		p := &w.primes[i]
		w.steps[i] = arith.Residue(w.modulus, p.M)
		inverse := int(word.Inverse(uint64(w.steps[i]), uint64(p.M)))
		for k := range w.plan.rays {
			w.starts[k].ratios[i] = uint64(p.Reduce(arith.Residue(w.starts[k].origin, p.M) * inverse))
		}
	}
}

func (w *worker) span(ctx context.Context, s *span) {
	if s.choice != w.choice {
		w.choose(s.choice)
	}
	for k, r := range w.plan.rays {
		at := &w.starts[k]
		if at.first = s.from[k]; r.sign < 0 {
			at.first = -s.to[k]
		}
		for i := range at.shifts {
			l := w.primes[i].M
			at.shifts[i] = fraction(int(word.Residue(at.first*bitsieve.BlockBytes, uint64(l))), l)
		}
	}
	for _, d := range w.plan.table.Divisors[s.start:s.end] {
		inverse := w.divisor(d)
		for k := range w.plan.rays {
			if s.from[k] >= s.to[k] {
				continue
			}
			at := &w.starts[k]
			origin := word.Mod(at.origin, w.square)
			for _, root := range w.plan.table.Roots(d) {
				distance := min(root-origin, root-origin+w.square) // modulo q^2, as a negative difference wraps
				w.progression(ctx, at, word.MulMod(distance, inverse, w.square), s.to[k]-s.from[k])
			}
		}
	}
}

// divisor picks the rows for the step D q^2, and returns 1/D modulo q^2.
func (w *worker) divisor(d divisors.Divisor) uint64 {
	q := uint64(d.Q)
	w.square = q * q
	for i := range w.lanes {
		p, rows := &w.primes[i], &w.rows[i]
		r := rows.residues[p.Reduce(int(q))]
		w.scales[i] = r.scale
		w.lanes[i].Row = rows.start + p.Reduce(r.square*w.steps[i])*(p.M+bitsieve.BlockBytes)
	}
	// Euclid's algorithm modulo q, and then one step of Newton's.
	step := word.Mod(w.modulus, w.square)
	inverse := word.Inverse(step%q, q)
	return word.MulMod(inverse, (2+w.square-word.MulMod(inverse, step, w.square))%w.square, w.square)
}

func (w *worker) progression(ctx context.Context, at *start, u uint64, blocks int) {
	for i := range w.lanes {
		offset, _ := bits.Mul64(w.scales[i]*(at.ratios[i]+u)+at.shifts[i], uint64(w.lanes[i].Period))
		w.lanes[i].Offset = int(offset)
	}
	const stretch = 1 << 12 // the blocks between two looks at the context
	for done := 0; done < blocks; {
		n, nonzero := bitsieve.Next(w.bits, w.lanes[:], min(blocks-done, stretch-done%stretch), &w.block)
		done += n
		for ; nonzero != 0; nonzero &= nonzero - 1 {
			j := bits.TrailingZeros32(nonzero)
			for left := w.block[j]; left != 0; left &= left - 1 {
				w.test(at, u, (at.first+done-1)*bitsieve.BlockBits+64*j+bits.TrailingZeros64(left))
			}
		}
		if done%stretch == 0 && ctx.Err() != nil {
			return
		}
	}
}

// test decides a term that the rows have let through.
func (w *worker) test(at *start, u uint64, k int) {
	for i := rowPrimes; i < allPrimes; i++ {
		p := &w.primes[i]
		term := p.Reduce(max(k, -k))
		if k < 0 {
			term = p.M - term
		}
		n := p.Reduce(int(at.ratios[i]+u) + p.Reduce(int(w.square))*term)
		if p.Squares[p.Reduce(n*w.steps[i])] == 0 {
			return
		}
	}
	w.seconds += exactSeconds
	n := arith.Add(new(big.Int).SetUint64(u), arith.Mul(new(big.Int).SetUint64(w.square), arith.Int(k)))
	if p, ok := w.pointAt(arith.Add(at.origin, arith.Mul(w.modulus, n))); ok {
		w.found = append(w.found, p)
	}
}

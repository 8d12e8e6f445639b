package score

import (
	"context"
	"math"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/base/parallel"
)

// Family is a family whose A and B are polynomials in s and t.
type Family struct {
	Model   func(s, t int) Model // which may be singular
	Degree  int                  // bounds those of A and B in s
	ByRatio bool                 // whether A and B are forms of degrees 4n and 6n, so that only s/t matters
}

// Sieve gives the sums in a family from tables. The term of a prime repeats along a row, so it is computed once for
// each residue. It is safe for concurrent use.
type Sieve struct {
	*Scorer
	Family
	ratios []ratios // one for each prime, if only s/t matters
}

// NewSieve makes the tables of a family.
func (s *Scorer) NewSieve(ctx context.Context, family Family) (_ *Sieve, err error) {
	f := &Sieve{Scorer: s, Family: family}
	if family.ByRatio {
		start, infinite := f.start(0, 1, math.MaxInt), family.Model(1, 0)
		f.ratios, err = parallel.Map(ctx, s.primes, func(_ context.Context, at prime) (ratios, error) {
			return f.ratiosAt(at, start, infinite), nil
		})
	}
	return f, err
}

// start returns the models at the first positions of a row, which determine the polynomials A and B on it.
func (f *Sieve) start(first, t, count int) []Model {
	models := make([]Model, min(count, f.Degree+1))
	for i := range models {
		models[i] = f.Model(first+i, t)
	}
	return models
}

// walk fills in the terms along a row, stepping A and B by their finite differences. It returns the positions at
// which p divides both.
func (t prime) walk(start []Model, terms []int16) (cusps []int) {
	p := t.p
	differences := make([][2]uint32, len(start))
	for i, e := range start {
		differences[i] = [2]uint32{uint32(word.Mod(e.A, uint64(p))), uint32(word.Mod(e.B, uint64(p)))}
	}
	for order := 1; order < len(start); order++ {
		for i := len(start) - 1; i >= order; i-- {
			d, before := &differences[i], differences[i-1]
			d[0], d[1] = reduced(d[0]+p-before[0], p), reduced(d[1]+p-before[1], p)
		}
	}
	for i := range terms {
		if terms[i] = t.term(differences[0][0], differences[0][1]); differences[0] == [2]uint32{} {
			cusps = append(cusps, i)
		}
		for k, next := range differences[1:] {
			d := &differences[k]
			d[0], d[1] = reduced(d[0]+next[0], p), reduced(d[1]+next[1], p)
		}
	}
	return cusps
}

// Candidate is a pair of a row, with its sum so far.
type Candidate struct{ S, Sum int }

// Storage is what one goroutine reuses from row to row.
type Storage struct {
	terms []int16
	lanes []lane
}

// Scan appends to kept those of the n pairs (first + i, t) whose sum over the primes below RowBound reaches the cut.
func (f *Sieve) Scan(storage *Storage, first, t, n, cut int, kept []Candidate) []Candidate {
	f.layOut(storage, first, t, n)
	least := int16(min(max(cut, math.MinInt16), math.MaxInt16))
	var sums block
	for done := 0; done < n; {
		done += blockSize * nextBlock(storage.terms, storage.lanes, (n-done+blockSize-1)/blockSize, least, &sums)
		for i, sum := range sums[:min(blockSize, n-done+blockSize)] {
			if sum >= least {
				kept = append(kept, Candidate{first + done - blockSize + i, int(sum)})
			}
		}
	}
	return kept
}

// layOut writes one period of each prime's terms, from the start of the row, and after it one block more.
func (f *Sieve) layOut(storage *Storage, first, t, n int) {
	var start []Model
	if !f.ByRatio {
		start = f.start(first, t, n)
	}
	storage.terms, storage.lanes = storage.terms[:0], storage.lanes[:0]
	for k, at := range f.primes[:f.below(RowBound)] {
		period, offset := int(at.p), len(storage.terms)
		if f.ByRatio {
			period = len(f.ratios[k].finite)
		}
		storage.terms = slices.Grow(storage.terms, period+blockSize)[:offset+period+blockSize]
		storage.lanes = append(storage.lanes, newLane(offset, period))
		terms := storage.terms[offset:]
		if f.ByRatio {
			f.ratios[k].gather(first, t, terms[:min(period, n)])
		} else {
			at.walk(start, terms[:min(period, n)])
		}
		for filled := period; filled < min(len(terms), n); {
			filled += copy(terms[filled:], terms[:filled])
		}
	}
}

// Extend adds to the sums of some pairs of a row the primes with low <= p < high, where low is at least RowBound.
func (f *Sieve) Extend(candidates []Candidate, t, low, high int) {
	if len(candidates) == 0 {
		return
	}
	if !f.ByRatio {
		for i, c := range candidates {
			candidates[i].Sum += f.Sum(f.Model(c.S, t), low, high)
		}
		return
	}
	for k := f.below(low); k < f.below(high); k++ {
		f.ratios[k].add(candidates, t)
	}
}

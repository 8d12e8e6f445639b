package squaresieve

import (
	"cmp"
	"math"
	"slices"
)

// The costs of the steps, in nanoseconds, as measured by the benchmarks of this package. They choose the
// moduli, so they change the speed of a search but never its points.
const (
	valueCost       = 4   // one entry of a filter
	bitCost         = 1.5 // one bit in the period of a pattern
	rowCost         = 60  // the rest of a row of a pattern
	laneCost        = 3   // one block of one pattern
	blockCost       = 45  // one block of all the patterns, with what survives it
	progressionCost = 40  // starting a progression
	survivorCost    = 60  // picking a survivor out of a block, and the filters that it meets
	filterCost      = 3   // one pair and one filter
	exactCost       = 500 // one pair in exact arithmetic
)

// A sieve is what a search prepares once, and all its workers read.
type sieve struct {
	form     Form
	box      Box
	rows     rowTest
	positive intervals
	wheel    wheel
	patterns []pattern
	bits     []byte    // the rows of all the patterns
	filters  []*filter // the strongest first
}

// rows returns the number of z in the box, apart from 0.
func (b Box) rows() int {
	if b.Squares {
		return int(math.Sqrt(float64(b.Z))) // exact, as Z is below 2^52
	}
	return b.Z
}

// z returns the z of a row. The first row is number 1.
func (b Box) z(row int) int {
	if b.Squares {
		return row * row
	}
	return row
}

func (b Box) area() float64 { return float64(2*b.X+1) * float64(b.rows()) }

// Seconds predicts the time of a search of the box on one core, for a typical form. Forms differ by a
// factor of about 5 either way, with the share of the box that the real and small primes leave.
func (b Box) Seconds() float64 {
	const setup, perRow, perPair = 5e-5, 7e-8, 5e-13
	if b.Squares { // the leading coefficient is 0, which rules out no row
		return setup + 4*(perRow*float64(b.rows())+perPair*b.area())
	}
	return setup + perRow*float64(min(b.rows(), b.X)) + perPair*b.area()
}

// newSieve plans a search. It returns nil if the form is negative on the whole box.
func newSieve(f Form, box Box) *sieve {
	s := &sieve{form: f, box: box, positive: whereNotNegative(f, box)}
	if len(s.positive) == 0 {
		return nil
	}
	f = f.withoutSmallSquares()
	s.rows = newRowTest(f, box.rows())
	runs, pairs := s.estimateRuns()
	filters := chooseFilters(f, s.newTally(pairs))
	s.wheel = newWheel(filters, runs, pairs/runs)
	progressions := runs * float64(s.wheel.M)
	for _, spoke := range s.wheel.spokes {
		pairs, progressions = pairs*spoke.density, progressions*spoke.density
		filters = slices.DeleteFunc(filters, func(f *filter) bool { return f == spoke.filter })
	}
	slices.SortStableFunc(filters, func(a, b *filter) int { return cmp.Compare(a.density, b.density) })
	s.choosePatterns(filters, s.newTally(pairs), pairs/blockBits+progressions)
	return s
}

// estimateRuns estimates from a few rows how many runs the box has, and how many pairs they hold. The rows
// are spaced geometrically: if the form is positive only for large x/z, the first few hold all the pairs.
func (s *sieve) estimateRuns() (runs, pairs float64) {
	var list []run
	passing := s.rows.share()
	for first := 1; first <= s.box.rows(); first += (first + 1) / 2 {
		weight := passing * float64(min((first+1)/2, s.box.rows()-first+1))
		list = s.positive.runs(list[:0], s.box.z(first), run{-s.box.X, s.box.X})
		for _, r := range list {
			runs, pairs = runs+weight, pairs+weight*float64(r.high-r.low+1)
		}
	}
	return max(runs, 1), max(pairs, 1)
}

// A tally predicts how many pairs pass some filters.
//
// Good primes are independent. But a form may be the same singular form modulo many primes, as a curve with
// a large isogeny often is. It is then a square times a quadratic form, and the pairs at which that is a
// square pass them all. So together they leave at least about that share of the pairs.
type tally struct {
	pairs    float64 // after the good primes
	singular float64 // the product of the densities of the others
	floor    float64
}

func (s *sieve) newTally(pairs float64) tally {
	size := float64(s.box.X) * float64(s.box.Z)
	if s.box.Squares {
		size = float64(s.box.X)
	}
	return tally{pairs, 1, 1 / math.Sqrt(size)}
}

func (t tally) left() float64 { return t.pairs * max(t.singular, t.floor) }

func (t tally) after(f *filter) tally {
	if f.singular && f.density > 0.3 { // a lower density comes from a constant that is no square
		t.singular *= f.density
	} else {
		t.pairs *= f.density
	}
	return t
}

// chooseFilters takes primes until the exact tests that one more would save are cheaper than its table.
// A long search looks at more of them, to pick the strongest for its patterns.
func chooseFilters(f Form, t tally) (filters []*filter) {
	const longSearch = 1e8
	isLong := t.left() > longSearch
	for i, build := range moduli() {
		q := build()
		if i >= wheelPrimes && t.left()*exactCost/2 < valueCost*float64(q.M) && (!isLong || q.M > maxPattern) {
			break
		}
		filters = append(filters, newFilter(f, q))
		t = t.after(filters[i])
	}
	return filters
}

// choosePatterns turns filters into patterns, the most profitable first, for as long as one saves more in
// survivors than it costs to write and to apply to so many blocks.
func (s *sieve) choosePatterns(filters []*filter, t tally, blocks float64) {
	cost := func(f *filter) float64 {
		return float64(min(f.M, s.box.rows()))*(rowCost+bitCost*float64(f.M)) + blocks*laneCost
	}
	var chosen []*filter
	for {
		best, bestYield := -1, 0.0
		for i, f := range filters {
			before, after := t.left(), t.after(f).left()
			if f.prime == 2 || f.M > maxPattern || (before-after)*survivorCost < cost(f) {
				continue
			}
			if yield := (before - after) / (before + after) / cost(f); yield > bestYield { // about log(before/after) for the cost
				best, bestYield = i, yield
			}
		}
		if best < 0 {
			break
		}
		chosen = append(chosen, filters[best])
		t = t.after(filters[best])
		filters = slices.Delete(filters, best, best+1)
	}
	// What passes the patterns may well pass the other singular primes, so the good ones go first.
	for _, singular := range []bool{false, true} {
		s.filters = append(s.filters, slices.DeleteFunc(slices.Clone(filters), func(f *filter) bool { return f.singular != singular })...)
	}
	s.writePatterns(chosen)
}

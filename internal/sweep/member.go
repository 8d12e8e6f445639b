package sweep

import (
	"context"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/algebra/wordlattice"
	"desc/internal/algebra/wordsieve"
	"desc/internal/descent/even"
)

// member is a nonsingular curve of a built-in family. If the family goes by s/t, then s and t are coprime.
// A worker has one, and reuses its storage for curve after curve.
type member struct {
	s, t    int
	shape   *shape
	factors [][]wordsieve.Power // of the value of each of the shape's factors

	primes   []uint64 // empty until support is called
	symbols  even.Primes
	descents []*even.Descent
	lattice  wordlattice.Lattice
}

// read moves to the pair (s, t), which is at position i of the sieved rows.
func (m *member) read(s, t int, rows []wordsieve.Row, i int) {
	m.s, m.t, m.factors, m.primes = s, t, m.factors[:0], m.primes[:0]
	for k := range rows {
		m.factors = append(m.factors, rows[k].Factors[i])
	}
}

// support returns, in order, the primes of the factors together with 2 and the degrees of the isogenies.
func (m *member) support() []uint64 {
	if len(m.primes) > 0 {
		return m.primes
	}
	m.primes = append(m.primes, 2)
	if m.shape.three != nil {
		m.primes = append(m.primes, 3)
	} else if m.shape.higher != nil {
		m.primes = append(m.primes, m.shape.higher.p)
	}
	for _, powers := range m.factors {
		for _, power := range powers {
			m.primes = append(m.primes, power.Prime)
		}
	}
	slices.Sort(m.primes)
	m.primes = slices.Compact(m.primes)
	return m.primes
}

// value returns a product by its exponents on the support.
func (m *member) value(p product) word.Factored {
	primes := m.support()
	n := word.Factored{Negative: p.constant < 0, Exponents: make([]int, len(primes))}
	n.Exponents[0] = bits.TrailingZeros64(word.Abs(p.constant))
	for k, e := range p.exponents {
		if e == 0 {
			continue
		}
		if e%2 != 0 && m.shape.factors[k].At(m.s, m.t) < 0 {
			n.Negative = !n.Negative
		}
		for _, power := range m.factors[k] {
			n.Exponents[slices.Index(primes, power.Prime)] += e * power.Exponent
		}
	}
	return n
}

// A filter returns the step that proves the rank to be below minRank, or "" if there is none. One that
// meets a difficulty also returns "", and leaves the curve to the general descent.
type filter func(ctx context.Context, m *member, minRank int) (step string)

// The steps in words. These names are the keys of the counts in a file.
const (
	oddBound    = "isogeny bound, in words"
	firstBound  = "first isogeny bound, in words"
	secondBound = "second isogeny bound, in words"
	splitBound  = "split bound, in words"
	evenBound   = "2-isogeny bounds, in words"
	evenPairing = "pairing for the 2-isogenies, in words"
	oddPairing  = "first rows of the pairing"
)

var wordSteps = []string{oddBound, firstBound, secondBound, splitBound, evenBound, evenPairing, oddPairing}

// filters returns those that apply to the family, the cheapest first.
func (f *shape) filters() (list []filter) {
	switch {
	case f.nine:
		list = append(list, nineFilter)
	case f.three != nil:
		list = append(list, oddFilter(f.three.bound))
	case f.higher != nil:
		list = append(list, oddFilter(f.higher.bound))
	}
	if f.twos != nil {
		list = append(list, evenFilter)
	}
	if f.three != nil {
		list = append(list, f.three.pairingFilter)
	}
	return list
}

func oddFilter(bound func(*member) int) filter {
	return func(_ context.Context, m *member, minRank int) string {
		if bound(m) < minRank {
			return oddBound
		}
		return ""
	}
}

func evenFilter(_ context.Context, m *member, minRank int) string {
	if !m.symbols.Reset(m.support()) {
		return ""
	}
	m.descents = m.descents[:0]
	for _, f := range m.shape.twos {
		d := m.symbols.Descend(even.Isogeny{A: f.a.Big(m.s, m.t), B: m.value(f.b), Disc: m.value(f.disc)})
		if d == nil {
			continue
		}
		if d.Bound < minRank {
			return evenBound
		}
		m.descents = append(m.descents, d)
	}
	if even.PairBelow(m.descents, minRank) {
		return evenPairing
	}
	return ""
}

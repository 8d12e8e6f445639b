// Package score computes Mestre-Nagao sums: the sum of log(N_p/p) over the primes 3 < p < B, where N_p is the
// number of points modulo p. By the conjecture of Birch and Swinnerton-Dyer it grows like the rank times log log B,
// so curves of high rank tend to score well. That is a heuristic, and proves nothing.
//
// Primes of split multiplicative reduction are what make Selmer groups large, although N_p is only p there. They
// count 2/sqrt(p), as much as a good prime can. docs/sweeps.md compares that with other choices.
package score

import (
	"context"
	"math"
	"math/big"
	"sort"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/base/lazy"
	"desc/internal/base/parallel"
	"desc/internal/curve/ec"
)

// The bounds on the primes.
const (
	RowBound     = 1024 // those below it are summed along whole rows
	DefaultBound = 4096
	MinBound     = 16
	MaxBound     = 1 << 15 // so that residues and sums fit in 16 bits
)

// Rule is a way to treat the bad primes. Sweep files depend on it.
type Rule int

const (
	// Current scores the minimal model.
	Current Rule = iota
	// Version2 scores the model as it is given, and counts 1/2 for a split prime below 1024, and 0 for a larger one.
	Version2
)

// Scorer holds the tables of the primes. It is safe for concurrent use.
type Scorer struct {
	rule   Rule
	primes []prime
}

// tables serve every scorer, since a script may ask for the scores of many curves one by one.
var tables lazy.Map[int, *table]

// New prepares for the primes below a bound, which lies from MinBound to MaxBound.
func New(ctx context.Context, rule Rule, bound int) (*Scorer, error) {
	var list []int
	for p := range arith.SmallPrimes {
		if p >= bound {
			break
		} else if p > 3 {
			list = append(list, p)
		}
	}
	primes, err := parallel.Map(ctx, list, func(_ context.Context, p int) (prime, error) {
		t, err := tables.Get(p, func() (*table, error) { return newTable(uint32(p)), nil })
		switch {
		case rule == Current:
			return prime{t, int16(math.Round(2 * Unit / math.Sqrt(float64(p))))}, err
		case p < RowBound:
			return prime{t, Unit / 2}, err
		}
		return prime{t, 0}, err
	})
	return &Scorer{rule, primes}, err
}

// below returns the number of the primes below a bound.
func (s *Scorer) below(bound int) int {
	return sort.Search(len(s.primes), func(i int) bool { return int(s.primes[i].p) >= bound })
}

// Model is y^2 = x^3 + Ax + B.
type Model struct{ A, B *big.Int }

// ModelOf returns an integral model of a curve over Q.
func ModelOf(e *ec.Curve) Model {
	scale := nf.Big(nf.Denominator(e.Ainvs()...))
	return Model{e.C4.Mul(scale.Pow(4)).Times(-27).Num(), e.C6.Mul(scale.Pow(6)).Times(-54).Num()}
}

// Of returns the whole sum of a curve over Q, to three decimals.
func (s *Scorer) Of(e *ec.Curve) float64 {
	return math.Round(float64(s.Sum(ModelOf(e), 0, MaxBound))*1000/Unit) / 1000
}

// Sum returns, in units, the part of the sum from the primes with low <= p < high.
func (s *Scorer) Sum(e Model, low, high int) (total int) {
	// Four primes make a word, so one long division serves for all four.
	for primes := s.primes[s.below(low):s.below(high)]; len(primes) > 0; primes = primes[min(4, len(primes)):] {
		group, modulus := primes[:min(4, len(primes))], uint64(1)
		for _, t := range group {
			modulus *= uint64(t.p)
		}
		a, b := word.Mod(e.A, modulus), word.Mod(e.B, modulus)
		for _, t := range group {
			if a, b := uint32(a%uint64(t.p)), uint32(b%uint64(t.p)); a != 0 || b != 0 {
				total += int(t.term(a, b))
			} else if s.rule == Current {
				total += int(t.minimalTerm(e))
			}
		}
	}
	return total
}

// minimalTerm returns the term of a model that is first made minimal at the prime.
func (t prime) minimalTerm(e Model) int16 {
	p := uint64(t.p)
	fourth, sixth := new(big.Int).SetUint64(p*p*p*p), arith.Pow(arith.Int(int(p)), 6)
	for (e.A.Sign() != 0 || e.B.Sign() != 0) && word.Mod(e.A, p*p*p*p) == 0 && arith.Mod(e.B, sixth).Sign() == 0 {
		e = Model{arith.Quo(e.A, fourth), arith.Quo(e.B, sixth)}
	}
	return t.term(uint32(word.Mod(e.A, p)), uint32(word.Mod(e.B, p)))
}

// Package score computes Mestre-Nagao sums: the sum of log(N_p/p) over the primes 3 < p < B, where N_p is the
// number of points modulo p. By the conjecture of Birch and Swinnerton-Dyer it grows like the rank times log log B,
// so curves of high rank tend to score well. That is a heuristic, and proves nothing. Small primes of split
// multiplicative reduction get a bonus.
//
// A sum has a coarse part, over the small primes, which is cheap enough for every curve of a box, and a fine part.
package score

import (
	"context"
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/word"
	"desc/internal/curve/ec"
)

// The bounds on the primes.
const (
	coarseBound  = 1024
	DefaultBound = 4096
	MinBound     = 16
	MaxBound     = 1 << 15 // so that residues and sums fit in 16 bits
)

// Scorer holds the tables of the primes. It is safe for concurrent use.
type Scorer struct{ coarse, fine []*table }

// New makes the tables for the primes below a bound, which lies from MinBound to MaxBound.
func New(ctx context.Context, bound int) (*Scorer, error) {
	s := new(Scorer)
	for p := range arith.SmallPrimes {
		switch {
		case p >= bound || ctx.Err() != nil:
			return s, context.Cause(ctx)
		case p >= coarseBound:
			s.fine = append(s.fine, newTable(uint32(p)))
		case p > 3:
			s.coarse = append(s.coarse, newTable(uint32(p)))
		}
	}
	return s, nil
}

// Model is y^2 = x^3 + Ax + B. A prime at which it is not minimal adds the term of additive reduction.
type Model struct{ A, B *big.Int }

// ModelOf returns an integral model of a curve over Q.
func ModelOf(e *ec.Curve) Model {
	scale := nf.Big(nf.Denominator(e.Ainvs()...))
	return Model{e.C4.Mul(scale.Pow(4)).Times(-27).Num(), e.C6.Mul(scale.Pow(6)).Times(-54).Num()}
}

// Coarse returns the part of the sum from the small primes.
func (s *Scorer) Coarse(e Model) int { return sum(s.coarse, e) }

// Fine returns the rest of the sum.
func (s *Scorer) Fine(e Model) int { return sum(s.fine, e) }

func sum(tables []*table, e Model) (total int) {
	// Four primes make a word, so one long division serves for all four.
	for ; len(tables) > 0; tables = tables[min(4, len(tables)):] {
		group, modulus := tables[:min(4, len(tables))], uint64(1)
		for _, t := range group {
			modulus *= uint64(t.p)
		}
		a, b := word.Mod(e.A, modulus), word.Mod(e.B, modulus)
		for _, t := range group {
			total += int(t.term(uint32(a%uint64(t.p)), uint32(b%uint64(t.p))))
		}
	}
	return total
}

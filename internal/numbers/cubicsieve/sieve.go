package cubicsieve

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
)

// sieve finds pairs at which the form has all its prime ideals in a factor base.
//
// In this file a conversion float64(x*y) forbids fused multiplication, which would make the results differ between machines.
type sieve struct {
	*form
	base   []ideal
	floats [4]float64
	skewed float64
	slack  int // the bits of a value that may be missing from its score: those of prime powers, and of rounding
	scores []uint8
	seen   map[pair]bool
}

func newSieve(f *form, base []ideal, bound int) *sieve {
	s := &sieve{form: f, base: base, skewed: f.skew(), slack: bits.Len(uint(bound)) - 2, seen: map[pair]bool{}}
	for i, c := range f.coeffs {
		s.floats[i], _ = c.Float64()
	}
	return s
}

func (s *sieve) dot(x, y pair) float64 {
	return float64(float64(x[0])*float64(y[0])/s.skewed) + float64(float64(x[1])*float64(y[1])*s.skewed)
}

// lattice returns a reduced basis of the pairs that an ideal divides, the shorter vector first.
func (s *sieve) lattice(q ideal) (short, long pair) {
	short, long = pair{q.p, 0}, pair{q.root, 1}
	if q.root == q.p {
		short, long = pair{1, 0}, pair{0, q.p}
	}
	for {
		n := int(math.Round(s.dot(short, long) / s.dot(short, short)))
		if long = (pair{long[0] - n*short[0], long[1] - n*short[1]}); s.dot(long, long) >= s.dot(short, short) {
			return short, long
		}
		short, long = long, short
	}
}

// log2 is the logarithm to the nearest integer.
func log2(n int) int { return bits.Len64(uint64(n)*uint64(n)) / 2 }

// promising yields the new pairs, among about area that q divides, at which the base accounts for most of the value.
// They are u short + w long, with |u| at most reach and w from 1 to rows.
func (s *sieve) promising(q ideal, area int) func(yield func(pair) bool) {
	return func(yield func(pair) bool) {
		short, long := s.lattice(q)
		rows := max(1, int(math.Sqrt(float64(area)/2*math.Sqrt(s.dot(short, short)/s.dot(long, long)))))
		reach := area / rows / 2
		width := 2*reach + 1
		s.scores = slices.Grow(s.scores[:0], rows*width)[:rows*width]
		clear(s.scores)
		for _, r := range s.base {
			s.mark(r, r.residue(short), r.residue(long), reach)
		}
		for w := 1; w <= rows; w++ {
			for i, score := range s.scores[(w-1)*width : w*width] {
				u := i - reach
				x := pair{u*short[0] + w*long[0], u*short[1] + w*long[1]}
				if int(score)+log2(q.p)+s.slack < s.bitsAt(x) || word.GCD(x[0], x[1]) != 1 {
					continue
				}
				if x[1] < 0 || x[1] == 0 && x[0] < 0 {
					x = pair{-x[0], -x[1]}
				}
				if !s.seen[x] {
					if s.seen[x] = true; !yield(x) {
						return
					}
				}
			}
		}
	}
}

// mark adds the logarithm of an ideal where alpha u + beta w vanishes modulo its prime.
func (s *sieve) mark(r ideal, alpha, beta, reach int) {
	width, log := 2*reach+1, uint8(log2(r.p))
	if alpha == 0 { // the ideal divides whole rows, or every pair if it is the lattice's own
		for start := (r.p - 1) * width; start < len(s.scores) && beta != 0; start += r.p * width {
			for i := range width {
				s.scores[start+i] += log
			}
		}
		return
	}
	step, first := (r.p-beta)*int(word.Inverse(uint64(alpha), uint64(r.p)))%r.p, reach%r.p
	for start := 0; start < len(s.scores); start += width {
		if first += step; first >= r.p {
			first -= r.p
		}
		for i := first; i < width; i += r.p {
			s.scores[start+i] += log
		}
	}
}

func (s *sieve) bitsAt(x pair) int {
	a, b, f := float64(x[0]), float64(x[1]), &s.floats
	_, size := math.Frexp(float64(float64(float64(f[0]*a)+float64(f[1]*b))*float64(a*a)) + float64(float64(float64(f[2]*a)+float64(f[3]*b))*float64(b*b)))
	return size
}

// oddPowers returns the positions in the base of the ideals that divide a pair to an odd power, and whether
// the base holds all its ideals.
func (s *sieve) oddPowers(x pair) (odd []int, smooth bool) {
	value, prime := s.at(x), new(big.Int)
	for i, r := range s.base {
		if r.residue(x) != 0 {
			continue
		}
		exponent := 0
		for ; word.Mod(value, uint64(r.p)) == 0; exponent++ {
			value.Quo(value, prime.SetInt64(int64(r.p)))
		}
		if exponent%2 == 1 {
			odd = append(odd, i)
		}
	}
	return odd, value.BitLen() == 1
}

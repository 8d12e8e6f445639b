package sweep

import (
	"math"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/rank"
)

// Range is the integers from the first entry to the second.
type Range [2]int

func (r Range) size() int  { return r[1] - r[0] + 1 }
func (r Range) reach() int { return max(-r[0], r[1]) }

func (r Range) holds(n int) bool { return r[0] <= n && n <= r[1] }

// MaxParameter is the largest |s| or |t|.
const MaxParameter = 1_000_000_000

// Parameters are all that determines the output of a sweep.
type Parameters struct {
	Family     string `json:"family"`
	Digest     string `json:"digest,omitempty"`
	S          Range  `json:"s"`
	T          Range  `json:"t"`
	MinRank    int    `json:"min_rank"`
	TwoDescent bool   `json:"two_descent"`
	Width      int    `json:"width"` // of a chunk: the unit of work is a run of s with one t
	Shard      [2]int `json:"shard"` // I of N, from 1

	// A file with either of these has version 2 or 3.
	Score  *Scoring     `json:"score,omitempty"`
	Second *SecondStage `json:"second_stage,omitempty"`

	// A file with either of these has version 3. Check fills in the first for a script's function.
	Identity *Identity `json:"identity,omitempty"`
	Surface  *Surface  `json:"surface,omitempty"`
}

// Validate refuses parameters that describe no sweep.
func (p Parameters) Validate() error {
	for _, r := range []Range{p.S, p.T} {
		if r[0] < -MaxParameter || r[1] > MaxParameter {
			return fault.New(fault.Limit, "the range %d..%d goes past ±%d", r[0], r[1], MaxParameter)
		} else if r[0] > r[1] {
			return fault.New(fault.Value, "the range %d..%d is empty", r[0], r[1])
		}
	}
	if p.Width < 1 || p.Shard[0] < 1 || p.Shard[0] > p.Shard[1] || p.Shard[1] > math.MaxInt32 {
		return fault.New(fault.Value, "there is no shard %d/%d: shards are numbered from 1", p.Shard[0], p.Shard[1])
	}
	switch {
	case p.Surface != nil && (!p.Surface.isSound() || p.Surface.digest() != p.Digest):
		return fault.New(fault.Value, "the polynomials of the family have been edited")
	case p.Second != nil && (p.Second.Effort < 0 || p.Second.Effort > rank.MaxEffort):
		return fault.New(fault.Value, "the effort must lie in 0..%d, not %d", rank.MaxEffort, p.Second.Effort)
	case p.Score != nil:
		return p.Score.validate()
	}
	return nil
}

// chunk is the pairs (s, t) with s in a range.
type chunk struct {
	s Range
	t int
}

func (p Parameters) pairs() float64 { return float64(p.S.size()) * float64(p.T.size()) }

func (p Parameters) perRow() int { return (p.S.size() + p.Width - 1) / p.Width }

// indexOf returns the place in the box of the shard's k-th chunk. Each run of N chunks is dealt to the
// N shards from a pseudo-random start. The cost of a row depends on the divisors of t, so a fixed deal
// would give some shards all the dear rows. The constants are SplitMix64's, and part of the file format.
func (p Parameters) indexOf(k int) int {
	scrambled := uint64(k+1) * 0x9e3779b97f4a7c15
	scrambled = (scrambled ^ scrambled>>31) * 0xbf58476d1ce4e5b9 >> 33
	return k*p.Shard[1] + (int(scrambled)+p.Shard[0])%p.Shard[1]
}

// chunks returns the number of the shard's chunks.
func (p Parameters) chunks() int {
	total := p.perRow() * p.T.size()
	if p.Second != nil {
		total = p.Second.Curves
	}
	n := total / p.Shard[1]
	if p.indexOf(n) < total {
		n++
	}
	return n
}

func (p Parameters) chunk(k int) chunk {
	i := p.indexOf(k)
	first := p.S[0] + i%p.perRow()*p.Width
	return chunk{Range{first, min(first+p.Width-1, p.S[1])}, p.T[0] + i/p.perRow()}
}

// multiples returns the range of the k > 0 for which k*n lies in r.
func (r Range) multiples(n int) Range {
	switch {
	case n < 0:
		return Range{-r[1], -r[0]}.multiples(-n)
	case n == 0 && r[0] <= 0 && 0 <= r[1]:
		return Range{1, math.MaxInt}
	case n == 0:
		return Range{1, 0}
	}
	return Range{max(1, (r[0]+n-1)/n), r[1] / n}
}

// represents reports whether a nonsingular (s, t) stands for its curve. Among the pairs of the box that the
// family's symmetries give, that is the first in the order of |t|, then |s|, then positive before negative.
func (p Parameters) represents(f *shape, s, t int) bool {
	if !f.byRatio {
		return !slices.ContainsFunc(f.symmetries, func(m change) bool {
			a, b := m.apply(s, t)
			return p.S.holds(a) && p.T.holds(b) && precedes(a, b, s, t)
		})
	}
	// earlier reports whether a pair of the box with the ratio of the coprime a and b precedes (s, t).
	earlier := func(a, b int) bool {
		for _, sign := range [2]int{1, -1} {
			onS, onT := p.S.multiples(sign*a), p.T.multiples(sign*b)
			if k := max(onS[0], onT[0]); k <= min(onS[1], onT[1]) && precedes(sign*k*a, sign*k*b, s, t) {
				return true
			}
		}
		return false
	}
	g := word.GCD(s, t)
	return !earlier(s/g, t/g) && !slices.ContainsFunc(f.symmetries, func(m change) bool {
		a, b := m.apply(s/g, t/g)
		if a%2 == 0 && b%2 == 0 { // a change may have determinant 2
			a, b = a/2, b/2
		}
		return earlier(a, b)
	})
}

func precedes(a, b, s, t int) bool {
	switch {
	case b*b != t*t:
		return b*b < t*t
	case a*a != s*s:
		return a*a < s*s
	case b != t:
		return b > t
	}
	return a > s
}

package score

import (
	"math/big"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/word"
	"desc/internal/algebra/wordsieve"
)

// Sieve gives the coarse sums along the rows of a family whose coefficients are polynomials in s and t. The term
// of a prime p repeats with period p along a row, so it is computed once for each residue.
type Sieve struct {
	*Scorer
	ainvs   [5]wordsieve.Form
	degree  int       // bounds that of A and B in s
	byRatio [][]int16 // for each coarse prime, the terms at (s, 1) and last at (1, 0); nil unless only s/t matters
}

// weights are those of a1, a2, a3, a4 and a6.
var weights = [5]int{1, 2, 3, 4, 6}

// NewSieve takes the family's coefficients, and whether its curves depend only on s/t.
func (s *Scorer) NewSieve(ainvs [5]wordsieve.Form, byRatio bool) *Sieve {
	f := &Sieve{Scorer: s, ainvs: ainvs}
	for i, a := range ainvs {
		f.degree = max(f.degree, a.Degree()*6/weights[i])
	}
	for i := 0; byRatio && i < len(s.coarse); i++ {
		terms := make([]int16, s.coarse[i].p+1)
		f.walk(s.coarse[i], 0, 1, terms[:len(terms)-1])
		f.walk(s.coarse[i], 1, 0, terms[len(terms)-1:])
		f.byRatio = append(f.byRatio, terms)
	}
	return f
}

// Model returns the curve at (s, t), which may be singular.
func (f *Sieve) Model(s, t int) Model {
	var a [5]*big.Int
	for i, form := range f.ainvs {
		a[i] = form.Big(s, t)
	}
	times := func(n int, x *big.Int) *big.Int { return arith.Mul(arith.Int(n), x) }
	b2, b4 := arith.Add(arith.Mul(a[0], a[0]), times(4, a[1])), arith.Add(arith.Mul(a[0], a[2]), times(2, a[3]))
	b6 := arith.Add(arith.Mul(a[2], a[2]), times(4, a[4]))
	c4 := arith.Sub(arith.Mul(b2, b2), times(24, b4))
	return Model{times(-27, c4), times(54, arith.Add(arith.Mul(b2, arith.Sub(c4, times(12, b4))), times(216, b6)))}
}

// start returns the models at the first positions of a row, which determine the polynomials A and B on it.
func (f *Sieve) start(first, t, count int) []Model {
	models := make([]Model, min(count, f.degree+1))
	for i := range models {
		models[i] = f.Model(first+i, t)
	}
	return models
}

func (f *Sieve) walk(at *table, first, t int, terms []int16) {
	at.walk(f.start(first, t, len(terms)), terms)
}

// walk fills in the terms along a row, stepping A and B by their finite differences.
func (t *table) walk(start []Model, terms []int16) {
	differences := make([][2]uint32, len(start))
	for i, e := range start {
		differences[i] = [2]uint32{uint32(word.Mod(e.A, uint64(t.p))), uint32(word.Mod(e.B, uint64(t.p)))}
	}
	for order := 1; order < len(start); order++ {
		for i := len(start) - 1; i >= order; i-- {
			d, before := &differences[i], differences[i-1]
			d[0], d[1] = reduced(d[0]+t.p-before[0], t.p), reduced(d[1]+t.p-before[1], t.p)
		}
	}
	for i := range terms {
		terms[i] = t.term(differences[0][0], differences[0][1])
		for k, next := range differences[1:] {
			d := &differences[k]
			d[0], d[1] = reduced(d[0]+next[0], t.p), reduced(d[1]+next[1], t.p)
		}
	}
}

// Row sets sums[i] to the coarse sum at (first + i, t).
func (f *Sieve) Row(first, t int, sums []int32) {
	clear(sums)
	var start []Model
	if f.byRatio == nil {
		start = f.start(first, t, len(sums))
	}
	var storage [coarseBound]int16
	for k, at := range f.coarse {
		period := storage[:min(int(at.p), len(sums))]
		if f.byRatio == nil {
			at.walk(start, period)
		} else {
			gather(f.byRatio[k], uint64(at.p), first, t, period)
		}
		for rest := sums; len(rest) > 0; {
			part := rest[:min(len(period), len(rest))]
			for i, term := range period[:len(part)] {
				part[i] += int32(term)
			}
			rest = rest[len(part):]
		}
	}
}

// gather fills in the terms along a row from those of the ratios modulo p.
func gather(byRatio []int16, p uint64, first, t int, terms []int16) {
	if t%int(p) == 0 {
		for i := range terms {
			terms[i] = byRatio[p]
		}
		return
	}
	step := word.Inverse(word.Residue(t, p), p)
	ratio := uint32(word.Residue(first, p) * step % p)
	for i := range terms {
		terms[i], ratio = byRatio[ratio], reduced(ratio+uint32(step), uint32(p))
	}
}

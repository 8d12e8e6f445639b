package score

import (
	"slices"

	"desc/internal/algebra/word"
)

// ratios holds the terms of one prime p on the projective line modulo a power q of p. That power is p itself, unless
// some fibres are not minimal at p: the reduction of those depends on more digits of s/t.
type ratios struct {
	p        word.Divisor
	finite   []int16  // by s/t modulo q
	infinite []int16  // by (t/s)/p modulo q/p, where p divides t
	inverses []uint16 // modulo q, if infinite has several terms
}

// maxPeriod limits q. The digits beyond it matter for few fibres, and for those a table has the term of a neighbour.
const maxPeriod = 5000

// ratiosAt takes the models at the start of the row t = 1, and that at (1, 0).
func (f *Sieve) ratiosAt(at prime, start []Model, infinite Model) ratios {
	p := int(at.p)
	r := ratios{p: word.NewDivisor(p), finite: make([]int16, p), infinite: make([]int16, 1)}
	cusps, cuspAtInfinity := at.walk(start, r.finite), at.walk([]Model{infinite}, r.infinite) != nil
	if f.rule == Version2 || cusps == nil && !cuspAtInfinity {
		return r
	}
	q := p
	for q*p <= maxPeriod {
		q *= p
	}
	if q == p {
		return r
	}
	// Each class is represented by a pair away from 0 and infinity, where fibres are often singular.
	r.finite, r.infinite = slices.Repeat(r.finite, q/p), slices.Repeat(r.infinite, q/p)
	for i := range q / p {
		for _, cusp := range cusps {
			r.finite[i*p+cusp] = at.minimalTerm(f.Model(q+i*p+cusp, 1))
		}
		if cuspAtInfinity {
			r.infinite[i] = at.minimalTerm(f.Model(1, q+i*p))
		}
	}
	for ; q > p && hasPeriod(r.finite, q/p) && hasPeriod(r.infinite, q/p/p); q /= p {
		r.finite, r.infinite = r.finite[:q/p], r.infinite[:q/p/p]
	}
	if q > p {
		r.inverses = make([]uint16, q)
		for s := range q {
			if s%p != 0 {
				r.inverses[s] = uint16(word.Inverse(uint64(s), uint64(q)))
			}
		}
	}
	return r
}

func hasPeriod(terms []int16, n int) bool { return slices.Equal(terms[n:], terms[:len(terms)-n]) }

// gather fills in the terms at (first + i, t), for at most one period. A pair that p divides gets that of infinity.
func (r *ratios) gather(first, t int, terms []int16) {
	q := uint64(len(r.finite))
	s, den := word.Residue(first, q), word.Residue(t, q)
	switch {
	case r.p.Reduce(int(den)) != 0:
		step := word.Inverse(den, q)
		ratio, finite := uint32(s*step%q), r.finite
		for i := range terms {
			terms[i], ratio = finite[ratio], reduced(ratio+uint32(step), uint32(q))
		}
	case r.inverses == nil:
		for i := range terms {
			terms[i] = r.infinite[0]
		}
	default:
		classes, multiple := word.NewDivisor(len(r.infinite)), int(den)/r.p.M
		for i := range terms {
			terms[i] = r.infinite[classes.Reduce(multiple*int(r.inverses[reduced(uint32(s)+uint32(i), uint32(q))]))]
		}
	}
}

// add adds the terms at (s, t) for some s below 2^31 in size, if q is p. A pair that p divides gets none.
func (r *ratios) add(candidates []Candidate, t int) {
	p, finite := r.p, r.finite
	den := word.Residue(t, uint64(p.M))
	if den == 0 {
		for i, c := range candidates {
			if c.S%p.M != 0 {
				candidates[i].Sum += int(r.infinite[0])
			}
		}
		return
	}
	inverse, positive := int(word.Inverse(den, uint64(p.M))), (1<<31/p.M+1)*p.M
	for i := range candidates {
		c := &candidates[i]
		c.Sum += int(finite[p.Reduce((c.S+positive)*inverse)])
	}
}

package cubic

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
)

// smallForm is a cubic form in machine words. Overflow leaves its values right modulo 2^64.
type smallForm [10]int64

func (f *smallForm) at(v triple) int64 {
	x, y, z := v[0], v[1], v[2]
	return x*(x*(f[0]*x+f[1]*y+f[2]*z)+y*(f[3]*y+f[4]*z)+f[5]*z*z) + y*(y*(f[6]*y+f[7]*z)+f[8]*z*z) + f[9]*z*z*z
}

func (f *smallForm) gradient(v triple) (g triple) {
	for n, m := range monomials {
		for i := range 3 {
			g[m[i]] += f[n] * v[m[(i+1)%3]] * v[m[(i+2)%3]]
		}
	}
	return g
}

func (f integerForm) mod(m int) smallForm {
	return smallForm(nf.Each(f, func(a zmat.Int) int64 { return int64(arith.Residue(a.Big(), m)) }))
}

// planeOver yields the points of the plane over F_p, with 1 for their first nonzero coordinate.
func planeOver(p int64) iter.Seq[triple] {
	return func(yield func(triple) bool) {
		for y := range p {
			for z := range p {
				if !yield(triple{1, y, z}) {
					return
				}
			}
			if !yield(triple{0, 1, y}) {
				return
			}
		}
		yield(triple{0, 0, 1})
	}
}

// disc is the points of a cubic that reduce to one smooth point modulo p. Their coordinates satisfy
// chord = 0 modulo p and tangent = 0 modulo p^2, which is a lattice of index p^3.
type disc struct{ chord, tangent triple }

// reduction is the residue discs at a prime.
type reduction struct {
	p     int64
	discs []disc
}

// reductionAt reports false if a point over Q_p might have singular reduction. At a singular point the
// value modulo p^2 is the same for all lifts, which rules that out at most bad primes.
func (f integerForm) reductionAt(prime int) (reduction, bool) {
	p := int64(prime)
	g := f.mod(prime * prime)
	r := reduction{p: p}
	for v := range planeOver(p) {
		value := g.at(v)
		if value%p != 0 {
			continue
		}
		k := slices.Index(v[:], 1)
		i, j, slope := (k+1)%3, (k+2)%3, g.gradient(v)
		if slope[j]%p == 0 {
			i, j = j, i
		}
		if slope[j]%p == 0 {
			if value%(p*p) == 0 {
				return r, false
			}
			continue
		}
		v[j] += p * ((p - value/p%p) * int64(fp.Field(prime).Inv(int(slope[j]%p))) % p)
		d := disc{tangent: g.gradient(v)}
		for n := range d.tangent {
			d.tangent[n] %= p * p
		}
		d.chord[i], d.chord[k] = 1, -v[i]
		r.discs = append(r.discs, d)
	}
	return r, true
}

const (
	// latticeCost is the time to make and reduce a lattice, in units of the time to try a vector.
	latticeCost = 60
	// maxSievePrime keeps a lattice of index p^3 within machine words.
	maxSievePrime = 256
)

// sievePrimes returns primes in the order in which to use them. The first few are those with the fewest
// points for their size. Their product is near the height bound, which leaves some tens of vectors in each
// lattice. The others serve for lattices that hold unusually many.
func (f integerForm) sievePrimes(bound int) ([]reduction, error) {
	var spare, chosen []reduction
	left, supply := 0.7*float64(bound), 1.0
	for p := range arith.SmallPrimes {
		if p > maxSievePrime || p > min(64, bound) && supply > 1000*left {
			break
		}
		if r, ok := f.reductionAt(p); ok {
			spare, supply = append(spare, r), supply*float64(p)
		}
	}
	if left > 500*supply {
		return nil, fault.New(fault.Limit, "the cubic is too singular modulo the primes below %d for a search this far; minimising it may help", maxSievePrime)
	}
	take := func(r reduction) {
		chosen, left = append(chosen, r), left/float64(r.p)
		spare = slices.DeleteFunc(spare, func(s reduction) bool { return s.p == r.p })
	}
	density := func(r reduction) float64 { return math.Log(float64(len(r.discs))) / math.Log(float64(r.p)) }
	for _, r := range slices.SortedFunc(slices.Values(spare), func(r, s reduction) int { return cmp.Compare(density(r), density(s)) }) {
		if left > 64 && left > 4*float64(r.p) {
			take(r)
		}
	}
	cost := func(r reduction) float64 { return float64(len(r.discs)) * (2 + math.Pow(left/float64(r.p), 3)) }
	if len(spare) > 0 {
		take(slices.MinFunc(spare, func(r, s reduction) int { return cmp.Compare(cost(r), cost(s)) }))
	}
	slices.SortFunc(chosen, func(r, s reduction) int { return cmp.Compare(r.p, s.p) })
	return append(chosen, spare...), nil
}

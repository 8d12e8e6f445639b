package componentsearch

import (
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/fp"
)

// Guide says which components can occur together. Modulo a prime L, the numbers of the components of any
// rational point at the given primes are a combination of the rows. An isogeny of degree L gives such a
// guide, from the kernel of the pairing on its Selmer group.
type Guide struct {
	L      fp.Field
	Primes []*big.Int // each of split multiplicative reduction, with a multiple of L components
	Rows   fp.Matrix
}

// maxPatterns bounds the combinations that are listed. With more, nearly every choice is that of some
// combination, and the guide would rule out too little to pay for itself.
const maxPatterns = 1 << 18

// A digit is the place in a pattern that belongs to one prime.
type digit struct{ shift, width int }

// patterns lists the combinations up to sign, in order, and tells each prime where its digit is. The digits
// are the sizes of the residues, since x does not tell a component from its opposite.
func (g Guide) patterns(primes []prime) []uint64 {
	width := big.NewInt(int64(g.L / 2)).BitLen()
	var guided []*prime
	var columns []int
	for i := range primes {
		if column := slices.IndexFunc(g.Primes, func(p *big.Int) bool { return p.Cmp(primes[i].p) == 0 }); column >= 0 && (len(columns)+1)*width < 64 {
			guided, columns = append(guided, &primes[i]), append(columns, column)
		}
	}
	rows := fp.Zero(len(g.Rows), len(columns))
	for i, row := range g.Rows {
		for k, column := range columns {
			rows[i][k] = row[column]
		}
	}
	rows = g.L.Span(rows).Basis()
	if len(rows) == len(columns) || math.Pow(float64(g.L), float64(len(rows))) > 2*maxPatterns {
		return nil
	}
	size := make([]uint64, g.L)
	for r := range size {
		size[r] = uint64(min(r, int(g.L)-r))
	}
	for k, p := range guided {
		p.follow(digit{(len(guided) - 1 - k) * width, width}, size)
	}
	patterns := []uint64{0}
	word := make(fp.Vector, len(columns))
	var extend func(row int, isZero bool)
	extend = func(row int, isZero bool) {
		if row == len(rows) {
			var pattern uint64
			for _, r := range word {
				pattern = pattern<<width | size[r]
			}
			patterns = append(patterns, pattern)
			return
		}
		for c := range int(g.L) { // L additions bring the word back
			if !isZero || 2*c < int(g.L) {
				extend(row+1, isZero && c == 0)
			}
			for k, r := range rows[row] {
				if word[k] += r; word[k] >= int(g.L) {
					word[k] -= int(g.L)
				}
			}
		}
	}
	extend(0, true)
	slices.Sort(patterns)
	return patterns[1:]
}

// follow leaves it to the guide to share the points among the residues.
func (p *prime) follow(d digit, size []uint64) {
	total := make([]float64, len(size))
	for i, c := range p.discs {
		p.discs[i].residue = size[c.m%len(size)]
		total[p.discs[i].residue] += c.share
	}
	for i, c := range p.discs {
		p.discs[i].share /= total[c.residue]
	}
	p.digit = &d
}

// narrow returns the range of the patterns that have the given residue here, within a range of patterns
// whose earlier digits agree.
func (d *digit) narrow(patterns []uint64, low, high int, residue uint64) (from, to int) {
	earlier := patterns[low] >> (d.shift + d.width) << d.width
	from, _ = slices.BinarySearch(patterns[low:high], (earlier+residue)<<d.shift)
	to, _ = slices.BinarySearch(patterns[low:high], (earlier+residue+1)<<d.shift)
	return low + from, low + to
}

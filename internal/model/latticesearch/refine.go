package latticesearch

import (
	"math/bits"

	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// residues returns the frame modulo p^(n-1), or nil if that does not fit in a word.
func (f *frame) residues(r *reduction) []words {
	if !r.fits() {
		return nil
	}
	return seq.Map(f.exact, func(v zmat.Vector) words { return wrapped(zmat.Mod(v, r.modulus)) })
}

// refine passes to the vectors that satisfy the congruences of a disc, and reduces. The lattice must be its
// own frame, with the given residues.
//
// It takes one power of p in each round, so the basis is never far from reduced. After round k, the forms
// from number k on are divisible by p^k on the lattice, and the next digit of each must vanish.
func (l *lattice) refine(r *reduction, d *disc, residues []words) {
	n := r.curve.n
	var values [MaxDegree]words // form j on vector i of the frame, over p^base, modulo the largest of r.powers
	base := 0
	for round := 0; round < n-1 && l.rank > 0; round++ {
		switch {
		case round == 0 && residues != nil:
			for j := range d.words {
				for i := range residues {
					values[j][i] = dotMod(d.words[j][:n], residues[i][:n], r.powers[n-1])
				}
			}
		case round == 0 || round-base+1 >= len(r.powers) || l.isLarge(r.p):
			l.commit()
			base = round
			known, modulus := zmat.Of(r.p).Pow(base), zmat.Of(int(r.powers[len(r.powers)-1]))
			for j := round; j < n-1; j++ {
				for i, v := range l.frame.exact {
					values[j][i] = zmat.Dot(d.forms[j], v).Quo(known).Mod(modulus).Wrapped()
				}
			}
		}
		// The digit of a value a at p^k is p times the fractional part of a/p^(k+1). Fractions are kept to 64
		// bits, so that they wrap by themselves.
		var digits [MaxDegree]coefficients
		reciprocal, width := r.reciprocals[round-base+1], len(l.frame.words)
		for j := round; j < n-1; j++ {
			var fractions words
			for i, a := range values[j][:width] {
				high, _ := bits.Mul64(a, reciprocal[1])
				fractions[i] = a*reciprocal[0] + high
			}
			for i := range l.rank {
				sum := r.reciprocals[1][0] / 2 // half a digit, to round to the nearest
				for k, c := range l.t[i][:width] {
					sum += uint64(c) * fractions[k]
				}
				digit, _ := bits.Mul64(sum, uint64(r.p))
				digits[j-round][i] = int64(digit)
			}
		}
		l.impose(digits[:n-1-round], r)
	}
}

func dotMod(v, w []uint64, m uint64) uint64 {
	var high, low uint64
	for i, x := range v {
		h, l := bits.Mul64(x, w[i])
		var carry uint64
		low, carry = bits.Add64(low, l, 0)
		high += h + carry
	}
	_, rest := bits.Div64(high, low, m)
	return rest
}

// isLarge reports whether the words are too large for one more round. Each fraction is off by at most two
// units, and a sum of them must stay within half a digit. The margin also keeps the next round from overflowing.
func (l *lattice) isLarge(p int) bool {
	var all int64
	for i := range l.rank {
		for _, c := range l.t[i][:len(l.frame.words)] {
			all |= c ^ c>>63
		}
	}
	return bits.Len64(uint64(all))+bits.Len(uint(p)) > 50
}

// impose passes to the kernel modulo p of some linear forms, given by their values on the basis, and reduces.
func (l *lattice) impose(forms []coefficients, r *reduction) {
	p, magic := int64(r.p), r.reciprocals[1][0]+1
	mod := func(x int64) int64 { // for 0 <= x < 2^32, without a division
		rest, _ := bits.Mul64(uint64(x)*magic, uint64(p))
		return int64(rest)
	}
	// Bring the forms to reduced echelon form. Entries are reduced only when they are read.
	var pivots [MaxDegree]int
	count := 0
	for i := 0; i < l.rank && count < len(forms); i++ {
		k := count
		for k < len(forms) && mod(forms[k][i]) == 0 {
			k++
		}
		if k == len(forms) {
			continue
		}
		if k != count {
			forms[k], forms[count] = forms[count], forms[k]
		}
		pivot, inverse := forms[count][i:l.rank], r.inverses[mod(forms[count][i])]
		for j, x := range pivot {
			pivot[j] = mod(mod(x) * inverse)
		}
		for k := range forms {
			if c := mod(forms[k][i]); k != count && c != 0 {
				row := forms[k][i:l.rank]
				for j, x := range pivot {
					row[j] += (p - c) * x
				}
			}
		}
		pivots[count] = i
		count++
	}
	if count == 0 {
		return
	}
	// The kernel has a basis of the other vectors, less multiples of the pivots before them, and p times the pivots.
	for i, before := 0, 0; i < l.rank; i++ {
		if before < count && pivots[before] == i {
			before++
			continue
		}
		for k, pivot := range pivots[:before] {
			if c := mod(forms[k][i]); c > p/2 {
				l.subtract(i, pivot, float64(c-p))
			} else if c != 0 {
				l.subtract(i, pivot, float64(c))
			}
		}
	}
	for _, pivot := range pivots[:count] {
		l.scale(pivot, r.p)
	}
	l.reduce(pivots[0])
}

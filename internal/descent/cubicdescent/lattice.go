package cubicdescent

import (
	"math"
	"sort"

	"desc/internal/algebra/word"
)

// maxLatticeBits is the size of the largest prime whose lattice fits in machine words.
const maxLatticeBits = 61

// A lattice is the pairs that some ideals divide. Its basis is reduced for the skew of the form.
type lattice struct {
	short, long Pair
	primes      [4]uint64
	count       int
}

var everyPair = lattice{short: Pair{1, 0}, long: Pair{0, 1}}

func abs(x float64) float64 { return math.Abs(x) }

func (k *Field) dot(u, w Pair) float64 {
	return float64(u.A)*float64(w.A) + float64(u.B)*float64(w.B)*k.skewed*k.skewed
}

// within returns the pairs of a lattice that an ideal above a new prime divides. They must fit in machine words.
func (k *Field) within(l lattice, q Ideal) lattice {
	short, long := l.short, l.long
	if alpha := q.residue(short); alpha == 0 {
		long = Pair{}.plus(int(q.P), long)
	} else {
		slope := word.MulMod(q.residue(long), word.Inverse(alpha, q.P), q.P)
		short, long = Pair{}.plus(int(q.P), short), long.plus(-int(slope), short)
	}
	for length := k.dot(short, short); ; {
		long = long.plus(-int(math.Round(k.dot(short, long)/length)), short)
		other := k.dot(long, long)
		if other >= length {
			break
		}
		short, long, length = long, short, other
	}
	l.short, l.long, l.primes[l.count] = short, long, q.P
	l.count++
	return l
}

// ratio returns how much longer the second vector is than the first.
func (k *Field) ratio(l lattice) float64 {
	return math.Sqrt(k.dot(l.long, l.long) / k.dot(l.short, l.short))
}

// A shape is the area of a rectangle, and about how many rows it should have at least. A single row has the smallest
// values and only coprime pairs. But then b may take too few values for the rows to generate everything.
type shape struct{ area, rows int }

const variedRows = 3

// balanced narrows a lattice until a rectangle of it is as wide as the skew asks. On a skew form all the pairs of
// a small area are in one line, where F is no smaller for a being small. So more ideals divide it at no cost.
func (b *base) balanced(l lattice, r shape, seed uint64) lattice {
	for tries := 0; l.count < len(l.primes) && tries < 8; tries++ {
		wanted := b.ratio(l) * float64(2*r.rows*r.rows) / float64(r.area)
		if wanted < 2 {
			break
		}
		// A choice among several members keeps the lattices of one ideal apart.
		end := sort.Search(len(b.members), func(i int) bool { return float64(b.members[i].P) > 2*wanted })
		seed = seed*6364136223846793005 + 1442695040888963407
		q := b.members[min(len(b.members)-1, end/2+int(seed>>33)%(end/2+2))].Ideal
		if !l.has(q.P) && float64(q.P)*math.Sqrt(b.dot(l.short, l.short)) < 1<<61 {
			l = b.within(l, q)
		}
	}
	return l
}

func (l *lattice) has(p uint64) bool {
	return p == l.primes[0] || p == l.primes[1] || p == l.primes[2] || p == l.primes[3]
}

package latticesearch

import (
	"math"

	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
)

// coefficients is an integer combination of at most MaxDegree vectors.
type coefficients [MaxDegree]int64

// A frame is a list of vectors of Z^n, of any size.
type frame struct {
	exact zmat.Matrix
	words []words
}

func newFrame(basis zmat.Matrix) *frame { return &frame{basis, seq.Map(basis, wrapped)} }

// A lattice is a sublattice of Z^n. Its basis is exact, and is held in words as combinations of a frame.
//
// Lengths are scaled so that the region searched is the unit ball. They are known only through the
// Gram-Schmidt data, which follow each step in floating point and are never computed afresh. The basis is
// never further than a factor p from reduced, so a rounding error amounts to a tiny change of the metric,
// and such changes add up but do not grow.
type lattice struct {
	rank   int
	frame  *frame
	t      [MaxDegree]coefficients
	mu     [MaxDegree][MaxDegree]float64
	square [MaxDegree]float64 // of the lengths of the orthogonalised vectors
}

// reach is the squared radius of the ball that is searched, with room for those errors.
const reach = 1.01

func wholeLattice(axes []float64) *lattice {
	l := &lattice{rank: len(axes), frame: newFrame(zmat.Diagonal(len(axes), zmat.Of(1)))}
	for i, a := range axes {
		l.t[i][i], l.square[i] = 1, 1/(a*a)
	}
	l.reduce(0)
	return l
}

func (l *lattice) copy(m *lattice) {
	l.rank, l.frame, l.square = m.rank, m.frame, m.square
	copy(l.t[:m.rank], m.t[:])
	copy(l.mu[:m.rank], m.mu[:])
}

// combination returns the first entries of c as integers of any size.
func (c *coefficients) combination(length int) zmat.Vector {
	return zmat.Build(length, func(i int) zmat.Int { return zmat.Of(int(c[i])) })
}

// basis returns the exact basis.
func (l *lattice) basis() zmat.Matrix {
	if l.rank == 0 {
		return nil
	}
	return zmat.Mul(zmat.Build(l.rank, func(i int) zmat.Vector { return l.t[i].combination(len(l.frame.exact)) }), l.frame.exact)
}

// vector returns a combination of the basis.
func (l *lattice) vector(c *coefficients) zmat.Vector {
	return zmat.Combine(c.combination(l.rank), l.basis())
}

// commit makes the basis its own frame, so that the words are small again.
func (l *lattice) commit() {
	l.frame = newFrame(l.basis())
	for i := range l.rank {
		l.t[i] = coefficients{}
		l.t[i][i] = 1
	}
}

// subtract takes c times vector j from vector k, for j < k.
func (l *lattice) subtract(k, j int, c float64) {
	width := len(l.frame.words)
	n, from, to := int64(c), l.t[j][:width], l.t[k][:width]
	for i, x := range from {
		to[i] -= n * x
	}
	below, row := l.mu[j][:j], l.mu[k][:j]
	for i, x := range below {
		row[i] -= c * x
	}
	l.mu[k][j] -= c
}

// scale multiplies vector i by p.
func (l *lattice) scale(i, p int) {
	for j := range l.frame.words {
		l.t[i][j] *= int64(p)
	}
	factor := float64(p)
	for j := range i {
		l.mu[i][j] *= factor
	}
	l.square[i] *= factor * factor
	factor = 1 / factor
	for k := i + 1; k < l.rank; k++ {
		l.mu[k][i] *= factor
	}
}

// reduce runs LLL, given that the vectors before the start are reduced. Then it drops the last vectors for as
// long as no vector in the ball can involve them.
func (l *lattice) reduce(start int) {
	const lovasz = 0.7
	for k := max(start, 1); k < l.rank; {
		row := &l.mu[k]
		if m := row[k-1]; math.Abs(m) > 0.51 {
			l.subtract(k, k-1, math.RoundToEven(m))
		}
		m, before := row[k-1], l.square[k-1]
		after := l.square[k] + m*m*before
		if after >= lovasz*before {
			// The other entries need only be kept from growing.
			for j := k - 2; j >= 0; j-- {
				if math.Abs(row[j]) > 1.5 {
					l.subtract(k, j, math.RoundToEven(row[j]))
				}
			}
			k++
			continue
		}
		ratio := before / after
		swapped := m * ratio
		l.square[k-1], l.square[k] = after, l.square[k]*ratio
		l.t[k-1], l.t[k] = l.t[k], l.t[k-1]
		upper, lower := l.mu[k-1][:k-1], row[:k-1]
		for j := range upper {
			upper[j], lower[j] = lower[j], upper[j]
		}
		row[k-1] = swapped
		for i := k + 1; i < l.rank; i++ {
			later := &l.mu[i]
			x := later[k-1] - m*later[k]
			later[k-1], later[k] = later[k]+swapped*x, x
		}
		k = max(k-1, 1)
	}
	for l.rank > 0 && l.square[l.rank-1] > reach {
		l.rank--
	}
}

// ballRatios[k] is the volume of the unit ball of dimension k + 1 over that of dimension k.
var ballRatios = zmat.Build(MaxDegree, func(k int) float64 { return ballVolume(k+1) / ballVolume(k) })

func ballVolume(n int) float64 { return math.Pow(math.Pi, float64(n)/2) / math.Gamma(float64(n)/2+1) }

// count estimates how many steps shortVectors takes.
func (l *lattice) count() (total float64) {
	if l.rank < 2 {
		return 1
	}
	count, dimension := 0.5, 0
	for i := l.rank - 1; i >= 0; i-- {
		if factor := ballRatios[dimension] / math.Sqrt(l.square[i]); factor > 1 {
			count, dimension = count*factor, dimension+1
		}
		total += count
	}
	return total
}

// shortVectors visits, up to sign, all vectors in the ball that may be primitive. It gives them in runs, in
// which the first coefficient rises by 1 at a time, until visit returns false.
func (l *lattice) shortVectors(visit func(c *coefficients, count int) bool) {
	var c coefficients
	// choose sets coefficient i. While all the later ones are zero, it is not negative.
	var choose func(i int, left float64, allZero bool) bool
	choose = func(i int, left float64, allZero bool) bool {
		centre := 0.0
		for j := i + 1; j < l.rank; j++ {
			centre -= l.mu[j][i] * float64(c[j])
		}
		width := math.Sqrt(max(0, left) / l.square[i])
		low, high := math.Ceil(centre-width), math.Floor(centre+width)
		switch {
		case i == 0 && allZero:
			c[0] = 1
			return high < 1 || visit(&c, 1)
		case i == 0:
			// A long run comes in pieces, so that the search can stop within it.
			const piece = 1 << 16
			for ; low <= high; low += piece {
				if c[0] = int64(low); !visit(&c, int(min(high-low+1, piece))) {
					return false
				}
			}
			return true
		case allZero:
			low = 0
		}
		for x := low; x <= high; x++ {
			c[i] = int64(x)
			if !choose(i-1, left-(x-centre)*(x-centre)*l.square[i], allZero && x == 0) {
				return false
			}
		}
		return true
	}
	choose(l.rank-1, reach, true)
}

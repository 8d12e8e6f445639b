package mordell

import (
	"cmp"
	"context"
	"math"
	"slices"

	"desc/internal/curve/ec"
)

// In this file a conversion float64(x*y) forbids fused multiplication, so that all machines choose alike.

// Up to this rank, the basis that LLL gives is as short as any, or very nearly.
const lllSuffices = 4

// Shortest returns the basis of Reduced after a stronger reduction. It lists the short points of the lattice, and
// lets each take the place of a taller generator if it can. In rank 30 that takes some hundredths of a second.
func (s *Span) Shortest(ctx context.Context) ([]ec.Point, error) {
	basis, gram, err := s.Reduced(ctx)
	if err != nil || len(basis) <= lllSuffices {
		return basis, err
	}
	var shortest []ec.Point
	for _, v := range shortBasis(gram) {
		var p ec.Point
		for i, c := range v.coefficients {
			if c != 0 {
				p = s.e.Add(p, s.e.Mul(c, basis[i]))
			}
		}
		p, _ = s.normalised(p)
		shortest = append(shortest, p)
	}
	return shortest, nil
}

// A latticePoint is a vector of a lattice, on its LLL basis.
type latticePoint struct {
	coefficients []int
	height       float64
}

// Heights that differ by less than this are equal.
const heightTie = 1e-5

func compareHeights(a, b latticePoint) int {
	return cmp.Compare(math.Round(a.height/heightTie), math.Round(b.height/heightTie))
}

// shortBasis returns a basis by rising height, given the Gram matrix of an LLL-reduced one.
func shortBasis(gram [][]float64) []latticePoint {
	n := len(gram)
	basis := make([]latticePoint, n)
	coordinates := make([][]int, n) // row j gives the coordinate of a vector on generator j of the new basis
	for i := range n {
		coordinates[i] = make([]int, n)
		coordinates[i][i] = 1
		basis[i] = latticePoint{slices.Clone(coordinates[i]), gram[i][i]}
	}
	// Each bound holds about four times as many vectors as the one before.
	lister := newLister(gram)
	for bound, tallest := slices.MinFunc(basis, compareHeights).height, math.Inf(1); bound < tallest && lister.steps > 0; {
		tallest = slices.MaxFunc(basis, compareHeights).height
		bound = min(bound*(1+3/float64(n)), tallest)
		for _, v := range lister.below(bound) {
			exchange(basis, coordinates, v)
		}
	}
	slices.SortStableFunc(basis, compareHeights)
	return basis
}

// exchange puts v in the place of the tallest generator on which its coordinate is 1 or -1, if v is shorter.
func exchange(basis []latticePoint, coordinates [][]int, v latticePoint) {
	on, leaving, height := make([]int, len(basis)), -1, v.height
	for j, row := range coordinates {
		for i, c := range v.coefficients {
			on[j] += row[i] * c
		}
		if on[j]*on[j] == 1 && basis[j].height > height+heightTie {
			leaving, height = j, basis[j].height
		}
	}
	if leaving < 0 {
		return
	}
	basis[leaving] = v
	pivot := coordinates[leaving]
	for i := range pivot {
		pivot[i] *= on[leaving]
	}
	for j, row := range coordinates {
		for i := 0; j != leaving && i < len(row); i++ {
			row[i] -= on[j] * pivot[i]
		}
	}
}

// A lister finds the short vectors of a lattice, by the method of Fincke and Pohst. The height of x is the sum
// over k of squares[k] (x[k] + the sum over i > k of mu[i][k] x[i])^2.
type lister struct {
	mu      [][]float64
	squares []float64
	steps   int // that are left; when one generator is far taller than the rest, the list has no end

	x     []int
	bound float64
	found []latticePoint
}

func newLister(gram [][]float64) *lister {
	n := len(gram)
	l := &lister{mu: make([][]float64, n), squares: make([]float64, n), x: make([]int, n), steps: 4 * n * n * n * n}
	for k := range n {
		orthogonalise(gram, l.mu, l.squares, k)
	}
	return l
}

// below returns the vectors up to a height, one of each two opposites, by rising height.
func (l *lister) below(bound float64) []latticePoint {
	l.bound, l.found = bound, nil
	l.choose(len(l.x)-1, 0, true)
	slices.SortStableFunc(l.found, compareHeights)
	return l.found
}

// choose tries the values of x[k], given those after it, which add so much to the height.
func (l *lister) choose(k int, height float64, isZero bool) {
	if k < 0 {
		if !isZero {
			l.found = append(l.found, latticePoint{slices.Clone(l.x), height})
			l.steps -= len(l.x)
		}
		return
	}
	centre := 0.0
	for i := k + 1; i < len(l.x); i++ {
		centre -= float64(l.mu[i][k] * float64(l.x[i]))
	}
	radius := math.Sqrt(max(l.bound-height, 0) / l.squares[k])
	first := math.Ceil(centre - radius)
	if isZero {
		first = 0
	}
	for x := first; x <= centre+radius && l.steps > 0; x++ {
		l.x[k] = int(x)
		l.steps--
		l.choose(k-1, height+float64((x-centre)*(x-centre)*l.squares[k]), isZero && x == 0)
	}
}

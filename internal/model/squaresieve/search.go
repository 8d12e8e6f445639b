// Package squaresieve finds the coprime integers x and z in a box at which a binary form is a square.
// These are the rational points of y^2 = F(x, z), so it is the inner loop of the searches on quartics and
// on Weierstrass curves.
//
// A square is positive, and it is a square modulo every number. Most z are ruled out at once (rows.go). For
// the others the sieve visits only the x at which F can be positive (real.go), and of those only some residue
// classes (wheel.go). It holds the rest as bits, and strikes out 2048 at a time with one pattern for each of
// a dozen primes (pattern.go). More primes test the few that are left one by one (modulus.go), and exact
// arithmetic has the last word.
package squaresieve

import (
	"cmp"
	"context"
	"math/big"
	"math/bits"
	"slices"

	"desc/internal/algebra/word"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/model/bitsieve"
)

// Form is a binary form of even degree n. Entry i is the coefficient of x^i z^(n-i). For y^2 = a cubic,
// let n be 4 and the last entry 0.
type Form []*big.Int

// At returns F(x, z).
func (f Form) At(x, z int) *big.Int {
	value, power, term := new(big.Int), big.NewInt(1), new(big.Int)
	bigX, bigZ := big.NewInt(int64(x)), big.NewInt(int64(z))
	for _, c := range slices.Backward(f) {
		value.Add(value.Mul(value, bigX), term.Mul(c, power))
		power.Mul(power, bigZ)
	}
	return value
}

// swapped returns F(z, x).
func (f Form) swapped() Form {
	g := slices.Clone(f)
	slices.Reverse(g)
	return g
}

// root returns the square root of F(x, z), or nil if it has none.
func (f Form) root(x, z int) *big.Int {
	value := f.At(x, z)
	if value.Sign() < 0 {
		return nil
	}
	if y := new(big.Int).Sqrt(value); new(big.Int).Mul(y, y).Cmp(value) == 0 {
		return y
	}
	return nil
}

// Point is a solution of Y^2 = F(X, Z) with X and Z coprime, and with Y and Z not negative. If Z is 0, X is 1.
type Point struct {
	X, Z int
	Y    *big.Int
}

// Height returns the larger of |X| and Z.
func (p Point) Height() int { return max(p.X, -p.X, p.Z) }

// MaxSide is the largest side of a box.
const MaxSide = 1 << 50

// Box is the region |x| <= X, 0 <= z <= Z. It may be as skew as the form is.
type Box struct {
	X, Z    int
	Squares bool // only square z, as in the abscissa of a point on an integral Weierstrass model
}

// Search returns all the points in the box, by rising height.
func Search(ctx context.Context, f Form, box Box) ([]Point, error) { return First(ctx, f, box, 0) }

// First is Search, but stops once it has met limit points, unless the limit is 0. Which points those are
// does not depend on the number of cores. They need not be the smallest in the box.
func First(ctx context.Context, f Form, box Box, limit int) ([]Point, error) {
	if len(f)%2 == 0 {
		return nil, fault.New(fault.Internal, "the sieve needs a form of even degree, not %d", len(f)-1)
	}
	if min(box.X, box.Z) < 1 || max(box.X, box.Z) > MaxSide || box.area() > maxArea {
		return nil, fault.New(fault.Limit, "a box of %d by %d is outside the range of the sieve", box.X, box.Z)
	}
	swap := f.shouldSwap(box)
	if swap {
		f, box.X, box.Z = f.swapped(), box.Z, box.X
	}
	var points []Point
	if y := f.root(1, 0); y != nil {
		points = append(points, Point{1, 0, y})
	}
	if s := newSieve(f, box); s != nil && (limit == 0 || len(points) < limit) {
		err := parallel.Each(ctx, s.parts(), func(_ context.Context, i int) ([]Point, error) { return s.part(i, limit), nil },
			func(_ int, found []Point) bool {
				points = append(points, found...)
				return limit == 0 || len(points) < limit
			})
		if err != nil {
			return nil, err
		}
	}
	if limit > 0 {
		points = points[:min(limit, len(points))]
	}
	if swap {
		for i, p := range points {
			if points[i] = (Point{p.Z, p.X, p.Y}); p.X < 0 {
				points[i] = Point{-p.Z, -p.X, p.Y}
			}
		}
	}
	slices.SortFunc(points, func(a, b Point) int { return cmp.Or(a.Height()-b.Height(), a.Z-b.Z, b.X-a.X) })
	return points, nil
}

// shouldSwap reports whether to exchange x and z. Rows should be long. But unless the box is skew, it matters
// more that the leading coefficient is no square, for then most rows are ruled out.
func (f Form) shouldSwap(box Box) bool {
	if box.Squares {
		return false
	}
	if keeps, swapKeeps := f.root(1, 0) != nil, f.root(0, 1) != nil; keeps != swapKeeps && max(box.X, box.Z) <= 3*min(box.X, box.Z) {
		return keeps
	}
	return box.Z > box.X
}

// A part of the box has about partArea pairs, a few milliseconds of work. Parts are what cores share, and a
// search stops between them. With at most maxArea pairs, their number fits in an int.
const (
	partArea = 1 << 30
	maxArea  = partArea << 60
)

// rowsInPart and partsInRow cut the box into parts. At least one of the two is 1. Starting a row takes as
// long as several blocks.
func (s *sieve) rowsInPart() int { return max(1, partArea/(2*s.box.X+8*blockBits)) }
func (s *sieve) partsInRow() int { return 2*s.box.X/partArea + 1 }

func (s *sieve) parts() int { return ((s.box.rows()-1)/s.rowsInPart() + 1) * s.partsInRow() }

// A worker has the changing state of the search of one part.
type worker struct {
	*sieve
	lanes   []bitsieve.Lane
	classes []int
	runs    []run
	block   bitsieve.Block
	found   []Point
}

// part returns the points of part i, or stops at the end of the row in which it reaches the limit.
func (s *sieve) part(i, limit int) []Point {
	w := worker{sieve: s, lanes: make([]bitsieve.Lane, len(s.patterns))}
	for k, p := range s.patterns {
		w.lanes[k].Period, w.lanes[k].Step = p.M, blockBytes%p.M
	}
	first, low := 1+i/s.partsInRow()*s.rowsInPart(), -s.box.X+i%s.partsInRow()*partArea
	last, high := min(first+s.rowsInPart()-1, s.box.rows()), min(low+partArea-1, s.box.X)
	for _, row := range s.rows.passing(first, last) {
		if w.row(s.box.z(row), run{low, high}); limit > 0 && len(w.found) >= limit {
			break
		}
	}
	return w.found
}

// row searches the given x for one z.
func (w *worker) row(z int, within run) {
	w.classes = w.wheel.classes(w.classes, z)
	if len(w.classes) == 0 {
		return
	}
	w.runs = w.positive.runs(w.runs[:0], z, within)
	patterns, lanes := w.patterns, w.lanes[:len(w.patterns)]
	for k := range patterns {
		p := &patterns[k]
		lanes[k].Row = p.rows[p.Reduce(z)]
	}
	for _, r := range w.runs {
		base := r.low - w.wheel.residue(r.low)
		for _, class := range w.classes {
			x := base + class
			if x < r.low {
				x += w.wheel.M
			}
			if x <= r.high {
				w.progression(x, r.high, z)
			}
		}
	}
}

// progression searches the x from first to last, in steps of the wheel's modulus.
func (w *worker) progression(first, last, z int) {
	patterns, lanes := w.patterns, w.lanes[:len(w.patterns)] // local copies stay in registers
	for k := range patterns {
		lanes[k].Offset = patterns[k].offset(first)
	}
	step := w.wheel.M
	blocks := (last-first)/step/blockBits + 1
	for done := 0; done < blocks; {
		n, nonzero := bitsieve.Next(w.bits, w.lanes, blocks-done, &w.block)
		done += n
		for ; nonzero != 0; nonzero &= nonzero - 1 {
			j := bits.TrailingZeros32(nonzero)
			for left := w.block[j]; left != 0; left &= left - 1 {
				x := first + step*((done-1)*blockBits+64*j+bits.TrailingZeros64(left))
				if x > last {
					return
				}
				w.test(x, z)
			}
		}
	}
}

// test decides a pair that the patterns have let through.
func (w *worker) test(x, z int) {
	for _, f := range w.filters {
		if !f.admits(f.residue(x), f.Reduce(z)) {
			return
		}
	}
	if word.GCD(x, z) != 1 {
		return
	}
	if y := w.form.root(x, z); y != nil {
		w.found = append(w.found, Point{x, z, y})
	}
}

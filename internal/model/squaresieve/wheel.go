package squaresieve

import "math"

// A wheel lists, for each z, the classes of x modulo m that can hold points. Sieving each such class as an
// arithmetic progression skips all the others, which pays when the progressions are still long.
type wheel struct {
	divisor
	spokes []spoke
	listed [][]int // the classes for each z modulo m, if m is small enough to list them in advance
}

// A spoke is the part of a wheel that belongs to one prime. Its modulus divides that of its filter.
type spoke struct {
	divisor
	filter  *filter
	density float64 // the share of the pairs of classes that it keeps
	classes [][]int // for each z, the classes of x, lifted to be 0 modulo the other spokes
}

// The wheel is built from the first wheelPrimes primes, and its modulus suits a divisor.
const (
	wheelPrimes = 6
	maxWheel    = 1 << 12
	maxListed   = 1 << 8
)

// project returns which points of the projective line modulo m lie under a point that passes the filter.
func (f *filter) project(m int) (affine, infinite []uint8) {
	fold := func(marks []uint8, n int) []uint8 {
		folded := make([]uint8, n)
		for start := 0; start < len(marks); start += n {
			for i := range folded {
				folded[i] |= marks[start+i]
			}
		}
		return folded
	}
	return fold(f.affine, m), fold(f.infinite, m/f.prime)
}

// spokesOf returns a spoke, without its classes, for each power of the filter's prime up to the limit.
func spokesOf(f *filter, limit int) (spokes []spoke) {
	for m := f.prime; m <= min(f.M, limit); m *= f.prime {
		affine, infinite := f.project(m)
		count := 0
		for _, mark := range append(affine, infinite...) {
			count += int(mark)
		}
		spokes = append(spokes, spoke{divisor: newDivisor(m), filter: f, density: float64(count*(m-m/f.prime)) / float64(m*m)})
	}
	return spokes
}

// newWheel returns the wheel that is predicted to be fastest on so many runs of the given mean length.
func newWheel(filters []*filter, runs, length float64) wheel {
	limit := int(min(maxWheel, max(2, length/256))) // progressions shorter than this never pay
	var choices [][]spoke
	for _, f := range filters[:wheelPrimes] {
		choices = append(choices, spokesOf(f, limit))
	}
	var best []spoke
	least := math.Inf(1)
	var try func(chosen []spoke, next, m int, density, setup float64)
	try = func(chosen []spoke, next, m int, density, setup float64) {
		blocks := max(1, length/float64(m)/blockBits+0.5)
		if cost := setup + runs*density*float64(m)*(progressionCost+blocks*blockCost); cost < least {
			best, least = append(best[:0], chosen...), cost
		}
		for i := next; i < wheelPrimes; i++ {
			for _, s := range choices[i] {
				if m*s.M <= limit {
					try(append(chosen, s), i+1, m*s.M, density*s.density, setup+filterCost*float64(s.M*s.M))
				}
			}
		}
	}
	try(nil, 0, 1, 1, 0)
	m := 1
	for _, s := range best {
		m *= s.M
	}
	for i := range best {
		best[i].listClasses(m)
	}
	w := wheel{divisor: newDivisor(m), spokes: best}
	if m <= maxListed && float64(m) < runs {
		for z := range m {
			w.listed = append(w.listed, w.combine(nil, z))
		}
	}
	return w
}

func (s *spoke) listClasses(wheelModulus int) {
	f, others := s.filter, wheelModulus/s.M
	one := others * int(f.inverse[others%f.M]) // 1 modulo this spoke, and 0 modulo the others
	coarse := filter{modulus: f.modulus}
	affine, infinite := f.project(s.M)
	for range f.M / s.M {
		coarse.affine, coarse.infinite = append(coarse.affine, affine...), append(coarse.infinite, infinite...)
	}
	s.classes = make([][]int, s.M)
	for z := range s.M {
		for x := range s.M {
			if coarse.admits(x, z) {
				s.classes[z] = append(s.classes[z], x*one%wheelModulus)
			}
		}
	}
}

// classes returns the classes of x for one z. It may reuse the result of an earlier call as a buffer.
func (w *wheel) classes(buffer []int, z int) []int {
	if w.listed != nil {
		return w.listed[w.Reduce(z)]
	}
	return w.combine(buffer, z)
}

// combine joins the classes of the spokes by the Chinese remainder theorem.
func (w *wheel) combine(buffer []int, z int) []int {
	buffer = append(buffer[:0], 0)
	for i := range w.spokes {
		s, n := &w.spokes[i], len(buffer)
		for _, a := range s.classes[s.Reduce(z)] {
			for _, b := range buffer[:n] {
				buffer = append(buffer, w.Reduce(a+b))
			}
		}
		buffer = buffer[:copy(buffer, buffer[n:])]
	}
	return buffer
}

package cubic

import (
	"cmp"
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/model"
)

// MaxSearchBound is the largest bound that a search for points takes.
const MaxSearchBound = 1_000_000_000

// Points returns all rational points whose coprime integer coordinates are at most bound in size, smallest
// first, as Normalise writes them. The time is about proportional to the bound.
//
// This is the p-adic lattice method of Elkies and Heath-Brown, with a product q of small primes in place
// of one large prime. The points with a given reduction modulo q lie in a lattice of index q^3. For q
// near the bound there are about q such lattices, each with few short vectors.
func (c *Cubic) Points(ctx context.Context, bound int) ([]matrix.Vector, error) {
	if err := checkBound(bound); err != nil {
		return nil, err
	}
	f, _, err := c.primitive()
	if err != nil {
		return nil, err
	}
	primes, err := f.sievePrimes(bound)
	if err != nil {
		return nil, err
	}
	word := arith.Pow(arith.Int(2), 64)
	s := &search{
		ctx: ctx, form: f, bound: int64(bound),
		radius: 3.01 * float64(bound) * float64(bound), // with room for rounding errors
		words:  smallForm(nf.Each(f, func(a zmat.Int) int64 { return int64(arith.Mod(a.Big(), word).Uint64()) })),
		primes: primes,
	}
	s.inverses = nf.Each(s.primes, func(r reduction) []int64 {
		return append([]int64{0}, zmat.Build(int(r.p)-1, func(a int) int64 { return int64(fp.Field(r.p).Inv(a + 1)) })...)
	})
	if !s.visit(lattice{rank: 3, basis: [3]triple{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, 0) {
		return nil, context.Cause(ctx)
	}
	slices.SortFunc(s.found, func(v, w triple) int { return cmp.Or(cmp.Compare(v.height(), w.height()), slices.Compare(w[:], v[:])) })
	return nf.Each(s.found, func(v triple) matrix.Vector { return zmat.Elems(v.integers()) }), nil
}

func checkBound(bound int) error {
	if bound < 1 {
		return fault.New(fault.Value, "the bound on the coordinates must be positive, not %d", bound)
	}
	if bound > MaxSearchBound {
		return fault.New(fault.Limit, "the bound on the coordinates may be at most %d", MaxSearchBound)
	}
	return nil
}

// FirstPoint returns the first of Points, or nil, in a time that depends on its height and not on the bound.
func (c *Cubic) FirstPoint(ctx context.Context, bound int) (matrix.Vector, error) {
	if err := checkBound(bound); err != nil {
		return nil, err
	}
	if bound > 200 {
		if point, err := c.FirstPoint(ctx, bound/8); err != nil || point != nil {
			return point, err
		}
	}
	points, err := c.Points(ctx, bound)
	if len(points) == 0 {
		return nil, err
	}
	return points[0], nil
}

// FindPoints returns Points, or with first only FirstPoint.
func (c *Cubic) FindPoints(ctx context.Context, bound int, first bool) ([]model.Point, error) {
	if !first {
		return c.Points(ctx, bound)
	}
	point, err := c.FirstPoint(ctx, bound)
	if point == nil {
		return nil, err
	}
	return []model.Point{point}, nil
}

type search struct {
	ctx      context.Context
	form     integerForm
	words    smallForm // the form modulo 2^64
	bound    int64
	radius   float64 // squared
	primes   []reduction
	inverses [][]int64 // modulo each prime
	found    []triple
	work     int64 // since the context was last polled
}

// visit finds the points in a lattice, which it divides by the next prime if that is quicker than to try
// its vectors. It reports false if it was interrupted.
func (s *search) visit(l lattice, depth int) bool {
	l.reduce(s.radius)
	if depth == len(s.primes) || l.count(s.radius) < 2*latticeCost*float64(len(s.primes[depth].discs)) {
		return s.spend(latticeCost) && l.shortVectors(s.radius, func(v triple, count int64) bool {
			for range count {
				if s.words.at(v) == 0 {
					s.try(v)
				}
				v = v.plus(1, l.basis[0])
			}
			return s.spend(count)
		})
	}
	for _, d := range s.primes[depth].discs {
		part := l
		part.intersect(d, s.primes[depth].p, s.inverses[depth])
		if !s.visit(part, depth+1) {
			return false
		}
	}
	return true
}

func (s *search) spend(work int64) bool {
	if s.work += work; s.work < 1<<16 {
		return true
	}
	s.work = 0
	return s.ctx.Err() == nil
}

// try keeps v if it is a primitive solution within the bound.
func (s *search) try(v triple) {
	if v.height() > s.bound || !zmat.Content(v.integers()).IsOne() || s.form.at(v.integers()).Sign() != 0 {
		return
	}
	if cmp.Or(v[0], v[1], v[2]) < 0 {
		v = triple{}.plus(-1, v)
	}
	s.found = append(s.found, v)
}

func (v triple) height() int64         { return max(v[0], -v[0], v[1], -v[1], v[2], -v[2]) }
func (v triple) integers() zmat.Vector { return zmat.Ints(int(v[0]), int(v[1]), int(v[2])) }

// Package latticesearch finds the rational points of a curve of genus one and degree n >= 3 in P^(n-1), by
// the p-adic lattice method.
//
// The points with one reduction modulo p lie on a p-adic arc v_0 + v_1 t + v_2 t^2 + ... with t divisible by p.
// So their coordinates lie in the lattice spanned by v_0, p v_1, p^2 v_2, ..., whose index is p^(n(n-1)/2)
// (disc.go). We use a product q of small primes in place of p, and take one prime after another, so that the
// work stays in machine words (refine.go). That leaves about q lattices, whose shortest vectors have length
// about q^((n-1)/2), and we list the short vectors of each (lattice.go). So a search up to B takes a time of
// about B^(2/(n-1)): the higher the degree, the faster.
package latticesearch

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/fault"
	"desc/internal/base/parallel"
	"desc/internal/base/seq"
)

// MaxDegree is the largest degree of a curve, which is also its number of coordinates.
const MaxDegree = 12

// MaxSeconds is the predicted time past which a search is refused. It is about a year.
const MaxSeconds = 3e7

// Points returns all the points whose coprime integer coordinates are at most bound in size, smallest first.
// With first it returns only the smallest, in a time that depends on its size and not on the bound.
func (c *Curve) Points(ctx context.Context, bound *big.Int, first bool) ([][]nf.Elem, error) {
	if bound.Sign() <= 0 {
		return nil, fault.New(fault.Value, "the bound on the coordinates must be positive, not %s", bound)
	}
	limit := zmat.Big(bound)
	side := limit
	if first {
		side = zmat.Of(100)
	}
	for {
		side = slices.MinFunc(zmat.Vector{side, limit}, zmat.Int.Cmp)
		points, err := c.inBox(ctx, side)
		if first {
			points = points[:min(1, len(points))]
		}
		if err != nil || len(points) > 0 || side.Cmp(limit) == 0 {
			return seq.Map(points, zmat.Elems), err
		}
		side = side.Shift(c.n) // which takes a little over 4 times as long
	}
}

// inBox returns all the points within the bound. The first coordinate of each that is not zero is positive.
func (c *Curve) inBox(ctx context.Context, bound zmat.Int) ([]zmat.Vector, error) {
	side, _ := bound.Big().Float64()
	points, err := c.search(ctx, c.ball(side*math.Sqrt(float64(c.n))), false)
	return slices.DeleteFunc(points, func(v zmat.Vector) bool { return height(v).Cmp(bound) > 0 }), err
}

// FirstInBall returns a point whose coordinate vector has at most the given length, or nil if there is
// none. It stops at the first that it meets, which does not depend on the number of cores.
func (c *Curve) FirstInBall(ctx context.Context, radius float64) (zmat.Vector, error) {
	points, err := c.search(ctx, c.ball(radius), true)
	if len(points) == 0 {
		return nil, err
	}
	return points[0], err
}

// InEllipsoid returns the points in the ellipsoid with the given half-axes along the coordinates, and perhaps
// some just outside it. It suits a skew model, and takes as long as for a ball of the same volume.
func (c *Curve) InEllipsoid(ctx context.Context, axes []float64) ([]zmat.Vector, error) {
	return c.search(ctx, axes, false)
}

func (c *Curve) ball(radius float64) []float64 { return slices.Repeat([]float64{radius}, c.n) }

func height(v zmat.Vector) zmat.Int { return slices.MaxFunc(seq.Map(v, zmat.Int.Abs), zmat.Int.Cmp) }

func (c *Curve) search(ctx context.Context, axes []float64, first bool) ([]zmat.Vector, error) {
	logRadius := 0.0
	for _, a := range axes {
		logRadius += math.Log(a) / float64(c.n)
	}
	if !(Seconds(c.n, math.Exp(logRadius)) < MaxSeconds) {
		return nil, fault.New(fault.Limit, "a search to 10^%.0f on a curve of degree %d would take years", logRadius/math.Ln10, c.n)
	}
	p, err := c.plan(ctx, logRadius)
	if err != nil {
		return nil, err
	}
	var points []zmat.Vector
	err = parallel.Each(ctx, p.parts, func(ctx context.Context, i int) ([]zmat.Vector, error) {
		w := &worker{plan: p, ctx: ctx}
		err := w.part(axes, i)
		return w.found, err
	}, func(_ int, found []zmat.Vector) bool {
		points = append(points, found...)
		return !first || len(points) == 0
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(points, func(v, w zmat.Vector) int { return cmp.Or(height(v).Cmp(height(w)), zmat.Compare(w, v)) })
	return points, nil
}

// A worker searches one part of the tree of lattices.
type worker struct {
	*plan
	ctx   context.Context
	found []zmat.Vector
	work  int // since the context was last polled
}

// part searches under the lattice that the digits of i choose, one disc at each of the first primes.
func (w *worker) part(axes []float64, i int) error {
	l := wholeLattice(axes)
	for _, r := range w.chosen[:w.shared] {
		discs, err := r.discs(w.ctx)
		if err != nil {
			return err
		}
		l.commit()
		l.refine(r, discs[i%len(discs)], l.frame.residues(r))
		i /= len(discs)
	}
	return w.visit(l, w.shared)
}

// maxUndivided is the cost, about a minute, past which a lattice that no prime can divide is given up.
const maxUndivided = 6e10

// visit finds the points in a lattice. It divides the lattice by one more prime if that is quicker than to
// try its vectors. That happens beyond the planned primes too, for a lattice with an unusually short vector.
func (w *worker) visit(l *lattice, depth int) error {
	cost := l.count() * vectorCost(w.curve.n)
	if cost <= 2*refineCost(w.curve.n, 2) {
		return w.try(l)
	}
	r, err := w.reduction(w.ctx, depth)
	if err != nil {
		return err
	}
	if r == nil && cost > maxUndivided {
		return fault.New(fault.Limit, "the curve is too singular modulo the primes below %d for a search this far; minimising it may help", maxPrime)
	}
	if r == nil || cost <= 1.5*float64(len(r.points))*refineCost(w.curve.n, r.p) {
		return w.try(l)
	}
	discs, err := r.discs(w.ctx)
	if err != nil {
		return err
	}
	l.commit()
	residues, part := l.frame.residues(r), new(lattice)
	for _, d := range discs {
		part.copy(l)
		part.refine(r, d, residues)
		if err := w.visit(part, depth+1); err != nil {
			return err
		}
	}
	return nil
}

// try tests the short vectors of a lattice, first modulo 2^64.
func (w *worker) try(l *lattice) error {
	w.work += 256
	if l.rank == 0 {
		return nil
	}
	var basis [MaxDegree]words
	n := w.curve.n
	for i := range l.rank {
		for j, row := range l.frame.words {
			basis[i].add(l.t[i][j], &row, n)
		}
	}
	var err error
	l.shortVectors(func(c *coefficients, count int) bool {
		var v words
		for i := range l.rank {
			v.add(c[i], &basis[i], n)
		}
		for k := range int64(count) {
			if w.curve.hash(&v) == 0 {
				exact := *c
				exact[0] += k
				w.keep(l.vector(&exact))
			}
			v.add(1, &basis[0], n)
		}
		if w.work += count; w.work > 1<<16 {
			w.work, err = 0, context.Cause(w.ctx)
		}
		return err == nil
	})
	return err
}

// keep notes v if it is a primitive solution.
func (w *worker) keep(v zmat.Vector) {
	if zmat.Content(v).IsOne() && w.curve.Contains(v) {
		sign := v[slices.IndexFunc(v, func(x zmat.Int) bool { return !x.IsZero() })].Sign()
		w.found = append(w.found, zmat.Scale(v, zmat.Of(sign)))
	}
}

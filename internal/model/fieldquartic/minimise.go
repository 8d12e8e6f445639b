package fieldquartic

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/numbers/geometry"
	"desc/internal/numbers/local"
)

// A prime ideal need not be principal, so a quartic cannot be minimised one prime after another as over Q. Instead
// each prime asks for a lattice in K_v^2 and a scale. Together they make a lattice in K^2 and an ideal, and
// reduction picks a basis of the one and a generator of the other. Where those do not exist, or are too large, it
// picks short vectors, and the model is not minimal at a few small primes.

// Minimise returns an integral model of least discriminant, up to those few primes, and reduced. It factors the
// denominators and the common factor of the norms of I and J.
func (q *Quartic) Minimise(ctx context.Context) (model.Arithmetic, error) { return q.Small(ctx, nil) }

// Small is Minimise, and at the given primes takes the minimal model on which a point is likeliest to be small.
func (q *Quartic) Small(ctx context.Context, bad []*big.Int) (*Quartic, error) {
	q, err := q.integral(ctx)
	if err != nil {
		return nil, err
	}
	primes, err := q.Order.CommonSupport(ctx, q.Curve.Primes, q.Equation.I, q.Equation.J)
	if err != nil {
		return nil, err
	}
	places, err := local.Above(ctx, q.Order, arith.Union(primes, bad)...)
	if err != nil {
		return nil, err
	}
	lattice, disc := geometry.Integers(q.Order, 2), q.Equation.Disc()
	var index, scale nf.Ideal
	for _, v := range places {
		// A model has no other of the same or a lower level unless it has two double roots or worse.
		if valuation, err := v.Valuation(ctx, disc); err != nil {
			return nil, err
		} else if valuation < 2 {
			continue
		}
		c, err := chart{v: v, g: q.Equation.G, x: nf.Ints(0, 1), z: nf.Ints(1)}.minimal(ctx)
		if err == nil && arith.Contains(bad, v.Prime) {
			c, err = c.centred(ctx)
		}
		if err != nil {
			return nil, err
		}
		w, err := v.Ideal(ctx)
		if err != nil {
			return nil, err
		}
		index, scale = append(index, nf.PrimePower{Prime: w, Exponent: c.steps}), append(scale, nf.PrimePower{Prime: w, Exponent: -c.scale})
		if lattice, err = c.cut(ctx, w, lattice); err != nil {
			return nil, err
		}
	}
	return q.onLattice(ctx, lattice, index.Norm(), scale)
}

// A chart is a model at one place: g is the first quartic at the linear forms x and z, over π^(2 scale). The
// determinant of x and z has the valuation steps.
type chart struct {
	v            local.Place
	g, x, z      nf.Poly
	steps, scale int
}

// zoomed puts πx + r for x, and divides by π^2. That keeps the discriminant.
func (c chart) zoomed(r nf.Elem) chart {
	inner := nf.Poly{r, c.v.Uniformiser()}
	return chart{c.v, c.g.Compose(inner), c.x.Compose(inner), c.z.Compose(inner), c.steps + 1, c.scale}.divided(1)
}

// divided divides by π^(2n).
func (c chart) divided(n int) chart {
	c.g, c.scale = c.g.Scale(c.v.Uniformiser().Pow(-2*n)), c.scale+n
	return c
}

// swapped exchanges the variables.
func (c chart) swapped() chart {
	c.g, c.x, c.z = reversed(c.g), nf.Poly{c.x.Coeff(1), c.x.Coeff(0)}, nf.Poly{c.z.Coeff(1), c.z.Coeff(0)}
	return c
}

// neighbours returns the valuation of g, and the charts zoomed at its roots of at least the given multiplicity. After a
// zoom the way back lies at infinity, which is left out unless everywhere is set.
func (c chart) neighbours(ctx context.Context, multiplicity int, everywhere bool) (content int, next []chart, err error) {
	r, err := c.v.Reduce(ctx, c.g)
	if err != nil || r.Content < 0 || r.Content > 1 {
		return r.Content, nil, err
	}
	for _, root := range r.Roots {
		if root.Multiplicity >= multiplicity {
			next = append(next, c.zoomed(root.X))
		}
	}
	if everywhere && 4-r.Degree >= multiplicity {
		next = append(next, c.swapped().zoomed(nf.Int(0)))
	}
	return r.Content, next, nil
}

// minimal returns a chart of least discriminant. If a model is not minimal, then π^2 divides it or one that is
// at most two zooms at triple roots away.
func (c chart) minimal(ctx context.Context) (chart, error) {
	for trial, zooms := c, 0; zooms <= 2; {
		content, next, err := trial.neighbours(ctx, 3, true)
		switch {
		case content > 1:
			c = trial.divided(content / 2)
			trial, zooms = c, 0
		case len(next) == 0:
			return c, err
		default:
			trial, zooms = next[0], zooms+1
		}
	}
	return c, nil
}

// centred returns the middle one of the minimal models. At a place of type I_n they make a path of about n/2 steps.
// Each point is smallest on one of them, and grows with each step away.
func (c chart) centred(ctx context.Context) (chart, error) {
	_, ways, err := c.neighbours(ctx, 2, true)
	path := []chart{c}
	for _, way := range ways {
		slices.Reverse(path)
		for onward := []chart{way}; len(onward) > 0 && err == nil; {
			var content int
			at := onward[0]
			if content, onward, err = at.neighbours(ctx, 2, false); content >= 0 {
				path = append(path, at)
			}
		}
	}
	return path[(len(path)-1)/2], err
}

// cut returns the vectors of a lattice of integers whose coordinates in the chart are integral at its place.
func (c chart) cut(ctx context.Context, w nf.Prime, lattice []matrix.Vector) ([]matrix.Vector, error) {
	if c.steps == 0 {
		return lattice, nil
	}
	adjugate := matrix.New(matrix.Vector{c.z.Coeff(0), c.x.Coeff(0).Neg()}, matrix.Vector{c.z.Coeff(1).Neg(), c.x.Coeff(1)})
	combinations, err := w.Order.Congruent(ctx, seq.Map(lattice, adjugate.Apply), nf.PrimePower{Prime: w, Exponent: c.steps})
	if err != nil {
		return nil, err
	}
	return geometry.Combinations(zmat.FromBigs(combinations), lattice), nil
}

// Package fourdescent makes the 4-coverings of an elliptic curve over Q, as pairs of quadrics, by a second
// 2-descent on each of its 2-coverings.
//
// For y^2 = g(x, z), let F = Q[t]/(g). A point has a class x - tz in F*/Q*F*^2, and the points of one class
// come from one pair of quadrics. The classes that come from a point at every place are the solutions of an
// affine system over F_2. Each pair serves two opposite elements of the 4-Selmer group.
package fourdescent

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/base/lazy"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/model"
	"desc/internal/model/quadrics"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
)

// F2 is the field of the exponents.
const F2 = fp.Field(2)

// Fibre lists the everywhere locally soluble 4-coverings above one 2-covering. There are none exactly when
// it pairs non-trivially with the 2-Selmer group. No equation is made before it is asked for.
type Fibre struct {
	Count   int
	Assumes hypothesis.Set // under which the list is complete

	quartic    *quartic.Quartic
	curve      *ec.Curve
	algebra    *nf.Etale
	candidates *selmer.Candidates
	solution   fp.Vector // the exponents of one class on the candidates
	steps      fp.Matrix // the others differ from it by the combinations of these
	coverings  lazy.Map[int, *quadrics.Covering]
}

// A larger quotient has more classes than an int can count.
const maxDim = 60

// Above returns the 4-coverings above a quartic, which map to the same curve as it does. That curve must
// be its Jacobian.
//
// Two coverings count as one if a known rational point P of that curve explains their difference: adding 2P
// to the image of a point of the one gives the image of a point of the other. The known points are the given
// ones and those of order 2, and should be saturated at 2.
func Above(ctx context.Context, q *quartic.Quartic, known []ec.Point) (*Fibre, error) {
	return newFibre(ctx, q, known, false)
}

// ProbablyAbove is Above without a proof of any class group, which can take seconds even in a small field.
// It is for callers that need only some of the coverings, or know how many there are.
func ProbablyAbove(ctx context.Context, q *quartic.Quartic, known []ec.Point) (*Fibre, error) {
	return newFibre(ctx, q, known, true)
}

func newFibre(ctx context.Context, q *quartic.Quartic, known []ec.Point, probable bool) (*Fibre, error) {
	f := &Fibre{curve: q.Map.Curve}
	var err error
	if f.quartic, err = integralOfDegreeFour(q.G, f.curve.Primes); err != nil {
		return nil, err
	}
	if f.algebra, err = nf.Split(ctx, f.quartic.G, "t"); err != nil {
		return nil, err
	}
	kernel, err := f.solve(ctx, probable)
	if err != nil || f.solution == nil {
		return f, err
	}
	if f.steps, err = f.quotient(ctx, kernel, known); err != nil {
		return nil, err
	}
	if len(f.steps) > maxDim {
		return nil, fault.New(fault.Limit, "the 4-coverings of a group of dimension %d cannot be listed; the limit is %d", len(f.steps), maxDim)
	}
	f.Count = 1 << len(f.steps)
	return f, nil
}

// integralOfDegreeFour returns an equivalent quartic with integer coefficients, whose first is not 0.
func integralOfDegreeFour(g nf.Poly, primes *arith.Primes) (*quartic.Quartic, error) {
	g = g.Scale(nf.Big(nf.Denominator(g...)).Square())
	if g.Degree() == 3 {
		for g[0].IsZero() {
			g = g.Compose(nf.Ints(1, 1))
		}
		g = nf.Poly{nf.Int(0), g[3].Neg(), g[2], g[1].Neg(), g[0]} // x -> -1/x
	}
	return quartic.New(g, primes)
}

// solve finds one class that comes from a point at every place, if there is one, and returns a basis of the
// differences between such classes. Among those are the rationals.
//
// Outside 2 and the primes of the discriminant and of the leading coefficient a, the classes of the local
// points are the units whose norm is a times a square. The conditions at the other places imply that norm.
func (f *Fibre) solve(ctx context.Context, probable bool) (kernel fp.Matrix, err error) {
	g := f.quartic
	primes, err := f.curve.Primes.Support(ctx, arith.Int(2), g.Disc().Num(), g.G[4].Num())
	if err != nil {
		return nil, err
	}
	algebra := selmer.Algebra{P: F2}
	if algebra.Orders, err = f.algebra.OrdersAt(ctx, primes); err != nil {
		return nil, err
	}
	for _, o := range algebra.Orders {
		o.Probable = probable
	}
	var images lazy.Map[string, *quadrics.LocalImage]
	image := func(ctx context.Context, v local.Place) (*quadrics.LocalImage, error) {
		return images.Get(v.Key(), func() (*quadrics.LocalImage, error) { return quadrics.ImageAt(ctx, g, f.algebra, algebra.Orders, v) })
	}
	for _, v := range local.OfQ(primes) {
		if at, err := image(ctx, v); at == nil { // the quartic has no point there
			return nil, err
		}
	}
	if f.candidates, err = f.fromConics(ctx, algebra, primes, image); f.candidates == nil && err == nil {
		f.candidates, err = fromClassGroups(ctx, algebra, primes)
	}
	if err != nil {
		return nil, err
	}
	system, err := f.candidates.Restrict(ctx, local.OfQ(f.candidates.Primes), func(ctx context.Context, v local.Place) (selmer.Condition, error) {
		at, err := image(ctx, v)
		if err != nil {
			return selmer.Condition{}, err
		}
		return selmer.Condition{At: at.Powers, Image: at.Span, Offset: at.Offset}, nil
	})
	if err != nil {
		return nil, err
	}
	f.Assumes = f.candidates.Assumes
	f.solution, kernel = system.Solve()
	return kernel, nil
}

// fromClassGroups returns the S-units. A prime that one class group needs must enter every field, or it is not
// among the rationals.
func fromClassGroups(ctx context.Context, algebra selmer.Algebra, primes []*big.Int) (*selmer.Candidates, error) {
	c, err := algebra.Units(ctx, primes)
	if err == nil && len(algebra.Orders) > 1 && len(c.Primes) > len(primes) {
		return algebra.Units(ctx, c.Primes)
	}
	return c, err
}

// Covering returns covering i, for 0 <= i < Count, minimised and reduced.
func (f *Fibre) Covering(ctx context.Context, i int) (*quadrics.Covering, error) {
	return f.coverings.Get(i, func() (*quadrics.Covering, error) {
		exponents := slices.Clone(f.solution)
		for k, step := range f.steps {
			F2.AddTo(exponents, i>>k&1, step)
		}
		classes, err := f.candidates.Products(ctx, fp.Matrix{exponents})
		if err != nil {
			return nil, err
		}
		pair, err := f.pairOf(ctx, classes[0])
		if err != nil {
			return nil, err
		}
		small, err := model.Small(ctx, pair.Over(f.curve))
		if err != nil {
			return nil, err
		}
		minimal, err := small.MinimalJacobian(ctx)
		if err == nil && (!small.C4.Equal(minimal.C4) || !small.C6.Equal(minimal.C6)) {
			err = fault.New(fault.Internal, "the 4-covering %s above %s has not the invariants of %s", small, f.quartic, minimal)
		}
		return small.Over(f.curve), err
	})
}

// pairOf returns the quadrics of a class d, on a basis of the u for which d u^2 is integral. Then only the
// primes of the candidates keep them from being minimal.
func (f *Fibre) pairOf(ctx context.Context, d selmer.Element) (*quadrics.Pair, error) {
	var basis []nf.Elem
	for k, o := range f.candidates.Algebra.Orders {
		multipliers, _, err := o.Multipliers(ctx, d[k], 2, f.candidates.Primes)
		if err != nil || len(multipliers) == 0 {
			return nil, cmp.Or(err, fault.New(fault.Internal, "the class %v above %s is ramified at a good prime", d, f.quartic))
		}
		for _, u := range multipliers {
			components := slices.Repeat([]nf.Elem{nf.Int(0)}, len(d))
			components[k] = u
			basis = append(basis, f.algebra.Combine(components))
		}
	}
	return quadrics.FromClass(f.algebra.Combine(d), basis)
}

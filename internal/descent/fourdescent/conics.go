package fourdescent

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/model/quadrics"
	"desc/internal/numbers/local"
	"desc/internal/numbers/quadnorm"
)

// When the curve has a rational point of order 2, each field of the quartic's algebra is Q, or quadratic, or a
// quadratic extension of a quadratic field. Its classes then come from conics, with no class group. This
// reaches curves whose discriminants have hundreds of digits.

// Up to this many bits of discriminant, a class group is proved at once, and is the quicker way.
const smallFieldBits = 30

// Seconds predicts the time of Above for a curve that has a rational point of order 2 and so many bad primes.
func Seconds(primes int) float64 { return 0.02 + 5e-4*float64(primes*primes) }

// An imageFunc gives the local image at a place.
type imageFunc func(context.Context, local.Place) (*quadrics.LocalImage, error)

// fromConics returns candidates that hold the fibre and the rational units at their primes. It returns nil if
// the class group must serve, or serves better.
func (f *Fibre) fromConics(ctx context.Context, algebra selmer.Algebra, primes []*big.Int, image imageFunc) (*selmer.Candidates, error) {
	if !slices.ContainsFunc(algebra.Orders, func(o *nf.Order) bool { return o.Disc().BitLen() > smallFieldBits }) {
		return nil, nil
	}
	roots, err := nf.Q.Roots(ctx, f.resolvent())
	if err != nil || len(roots) == 0 {
		return nil, err
	}
	if len(algebra.Orders) == 1 {
		t, err := f.towerOf(ctx, roots, primes)
		if err != nil {
			return nil, err
		}
		return t.candidates(ctx, algebra, image)
	}
	c := &selmer.Candidates{Algebra: algebra, Primes: primes}
	for i, root := range f.algebra.Roots {
		units := selmer.RationalUnits(F2, primes)
		if root.Field() != nf.Q {
			difference := root.Sub(root.Conj())
			d, scale, _ := quadnorm.Squarefree(difference.Square().Lowest(), primes)
			if units, err = (quadnorm.Field{D: d, Root: difference.Div(scale), Primes: primes}).Units(ctx); err != nil {
				return nil, err
			}
		}
		for _, u := range units {
			c.Generators = append(c.Generators, algebra.Single(i, u))
		}
	}
	return c, nil
}

// A tower writes the field F = Q(t) of an irreducible quartic as K(sqrt b), with K = Q(sqrt d).
type tower struct {
	quadnorm.Extension
	d            nf.Elem
	factor       nf.Poly // the monic quadratic over K that vanishes at t; its discriminant is b
	rootD, rootB nf.Elem // in F
}

// towerOf takes the x of the rational points of order 2. If the quartic maps to X/g, then X - x g is d times a
// square, and g splits over Q(sqrt d). Of several such fields it takes the smallest.
func (f *Fibre) towerOf(ctx context.Context, abscissae []nf.Elem, primes []*big.Int) (t tower, err error) {
	g, x := f.quartic.G, f.quartic.Map.X
	t.d = slices.MinFunc(seq.Map(abscissae, func(e nf.Elem) nf.Elem {
		form := x.Num.Sub(x.Den.Scale(e))
		d, _, _ := quadnorm.Squarefree(form[form.Degree()], primes)
		return d
	}), func(a, b nf.Elem) int { return a.Num().CmpAbs(b.Num()) })
	k := nf.Radical(nf.Q, 2, t.d, "r")
	factors, err := k.Factor(ctx, g)
	if err != nil || len(factors) != 2 {
		return t, cmp.Or(err, fault.New(fault.Internal, "%s does not split over the square root of %s", f.quartic, t.d))
	}
	t.factor = factors[0].Poly
	root := f.algebra.Roots[0]
	part := func(i int) nf.Elem {
		return nf.Poly(seq.Map(t.factor, func(c nf.Elem) nf.Elem { return c.In(k).Coeffs()[i] })).Eval(root)
	}
	t.rootD = part(0).Div(part(1)).Neg()
	t.rootB = root.Times(2).Add(t.embed(t.factor[1].In(k)))
	t.Extension = quadnorm.Extension{B: t.factor[1].Square().Sub(t.factor[0].Times(4)), Primes: primes, Known: f.curve.Primes}
	t.Order, err = k.OrderAt(ctx, primes)
	return t, err
}

func (t tower) embed(a nf.Elem) nf.Elem { return a.At(t.rootD) }

// units returns a basis of the classes of K that have no valuation outside the primes.
func (t tower) units(ctx context.Context, primes []*big.Int) (*selmer.Candidates, error) {
	units, err := quadnorm.Field{D: t.d, Root: t.Order.Field().Gen(), Primes: primes}.Units(ctx)
	return &selmer.Candidates{Algebra: selmer.Algebra{P: F2, Orders: []*nf.Order{t.Order}}, Generators: cohom.Elements(units), Primes: primes}, err
}

// norms returns a basis of a group that holds the norm to K of every class of the fibre. The norm of x - t is
// the value of the factor at x, so the local points give a condition on it at each place.
func (t tower) norms(ctx context.Context, units *selmer.Candidates, image imageFunc) ([]selmer.Element, error) {
	system, err := units.Restrict(ctx, local.OfQ(t.Primes), func(ctx context.Context, v local.Place) (selmer.Condition, error) {
		whole, err := image(ctx, v)
		if err != nil {
			return selmer.Condition{}, err
		}
		at, err := units.Algebra.At(ctx, v)
		if err != nil {
			return selmer.Condition{}, err
		}
		logs, err := at.Logs(ctx, cohom.Elements(seq.Map(whole.Abscissae, t.factor.Eval))...)
		if err != nil {
			return selmer.Condition{}, err
		}
		for _, log := range logs[1:] {
			F2.AddTo(log, 1, logs[0])
		}
		return selmer.Condition{At: at, Image: F2.Span(logs[1:]), Offset: logs[0]}, nil
	})
	if err != nil {
		return nil, err
	}
	solution, kernel := system.Solve()
	if solution == nil {
		return nil, nil
	}
	return units.Products(ctx, F2.Span(append(kernel, solution)).Basis())
}

// candidates returns an element of F for each of the norms, and the units of K. That is enough, since two
// elements whose norms agree modulo squares differ by an element of K and a square.
func (t tower) candidates(ctx context.Context, algebra selmer.Algebra, image imageFunc) (*selmer.Candidates, error) {
	units, err := t.units(ctx, t.Primes)
	if err != nil {
		return nil, err
	}
	norms, err := t.norms(ctx, units, image)
	if err != nil {
		return nil, err
	}
	c := &selmer.Candidates{Algebra: algebra, Primes: t.Primes}
	for _, n := range norms {
		x, y, others, err := t.WithNorm(ctx, n[0])
		if err != nil {
			return nil, err
		}
		c.Primes = arith.Union(c.Primes, others)
		element := t.embed(x).Add(t.embed(y).Mul(t.rootB))
		small, err := algebra.Orders[0].Shrink(ctx, element, 2, arith.Union(t.Primes, others))
		if err != nil {
			return nil, err
		}
		c.Generators = append(c.Generators, selmer.Element{small})
	}
	if len(c.Primes) > len(t.Primes) {
		if units, err = t.units(ctx, c.Primes); err != nil {
			return nil, err
		}
	}
	// The class of b becomes trivial in F, so one of its factors is left out.
	basis := slices.Concat(units.Generators...)
	exponents, err := t.Order.Coordinates(ctx, basis, []nf.Elem{t.B}, 2)
	if err != nil {
		return nil, err
	}
	factor := slices.Index(exponents[0], 1)
	c.Generators = append(c.Generators, cohom.Elements(seq.Map(slices.Delete(basis, factor, factor+1), t.embed))...)
	return c, nil
}

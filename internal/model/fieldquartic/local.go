package fieldquartic

import (
	"context"
	"math/rand/v2"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/local"
)

// Obstructions returns the places at which the curve has no point, the real ones first.
//
// At an odd prime there is one unless g is a constant times a square there, and then the sextic covariant
// vanishes. Only its content is factored, not the discriminant.
func (q *Quartic) Obstructions(ctx context.Context) (failing []local.Place, err error) {
	integral, err := q.integral(ctx)
	if err != nil {
		return nil, err
	}
	_, g6 := integral.Equation.Covariants()
	primes, err := q.Order.CommonSupport(ctx, q.Curve.Primes, g6.Scale(nf.Int(2))...)
	if err != nil {
		return nil, err
	}
	places, err := local.Of(ctx, q.Order, primes)
	if err != nil {
		return nil, err
	}
	return seq.Filter(places, func(v local.Place) (bool, error) {
		soluble, err := q.IsSolubleAt(ctx, v)
		return !soluble, err
	})
}

// IsSolubleAt reports whether there is a point over the completion at a place of K, or at every place above
// a place of Q.
func (q *Quartic) IsSolubleAt(ctx context.Context, place local.Place) (bool, error) {
	places, err := local.Extending(ctx, q.Order, place)
	for _, v := range places {
		if _, ok, err := q.LocalPoint(ctx, v, nf.Ints(1)); !ok {
			return false, err
		}
	}
	return err == nil, err
}

// LocalPoint returns an x in K at which g is a nonzero square at the place v of K, and the nonzero polynomial
// avoid does not vanish. There is one exactly when the curve has a point there.
func (q *Quartic) LocalPoint(ctx context.Context, v local.Place, avoid nf.Poly) (nf.Elem, bool, error) {
	if v.IsReal() {
		return q.realPoint(ctx, v, avoid)
	}
	squares, err := v.Squares(ctx)
	if err != nil {
		return nf.Elem{}, false, err
	}
	s := &discSearch{v: v, squares: squares, random: arith.NewRandom(0)}
	if err := s.prepare(ctx); err != nil {
		return nf.Elem{}, false, err
	}
	g := q.Equation.G
	// The search is by breadth, since it ends near a simple root but not at it.
	for queue := []patch{{v.DiscAt(0), g, false}, {v.DiscAt(1), reversed(g), true}}; len(queue) > 0; queue = queue[1:] {
		d := queue[0]
		t, doubtful, err := s.examine(ctx, d.Restrict(d.g))
		if err != nil {
			return nf.Elem{}, false, err
		}
		if t != nil {
			x, err := s.settle(ctx, d, d.At(*t), avoid)
			return x, err == nil, err
		}
		for _, r := range doubtful {
			queue = append(queue, patch{v.Inside(d.Disc, r), d.g, d.inverted})
		}
		if len(queue) > maxDiscs {
			return nf.Elem{}, false, fault.New(fault.Limit, "deciding whether a quartic has a point at %s takes more than %d discs", v, maxDiscs)
		}
	}
	return nf.Elem{}, false, nil
}

// A patch is a disc of values of x, or if it is inverted of 1/x, with the polynomial that g is in that variable.
type patch struct {
	local.Disc
	g        nf.Poly
	inverted bool
}

const (
	// By Weil's bound, over a residue field of more than this many elements a quartic that is no constant times a
	// square has a nonzero square among its values.
	smallField = 32
	// Above 2 the discs to examine can number about 4 to the local degree.
	maxDiscs = 1 << 18
)

type discSearch struct {
	v       local.Place
	squares *local.Powers
	random  *rand.Rand
	// Above 2 and over a small residue field, every residue is tried.
	residues []nf.Elem
	// near[m] is the classes of the units that are 1 to m digits. Past the last they are squares.
	near []*fp.Span
}

func (s *discSearch) prepare(ctx context.Context) (err error) {
	if !s.v.Divides(2) && s.v.Norm().Cmp(arith.Int(smallField)) > 0 {
		return nil
	}
	if s.residues, err = s.v.AllResidues(ctx); err == nil {
		s.near, err = s.squares.Filtration(ctx)
	}
	return err
}

// examine returns a t at which h is a nonzero square; or failing that, the residues of t that may still give one.
func (s *discSearch) examine(ctx context.Context, h nf.Poly) (t *nf.Elem, doubtful []nf.Elem, err error) {
	if s.residues == nil {
		return s.examineReduction(ctx, h)
	}
	if h[0].IsZero() {
		return nil, s.residues, nil
	}
	class, err := s.squares.Logs(ctx, h[0])
	if err != nil || fp.IsZero(class[0]) {
		return new(nf.Int(0)), nil, err
	}
	valuations, err := s.v.Valuations(ctx, h...)
	if err != nil {
		return nil, nil, err
	}
	// All the values agree with h(0) to this many digits.
	if m := slices.Min(valuations[1:]) - valuations[0]; m > 0 && (m >= len(s.near) || !s.near[m].Contains(class[0])) {
		return nil, nil, nil
	}
	return nil, s.residues, nil
}

// examineReduction is examine for a large residue field of odd characteristic. Away from the roots of the reduction
// all values have one valuation, and unless the reduction is a constant times a square, about half are squares.
func (s *discSearch) examineReduction(ctx context.Context, h nf.Poly) (*nf.Elem, []nf.Elem, error) {
	r, err := s.v.Reduce(ctx, h)
	for r.Content%2 == 0 && err == nil {
		t := s.v.Random(s.random)
		value := h.Eval(t)
		if valuations, err := s.v.Valuations(ctx, value); err != nil {
			return nil, nil, err
		} else if valuations[0] > r.Content {
			continue
		}
		if square, err := s.squares.AreTrivial(ctx, value); err != nil || square {
			return &t, nil, err
		} else if r.IsSquare {
			break
		}
	}
	return nil, seq.Map(r.Roots, func(root local.ResidueRoot) nf.Elem { return root.X }), err
}

// settle returns the x of a point of a patch. If that is infinite or to be avoided, it takes one close by.
func (s *discSearch) settle(ctx context.Context, d patch, found nf.Elem, avoid nf.Poly) (nf.Elem, error) {
	for t, step := found, d.Radius; ; t = found.Add(step) {
		step = step.Mul(s.v.Uniformiser())
		x, value := t, d.g.Eval(t)
		if value.IsZero() || d.inverted && t.IsZero() {
			continue
		} else if d.inverted {
			x = t.Inv()
		}
		if square, err := s.squares.AreTrivial(ctx, value); err != nil || square && !avoid.Eval(x).IsZero() {
			return x, err
		}
	}
}

// realPoint decides by exact signs whether g is negative definite. If it is not, g is positive beyond its real roots
// or between two of them, and an ever closer polynomial over Q shows where.
func (q *Quartic) realPoint(ctx context.Context, v local.Place, avoid nf.Poly) (nf.Elem, bool, error) {
	g := q.Equation.G
	if definite, err := q.isNegativeDefinite(ctx, v); definite || err != nil {
		return nf.Elem{}, false, err
	}
	for bits, n := 64, 2; ; bits, n = 2*bits, n+1 {
		near, err := v.Approximate(ctx, g, bits)
		if err != nil {
			return nf.Elem{}, false, err
		}
		roots, err := near.RealRoots(ctx, 8)
		if err != nil {
			return nf.Elem{}, false, err
		}
		candidates := []nf.Elem{nf.Int(n - 2)}
		for i, root := range roots {
			far := nf.Big(arith.Pow(arith.Int(2), max(0, root.Num().BitLen()-root.Den().BitLen())+n))
			candidates = append(candidates, far, far.Neg())
			if i > 0 {
				candidates = append(candidates, root.Add(roots[i-1].Sub(root).Over(n)))
			}
		}
		for _, x := range candidates {
			if value := g.Eval(x); !value.IsZero() && !avoid.Eval(x).IsZero() {
				if negative, err := v.Negatives(ctx, value); err != nil || !negative[0] {
					return x, err == nil, err
				}
			}
		}
	}
}

// isNegativeDefinite uses the seminvariant H = 8ac - 3b^2. With a positive discriminant there are four real roots if
// H < 0 and H^2 > 16 a^2 I, and otherwise none.
func (q *Quartic) isNegativeDefinite(ctx context.Context, v local.Place) (bool, error) {
	g := q.Equation.G
	a := g.Coeff(4)
	h := a.Mul(g[2]).Times(8).Sub(g[3].Square().Times(3))
	tests := []nf.Elem{a, q.Equation.Disc().Neg(), h, a.Square().Mul(q.Equation.I).Times(16).Sub(h.Square())}
	for i, x := range tests {
		if x.IsZero() {
			tests[i] = nf.Int(1)
		}
	}
	negative, err := v.Negatives(ctx, tests...)
	return err == nil && negative[0] && negative[1] && (!negative[2] || !negative[3]), err
}

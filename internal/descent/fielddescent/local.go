package fielddescent

import (
	"context"
	"math/rand/v2"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Local is the cohomology at a place of K, inside the local classes of the fields, with the image of the local points.
type Local struct {
	selmer.Condition
	Place   local.Place
	Size    int // the dimension of the local cohomology group
	Torsion int // the dimension of the points of the kernel over K_v
}

// At returns the cohomology at a place of K.
func (h *Cohomology) At(ctx context.Context, v local.Place) (*Local, error) {
	return h.locals.Get(v.Key(), func() (*Local, error) {
		if h.Isogeny == nil {
			return h.atTwo(ctx, v)
		}
		l, dual, err := h.atIsogeny(ctx, v)
		if err == nil {
			_, err = h.Dual.locals.Get(v.Key(), func() (*Local, error) { return dual, nil })
		}
		return l, err
	})
}

// atTwo fills the image of E(K_v)/2, whose size is that of E[2](K_v), times 2 to the local degree above 2. The
// points of order 2 over K_v are counted by the places of the algebra.
func (h *Cohomology) atTwo(ctx context.Context, v local.Place) (*Local, error) {
	at, err := h.Algebra().At(ctx, v)
	if err != nil {
		return nil, err
	}
	l := &Local{Place: v, Torsion: -1}
	if v.IsReal() {
		return l, h.atTwoReal(ctx, l, at)
	}
	for _, powers := range at {
		l.Torsion += len(powers.Blocks)
	}
	dim := l.Torsion
	if v.Divides(2) {
		dim += v.Degree()
	}
	l.Size = 2 * dim
	l.Condition, err = at.Subgroup(dim, func(enough func(fp.Vector) bool) error {
		s, err := h.newSampler(ctx, at, 0)
		for err == nil {
			var point sample
			if point, err = s.next(ctx); err == nil && enough(point.class) {
				break
			}
		}
		return err
	})
	return l, err
}

// atTwoReal handles a real place. With three real roots, x - t on the bounded component is positive only at the
// least root. That is the one at which the cubic rises and is concave.
func (h *Cohomology) atTwoReal(ctx context.Context, l *Local, at selmer.Completion) error {
	slope := h.model.To.Cubic().Derivative()
	signs, err := at.Logs(ctx, nf.Each([]nf.Poly{slope, slope.Derivative()}, func(f nf.Poly) selmer.Element {
		return nf.Each(h.fields, func(l field) nf.Elem { return nonzero(f.Eval(l.s.X)) })
	})...)
	if err != nil {
		return err
	}
	l.Condition, l.Torsion = selmer.Condition{At: at, Image: h.P.Span(nil)}, 1
	if len(signs[0]) == 3 {
		bounded := make(fp.Vector, 3)
		for i := range bounded {
			bounded[i] = signs[0][i] | (1 - signs[1][i])
		}
		l.Image.Add(bounded)
		l.Size, l.Torsion = 2, 2
	}
	return nil
}

func nonzero(x nf.Elem) nf.Elem {
	if x.IsZero() {
		return nf.Int(1)
	}
	return x
}

// atIsogeny fills the local images of an isogeny and its dual together. They are orthogonal complements, so their
// dimensions add up to that of the cohomology, which duality and the Euler characteristic give.
func (h *Cohomology) atIsogeny(ctx context.Context, v local.Place) (l, dual *Local, err error) {
	sides, locals := []*Cohomology{h, h.Dual}, []*Local{{Place: v}, {Place: v}}
	for i, side := range sides {
		if locals[i].At, err = side.Algebra().At(ctx, v); err != nil {
			return nil, nil, err
		}
		if locals[i].Image = h.P.Span(nil); locals[i].At[0].Splits() {
			locals[1-i].Torsion = 1
		}
	}
	l, dual = locals[0], locals[1]
	switch l.Size = l.Torsion + dual.Torsion; {
	case v.IsReal():
		l.Size = l.At[0].Dim
	case v.Divides(int(h.P)):
		l.Size += v.Degree()
	}
	dual.Size = l.Size
	samplers := make([]*sampler, 2)
	for i := 0; l.Image.Dim()+dual.Image.Dim() < l.Size; i = 1 - i {
		if v.IsReal() {
			return l, dual, h.atIsogenyReal(ctx, l, dual)
		}
		if samplers[i] == nil {
			if samplers[i], err = sides[i].newSampler(ctx, locals[i].At, 0); err != nil {
				return nil, nil, err
			}
		}
		point, err := samplers[i].next(ctx)
		if err != nil {
			return nil, nil, err
		}
		locals[i].Image.Add(point.class)
	}
	return l, dual, nil
}

// atIsogenyReal handles a real place for degree 2. Let the curve be y^2 = x(x^2 + ax + b) with S at 0. A point with
// x < 0 exists unless 0 is the least real root, and that holds on exactly one of the two curves.
func (h *Cohomology) atIsogenyReal(ctx context.Context, l, dual *Local) error {
	a, b := h.twoForm()
	negative, err := l.Place.Negatives(ctx, b, nonzero(a.Neg()), b.Times(4).Sub(a.Square()))
	if err != nil {
		return err
	}
	if negative[0] || negative[1] && negative[2] {
		l.Image.Add(fp.Vector{1})
	} else {
		dual.Image.Add(fp.Vector{1})
	}
	return nil
}

// twoForm returns a and b, for an isogeny of degree 2.
func (h *Cohomology) twoForm() (a, b nf.Elem) {
	f := h.model.To.Cubic().Monic().Compose(nf.Poly{h.fields[0].s.X, nf.Int(1)})
	return f[2], f[1]
}

// condition returns what a Selmer class must meet at a place. At one of good reduction that does not divide p, it
// is to be unramified, which needs no points.
func (h *Cohomology) condition(ctx context.Context, v local.Place) (selmer.Condition, error) {
	good, err := h.isGood(ctx, v)
	if err != nil {
		return selmer.Condition{}, err
	}
	if !good {
		l, err := h.At(ctx, v)
		if err != nil {
			return selmer.Condition{}, err
		}
		return l.Condition, nil
	}
	at, err := h.Algebra().At(ctx, v)
	if err != nil {
		return selmer.Condition{}, err
	}
	var valuations []int // the positions of those coordinates
	dim := 0
	for _, powers := range at {
		for _, block := range powers.Blocks {
			valuations = append(valuations, dim+block.Start)
		}
		dim += powers.Dim
	}
	units := slices.DeleteFunc(fp.Identity(dim), func(row fp.Vector) bool { return slices.Contains(valuations, slices.Index(row, 1)) })
	return selmer.Condition{At: at, Image: h.P.Span(units)}, nil
}

// isGood reports whether a place is finite and prime to p, and the small model is smooth there.
func (h *Cohomology) isGood(ctx context.Context, v local.Place) (bool, error) {
	if v.IsReal() || v.Divides(int(h.P)) {
		return false, nil
	}
	valuation, err := v.Valuation(ctx, h.model.To.Disc)
	return valuation == 0, err
}

// A sample is a point over K_v of the small model, with its class. Its x lies in K, so that the other coordinate can
// be had to any precision.
type sample struct {
	x       nf.Elem
	negated bool // whether its ordinate is minus the root that NthRoot gives
	class   fp.Vector
}

// A sampler draws points over K_v at random. The valuation of the cubic changes only on the way to its roots, so the
// discs on that way meet every component of the Néron model, however far along an I_n or I_n* it lies.
type sampler struct {
	h       *Cohomology
	v       local.Place
	at      selmer.Completion
	squares *local.Powers
	discs   []local.Disc
	random  *rand.Rand
	tries   int
	found   []nf.Elem // the x that have passed the test for a square
}

// Above 2, about one x in 2^(local degree + 1) gives a point. So this many tries serve up to a local degree of about 12.
const maxTries = 1 << 21

// newSampler draws from the formal group to the given number of levels beyond the first, which alone generates it.
func (h *Cohomology) newSampler(ctx context.Context, at selmer.Completion, levels int) (s *sampler, err error) {
	v := at[0].Place
	s = &sampler{h: h, v: v, at: at, random: arith.NewRandom(0)}
	if s.squares, err = v.Squares(ctx); err != nil {
		return nil, err
	}
	// The roots have valuation at least -2 v(2), and a square is told from other numbers by 2 v(2) + 1 digits.
	two := v.ValuationOf(2)
	s.discs, err = v.DiscsToRoots(ctx, h.model.To.Cubic(), v.DiscAt(-2*(two+1+levels)), 2*two+1)
	return s, err
}

func (s *sampler) next(ctx context.Context) (sample, error) {
	const batch = 4 // to share the cost of a visit to libpari
	cubic := s.h.model.To.Cubic()
	for len(s.found) == 0 {
		if s.tries > maxTries {
			return sample{}, fault.New(fault.Undecided, "the search for points at %s fell short, on %.200s", s.v, s.h.Curve)
		}
		var xs, values []nf.Elem
		for ; len(xs) < batch; s.tries++ {
			x := s.discs[s.tries%len(s.discs)].At(s.v.Random(s.random))
			if value := cubic.Eval(x); !value.IsZero() && !x.Equal(s.h.fields[0].s.X) {
				xs, values = append(xs, x), append(values, value)
			}
		}
		classes, err := s.squares.Logs(ctx, values...)
		if err != nil {
			return sample{}, err
		}
		for i, class := range classes {
			if fp.IsZero(class) {
				s.found = append(s.found, xs[i])
			}
		}
	}
	point := sample{x: s.found[0]}
	s.found = s.found[1:]
	values, err := s.h.valuesAt(ctx, s.v, point, s.v.Margin(int(s.h.P)))
	if err != nil {
		return point, err
	}
	classes, err := s.at.Logs(ctx, values)
	if err != nil {
		return point, err
	}
	point.class = classes[0]
	return point, nil
}

// valuesAt returns the value of each function at a local point, to the given number of significant digits.
//
// For p = 3 the function is (Y - l)/2, where Y is the ordinate and l is linear in x. Its product with (Y + l)/2 is
// (x - x(S))^3. One factor at most can be smaller than Y/2, and that product says by how many digits.
func (h *Cohomology) valuesAt(ctx context.Context, v local.Place, point sample, digits int) (selmer.Element, error) {
	ordinate := nf.Int(0)
	if h.P == 3 {
		square := h.model.To.Cubic().Eval(point.x)
		valuations, err := v.Valuations(ctx, point.x.Sub(h.fields[0].s.X), square.Over(4))
		if err != nil {
			return nil, err
		}
		if ordinate, _, err = v.NthRoot(ctx, square, 2, digits+max(0, 3*valuations[0]-valuations[1])); err != nil {
			return nil, err
		}
	}
	if point.negated {
		ordinate = ordinate.Neg()
	}
	return nf.Each(h.fields, func(l field) nf.Elem { return l.function.At(point.x, ordinate) }), nil
}

// preimages returns a local point for each class of the local image, at a finite place.
func (h *Cohomology) preimages(ctx context.Context, at selmer.Completion, classes fp.Matrix) ([]sample, error) {
	// The deepest level of the formal group that is not made of p-th multiples may be the only one to hold a class.
	s, err := h.newSampler(ctx, at, at[0].Place.Margin(int(h.P))-1)
	points := make([]sample, len(classes))
	for missing := len(classes); missing > 0 && err == nil; {
		var point sample
		point, err = s.next(ctx)
		for _, candidate := range []sample{point, {point.x, true, h.P.Scale(-1, point.class)}} {
			for i, class := range classes {
				if err == nil && points[i].class == nil && slices.Equal(class, candidate.class) {
					points[i] = candidate
					missing--
				}
			}
		}
	}
	return points, err
}

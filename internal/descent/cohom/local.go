package cohom

import (
	"context"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Local is the cohomology at a place v of K, inside the local classes of the fields, with the image of the points
// over K_v. The size of that image is known before any point is.
type Local struct {
	*local.Powers // of the first field
	Completion    selmer.Completion
	Group         *Group
	Size          int // the dimension of the local cohomology group
	ImageDim      int
	Torsion       int // the dimension of the points of the kernel over K_v

	image lazy.Value[*fp.Span]
}

// Completion returns the classes of the fields at a place, modulo p-th powers.
func (h *Group) Completion(ctx context.Context, v local.Place) (selmer.Completion, error) {
	return h.completions.Get(v.Key(), func() (selmer.Completion, error) { return h.Algebra().At(ctx, v) })
}

// Powers returns those of the first field.
func (h *Group) Powers(ctx context.Context, v local.Place) (*local.Powers, error) {
	at, err := h.Completion(ctx, v)
	if err != nil {
		return nil, err
	}
	return at[0], nil
}

// At returns the cohomology at a place of K.
func (h *Group) At(ctx context.Context, v local.Place) (*Local, error) {
	return h.locals.Get(v.Key(), func() (*Local, error) {
		at, err := h.Completion(ctx, v)
		if err != nil {
			return nil, err
		}
		l := &Local{Powers: at[0], Completion: at, Group: h}
		switch {
		case h.Isogeny != nil:
			err = l.measureIsogeny(ctx)
		case v.IsReal():
			err = l.measureRealTwo(ctx)
		default:
			l.measureTwo()
		}
		return l, err
	})
}

// measureTwo uses that E(K_v)/2 is as large as E[2](K_v), times 2 to the local degree above 2. The dimension of
// E[2](K_v) is one less than the number of places of the algebra.
func (l *Local) measureTwo() {
	l.Torsion = len(l.Completion.Valuations()) - 1
	l.ImageDim = l.Torsion
	if l.Place.Divides(2) {
		l.ImageDim += l.Place.Degree()
	}
	l.Size = 2 * l.ImageDim
}

// measureRealTwo also finds the image. With three real roots, x - t on the bounded component is positive only at
// the least root. That is the one at which the cubic rises and is concave.
func (l *Local) measureRealTwo(ctx context.Context) error {
	h := l.Group
	if l.Completion.Dim() == 1 {
		l.Torsion = 1
		return nil
	}
	atRoots := func(f nf.Poly) selmer.Element {
		return seq.Map(h.Factors, func(k *Factor) nf.Elem { return nonzero(f.Eval(k.S.X)) })
	}
	slope := h.Curve().Cubic().Derivative()
	signs, err := l.Completion.Logs(ctx, atRoots(slope), atRoots(slope.Derivative()))
	if err != nil {
		return err
	}
	bounded := make(fp.Vector, 3)
	for i := range bounded {
		bounded[i] = signs[0][i] | (1 - signs[1][i])
	}
	l.Size, l.ImageDim, l.Torsion = 2, 1, 2
	l.image.Set(l.P.Span(fp.Matrix{bounded}))
	return nil
}

func nonzero(x nf.Elem) nf.Elem {
	if x.IsZero() {
		return nf.Int(1)
	}
	return x
}

// measureIsogeny takes the size of the group from duality and the Euler characteristic. The size of
// F(K_v)/phi E(K_v) is |E[phi](K_v)| times the ratio of the Tamagawa numbers, over the absolute value at v of the
// factor by which phi scales minimal differentials: both count the ratio of the volumes of the groups of points.
func (l *Local) measureIsogeny(ctx context.Context) error {
	h, v, p := l.Group, l.Place, int(l.P)
	dual, err := h.Dual.Powers(ctx, v)
	if err != nil {
		return err
	}
	if dual.Splits() {
		l.Torsion = 1
	}
	if v.IsReal() {
		return l.measureRealIsogeny(ctx)
	}
	l.Size, l.ImageDim = l.Torsion, l.Torsion
	if l.Splits() {
		l.Size++
	}
	above, excess, err := h.fibreAt(ctx, v)
	if err != nil {
		return err
	}
	below, dualExcess, err := h.Dual.fibreAt(ctx, v)
	if err != nil {
		return err
	}
	l.ImageDim += above - below
	if v.Divides(p) {
		scale, err := v.Valuation(ctx, h.Isogeny.Scale().Mul(h.Model.U).Div(h.Dual.Model.U))
		if err != nil {
			return err
		}
		residueDegree := v.Degree() / v.ValuationOf(p)
		l.Size += v.Degree()
		l.ImageDim += residueDegree * (scale + excess - dualExcess)
	}
	if l.ImageDim < 0 || l.ImageDim > l.Size {
		return fault.New(fault.Internal, "a local image at %s of dimension %d in %d, for the %s",
			v, l.ImageDim, l.Size, h.Isogeny)
	}
	return nil
}

// fibreAt returns the exponent of p in the Tamagawa number of the small model, and the valuation of the u that
// makes that model minimal at v.
func (h *Group) fibreAt(ctx context.Context, v local.Place) (exponent, excess int, err error) {
	var fibre ec.Fibre
	if h.OverQ() {
		fibre.Reduction, err = h.Curve().ReductionAt(ctx, v.Prime)
	} else {
		fibre, err = h.Curve().FibreAt(ctx, v)
	}
	if err != nil {
		return 0, 0, err
	}
	exponent, _ = arith.Remove(arith.Int(fibre.Tamagawa), arith.Int(int(h.P)))
	return exponent, fibre.Excess, nil
}

// measureRealIsogeny also finds the image. The group is 0 unless the degree is 2. Then the curve
// y^2 = x(x^2 + ax + b) has a point with x < 0 unless 0 is the least real root.
func (l *Local) measureRealIsogeny(ctx context.Context) error {
	if l.P != 2 {
		return nil
	}
	e := l.Group.Normal().To
	negative, err := l.Place.Negatives(ctx, e.A4, nonzero(e.A2.Neg()), e.A4.Times(4).Sub(e.A2.Square()))
	if err != nil {
		return err
	}
	l.Size = 1
	if negative[0] || negative[1] && negative[2] {
		l.ImageDim = 1
		l.image.Set(l.P.Span(fp.Identity(1)))
	}
	return nil
}

// Spanning returns local points whose classes are a basis of the local image. Each seed gives other points.
func (l *Local) Spanning(ctx context.Context, seed int) (basis []Sample, err error) {
	if l.ImageDim == 0 {
		return nil, nil
	}
	span := l.P.Span(nil)
	err = l.search(ctx, seed, 0, func(s Sample) bool {
		if span.Add(s.Class) {
			basis = append(basis, s)
		}
		return len(basis) == l.ImageDim
	})
	return basis, err
}

// Image returns the local image.
func (l *Local) Image(ctx context.Context) (*fp.Span, error) {
	return l.image.Get(func() (*fp.Span, error) {
		basis, err := l.Spanning(ctx, 0)
		return l.P.Span(seq.Map(basis, func(s Sample) fp.Vector { return s.Class })), err
	})
}

// Contains reports whether a class of the group, given by its image in each field, lies in the local image.
func (l *Local) Contains(ctx context.Context, parts ...nf.Elem) (bool, error) {
	image, err := l.Image(ctx)
	if err != nil {
		return false, err
	}
	logs, err := l.Completion.Logs(ctx, parts)
	return err == nil && image.Contains(logs[0]), err
}

// Condition returns the condition for a class of the group to lie in the local image at a place.
func (h *Group) Condition(ctx context.Context, v local.Place) (selmer.Condition, error) {
	good, err := h.isGood(ctx, v)
	if err != nil {
		return selmer.Condition{}, err
	} else if good {
		return h.unramified(ctx, v)
	}
	l, err := h.At(ctx, v)
	// An image that is everything asks nothing, unless it helps to cut the group out of a larger one.
	if err != nil || l.ImageDim == l.Size && h.Isogeny != nil && (h.OverQ() || h.IsEverything()) {
		return selmer.Condition{}, err
	}
	image, err := l.Image(ctx)
	return selmer.Condition{At: l.Completion, Image: image}, err
}

// isGood reports whether a place is finite and prime to p, and the small model is smooth there.
func (h *Group) isGood(ctx context.Context, v local.Place) (bool, error) {
	if v.IsReal() || v.Divides(int(h.P)) {
		return false, nil
	}
	valuation, err := v.Valuation(ctx, h.Curve().Disc)
	return valuation == 0, err
}

// unramified returns the condition at a good place, which needs no points: every valuation is a multiple of p.
func (h *Group) unramified(ctx context.Context, v local.Place) (selmer.Condition, error) {
	at, err := h.Completion(ctx, v)
	if err != nil {
		return selmer.Condition{}, err
	}
	valuations := at.Valuations()
	isValuation := func(row fp.Vector) bool { return slices.Contains(valuations, slices.Index(row, 1)) }
	return selmer.Condition{At: at, Image: h.P.Span(slices.DeleteFunc(fp.Identity(at.Dim()), isValuation))}, nil
}

// MayRamify reports whether the local image of an isogeny can hold a class of nonzero valuation. An automorphism
// that fixes a prime ideal keeps the valuation there, and multiplies the class by the g with which it acts on S.
// So the valuation is 0 modulo p unless there is no such automorphism, which means that the prime splits.
func (l *Local) MayRamify() bool { return l.ImageDim > 0 && l.Splits() }

package cohom

import (
	"context"

	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/lazy"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
)

// Local is H^1(Q_v, E[phi]), inside the classes of K ⊗ Q_v, with the image of F(Q_v).
type Local struct {
	*local.Powers
	Group    *Group
	Size     int // the dimension of H^1(Q_v, E[phi])
	ImageDim int
	Torsion  int // the dimension of E[phi](Q_v)

	image lazy.Value[*fp.Span]
}

// Powers returns the classes of K ⊗ Q_v modulo p-th powers.
func (h *Group) Powers(ctx context.Context, v local.Place) (*local.Powers, error) {
	return h.completions.Get(v.Key(), func() (*local.Powers, error) { return local.NewPowers(ctx, h.Order, v, int(h.P)) })
}

// At returns the cohomology at a place.
//
// Duality and the Euler characteristic give the size of the group. The size of F(Q_v)/phi E(Q_v) is
// |E[phi](Q_v)| times the ratio of the Tamagawa numbers, over the absolute value at v of the factor by
// which phi scales minimal differentials: both count the ratio of the volumes of the two groups of points.
func (h *Group) At(ctx context.Context, v local.Place) (*Local, error) {
	return h.locals.Get(v.Key(), func() (*Local, error) {
		if v.IsReal() {
			return h.atReal(ctx)
		}
		l := &Local{Group: h}
		for _, side := range []*Group{h, h.Dual} {
			powers, err := side.Powers(ctx, v)
			if err != nil {
				return nil, err
			}
			reduction, err := side.Curve().ReductionAt(ctx, v.Prime)
			if err != nil {
				return nil, err
			}
			rational := 0
			if powers.Splits() {
				rational = 1
			}
			l.Size += rational
			if side == h {
				l.Powers, l.ImageDim = powers, h.ordP(reduction.Tamagawa)
			} else {
				l.Torsion = rational
				l.ImageDim += rational - h.ordP(reduction.Tamagawa)
			}
		}
		if v.Divides(int(h.P)) {
			l.Size++
			l.ImageDim += h.Isogeny.Scale().Mul(h.Model.U).Div(h.Dual.Model.U).Valuation(v.Prime)
		}
		if l.ImageDim < 0 || l.ImageDim > l.Size {
			return nil, fault.New(fault.Internal, "a local image at %s of dimension %d in %d, for the %s", v, l.ImageDim, l.Size, h.Isogeny)
		}
		return l, nil
	})
}

// Spanning returns local points whose classes are a basis of the local image. Each seed gives other points.
func (l *Local) Spanning(ctx context.Context, seed int) (basis []Sample, err error) {
	if l.ImageDim == 0 {
		return nil, nil
	}
	span := l.P.Span(nil)
	err = l.Search(ctx, seed, func(s Sample) bool {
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
		if l.Place.IsReal() {
			return l.P.Span(fp.Identity(l.ImageDim)), nil
		}
		basis, err := l.Spanning(ctx, 0)
		return l.P.Span(nf.Each(basis, func(s Sample) fp.Vector { return s.Class })), err
	})
}

// Condition returns the condition for a class of the group to lie in the local image at a place.
func (h *Group) Condition(ctx context.Context, v local.Place) (selmer.Condition, error) {
	l, err := h.At(ctx, v)
	if err != nil || l.ImageDim == l.Size {
		return selmer.Condition{}, err
	}
	image, err := l.Image(ctx)
	return selmer.Condition{At: selmer.Completion{l.Powers}, Image: image}, err
}

// Contains reports whether a class of the group lies in the local image.
func (l *Local) Contains(ctx context.Context, a nf.Elem) (bool, error) {
	image, err := l.Image(ctx)
	if err != nil {
		return false, err
	}
	logs, err := l.Logs(ctx, a)
	return err == nil && image.Contains(logs[0]), err
}

// MayRamify reports whether the local image can hold a class of nonzero valuation. An automorphism that
// fixes a prime ideal keeps the valuation there, and multiplies the class by the g with which it acts on S.
// So the valuation is 0 modulo p unless there is no such automorphism, which means that the prime splits.
func (l *Local) MayRamify() bool { return l.ImageDim > 0 && l.Splits() }

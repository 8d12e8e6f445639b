package quadrics

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
	"desc/internal/base/seq"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
	"desc/internal/pari"
)

// IsSolubleAt reports whether the curve has a point over the completion at a place.
func (p *Pair) IsSolubleAt(ctx context.Context, v local.Place) (bool, error) {
	insoluble, err := p.insolubleAmong(ctx, []local.Place{v})
	return err == nil && len(insoluble) == 0, err
}

// Obstructions returns the places at which the curve has no point, the real place first.
//
// Modulo an odd prime at which no member of the pencil has rank 2 or less, the curve is irreducible, or a
// line and a twisted cubic. Then it has a smooth point, which lifts. At a member of rank 2 the adjugate
// vanishes, so the four coefficients of that cubic in X are dependent. Only those primes are factored out,
// not the whole discriminant.
func (p *Pair) Obstructions(ctx context.Context, known *arith.Primes) ([]local.Place, error) {
	forms := p.forms.saturated()
	invariants, _, err := pari.Smith(ctx, seq.Map(monomials[:], func(t [2]int) []*big.Int { return zmat.Bigs(forms.cofactor(t[0], t[1])) }))
	if err != nil {
		return nil, err
	}
	primes, err := known.Support(ctx, append(invariants, arith.Int(2))...)
	if err != nil {
		return nil, err
	}
	return p.insolubleAmong(ctx, local.OfQ(primes))
}

func (p *Pair) insolubleAmong(ctx context.Context, places []local.Place) (insoluble []local.Place, err error) {
	c, err := p.localClasses(ctx, places)
	if err != nil {
		return nil, err
	}
	return seq.Filter(places, func(v local.Place) (bool, error) {
		image, _, err := c.at(ctx, v)
		return image == nil, err
	})
}

// localClasses holds the class of a pair against the local images of its quartic.
type localClasses struct {
	quartic *quartic.Quartic
	algebra *nf.Etale
	orders  []*nf.Order // maximal at the places that were asked for
	class   nf.Elem
	frame   matrix.Matrix
}

func (p *Pair) localClasses(ctx context.Context, places []local.Place) (c localClasses, err error) {
	p = pairOf(p.forms.saturated(), zmat.Of(1))
	if p, err = p.Transform(p.withFullDegree()); err != nil {
		return c, err
	}
	if c.quartic, err = quartic.New(p.G(), new(arith.Primes)); err != nil {
		return c, err
	}
	if c.algebra, err = nf.Split(ctx, c.quartic.G, "t"); err != nil {
		return c, err
	}
	if c.class, c.frame, err = p.class(ctx, c.algebra.Field); err != nil {
		return c, err
	}
	finite := slices.DeleteFunc(slices.Clone(places), local.Place.IsReal)
	c.orders, err = c.algebra.OrdersAt(ctx, seq.Map(finite, local.Place.Number))
	return c, err
}

// at returns the local image and the coordinates of the class. The image is nil if the pair has no point there.
func (c localClasses) at(ctx context.Context, v local.Place) (*LocalImage, fp.Vector, error) {
	image, err := ImageAt(ctx, c.quartic, c.algebra, c.orders, v)
	if image == nil || err != nil {
		return nil, nil, err
	}
	logs, err := image.Logs(ctx, c.algebra.Components(c.class))
	if err != nil || !slices.Equal(image.Span.Remainder(logs[0]), image.Span.Remainder(image.Offset)) {
		return nil, nil, err
	}
	return image, logs[0], nil
}

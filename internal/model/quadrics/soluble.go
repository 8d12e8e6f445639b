package quadrics

import (
	"context"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/zmat"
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
	invariants, _, err := pari.Smith(ctx, nf.Each(monomials[:], func(t [2]int) []*big.Int { return zmat.Bigs(forms.cofactor(t[0], t[1])) }))
	if err != nil {
		return nil, err
	}
	primes, err := known.Support(ctx, append(invariants, arith.Int(2))...)
	if err != nil {
		return nil, err
	}
	return p.insolubleAmong(ctx, local.OfQ(primes))
}

// insolubleAmong holds the class of the pair against the local image of its quartic at each place.
func (p *Pair) insolubleAmong(ctx context.Context, places []local.Place) (insoluble []local.Place, err error) {
	p = pairOf(p.forms.saturated(), zmat.Of(1))
	if p, err = p.Transform(p.withFullDegree()); err != nil {
		return nil, err
	}
	q, err := quartic.New(p.G(), new(arith.Primes))
	if err != nil {
		return nil, err
	}
	f, err := nf.Split(ctx, q.G, "t")
	if err != nil {
		return nil, err
	}
	d, _, err := p.class(ctx, f.Field)
	if err != nil {
		return nil, err
	}
	finite := slices.DeleteFunc(slices.Clone(places), local.Place.IsReal)
	orders, err := f.OrdersAt(ctx, nf.Each(finite, local.Place.Number))
	if err != nil {
		return nil, err
	}
	for _, v := range places {
		image, err := ImageAt(ctx, q, f, orders, v)
		if err != nil {
			return nil, err
		}
		if image != nil {
			logs, err := image.Logs(ctx, f.Components(d))
			if err != nil {
				return nil, err
			}
			if fp.Field(2).AddTo(logs[0], 1, image.Offset); image.Span.Contains(logs[0]) {
				continue
			}
		}
		insoluble = append(insoluble, v)
	}
	return insoluble, nil
}

package quadrics

import (
	"context"
	"math/big"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/model/latticesearch"
	"desc/internal/model/quartic"
	"desc/internal/numbers/local"
)

// Covering is a pair with its map of degree 16 to a model of its Jacobian: a point P goes to the class of
// 4P less a plane section. It satisfies model.Arithmetic.
type Covering struct {
	*Pair
	Curve  *ec.Curve // its Primes are those known to divide the invariants
	Change *Change   // how it was made from another, or nil
}

// Over returns the pair as a 4-covering of e, which the caller knows to be its Jacobian.
func (p *Pair) Over(e *ec.Curve) *Covering { return &Covering{Pair: p, Curve: e} }

// quarticOver returns Y^2 = G as a 2-covering of a model e of the Jacobian.
func (p *Pair) quarticOver(ctx context.Context, e *ec.Curve) (*quartic.Quartic, error) {
	iso, err := model.ToJacobian(ctx, e, p)
	if err != nil {
		return nil, err
	}
	q, err := quartic.New(p.G(), e.Primes)
	if err != nil {
		return nil, err
	}
	q.Map = q.Map.Back(iso)
	return q, nil
}

// Quartic returns the 2-covering Y^2 = G through which the map passes. Down maps to it.
func (c *Covering) Quartic(ctx context.Context) (*quartic.Quartic, error) {
	return c.quarticOver(ctx, c.Curve)
}

// MinimalJacobian returns the reduced minimal model of the Jacobian.
func (c *Covering) MinimalJacobian(ctx context.Context) (*ec.Curve, error) {
	iso, err := c.Curve.Minimal(ctx)
	return iso.To, err
}

// Target returns the curve that it covers.
func (c *Covering) Target(context.Context) (*ec.Curve, error) { return c.Curve, nil }

// Image maps a point to that curve.
func (c *Covering) Image(ctx context.Context, v model.Point) (ec.Point, error) {
	q, err := c.Quartic(ctx)
	if err != nil {
		return ec.Point{}, err
	}
	below, err := c.Down(ctx, v)
	if err != nil {
		return ec.Point{}, err
	}
	if !q.Contains(below) {
		return ec.Point{}, fault.New(fault.Internal, "the point %v of %s does not map to its quartic", v, c)
	}
	return q.Map.Apply(below).Map(nf.Elem.Lowest), nil
}

// Transform returns the covering after a change.
func (c *Covering) Transform(t Change) (*Covering, error) {
	p, err := c.Pair.Transform(t)
	return c.becomes(p, t, err)
}

func (c *Covering) becomes(p *Pair, t Change, err error) (*Covering, error) {
	return &Covering{p, c.Curve, &t}, err
}

// Minimise is Pair.Minimise, with the map carried along.
func (c *Covering) Minimise(ctx context.Context) (model.Arithmetic, error) {
	return c.becomes(c.Pair.Minimise(ctx, c.Curve.Primes))
}

// Reduce is Pair.Reduce, with the map carried along.
func (c *Covering) Reduce(ctx context.Context) (model.Arithmetic, error) {
	return c.becomes(c.Pair.Reduce(ctx))
}

// FindPoints searches by p-adic lattices, in a time that grows as the bound to the power 2/3.
func (p *Pair) FindPoints(ctx context.Context, bound *big.Int, first bool) ([]model.Point, error) {
	return latticesearch.New(Vars, p.Forms()).Points(ctx, bound, first)
}

// Obstructions returns the places at which there is no point.
func (c *Covering) Obstructions(ctx context.Context) ([]local.Place, error) {
	return c.Pair.Obstructions(ctx, c.Curve.Primes)
}

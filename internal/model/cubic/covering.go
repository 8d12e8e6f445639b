package cubic

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/model"
	"desc/internal/numbers/local"
)

// Covering is a cubic with a map to an elliptic curve. It satisfies model.Arithmetic.
type Covering struct {
	*Cubic
	Primes *arith.Primes // those known to divide its invariants
	Change *Change       // how it was made from another, or nil

	jacobian *ec.Curve  // the model of the Jacobian that was asked for, or nil for the minimal one
	partial  *model.Map // for a class of an isogeny, the map of degree 3, in place of that of degree 9
}

// Over returns the cubic as a 3-covering of a model e of its Jacobian. For nil that is the minimal model.
func (c *Cubic) Over(e *ec.Curve) *Covering {
	if e == nil {
		return &Covering{Cubic: c, Primes: new(arith.Primes)}
	}
	return &Covering{Cubic: c, Primes: e.Primes, jacobian: e}
}

// OverIsogeny returns a cubic with the Jacobian e as a covering of a 3-isogenous curve, by the given map.
func (c *Cubic) OverIsogeny(e *ec.Curve, m model.Map) *Covering {
	return &Covering{Cubic: c, Primes: e.Primes, jacobian: e, partial: &m}
}

// MinimalJacobian minimises the cubic first, since that can avoid factoring.
func (c *Covering) MinimalJacobian(ctx context.Context) (*ec.Curve, error) {
	if !c.isRational() {
		return c.Jacobian(), nil
	}
	minimal, _, err := c.Cubic.Minimise(ctx, c.Primes)
	if err != nil {
		return nil, err
	}
	return minimal.MinimalCurve(ctx, c.Primes)
}

// JacobianModel returns the model of the Jacobian that was asked for, or else the minimal one.
func (c *Covering) JacobianModel(ctx context.Context) (*ec.Curve, error) {
	if c.jacobian != nil {
		return c.jacobian, nil
	}
	return c.MinimalJacobian(ctx)
}

// Target returns the curve that it covers.
func (c *Covering) Target(ctx context.Context) (*ec.Curve, error) {
	if c.partial != nil {
		return c.partial.Curve, nil
	}
	return c.JacobianModel(ctx)
}

// Map returns the map to the target.
func (c *Covering) Map(ctx context.Context) (model.Map, error) {
	if c.partial != nil {
		return *c.partial, nil
	}
	e, err := c.JacobianModel(ctx)
	if err != nil {
		return model.Map{}, err
	}
	return c.CoveringMap(ctx, e)
}

// Image maps a point to the target.
func (c *Covering) Image(ctx context.Context, p model.Point) (ec.Point, error) {
	m, err := c.Map(ctx)
	if err != nil {
		return ec.Point{}, err
	}
	return m.Apply(p), nil
}

// Transform returns the covering after a change. One that is not over Q may twist the cubic, which then
// covers its own Jacobian.
func (c *Covering) Transform(t Change) (*Covering, error) {
	if t.Matrix.Field() != nf.Q {
		c = &Covering{Cubic: c.Cubic, Primes: c.Primes}
	}
	d, err := c.Cubic.Transform(t)
	return c.becomes(d, t, err)
}

// becomes carries the map along a change t that leads to the cubic d.
func (c Covering) becomes(d *Cubic, t Change, err error) (*Covering, error) {
	c.Cubic, c.Change = d, &t
	if err == nil && c.partial != nil {
		m := *c.partial
		for i, f := range m.Forms {
			m.Forms[i] = substitute(f, t.Matrix)
		}
		c.partial = &m
	}
	return &c, err
}

// Minimise is Cubic.Minimise, with the map carried along.
func (c *Covering) Minimise(ctx context.Context) (model.Arithmetic, error) {
	return c.becomes(c.Cubic.Minimise(ctx, c.Primes))
}

// Reduce is Cubic.Reduce, with the map carried along.
func (c *Covering) Reduce(ctx context.Context) (model.Arithmetic, error) {
	return c.becomes(c.Cubic.Reduce(ctx))
}

// Obstructions returns the primes at which there is no point.
func (c *Covering) Obstructions(ctx context.Context) ([]local.Place, error) {
	primes, err := c.InsolublePrimes(ctx, c.Primes)
	return seq.Map(primes, local.At), err
}

// IsSolubleAt reports whether there is a point over the completion at a place.
func (c *Covering) IsSolubleAt(ctx context.Context, v local.Place) (bool, error) {
	if v.IsReal() { // a real cubic has a root
		return true, c.OverQ()
	}
	return c.Cubic.IsSolubleAt(ctx, v.Prime)
}

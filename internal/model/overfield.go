package model

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
)

// OverField makes a covering over a number field K of a model whose coefficients may lie in a smaller field.
type OverField struct {
	Equations Model
	Curve     *ec.Curve // the curve over K that it covers
}

// Field returns K.
func (c OverField) Field() *nf.Field { return c.Curve.Field() }

// String writes the equations and the field.
func (c OverField) String() string { return c.Equations.String() + " over " + c.Field().Described() }

// Classical returns the invariants c4 and c6.
func (c OverField) Classical() Invariants { return c.Equations.Classical() }

// Jacobian returns y^2 = x^3 - 27 c4 x - 54 c6 over K.
func (c OverField) Jacobian() *ec.Curve {
	e := c.Equations.Jacobian().BaseChange(c.Field())
	e.Primes = c.Curve.Primes
	return e
}

// MinimalJacobian returns a minimal or semi-global minimal model of the Jacobian.
func (c OverField) MinimalJacobian(ctx context.Context) (*ec.Curve, error) {
	m, err := c.Jacobian().SemiMinimal(ctx)
	return m.To, err
}

// CheckPoint returns an error unless the coordinates are those of a point.
func (c OverField) CheckPoint(p Point) error {
	if _, err := CommonField(append([]nf.Elem{c.Field().Int(1)}, p...)); err != nil {
		return err
	}
	return c.Equations.CheckPoint(p)
}

// Target returns the curve that it covers.
func (c OverField) Target(context.Context) (*ec.Curve, error) { return c.Curve, nil }

// Package model is what the genus one models of every degree share. Each degree has a package below it.
package model

import (
	"context"
	"fmt"
	"math/big"

	"desc/internal/curve/ec"
	"desc/internal/numbers/local"
)

// Model is a smooth curve of genus one, given by equations.
type Model interface {
	fmt.Stringer
	// Classical returns the invariants c4 and c6 of the equations.
	Classical() Invariants
	// Jacobian returns y^2 = x^3 - 27 c4 x - 54 c6.
	Jacobian() *ec.Curve
	// MinimalJacobian returns the reduced minimal model of the Jacobian, or over a larger field than Q, Jacobian().
	MinimalJacobian(ctx context.Context) (*ec.Curve, error)
	// CheckPoint returns an error unless the coordinates are those of a point.
	CheckPoint(p Point) error
}

// Covering is a model with a map to an elliptic curve. The curve is the Jacobian, except that the
// covering of a class for an isogeny maps to the codomain.
type Covering interface {
	Model
	// Target returns the curve that it covers.
	Target(ctx context.Context) (*ec.Curve, error)
	// Image maps a point of the model to the target.
	Image(ctx context.Context, p Point) (ec.Point, error)
}

// Searchable is a covering that can list its small rational points.
type Searchable interface {
	Covering
	// FindPoints returns all the points whose coprime integer coordinates are at most bound in size,
	// smallest first. With first it stops at one.
	FindPoints(ctx context.Context, bound *big.Int, first bool) ([]Point, error)
}

// Arithmetic is a covering that can be studied prime by prime, as those of degree 2, 3 and 4 can.
type Arithmetic interface {
	Searchable
	// Minimise returns an equivalent integral covering of least discriminant, with the same map.
	Minimise(ctx context.Context) (Arithmetic, error)
	// Reduce returns the covering on a basis that makes its coefficients small, with the same map.
	Reduce(ctx context.Context) (Arithmetic, error)
	// IsSolubleAt reports whether it has a point over the completion at a place.
	IsSolubleAt(ctx context.Context, place local.Place) (bool, error)
	// Obstructions returns the places at which it has none, the real place first.
	Obstructions(ctx context.Context) ([]local.Place, error)
}

// Small returns a model minimised and then reduced.
func Small[M Arithmetic](ctx context.Context, m M) (M, error) {
	result, err := m.Minimise(ctx)
	if err == nil {
		result, err = result.Reduce(ctx)
	}
	if err != nil {
		return m, err
	}
	return result.(M), nil
}

package model

import (
	"context"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
)

// Invariants are the c4 and c6 of a model, scaled so that a Weierstrass equation has its usual ones.
type Invariants struct{ C4, C6 nf.Elem }

// Classical lets a model give the invariants that it embeds.
func (n Invariants) Classical() Invariants { return n }

// Disc returns the discriminant, which is 0 exactly when the model is not a smooth curve of genus one.
func (n Invariants) Disc() nf.Elem { return n.C4.Pow(3).Sub(n.C6.Square()).Over(1728) }

// Scaled returns the invariants after a change of determinant u.
func (n Invariants) Scaled(u nf.Elem) Invariants {
	return Invariants{n.C4.Mul(u.Pow(4)).Lowest(), n.C6.Mul(u.Pow(6)).Lowest()}
}

// Jacobian returns the curve y^2 = x^3 - 27 c4 x - 54 c6.
func (n Invariants) Jacobian() *ec.Curve {
	e, _ := ec.New([5]nf.Elem{nf.Int(0), nf.Int(0), nf.Int(0), n.C4.Times(-27), n.C6.Times(-54)})
	return e
}

// MinimalCurve returns the reduced minimal model of the Jacobian, which shares the known primes. Over a
// larger field than Q it returns Jacobian().
func (n Invariants) MinimalCurve(ctx context.Context, known *arith.Primes) (*ec.Curve, error) {
	e := n.Jacobian()
	if e.Field() != nf.Q {
		return e, nil
	}
	e.Primes = known
	iso, err := e.Minimal(ctx)
	return iso.To, err
}

// ToJacobian returns the isomorphism from e to m.Jacobian(). Over Q it is the one with u > 0.
func ToJacobian(ctx context.Context, e *ec.Curve, m interface{ Jacobian() *ec.Curve }) (ec.Isomorphism, error) {
	iso, ok, err := e.IsomorphismTo(ctx, m.Jacobian())
	if err == nil && !ok {
		return iso, fault.New(fault.Value, "%s is not the Jacobian of %s", e, m)
	}
	if err == nil && iso.U.IsRational() && iso.U.Lowest().Sign() < 0 {
		iso, _ = e.ScaledTo(iso.To, iso.U.Neg())
	}
	return iso, err
}

// CheckJacobian returns an internal error unless a model that was built for e has that Jacobian.
func CheckJacobian(ctx context.Context, m Model, e *ec.Curve) error {
	if _, ok, err := m.Jacobian().IsomorphismTo(ctx, e); err != nil || ok {
		return err
	}
	return fault.New(fault.Internal, "the Jacobian of the covering %s is not %s", m, e)
}

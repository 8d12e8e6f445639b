// Package cover makes the covering curves of isogeny classes and their pushout forms.
package cover

import (
	"context"

	"desc/internal/algebra/poly"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/internal/model"
	"desc/internal/model/quartic"
)

// equations is the covering of one class. Each degree of isogeny has its own kind.
type equations interface {
	covering(ctx context.Context) (model.Covering, error)
	pushoutForm(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error)
}

func equationsOf(ctx context.Context, c cohom.Class) (equations, error) {
	switch c.Group.P {
	case 2:
		return doubleCover{c}, nil
	case 3:
		return PlaneOf(ctx, c)
	}
	return SpaceOf(c)
}

// Of returns the covering of a class, after checking that its Jacobian is the domain of the isogeny.
// It maps to the codomain.
func Of(ctx context.Context, c cohom.Class) (model.Covering, error) {
	e, err := equationsOf(ctx, c)
	if err != nil {
		return nil, err
	}
	covering, err := e.covering(ctx)
	if err != nil {
		return nil, err
	}
	return covering, model.CheckJacobian(ctx, covering, c.Group.Isogeny.Domain)
}

// PushoutForm returns a form that cuts p times a divisor on the covering of a class. Unless it is
// simplified, it is the one that belongs to the lift of the class.
func PushoutForm(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error) {
	e, err := equationsOf(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	return e.pushoutForm(ctx, c, simplify)
}

// doubleCover is the covering for a 2-isogeny. Exchanging x and z gives the curve C_d of Aggarwal, section 7.
type doubleCover struct{ cohom.Class }

func (c doubleCover) covering(context.Context) (model.Covering, error) {
	normal := c.Group.Normal()
	q := quartic.OfTwoIsogeny(normal.To, c.Rep())
	q.Map = q.Map.Back(normal).Back(c.Group.Model)
	return q, nil
}

func (p *Plane) pushoutForm(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error) {
	l, err := lift.Of(ctx, c)
	switch {
	case err != nil:
		return poly.Poly{}, err
	case simplify:
		return p.SmallPushout(ctx, l)
	}
	return p.Pushout(l), nil
}

func (s *Space) pushoutForm(ctx context.Context, c cohom.Class, simplify bool) (poly.Poly, error) {
	l, err := lift.Of(ctx, c)
	if err != nil {
		return poly.Poly{}, err
	}
	form, err := s.Pushout(ctx, l)
	if simplify {
		form = form.Primitive()
	}
	return form, err
}

// Package cover makes the covering curves of isogeny classes and their pushout forms.
package cover

import (
	"context"

	"desc/internal/algebra/poly"
	"desc/internal/descent/cohom"
	"desc/internal/model"
)

// Of returns the covering of a class, after checking that its Jacobian is the domain of the isogeny.
// It maps to the codomain.
func Of(ctx context.Context, c cohom.Class) (covering model.Covering, err error) {
	switch c.Group.P {
	case 2:
		covering = c.Quartic()
	case 3:
		covering, err = planeCovering(ctx, c)
	default:
		covering, err = spaceCovering(ctx, c)
	}
	if err != nil {
		return nil, err
	}
	return covering, model.CheckJacobian(ctx, covering, c.Group.Isogeny.Domain)
}

// PushoutForm returns a form that cuts p times a divisor on the covering of a class. Unless it is
// simplified, it is the one that belongs to the lift of the class.
func PushoutForm(ctx context.Context, c cohom.Class, simplify bool) (form poly.Poly, err error) {
	switch c.Group.P {
	case 2:
		return tangentForm(ctx, c)
	case 3:
		return planeForm(ctx, c, simplify)
	}
	if form, err = spaceForm(ctx, c); simplify {
		form = form.Primitive()
	}
	return form, err
}

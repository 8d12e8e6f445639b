package cover

import (
	"context"

	"desc/internal/base/fault"
	"desc/internal/descent/cohom"
	"desc/internal/model/quartic"
)

// QuarticOf returns the covering of a class for a 2-isogeny, whose Jacobian is the domain. Exchanging
// x and z gives the curve C_d of Aggarwal, section 7.
func QuarticOf(ctx context.Context, class cohom.Class) (*quartic.Quartic, error) {
	h := class.Group
	normal := h.Normal()
	q := quartic.OfTwoIsogeny(normal.To, class.Rep)
	q.Map = q.Map.Back(normal).Back(h.Model)
	if _, ok, err := q.Jacobian().IsomorphismTo(ctx, h.Isogeny.Domain); err != nil || ok {
		return q, err
	}
	return nil, fault.New(fault.Internal, "the covering %s has the wrong Jacobian, for the %s", q, h.Isogeny)
}

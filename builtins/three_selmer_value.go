package builtins

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/threedescent"
	"desc/runtime"
)

// threeSelmerValue is the 3-Selmer group of a curve.
type threeSelmerValue struct{ s *threedescent.Selmer }

var threeSelmerAttrs = selmerAttrsWith(attrs[threeSelmerValue]{
	attr("curve", "The curve E.", func(v threeSelmerValue) *ec.Curve { return v.s.H.Model.From }),
	attr("fields", "The one or two fields of the representatives.", func(v threeSelmerValue) []*nf.Field {
		return nf.Each(v.s.H.Generators(), func(o *threedescent.Orbit) *nf.Field { return o.Field() })
	}),
	attr("points", "The points of order 3, over those fields, at which a class is evaluated.", func(v threeSelmerValue) []pointValue {
		model := v.s.H.Model
		return nf.Each(v.s.H.Generators(), func(o *threedescent.Orbit) pointValue {
			return pointValue{model.From, model.Back(o.T).Map(nf.Elem.Lowest)}
		})
	}),
	methodAttr[threeSelmerValue]("include(c)", "The image of a class of selmer(phi), for the first 3-isogeny phi of E.",
		fn2(func(ctx context.Context, v threeSelmerValue, c cohom.Class) (threedescent.Class, error) {
			if f := v.s.H.Fibre; f == nil || !f.H.Dual.Equal(c.Group) {
				return threedescent.Class{}, fault.New(fault.Value, "the class must belong to the first 3-isogeny of %s", v.s.H.Model.From)
			}
			included, _, err := v.span().locate(ctx, threeClassValue{v.s.H.Include(c)})
			return included, err
		})),
})

func threeSelmer(ctx context.Context, e *ec.Curve, certify bool) (threeSelmerValue, error) {
	s, err := threedescent.SelmerOf(ctx, e)
	if err == nil && certify {
		s, err = s.Certified(ctx)
	}
	return threeSelmerValue{s}, err
}

func (v threeSelmerValue) span() selmerSpan[threedescent.Class] {
	read := func(ctx context.Context, item runtime.Value) (threedescent.Class, error) {
		return threeClassIn(ctx, v.s.H, item)
	}
	return selmerSpan[threedescent.Class]{v.s, threedescent.F3, v.s.Basis, v.s.GRH, v.s.H.Model.From, read, v.s.H.Image}
}

func (threeSelmerValue) Type() string         { return "3-Selmer group" }
func (v threeSelmerValue) String() string     { return v.s.String() }
func (threeSelmerValue) FieldNames() []string { return threeSelmerAttrs.names() }

func (v threeSelmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return threeSelmerAttrs.get(ctx, v, name)
}

func (v threeSelmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "dim", "fields", "basis", "assumes")
}

func (v threeSelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(threeSelmerValue)
	return ok && v.s.H.Model.From.Equal(w.s.H.Model.From), nil
}

func (v threeSelmerValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	return v.span().contains(ctx, item)
}

func (v threeSelmerValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	return v.span().each(ctx, visit)
}

package descents

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/threedescent"
	"desc/runtime"
)

// ThreeSelmerValue is the 3-Selmer group of a curve.
type ThreeSelmerValue struct {
	selmerSpan[threedescent.Class]
	S *threedescent.Selmer
}

func threeSelmerValue(s *threedescent.Selmer) ThreeSelmerValue {
	read := func(ctx context.Context, item runtime.Value) (threedescent.Class, error) {
		return threeClassIn(ctx, s.H, item)
	}
	return ThreeSelmerValue{selmerSpan[threedescent.Class]{&s.Group, read}, s}
}

var threeSelmerAttrs = selmerAttrsWith(bind.Attrs[ThreeSelmerValue]{
	bind.Attr("curve", "The curve E.", func(v ThreeSelmerValue) *ec.Curve { return v.S.H.Model.From }),
	bind.Attr("fields", "The one or two fields of the representatives.", func(v ThreeSelmerValue) []*nf.Field {
		return seq.Map(v.S.H.Generators(), func(o *threedescent.Orbit) *nf.Field { return o.Field() })
	}),
	bind.Attr("points", "The points of order 3, over those fields, at which a class is evaluated.", func(v ThreeSelmerValue) []curves.PointValue {
		model := v.S.H.Model
		return seq.Map(v.S.H.Generators(), func(o *threedescent.Orbit) curves.PointValue {
			return curves.PointValue{E: model.From, P: model.Back(o.T).Map(nf.Elem.Lowest)}
		})
	}),
	bind.MethodAttr[ThreeSelmerValue]("include(c)", "The image of a class of selmer(phi), for the first 3-isogeny phi of E.",
		bind.Fn2(func(ctx context.Context, v ThreeSelmerValue, c cohom.Class) (threedescent.Class, error) {
			if f := v.S.H.Fibre; f == nil || !f.H.Dual.Equal(c.Group) {
				return threedescent.Class{}, fault.New(fault.Value, "the class must belong to the first 3-isogeny of %s", v.S.H.Model.From)
			}
			included, _, err := v.locate(ctx, threeClassValue{v.S.H.Include(c)})
			return included, err
		})),
})

func threeSelmer(ctx context.Context, e *ec.Curve, certify bool) (ThreeSelmerValue, error) {
	s, err := threedescent.SelmerOf(ctx, e)
	if err == nil && certify {
		s, err = s.Certified(ctx)
	}
	if err != nil {
		return ThreeSelmerValue{}, err
	}
	return threeSelmerValue(s), nil
}

func (ThreeSelmerValue) Type() string             { return "3-Selmer group" }
func (v ThreeSelmerValue) Fields() runtime.Fields { return threeSelmerAttrs.Of(v) }

func (ThreeSelmerValue) Summary() []string { return []string{"dim", "fields", "basis", "assumes"} }

func (v ThreeSelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(ThreeSelmerValue)
	return ok && v.S.H.Model.From.Equal(w.S.H.Model.From), nil
}

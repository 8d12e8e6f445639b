package descents

import (
	"cmp"
	"context"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/runtime"
)

// SelmerValue is the Selmer group of an isogeny, or a 2-Selmer group.
type SelmerValue struct {
	selmerSpan[cohom.Class]
	S *cohom.Selmer
}

func selmerValue(s *cohom.Selmer) SelmerValue {
	read := func(ctx context.Context, item runtime.Value) (cohom.Class, error) { return classIn(ctx, s.H, item) }
	return SelmerValue{selmerSpan[cohom.Class]{&s.Group, read}, s}
}

func selmerIn(ctx context.Context, h *cohom.Group, certify bool) (SelmerValue, error) {
	s, err := h.Selmer(ctx)
	if err == nil && certify {
		s, err = s.Certified(ctx)
	}
	if err != nil {
		return SelmerValue{}, err
	}
	return selmerValue(s), nil
}

var selmerAttrs = selmerAttrsWith(bind.Attrs[SelmerValue]{
	bind.Attr("curve", "The curve whose points it receives.", func(v SelmerValue) *ec.Curve { return v.S.Curve }),
	bind.Attr("isogeny", "The isogeny phi, or nil for a 2-Selmer group.",
		func(v SelmerValue) *ec.Isogeny { return v.S.H.Isogeny }),
	bind.Attr("field", "The field of the representatives. For a 2-Selmer group it is the cubic algebra K[t], "+
		"where t is the x of a point of order 2.", func(v SelmerValue) *nf.Field { return v.S.H.Field() }),
	bind.Attr("cohomology", "The group around it.", func(v SelmerValue) cohomologyValue { return cohomologyValue{v.S.H} }),
	bind.Attr("dual", "The Selmer group of the dual isogeny. A 2-Selmer group is its own.",
		func(v SelmerValue) SelmerValue { return selmerValue(cmp.Or(v.S.Dual, v.S)) }),
})

func (v SelmerValue) Type() string {
	if v.S == nil {
		return "Selmer group"
	}
	return typeName(v.S.H, "Selmer group", "2-Selmer group", "Selmer group over a number field")
}

func (v SelmerValue) Fields() runtime.Fields { return selmerAttrs.Of(v) }

func (SelmerValue) Summary() []string { return []string{"dim", "field", "basis", "assumes"} }

func (v SelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(SelmerValue)
	return ok && v.S.H.Equal(w.S.H), nil
}

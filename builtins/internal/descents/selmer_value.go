package descents

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/nf"
	"desc/internal/descent/cohom"
	"desc/internal/descent/isogenydescent"
	"desc/runtime"
)

// SelmerValue is the Selmer group of an isogeny.
type SelmerValue struct {
	selmerSpan[cohom.Class]
	S *isogenydescent.Selmer
}

func selmerValue(s *isogenydescent.Selmer) SelmerValue {
	read := func(ctx context.Context, item runtime.Value) (cohom.Class, error) { return classIn(ctx, s.H, item) }
	return SelmerValue{selmerSpan[cohom.Class]{&s.Group, read}, s}
}

var selmerAttrs = selmerAttrsWith(bind.Attrs[SelmerValue]{
	bind.Attr("isogeny", "The isogeny phi.", func(v SelmerValue) curves.IsogenyValue { return curves.IsogenyValue{F: v.S.H.Isogeny} }),
	bind.Attr("field", "The field of the representatives.", func(v SelmerValue) *nf.Field { return v.S.H.Field() }),
	bind.Attr("cohomology", "The group H^1(Q, E[phi]) around it.", func(v SelmerValue) cohomologyValue { return cohomologyValue{v.S.H} }),
	bind.Attr("dual", "The Selmer group of the dual isogeny.", func(v SelmerValue) SelmerValue { return selmerValue(v.S.Dual) }),
})

func (SelmerValue) Type() string         { return "Selmer group" }
func (SelmerValue) FieldNames() []string { return selmerAttrs.Names() }

func (v SelmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return selmerAttrs.Get(ctx, v, name)
}

func (v SelmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return bind.RecordOfFields(ctx, v, "dim", "field", "basis", "assumes")
}

func (v SelmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(SelmerValue)
	return ok && v.S.H.Equal(w.S.H), nil
}

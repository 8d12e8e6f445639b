package builtins

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/runtime"
)

// selmerValue is the Selmer group of an isogeny.
type selmerValue struct{ s *selmer.Group }

var selmerAttrs = selmerAttrsWith(attrs[selmerValue]{
	attr("isogeny", "The isogeny phi.", func(v selmerValue) isogenyValue { return isogenyValue{v.s.H.Isogeny} }),
	attr("field", "The field of the representatives.", func(v selmerValue) *nf.Field { return v.s.H.Field() }),
	attr("cohomology", "The group H^1(Q, E[phi]) around it.", func(v selmerValue) cohomologyValue { return cohomologyValue{v.s.H} }),
	attr("dual", "The Selmer group of the dual isogeny.", func(v selmerValue) selmerValue { return selmerValue{v.s.Dual} }),
})

func (v selmerValue) span() selmerSpan[cohom.Class] {
	read := func(ctx context.Context, item runtime.Value) (cohom.Class, error) { return classIn(ctx, v.s.H, item) }
	return selmerSpan[cohom.Class]{v.s, v.s.H.P, v.s.Basis, v.s.GRH, v.s.H.Isogeny.Codomain, read, v.s.H.Image}
}

func (selmerValue) Type() string         { return "Selmer group" }
func (v selmerValue) String() string     { return v.s.String() }
func (selmerValue) FieldNames() []string { return selmerAttrs.names() }

func (v selmerValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return selmerAttrs.get(ctx, v, name)
}

func (v selmerValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "dim", "field", "basis", "assumes")
}

func (v selmerValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(selmerValue)
	return ok && v.s.H.Equal(w.s.H), nil
}

func (v selmerValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	return v.span().contains(ctx, item)
}

func (v selmerValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	return v.span().each(ctx, visit)
}

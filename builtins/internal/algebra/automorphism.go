package algebra

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/runtime"
)

// AutomorphismValue fixes the base of a field and sends its generator to image.
type AutomorphismValue struct{ Image nf.Elem }

func fieldAutomorphisms(ctx context.Context, k *nf.Field) ([]AutomorphismValue, error) {
	images, err := k.Roots(ctx, k.Gen().CharPoly())
	images = slices.Insert(slices.DeleteFunc(images, k.Gen().Equal), 0, k.Gen())
	return seq.Map(images, func(image nf.Elem) AutomorphismValue { return AutomorphismValue{image} }), err
}

func (AutomorphismValue) Type() string { return "automorphism" }

func (s AutomorphismValue) String() string {
	return s.Image.Field().Gen().String() + " -> " + s.Image.String()
}

func (s AutomorphismValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	t, ok := other.(AutomorphismValue)
	return ok && s.Image.Equal(t.Image), nil
}

func (s AutomorphismValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	k := s.Image.Field()
	apply := func(a nf.Elem) nf.Elem { return a.Lowest().In(k).At(s.Image) }
	if len(args.Values) == 1 && len(args.Names) == 0 {
		if f, ok := AsPoly(args.Values[0]); ok && k.Contains(f.Map(nf.Elem.Lowest).Field()) {
			if a, constant := f.Constant(); constant {
				return ElemValue(apply(a)), nil
			}
			return polyValue(f.Map(apply)), nil
		}
	}
	return nil, fault.New(fault.Type, "this automorphism takes one element of %s, or a polynomial over it", FieldValue{k})
}

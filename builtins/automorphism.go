package builtins

import (
	"context"
	"slices"

	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/runtime"
)

// automorphismValue fixes the base of a field and sends its generator to image.
type automorphismValue struct{ image nf.Elem }

func fieldAutomorphisms(ctx context.Context, k *nf.Field) ([]automorphismValue, error) {
	images, err := k.Roots(ctx, k.Gen().CharPoly())
	images = slices.Insert(slices.DeleteFunc(images, k.Gen().Equal), 0, k.Gen())
	return nf.Each(images, func(image nf.Elem) automorphismValue { return automorphismValue{image} }), err
}

func (automorphismValue) Type() string { return "automorphism" }

func (s automorphismValue) String() string {
	return s.image.Field().Gen().String() + " -> " + s.image.String()
}

func (s automorphismValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	t, ok := other.(automorphismValue)
	return ok && s.image.Equal(t.image), nil
}

func (s automorphismValue) Call(_ context.Context, args runtime.Args) (runtime.Value, error) {
	k := s.image.Field()
	apply := func(a nf.Elem) nf.Elem { return a.Lowest().In(k).At(s.image) }
	if len(args.Values) == 1 && len(args.Names) == 0 {
		if f, ok := asPoly(args.Values[0]); ok && k.Contains(f.Map(nf.Elem.Lowest).Field()) {
			if a, constant := f.Constant(); constant {
				return elemValue(apply(a)), nil
			}
			return polyValue(f.Map(apply)), nil
		}
	}
	return nil, fault.New(fault.Type, "this automorphism takes one element of %s, or a polynomial over it", fieldValue{k})
}

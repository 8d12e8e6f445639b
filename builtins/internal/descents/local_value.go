package descents

import (
	"context"
	"fmt"
	"math/big"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/fp"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/runtime"
)

// localGroupValue is the cohomology at one place.
type localGroupValue struct{ l *cohom.Local }

func localGroupAt(ctx context.Context, h *cohom.Group, place runtime.Value) (localGroupValue, error) {
	v, err := numbers.PlaceOf(ctx, h.Base, place)
	if err != nil {
		return localGroupValue{}, err
	}
	l, err := h.At(ctx, v)
	return localGroupValue{l}, err
}

var localGroupAttrs = bind.Attrs[localGroupValue]{
	bind.Attr("place", "The place.", func(v localGroupValue) runtime.Value { return numbers.PlaceValue(v.l.Place) }),
	bind.Attr("prime", "The rational prime below it, or 0 for a real place.",
		func(v localGroupValue) *big.Int { return v.l.Place.Number() }),
	bind.Attr("dim", "The dimension of the local cohomology group.", func(v localGroupValue) int { return v.l.Size }),
	bind.Attr("image_dim", "The dimension of the image of the local points.",
		func(v localGroupValue) int { return v.l.ImageDim }),
	bind.CostlyAttr("image", "A basis of that image, as local classes.",
		func(ctx context.Context, v localGroupValue) ([]localClassValue, error) {
			image, err := v.l.Image(ctx)
			if err != nil {
				return nil, err
			}
			return seq.Try(image.Basis(), func(log fp.Vector) (localClassValue, error) { return v.classes().withLog(ctx, log) })
		}),
	bind.MethodAttr[localGroupValue]("in_image(c)", "Whether a class comes from a local point.",
		bind.Fn2(func(ctx context.Context, v localGroupValue, item runtime.Value) (bool, error) {
			c, err := classIn(ctx, v.l.Group, item)
			if err != nil {
				return false, err
			}
			return v.l.Contains(ctx, c.Components()...)
		})),
}

func (v localGroupValue) classes() localClasses { return localClasses{v.l.Completion, v.l.Group} }

func (v localGroupValue) Type() string {
	const name = "local cohomology group"
	if v.l == nil {
		return name
	}
	return typeName(v.l.Group, name, name, name+" of a number field")
}

func (v localGroupValue) Fields() runtime.Fields { return localGroupAttrs.Of(v) }

func (v localGroupValue) String() string {
	return fmt.Sprintf("H^1(%s, %s) of dimension %d, with a local image of dimension %d",
		v.l.Place.Completion(), v.l.Group.Module(), v.l.Size, v.l.ImageDim)
}

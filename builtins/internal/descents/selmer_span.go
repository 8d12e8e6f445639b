package descents

import (
	"context"
	"math"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/selmer"
	"desc/runtime"
)

// selmerSpan is the part that the values of all kinds of Selmer group share: a space over F_p of classes C.
type selmerSpan[C selmer.Class] struct {
	group *selmer.Group[C]
	read  func(context.Context, runtime.Value) (C, error) // a class or a representative
}

type hasSpan[C selmer.Class] interface {
	runtime.Value
	span() selmerSpan[C]
}

func (s selmerSpan[C]) span() selmerSpan[C] { return s }
func (s selmerSpan[C]) String() string      { return s.group.String() }

// selmerAttrsWith returns the fields that all Selmer groups have, followed by those of one kind.
func selmerAttrsWith[T hasSpan[C], C selmer.Class](more bind.Attrs[T]) bind.Attrs[T] {
	return append(bind.Attrs[T]{
		bind.Attr("dim", "The dimension over F_p.", func(v T) int { return v.span().group.Dim() }),
		bind.Attr("basis", "A basis, as classes with small representatives.", func(v T) []C { return v.span().group.Basis }),
		bind.Attr("assumes", `["GRH"] if a class group was not certified, and otherwise [].`, func(v T) []string { return v.span().group.Assumes }),
		bind.MethodAttr[T]("class(rep)", "The class of a representative, which must lie in the group.",
			bind.Fn2(func(ctx context.Context, v T, rep runtime.Value) (C, error) {
				c, _, err := v.span().locate(ctx, rep)
				return c, err
			})),
		bind.MethodAttr[T]("image(P)", "The class of a rational point of the curve, or of the isogeny's codomain.",
			bind.Fn2(func(ctx context.Context, v T, item runtime.Value) (c C, err error) {
				p, err := curves.RationalPointOn(ctx, v.span().group.Curve, item)
				if err != nil {
					return c, err
				}
				return v.span().group.Image(ctx, p)
			})),
		bind.MethodAttr[T]("coordinates(c)", "The exponents of a class on the basis.",
			bind.Fn2(func(ctx context.Context, v T, c runtime.Value) (fp.Vector, error) {
				_, coordinates, err := v.span().locate(ctx, c)
				return coordinates, err
			})),
		bind.MethodAttr[T]("element(exponents)", "The class with these exponents on the basis.",
			bind.Fn2(func(ctx context.Context, v T, exponents []int) (c C, err error) {
				s := v.span()
				if len(exponents) != s.group.Dim() {
					return c, fault.New(fault.Value, "the group has dimension %d, but %d exponents were given", s.group.Dim(), len(exponents))
				}
				return s.group.Element(ctx, seq.Map(exponents, s.group.P.Reduce))
			})),
	}, more...)
}

// locate returns a class of the group with its coordinates.
func (s selmerSpan[C]) locate(ctx context.Context, item runtime.Value) (C, fp.Vector, error) {
	c, err := s.read(ctx, item)
	if err != nil {
		return c, nil, err
	}
	coordinates, ok, err := s.group.Coordinates(ctx, c)
	if err == nil && !ok {
		err = fault.New(fault.Value, "%.200s is not in the Selmer group %.400s", item, s.group)
	}
	return c, coordinates, err
}

func (s selmerSpan[C]) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, _, err := s.locate(ctx, item)
	return isMember(err)
}

// Each visits all the classes, starting from the trivial one with the first exponent running fastest.
func (s selmerSpan[C]) Each(ctx context.Context, visit func(runtime.Value) error) error {
	count := math.Pow(float64(s.group.P), float64(s.group.Dim()))
	if err := runtime.CheckItems(count); err != nil {
		return err
	}
	for index := range int(count) {
		exponents := make(fp.Vector, s.group.Dim())
		for i := range exponents {
			exponents[i], index = index%int(s.group.P), index/int(s.group.P)
		}
		c, err := s.group.Element(ctx, exponents)
		if err != nil {
			return err
		}
		if err := visit(bind.ValueOf(c)); err != nil {
			return err
		}
	}
	return nil
}

// pair reads the pairing of two classes off its matrix on the basis, which has been checked.
func (s selmerSpan[C]) pair(ctx context.Context, c, d C, matrix func() (fp.Matrix, error)) (int, error) {
	var coordinates [2]fp.Vector
	var err error
	for i, class := range []C{c, d} {
		if _, coordinates[i], err = s.locate(ctx, bind.ValueOf(class)); err != nil {
			return 0, err
		}
	}
	m, err := matrix()
	if err != nil {
		return 0, err
	}
	return s.group.P.Dot(s.group.P.Combine(coordinates[0], m, s.group.Dim()), coordinates[1]), nil
}

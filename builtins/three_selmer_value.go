package builtins

import (
	"context"

	"desc/internal/cohom"
	"desc/internal/ec"
	"desc/internal/fault"
	"desc/internal/fp"
	"desc/internal/nf"
	"desc/internal/three"
	"desc/runtime"
)

// threeSelmerValue is the 3-Selmer group of a curve.
type threeSelmerValue struct{ s *three.Selmer }

var threeSelmerAttrs = attrs[threeSelmerValue]{
	attr("dim", "The dimension over F_3.", func(v threeSelmerValue) int { return v.s.Dim() }),
	attr("basis", "A basis, as classes with small representatives.", func(v threeSelmerValue) []three.Class { return v.s.Basis }),
	attr("assumes", `["GRH"] if a class group was not certified, and otherwise [].`, func(v threeSelmerValue) []string { return hypotheses(v.s.GRH) }),
	attr("curve", "The curve E.", func(v threeSelmerValue) *ec.Curve { return v.s.H.Model.From }),
	attr("fields", "The one or two fields of the representatives.", func(v threeSelmerValue) []*nf.Field {
		return nf.Each(v.s.H.Generators(), func(o *three.Orbit) *nf.Field { return o.Field() })
	}),
	attr("points", "The points of order 3, over those fields, at which a class is evaluated.", func(v threeSelmerValue) []pointValue {
		model := v.s.H.Model
		return nf.Each(v.s.H.Generators(), func(o *three.Orbit) pointValue { return pointValue{model.From, model.Back(o.T).Map(nf.Elem.Lowest)} })
	}),
	methodAttr[threeSelmerValue]("class(rep)", "The class of a representative, which must lie in the group.",
		fn2(func(ctx context.Context, v threeSelmerValue, rep runtime.Value) (three.Class, error) {
			c, _, err := v.locate(ctx, rep)
			return c, err
		})),
	methodAttr[threeSelmerValue]("image(P)", "The class of a rational point.",
		fn2(func(ctx context.Context, v threeSelmerValue, item runtime.Value) (three.Class, error) {
			p, err := rationalPointOn(ctx, v.s.H.Model.From, item)
			if err != nil {
				return three.Class{}, err
			}
			return v.s.H.Image(ctx, p)
		})),
	methodAttr[threeSelmerValue]("include(c)", "The image of a class of selmer(phi), for the first 3-isogeny phi of E.",
		fn2(func(ctx context.Context, v threeSelmerValue, c cohom.Class) (three.Class, error) {
			if f := v.s.H.Fibre; f == nil || !f.H.Dual.Equal(c.Group) {
				return three.Class{}, fault.New(fault.Value, "the class must belong to the first 3-isogeny of %s", v.s.H.Model.From)
			}
			included, _, err := v.locate(ctx, threeClassValue{v.s.H.Include(c)})
			return included, err
		})),
	methodAttr[threeSelmerValue]("coordinates(c)", "The exponents of a class on the basis.",
		fn2(func(ctx context.Context, v threeSelmerValue, c runtime.Value) (fp.Vector, error) {
			_, coordinates, err := v.locate(ctx, c)
			return coordinates, err
		})),
	methodAttr[threeSelmerValue]("element(exponents)", "The class with these exponents on the basis.",
		fn2(func(ctx context.Context, v threeSelmerValue, exponents []int) (three.Class, error) {
			if len(exponents) != v.s.Dim() {
				return three.Class{}, fault.New(fault.Value, "the group has dimension %d, but %d exponents were given", v.s.Dim(), len(exponents))
			}
			return v.s.Element(ctx, nf.Each(exponents, three.F3.Reduce))
		})),
}

func threeSelmer(ctx context.Context, e *ec.Curve, certify bool) (threeSelmerValue, error) {
	s, err := three.SelmerOf(ctx, e)
	if err == nil && certify {
		s, err = s.Certified(ctx)
	}
	return threeSelmerValue{s}, err
}

// locate returns a class of the group with its coordinates.
func (v threeSelmerValue) locate(ctx context.Context, item runtime.Value) (three.Class, fp.Vector, error) {
	c, err := threeClassIn(ctx, v.s.H, item)
	if err != nil {
		return c, nil, err
	}
	coordinates, ok, err := v.s.Coordinates(ctx, c)
	if err == nil && !ok {
		err = fault.New(fault.Value, "%.300s is not in the 3-Selmer group of %s", c, v.s.H.Model.From)
	}
	return c, coordinates, err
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
	_, _, err := v.locate(ctx, item)
	return isMember(err)
}

func (v threeSelmerValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	return eachVector(three.F3, v.s.Dim(), func(coordinates fp.Vector) error {
		c, err := v.s.Element(ctx, coordinates)
		if err != nil {
			return err
		}
		return visit(threeClassValue{c})
	})
}

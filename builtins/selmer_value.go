package builtins

import (
	"context"
	"math"

	"desc/internal/cohom"
	"desc/internal/fault"
	"desc/internal/fp"
	"desc/internal/nf"
	"desc/internal/selmer"
	"desc/runtime"
)

// selmerValue is the Selmer group of an isogeny.
type selmerValue struct{ s *selmer.Group }

var selmerAttrs = attrs[selmerValue]{
	attr("dim", "The dimension over F_p.", func(v selmerValue) int { return v.s.Dim() }),
	attr("basis", "A basis, as classes with small representatives.", func(v selmerValue) []cohom.Class { return v.s.Basis }),
	attr("assumes", `["GRH"] if a class group was not certified, and otherwise [].`, func(v selmerValue) []string { return hypotheses(v.s.GRH) }),
	attr("isogeny", "The isogeny phi.", func(v selmerValue) isogenyValue { return isogenyValue{v.s.H.Isogeny} }),
	attr("field", "The field of the representatives.", func(v selmerValue) *nf.Field { return v.s.H.Field() }),
	attr("cohomology", "The group H^1(Q, E[phi]) around it.", func(v selmerValue) cohomologyValue { return cohomologyValue{v.s.H} }),
	attr("dual", "The Selmer group of the dual isogeny.", func(v selmerValue) selmerValue { return selmerValue{v.s.Dual} }),
	methodAttr[selmerValue]("class(rep)", "The class of a representative, which must lie in the group.",
		fn2(func(ctx context.Context, v selmerValue, rep runtime.Value) (cohom.Class, error) {
			c, _, err := v.locate(ctx, rep)
			return c, err
		})),
	methodAttr[selmerValue]("image(P)", "The class of a rational point of the codomain.",
		fn2(func(ctx context.Context, v selmerValue, p runtime.Value) (cohom.Class, error) {
			return imageIn(ctx, v.s.H, p)
		})),
	methodAttr[selmerValue]("coordinates(c)", "The exponents of a class on the basis.",
		fn2(func(ctx context.Context, v selmerValue, c runtime.Value) (fp.Vector, error) {
			_, coordinates, err := v.locate(ctx, c)
			return coordinates, err
		})),
	methodAttr[selmerValue]("element(exponents)", "The class with these exponents on the basis.",
		fn2(func(ctx context.Context, v selmerValue, exponents []int) (cohom.Class, error) {
			if len(exponents) != v.s.Dim() {
				return cohom.Class{}, fault.New(fault.Value, "the group has dimension %d, but %d exponents were given", v.s.Dim(), len(exponents))
			}
			return v.s.Element(ctx, nf.Each(exponents, v.s.H.P.Reduce))
		})),
}

func hypotheses(grh bool) []string {
	if grh {
		return []string{"GRH"}
	}
	return nil
}

// locate returns a class of the group with its coordinates.
func (v selmerValue) locate(ctx context.Context, item runtime.Value) (cohom.Class, fp.Vector, error) {
	c, err := classIn(ctx, v.s.H, item)
	if err != nil {
		return c, nil, err
	}
	coordinates, ok, err := v.s.Coordinates(ctx, c)
	if err == nil && !ok {
		err = fault.New(fault.Value, "%.200s is not in the Selmer group %.400s", c.Rep, v.s)
	}
	return c, coordinates, err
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
	c, ok, err := memberOf(ctx, v.s.H, item)
	if ok {
		_, ok, err = v.s.Coordinates(ctx, c)
	}
	return ok, err
}

func (v selmerValue) Each(ctx context.Context, visit func(runtime.Value) error) error {
	return eachVector(v.s.H.P, v.s.Dim(), func(coordinates fp.Vector) error {
		c, err := v.s.Element(ctx, coordinates)
		if err != nil {
			return err
		}
		return visit(classValue{c})
	})
}

// eachVector visits F_p^n, starting from 0 with the first coordinate running fastest.
func eachVector(p fp.Field, n int, visit func(fp.Vector) error) error {
	count := math.Pow(float64(p), float64(n))
	if err := runtime.CheckItems(count); err != nil {
		return err
	}
	for index := range int(count) {
		v := make(fp.Vector, n)
		for i := range v {
			v[i], index = index%int(p), index/int(p)
		}
		if err := visit(v); err != nil {
			return err
		}
	}
	return nil
}

package descents

import (
	"context"
	"fmt"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/models"
	"desc/builtins/internal/numbers"
	"desc/builtins/internal/show"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/fielddescent"
	"desc/internal/model"
	"desc/runtime"
)

// fieldCohomologyValue is H^1(K, E[2]) or H^1(K, E[phi]).
type fieldCohomologyValue struct{ h *fielddescent.Cohomology }

var fieldCohomologyAttrs = bind.Attrs[fieldCohomologyValue]{
	bind.Attr("curve", "The curve whose points it receives.", func(v fieldCohomologyValue) *ec.Curve { return v.h.Curve }),
	bind.Attr("field", "The field or algebra of the representatives.", func(v fieldCohomologyValue) *nf.Field { return v.h.Ring }),
	bind.CostlyAttr("places", "The real places, and those above p and the primes of bad reduction.", func(ctx context.Context, v fieldCohomologyValue) ([]runtime.Value, error) {
		places, err := v.h.Places(ctx)
		return nf.Each(places, numbers.PlaceValue), err
	}),
	bind.MethodAttr[fieldCohomologyValue]("class(rep)", "The class of a representative.",
		bind.Fn2(func(ctx context.Context, v fieldCohomologyValue, rep runtime.Value) (fielddescent.Class, error) {
			return v.read(ctx, rep)
		})),
	bind.MethodAttr[fieldCohomologyValue]("image(P)", "The class of a point over K.",
		bind.Fn2(func(ctx context.Context, v fieldCohomologyValue, item runtime.Value) (fielddescent.Class, error) {
			p, err := curves.RationalPointOn(ctx, v.h.Curve, item)
			if err != nil {
				return fielddescent.Class{}, err
			}
			return v.h.Image(ctx, p)
		})),
	bind.MethodAttr[fieldCohomologyValue]("at(v)", "The cohomology at a place, with the local image.",
		bind.Fn2(func(ctx context.Context, v fieldCohomologyValue, place runtime.Value) (fieldLocalValue, error) {
			return v.at(ctx, place)
		})),
}

func (fieldCohomologyValue) Type() string         { return "cohomology group over a number field" }
func (v fieldCohomologyValue) String() string     { return v.h.Name() + " in " + v.h.Ambient() }
func (fieldCohomologyValue) FieldNames() []string { return fieldCohomologyAttrs.Names() }

func (v fieldCohomologyValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldCohomologyAttrs.Get(ctx, v, name)
}

func (v fieldCohomologyValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(fieldCohomologyValue)
	return ok && v.h.Equal(w.h), nil
}

func (v fieldCohomologyValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, err := v.read(ctx, item)
	return isMember(err)
}

// read returns the class that a class or a representative stands for.
func (v fieldCohomologyValue) read(ctx context.Context, item runtime.Value) (fielddescent.Class, error) {
	if c, ok := item.(fieldClassValue); ok {
		switch {
		case c.c.H == v.h:
			return c.c, nil
		case c.c.H.Equal(v.h):
			return v.h.Class(ctx, c.c.Rep())
		}
		return c.c, fault.New(fault.Value, "the classes belong to different curves or isogenies")
	}
	a, ok := algebra.AsElem(item)
	if !ok {
		return fielddescent.Class{}, fault.New(fault.Type, "expected a class or a representative, not %s", runtime.Describe(item))
	}
	a, err := algebra.MoveTo(v.h.Ring, a)
	if err != nil {
		return fielddescent.Class{}, err
	}
	return v.h.Class(ctx, a)
}

func (v fieldCohomologyValue) at(ctx context.Context, place runtime.Value) (fieldLocalValue, error) {
	p, err := numbers.PlaceOf(ctx, v.h.Order, place)
	if err != nil {
		return fieldLocalValue{}, err
	}
	l, err := v.h.At(ctx, p)
	return fieldLocalValue{v, l}, err
}

type fieldClassValue struct{ c fielddescent.Class }

var fieldClassAttrs = bind.Attrs[fielddescent.Class]{
	bind.Attr("rep", "A representative.", fielddescent.Class.Rep),
	bind.Attr("components", "Its images in the fields of which the algebra is the product.", fielddescent.Class.Components),
}

func (fieldClassValue) Type() string                        { return "class over a number field" }
func (v fieldClassValue) String() string                    { return "[" + v.c.String() + "]" }
func (v fieldClassValue) LaTeX() string                     { return `\left[` + show.Formula(v.c.String()) + `\right]` }
func (v fieldClassValue) Export(x *show.Exporter) show.Code { return x.Element(v.c.Rep()) }
func (fieldClassValue) FieldNames() []string                { return fieldClassAttrs.Names() }

func (v fieldClassValue) JSON(context.Context) (runtime.Value, error) {
	return algebra.ElemValue(v.c.Rep()), nil
}

func (v fieldClassValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldClassAttrs.Get(ctx, v.c, name)
}

// Equal compares with a class, or with a representative.
func (v fieldClassValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	d, err := fieldCohomologyValue{v.c.H}.read(ctx, other)
	if ok, err := isMember(err); !ok {
		return false, err
	}
	return v.c.Equal(ctx, d)
}

func (v fieldClassValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(fieldClassValue)
	_, okB := right.(fieldClassValue)
	n, okN := runtime.AsInt(right)
	switch {
	case op == runtime.Add || op == runtime.Sub:
		return nil, fault.New(fault.Type, "classes are written multiplicatively: use c * d, c / d and c^k")
	case okA && okN && op == runtime.Pow:
		c, err := a.c.H.Product(ctx, []fielddescent.Class{a.c}, fp.Vector{arith.Residue(n, int(a.c.H.P))})
		return fieldClassValue{c}, err
	case !okA || !okB || op != runtime.Mul && op != runtime.Div:
		return nil, nil
	}
	c, err := fieldCohomologyValue{a.c.H}.read(ctx, right)
	if err != nil {
		return nil, err
	}
	exponents := fp.Vector{1, 1}
	if op == runtime.Div {
		exponents[1] = -1
	}
	c, err = a.c.H.Product(ctx, []fielddescent.Class{a.c, c}, exponents)
	return fieldClassValue{c}, err
}

// fieldLocalValue is the cohomology at one place.
type fieldLocalValue struct {
	global fieldCohomologyValue
	l      *fielddescent.Local
}

var fieldLocalAttrs = bind.Attrs[fieldLocalValue]{
	bind.Attr("place", "The place.", func(v fieldLocalValue) runtime.Value { return numbers.PlaceValue(v.l.Place) }),
	bind.Attr("dim", "The dimension of the local cohomology group.", func(v fieldLocalValue) int { return v.l.Size }),
	bind.Attr("image_dim", "The dimension of the image of the local points.", func(v fieldLocalValue) int { return v.l.Image.Dim() }),
	bind.MethodAttr[fieldLocalValue]("in_image(c)", "Whether a class comes from a local point.", bind.Fn2(func(ctx context.Context, v fieldLocalValue, item runtime.Value) (bool, error) {
		c, err := v.global.read(ctx, item)
		if err != nil {
			return false, err
		}
		class, err := v.localise(ctx, c)
		return err == nil && v.l.Image.Contains(class.log), err
	})),
}

func (fieldLocalValue) Type() string         { return "local cohomology group of a number field" }
func (fieldLocalValue) FieldNames() []string { return fieldLocalAttrs.Names() }

func (v fieldLocalValue) String() string {
	return fmt.Sprintf("%s at %s, of dimension %d, with a local image of dimension %d", v.global.h.Name(), v.l.Place, v.l.Size, v.l.Image.Dim())
}

func (v fieldLocalValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldLocalAttrs.Get(ctx, v, name)
}

func (v fieldLocalValue) localise(ctx context.Context, c fielddescent.Class) (fieldLocalClassValue, error) {
	logs, err := v.l.At.Logs(ctx, c.Components())
	if err != nil {
		return fieldLocalClassValue{}, err
	}
	return fieldLocalClassValue{v, c, logs[0]}, nil
}

// fieldLocalClassValue is a local class, with a global class that gives it.
type fieldLocalClassValue struct {
	at  fieldLocalValue
	c   fielddescent.Class
	log fp.Vector
}

var fieldLocalClassAttrs = bind.Attrs[fieldLocalClassValue]{
	bind.Attr("rep", "A global element of this class.", func(v fieldLocalClassValue) nf.Elem { return v.c.Rep() }),
	bind.Attr("place", "The place.", func(v fieldLocalClassValue) runtime.Value { return numbers.PlaceValue(v.at.l.Place) }),
	bind.Attr("is_trivial", "Whether it is a power there.", func(v fieldLocalClassValue) bool { return fp.IsZero(v.log) }),
	bind.Attr("in_image", "Whether it comes from a local point.", func(v fieldLocalClassValue) bool { return v.at.l.Image.Contains(v.log) }),
}

func (fieldLocalClassValue) Type() string         { return "local class of a number field" }
func (v fieldLocalClassValue) String() string     { return fmt.Sprintf("[%s] at %s", v.c, v.at.l.Place) }
func (fieldLocalClassValue) FieldNames() []string { return fieldLocalClassAttrs.Names() }

func (v fieldLocalClassValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldLocalClassAttrs.Get(ctx, v, name)
}

func (v fieldLocalClassValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if w, ok := other.(fieldLocalClassValue); ok && w.at.l.Place.Equal(v.at.l.Place) {
		other = fieldClassValue{w.c}
	}
	c, err := v.at.global.read(ctx, other)
	if ok, err := isMember(err); !ok {
		return false, err
	}
	w, err := v.at.localise(ctx, c)
	return slices.Equal(v.log, w.log), err
}

// Binary works on the global classes.
func (v fieldLocalClassValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	operands := []runtime.Value{left, right}
	for i, operand := range operands {
		if w, ok := operand.(fieldLocalClassValue); ok && !w.at.l.Place.Equal(v.at.l.Place) {
			return nil, fault.New(fault.Value, "a local class combines only with one at the same place")
		} else if ok {
			operands[i] = fieldClassValue{w.c}
		}
	}
	product, err := fieldClassValue{v.c}.Binary(ctx, op, operands[0], operands[1])
	if product == nil || err != nil {
		return nil, err
	}
	c, err := v.at.global.read(ctx, product)
	if err != nil {
		return nil, err
	}
	return v.at.localise(ctx, c)
}

// fieldPlaneValue is the covering of a class for a 3-isogeny.
type fieldPlaneValue struct{ c *fielddescent.Plane }

var fieldPlaneAttrs = bind.Attrs[fieldPlaneValue]{
	bind.Attr("form", "The cubic form in x, y and z.", func(v fieldPlaneValue) poly.Poly { return v.c.Equation.Form }),
	bind.Attr("curve", "The curve that it covers, the codomain of the isogeny.", func(v fieldPlaneValue) *ec.Curve { return v.c.Map.Curve }),
	bind.Attr("map_forms", "Three cubic forms [X, Y, Z] that map it to the point (X/Z, Y/Z).", func(v fieldPlaneValue) [3]poly.Poly { return v.c.Map.Forms }),
	bind.MethodAttr[fieldPlaneValue]("map(P)", "The image of a point [x, y, z].", bind.Fn2(func(ctx context.Context, v fieldPlaneValue, p []nf.Elem) (curves.PointValue, error) {
		return models.ImageOf(ctx, v.c, p)
	})),
}

func (v fieldPlaneValue) Model() model.Model { return v.c }
func (fieldPlaneValue) Type() string         { return "cubic covering over a number field" }
func (v fieldPlaneValue) String() string     { return v.c.String() }
func (fieldPlaneValue) FieldNames() []string { return fieldPlaneAttrs.Names() }

func (v fieldPlaneValue) LaTeX() string {
	return show.Over(v.c.Equation.String(), v.c.Map.Curve.Field())
}

func (v fieldPlaneValue) Export(x *show.Exporter) show.Code {
	x.Include(v.c.Map.Curve.Field())
	return x.Format(show.Forms{GP: "%s", Sage: "Curve(%s)", Magma: "GenusOneModel(%s)"}, x.Polynomial(v.c.Equation.Form).Text)
}

func (v fieldPlaneValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return fieldPlaneAttrs.Get(ctx, v, name)
}

package surfaces

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/poly"
	"desc/internal/algebra/ratfunc"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/surface"
	"desc/internal/model/pencil"
	"desc/runtime"
)

// Models declares the quartics and plane cubics over Q(t).
func Models() bind.Subject {
	return bind.Subject{Title: "Quartics and cubics over Q(t)", Conversions: []bind.Conversion{
		bind.Wraps(func(m *pencil.Model) modelValue { return modelValue{m} }, func(v modelValue) *pencil.Model { return v.m }),
	}, Types: []bind.TypeHelp{
		modelAttrs.Describe("model over a function field",
			"A smooth quartic or plane cubic over Q(t). Its points are lists [x, y, z] or [x, y], and `P in C` tests one."),
		isomorphismAttrs.Describe("isomorphism over a function field",
			"An isomorphism from such a model to its Jacobian. It is called on a point."),
	}, Builtins: []bind.Builtin{{
		Sig:     "quartic(g, over = nil)",
		Help:    "The curve y^2 = g over a function field, for a polynomial in x of degree 3 or 4, or the list of its coefficients from that of x^4.",
		Example: overQt + "quartic(x^4 + t*x + 1)", Output: "y^2 = x^4 + t*x + 1 over Q(t)",
		Run: bind.Fn2(func(ctx context.Context, g runtime.Value, over fieldValue) (*pencil.Model, error) {
			return newModel(ctx, g, over, []string{"x", "z"}, 4)
		}),
	}, {
		Sig:     "cubic(form, over = nil)",
		Help:    "A plane cubic over a function field, from a form in x, y and z, a polynomial in x and y, or a list of 10 coefficients.",
		Example: overQt + "cubic(x^3 + y^3 + 1 - t*x*y)", Output: "x^3 - t*x*y*z + y^3 + z^3 = 0 over Q(t)",
		Run: bind.Fn2(func(ctx context.Context, form runtime.Value, over fieldValue) (*pencil.Model, error) {
			return newModel(ctx, form, over, []string{"x", "y", "z"}, 3)
		}),
	}, {
		Sig: "jacobian(C)", Help: "The Jacobian of a quartic or a cubic over a function field, on its minimal model.",
		Example: overQt + "jacobian(quartic(t*x^4 + 2))", Output: "y^2 = x^3 - 8*t*x over Q(t)",
		Run: bind.Fn1(func(ctx context.Context, m *pencil.Model) (*surface.Curve, error) { return m.Jacobian(ctx) }),
	}, {
		Sig: "isomorphism(C, P)", Help: "The isomorphism from such a model to its Jacobian that takes the point P to O.",
		Example: overQt + "f = isomorphism(cubic(x^3 + y^3 + 1 - t*x*y), [1, -1, 0]); P = f([0, -1]); [P.order, f.inverse(-P)]",
		Output:  "[3, [-1, 0, 1]]",
		Run: bind.Fn2(func(ctx context.Context, m *pencil.Model, point runtime.Value) (isomorphismValue, error) {
			p, err := pointOn(ctx, m, point)
			if err != nil {
				return isomorphismValue{}, err
			}
			iso, err := m.At(ctx, p)
			return isomorphismValue{iso}, err
		}),
	}}}
}

// newModel reads a form of the given degree, in which the last variable may be left out, or its coefficients.
func newModel(ctx context.Context, v runtime.Value, over fieldValue, vars []string, degree int) (*pencil.Model, error) {
	monomials := poly.Monomials(len(vars), degree)
	list, isList, err := bind.As[[]runtime.Value](ctx, v)
	k := cmp.Or(over, fieldOf(v), fieldOf(list...))
	switch {
	case err != nil:
		return nil, err
	case k.name == "":
		return nil, &bind.Misfit{Index: 0, Want: "a polynomial", Got: runtime.Describe(v)}
	case isList && len(list) != len(monomials):
		return nil, fault.New(fault.Value, "this model has %d coefficients, that of x^%d first, not %d",
			len(monomials), degree, len(list))
	case isList:
		coeffs, err := k.functions(list...)
		if err != nil {
			return nil, err
		}
		return pencil.New(ctx, k.name, coeffs)
	}
	f, ok, err := k.asPolynomial(v)
	if err != nil {
		return nil, err
	}
	misshapen := fault.New(fault.Value, "%.200s is not a form of degree %d in %v, with or without z", v, degree, vars)
	if !ok || slices.ContainsFunc(f.vars(), func(name string) bool { return !slices.Contains(vars, name) }) {
		return nil, misshapen
	}
	coeffs, last := make([]ratfunc.Func, len(monomials)), len(vars)-1
	for _, t := range f.terms(vars) {
		i := slices.IndexFunc(monomials, func(e []int) bool { return slices.Equal(e[:last], t.exponents[:last]) })
		if i < 0 || f.num.DegreeIn("z") > 0 && monomials[i][last] != t.exponents[last] {
			return nil, misshapen
		}
		coeffs[i] = t.coeff
	}
	return pencil.New(ctx, k.name, coeffs)
}

// coordinatesOf reads [x, y, z] or [x, y], and reports whether it is a point of the model.
func coordinatesOf(ctx context.Context, m *pencil.Model, v runtime.Value) (pencil.Point, bool, error) {
	list, _, err := bind.As[[]runtime.Value](ctx, v)
	if err != nil || len(list) != 2 && len(list) != 3 {
		return pencil.Point{}, false, err
	}
	coordinates, err := fieldValue{m.Name}.functions(list...)
	p := pencil.Point(append(coordinates, ratfunc.Int(1)))
	return p, err == nil && m.Contains(p), err
}

func pointOn(ctx context.Context, m *pencil.Model, v runtime.Value) (pencil.Point, error) {
	p, ok, err := coordinatesOf(ctx, m, v)
	if !ok && err == nil {
		err = fault.New(fault.Value, "%.200s is not a point [x, y, z] or [x, y] of %.300s", v, m)
	}
	return p, err
}

type modelValue struct{ m *pencil.Model }

var modelAttrs = bind.Attrs[*pencil.Model]{
	bind.Attr("coeffs", "The coefficients, in the order that quartic and cubic take.", func(m *pencil.Model) []functionValue {
		return fieldValue{m.Name}.values(m.Coeffs...)
	}),
	bind.Attr("field", "The function field.", func(m *pencil.Model) fieldValue { return fieldValue{m.Name} }),
}

func (modelValue) Type() string             { return "model over a function field" }
func (v modelValue) String() string         { return v.m.String() }
func (v modelValue) Fields() runtime.Fields { return modelAttrs.Of(v.m) }
func (v modelValue) Key() runtime.Value     { return runtime.Str(v.String()) }

func (v modelValue) JSON(ctx context.Context) (runtime.Value, error) {
	return v.Fields().Field(ctx, "coeffs")
}

func (v modelValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(modelValue)
	return ok && v.m.Name == w.m.Name && slices.EqualFunc(v.m.Coeffs, w.m.Coeffs, ratfunc.Func.Equal), nil
}

func (v modelValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, ok, err := coordinatesOf(ctx, v.m, item)
	return ok, err
}

type isomorphismValue struct{ iso *pencil.Isomorphism }

var isomorphismAttrs = bind.Attrs[isomorphismValue]{
	bind.Attr("domain", "The model.", func(v isomorphismValue) *pencil.Model { return v.iso.Model }),
	bind.Attr("codomain", "The Jacobian.", func(v isomorphismValue) *surface.Curve { return v.iso.Curve }),
	bind.MethodAttr[isomorphismValue]("inverse(Q)", "The point of the model that goes to the section Q.",
		bind.Fn2(func(ctx context.Context, v isomorphismValue, section runtime.Value) ([]functionValue, error) {
			q, err := SectionOn(ctx, v.iso.Curve, section)
			if err != nil {
				return nil, err
			}
			p, err := v.iso.Back(q)
			return seq.Map(p[:], baseField(v.iso.Curve).value), err
		})),
}

func (isomorphismValue) Type() string             { return "isomorphism over a function field" }
func (v isomorphismValue) Fields() runtime.Fields { return isomorphismAttrs.Of(v) }

func (v isomorphismValue) String() string {
	return fmt.Sprintf("isomorphism from %s to %s", v.iso.Model.Equation(), v.iso.Curve)
}

func (v isomorphismValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) != 1 || len(args.Names) > 0 {
		return nil, fault.New(fault.Type, "this map is called with one point, a list of coordinates")
	}
	p, err := pointOn(ctx, v.iso.Model, args.Values[0])
	if err != nil {
		return nil, err
	}
	image, err := v.iso.Apply(p)
	return sectionValue{v.iso.Curve, image}, err
}

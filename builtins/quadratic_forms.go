package builtins

import (
	"context"
	"math/big"

	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/numbers/qform"
	"desc/runtime"
)

func quadraticForms() subject {
	return subject{title: "Binary quadratic forms", intro: "The conventions are in [Darmon's conjecture](mazur-tate.md#forms-and-class-groups). " +
		"A list [a, b, c] may stand for a form, except in reduce and discriminant.", conversions: []conversion{
		wraps(func(f qform.Form) quadraticFormValue { return quadraticFormValue{f} }, func(v quadraticFormValue) qform.Form { return v.f }),
		accepts("a quadratic form", formOfList),
		wraps(func(g *qform.Group) formGroupValue { return formGroupValue{g} }, func(v formGroupValue) *qform.Group { return v.g }),
	}, types: []typeHelp{
		quadraticFormAttrs.describe("quadratic form", "A primitive form ax^2 + bxy + cy^2, written (a, b, c). `F(x, y)` is its value. `*`, `/` and `^` "+
			"compose and reduce. `==` compares coefficients; is_equivalent compares classes."),
		formGroupAttrs.describe("form class group", "The narrow or wide class group of a quadratic order. A loop runs through one reduced form of each class."),
	}, builtins: []builtin{{
		sig: "quadratic_form(a, b, c)", help: "The form ax^2 + bxy + cy^2. It must be primitive, not negative definite, and of a discriminant that is not a square.",
		example: "F = quadratic_form(2, 1, 3); [F^2, F^3]", output: "[(2, -1, 3), (1, 1, 6)]",
		run: fn3(func(_ context.Context, a, b, c *big.Int) (qform.Form, error) { return qform.New(a, b, c) }),
	}, {
		sig: "discriminant(F)", help: "The discriminant b^2 - 4ac of a quadratic form.",
		example: "discriminant(quadratic_form(2, 1, 3))", output: "-23",
		run: pure1(func(v quadraticFormValue) *big.Int { return v.f.Disc() }),
	}, {
		sig: "reduce(F)", help: "A reduced quadratic form that is equivalent to F under SL2(Z).",
		example: "reduce(quadratic_form(34462, -25728302, 4801995817))", output: "(166, 1838, -1571)",
		run: pure1(func(v quadraticFormValue) qform.Form { return v.f.Reduce() }),
	}, {
		sig: "cycle(F)", help: "The reduced forms that are equivalent to F, each followed by its right neighbour.",
		example: "cycle(quadratic_form(1, 0, -3))", output: "[(1, 2, -2), (-2, 2, 1)]",
		run: fn1(func(ctx context.Context, f qform.Form) ([]qform.Form, error) { return f.Cycle(ctx) }),
	}, {
		sig: "automorph(F)", help: "The matrix [[(t - bu)/2, -cu], [au, (t + bu)/2]] that fixes an indefinite form, for the least positive solution of t^2 - Du^2 = 4.",
		example: "automorph(quadratic_form(1, 0, -3)).rows", output: "[[2, 3], [1, 2]]",
		run: fn1(func(ctx context.Context, f qform.Form) (matrixValue, error) {
			m, err := f.Automorph(ctx)
			if err != nil {
				return matrixValue{}, err
			}
			return newMatrixValue(matrix.Build(2, 2, func(i, j int) nf.Elem { return nf.Big(m[2*i+j]) }), 0)
		}),
	}, {
		sig: "is_equivalent(F, G, narrow = true)", help: "Whether two quadratic forms lie in one narrow class, or in one wide class.",
		example: "[is_equivalent([1, 0, -3], [-1, 0, 3], narrow: n) for n in [true, false]]", output: "[false, true]",
		run: fn3(func(ctx context.Context, f, g qform.Form, narrow bool) (bool, error) {
			return f.IsEquivalent(ctx, g, narrow)
		}),
	}, {
		sig: "form_class_group(D, narrow = true, generators = nil)", help: "The class group of the order of discriminant D, for |D| <= 10^12. It assumes nothing. " +
			"Logarithms refer to the generators if they are given, and those must be independent.",
		example: "G = form_class_group(12*607^2, generators: [[-1034, 2066, 37], [3, 2100, -949]]); print(G); G.log([-47, 2070, 726])", output: "Z/38 x Z/2\n[17, 0]",
		run: fn3(formClassGroup),
	}, {
		sig: "ideal_basis(F, K)", help: "A Z-basis of an ideal in the narrow class of F, for the order of its discriminant in the quadratic field K.",
		example: `ideal_basis([2, 2, -1], field(x^2 - 3, "w"))`, output: "[2, w - 1]",
		run: fn2(func(ctx context.Context, f qform.Form, k *nf.Field) ([]nf.Elem, error) {
			o, err := qform.NewOrder(ctx, k, f.Disc())
			if err != nil {
				return nil, err
			}
			return o.Ideal(f), nil
		}),
	}, {
		sig: "ideal_form(generators, D)", help: "The form of the invertible fractional ideal that the elements generate over the order of discriminant D.",
		example: `w = field(x^2 - 3, "w").gen; ideal_form([1 + w], 12)`, output: "(2, -2, -1)",
		run: fn2(idealForm),
	}}}
}

func formOfList(ctx context.Context, v runtime.Value) (qform.Form, bool, error) {
	c, ok, err := as[[]*big.Int](ctx, v)
	if !ok {
		return qform.Form{}, false, err
	} else if len(c) != 3 {
		return qform.Form{}, false, fault.New(fault.Value, "a quadratic form has 3 coefficients, not %d", len(c))
	}
	f, err := qform.New(c[0], c[1], c[2])
	return f, err == nil, err
}

func formClassGroup(ctx context.Context, d *big.Int, narrow bool, generators []qform.Form) (*qform.Group, error) {
	g, err := qform.ClassGroup(ctx, d)
	if err == nil && !narrow {
		g, err = g.Wide(ctx)
	}
	if err == nil && generators != nil {
		g, err = g.On(ctx, generators)
	}
	return g, err
}

func idealForm(ctx context.Context, generators []nf.Elem, d *big.Int) (qform.Form, error) {
	if err := qform.CheckDiscriminant(d); err != nil {
		return qform.Form{}, err
	}
	k, err := fieldOf(generators...)
	if err != nil {
		return qform.Form{}, err
	} else if k == nf.Q {
		k = nf.Radical(nf.Q, 2, nf.Big(d), "s")
	}
	o, err := qform.NewOrder(ctx, k, d)
	if err != nil {
		return qform.Form{}, err
	}
	return o.FormOf(generators...)
}

type quadraticFormValue struct{ f qform.Form }

var quadraticFormAttrs = attrs[qform.Form]{
	attr("a", "The coefficient of x^2.", func(f qform.Form) *big.Int { return f.A }),
	attr("b", "The coefficient of xy.", func(f qform.Form) *big.Int { return f.B }),
	attr("c", "The coefficient of y^2.", func(f qform.Form) *big.Int { return f.C }),
	attr("coeffs", "The list [a, b, c].", func(f qform.Form) []*big.Int { return []*big.Int{f.A, f.B, f.C} }),
	attr("discriminant", "b^2 - 4ac.", qform.Form.Disc),
	attr("is_reduced", "Whether it is reduced.", qform.Form.IsReduced),
}

func (quadraticFormValue) Type() string         { return "quadratic form" }
func (v quadraticFormValue) String() string     { return v.f.String() }
func (quadraticFormValue) FieldNames() []string { return quadraticFormAttrs.names() }
func (v quadraticFormValue) Key() runtime.Value { return valueOf([]*big.Int{v.f.A, v.f.B, v.f.C}) }

func (v quadraticFormValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v quadraticFormValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return quadraticFormAttrs.get(ctx, v.f, name)
}

func (v quadraticFormValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(quadraticFormValue)
	return ok && v.f.Equal(w.f), nil
}

func (v quadraticFormValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	evaluate := newForm(builtin{sig: "form(x, y)", run: pure2(v.f.Eval)})
	return (&overloaded{"form", []*form{evaluate}}).Call(ctx, args)
}

func (v quadraticFormValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(quadraticFormValue)
	if n, ok := runtime.AsInt(right); okA && ok && op == runtime.Pow {
		power, err := a.f.Pow(ctx, n)
		return quadraticFormValue{power}, err
	}
	b, okB := right.(quadraticFormValue)
	if !okA || !okB || op != runtime.Mul && op != runtime.Div {
		return nil, nil
	}
	if err := b.f.HasDisc(a.f.Disc()); err != nil {
		return nil, err
	}
	if op == runtime.Div {
		b.f = b.f.Inverse()
	}
	return quadraticFormValue{a.f.Mul(b.f)}, nil
}

type formGroupValue struct{ g *qform.Group }

var formGroupAttrs = attrs[formGroupValue]{
	attr("invariants", "The orders of the cyclic factors, largest first.", func(v formGroupValue) []int { return v.g.Invariants }),
	attr("order", "The class number.", func(v formGroupValue) int { return v.g.Order() }),
	attr("generators", "Independent generators s1, s2, ...", func(v formGroupValue) []qform.Form { return v.g.Generators }),
	attr("orders", "The orders of the generators.", func(v formGroupValue) []int { return v.g.Orders }),
	attr("discriminant", "The discriminant D.", func(v formGroupValue) *big.Int { return v.g.D }),
	attr("is_narrow", "Whether it is the narrow group.", func(v formGroupValue) bool { return v.g.Narrow }),
	costlyAttr("wide", "The wide group, on the same generators or all but one of them if they are independent there.",
		func(ctx context.Context, v formGroupValue) (*qform.Group, error) { return v.g.Wide(ctx) }),
	methodAttr[formGroupValue]("log(F)", "The exponents of the class of a form on the generators.",
		fn2(func(_ context.Context, v formGroupValue, f qform.Form) ([]int, error) {
			if err := f.HasDisc(v.g.D); err != nil {
				return nil, err
			}
			return v.g.Log(f), nil
		})),
	methodAttr[formGroupValue]("element(exponents)", "A reduced form in the class with these exponents.",
		fn2(func(_ context.Context, v formGroupValue, exponents []int) (qform.Form, error) {
			if len(exponents) != len(v.g.Orders) {
				return qform.Form{}, fault.New(fault.Value, "the group has %d generators, but %d exponents were given", len(v.g.Orders), len(exponents))
			}
			return v.g.Element(v.g.Number(exponents)), nil
		})),
}

func (formGroupValue) Type() string         { return "form class group" }
func (v formGroupValue) String() string     { return v.g.String() }
func (v formGroupValue) Len() int           { return v.g.Order() }
func (formGroupValue) FieldNames() []string { return formGroupAttrs.names() }

func (v formGroupValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return formGroupAttrs.get(ctx, v, name)
}

func (v formGroupValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "discriminant", "is_narrow", "invariants", "generators", "orders")
}

func (v formGroupValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(formGroupValue)
	return ok && v.g.Equal(w.g), nil
}

func (v formGroupValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	f, ok, err := as[qform.Form](ctx, item)
	return ok && f.HasDisc(v.g.D) == nil, err
}

func (v formGroupValue) Each(_ context.Context, visit func(runtime.Value) error) error {
	for i := range v.g.Order() {
		if err := visit(quadraticFormValue{v.g.Element(i)}); err != nil {
			return err
		}
	}
	return nil
}

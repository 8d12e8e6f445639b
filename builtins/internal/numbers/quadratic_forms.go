package numbers

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/matrix"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/numbers/qform"
	"desc/runtime"
)

func QuadraticForms() bind.Subject {
	return bind.Subject{Title: "Binary quadratic forms", Intro: "The conventions are in [Darmon's conjecture](mazur-tate.md#forms-and-class-groups). " +
		"A list [a, b, c] may stand for a form, except in reduce and discriminant.", Conversions: []bind.Conversion{
		bind.Wraps(func(f qform.Form) quadraticFormValue { return quadraticFormValue{f} }, func(v quadraticFormValue) qform.Form { return v.f }),
		bind.Accepts("a quadratic form", formOfList),
		bind.Wraps(func(g *qform.Group) formGroupValue { return formGroupValue{g} }, func(v formGroupValue) *qform.Group { return v.g }),
	}, Types: []bind.TypeHelp{
		quadraticFormAttrs.Describe("quadratic form", "A primitive form ax^2 + bxy + cy^2, written (a, b, c). `F(x, y)` is its value. `*`, `/` and `^` "+
			"compose and reduce. `==` compares coefficients; is_equivalent compares classes."),
		formGroupAttrs.Describe("form class group", "The narrow or wide class group of a quadratic order. A loop runs through one reduced form of each class."),
	}, Builtins: []bind.Builtin{{
		Sig: "quadratic_form(a, b, c)", Help: "The form ax^2 + bxy + cy^2. It must be primitive, not negative definite, and of a discriminant that is not a square.",
		Example: "F = quadratic_form(2, 1, 3); [F^2, F^3]", Output: "[(2, -1, 3), (1, 1, 6)]",
		Run: bind.Fn3(func(_ context.Context, a, b, c *big.Int) (qform.Form, error) { return qform.New(a, b, c) }),
	}, {
		Sig: "discriminant(F)", Help: "The discriminant b^2 - 4ac of a quadratic form.",
		Example: "discriminant(quadratic_form(2, 1, 3))", Output: "-23",
		Run: bind.Pure1(func(v quadraticFormValue) *big.Int { return v.f.Disc() }),
	}, {
		Sig: "reduce(F)", Help: "A reduced quadratic form that is equivalent to F under SL2(Z).",
		Example: "reduce(quadratic_form(34462, -25728302, 4801995817))", Output: "(166, 1838, -1571)",
		Run: bind.Pure1(func(v quadraticFormValue) qform.Form { return v.f.Reduce() }),
	}, {
		Sig: "cycle(F)", Help: "The reduced forms that are equivalent to F, each followed by its right neighbour.",
		Example: "cycle(quadratic_form(1, 0, -3))", Output: "[(1, 2, -2), (-2, 2, 1)]",
		Run: bind.Fn1(func(ctx context.Context, f qform.Form) ([]qform.Form, error) { return f.Cycle(ctx) }),
	}, {
		Sig: "automorph(F)", Help: "The matrix [[(t - bu)/2, -cu], [au, (t + bu)/2]] that fixes an indefinite form, for the least positive solution of t^2 - Du^2 = 4.",
		Example: "automorph(quadratic_form(1, 0, -3)).rows", Output: "[[2, 3], [1, 2]]",
		Run: bind.Fn1(func(ctx context.Context, f qform.Form) (algebra.MatrixValue, error) {
			m, err := f.Automorph(ctx)
			if err != nil {
				return algebra.MatrixValue{}, err
			}
			return algebra.NewMatrixValue(matrix.Build(2, 2, func(i, j int) nf.Elem { return nf.Big(m[2*i+j]) }), 0)
		}),
	}, {
		Sig: "is_equivalent(F, G, narrow = true)", Help: "Whether two quadratic forms lie in one narrow class, or in one wide class.",
		Example: "[is_equivalent([1, 0, -3], [-1, 0, 3], narrow: n) for n in [true, false]]", Output: "[false, true]",
		Run: bind.Fn3(func(ctx context.Context, f, g qform.Form, narrow bool) (bool, error) {
			return f.IsEquivalent(ctx, g, narrow)
		}),
	}, {
		Sig: "form_class_group(D, narrow = true, generators = nil)", Help: "The class group of the order of discriminant D, for |D| <= 10^12. It assumes nothing. " +
			"Logarithms refer to the generators if they are given, and those must be independent.",
		Example: "G = form_class_group(12*607^2, generators: [[-1034, 2066, 37], [3, 2100, -949]]); print(G); G.log([-47, 2070, 726])", Output: "Z/38 x Z/2\n[17, 0]",
		Run: bind.Fn3(FormClassGroup),
	}, {
		Sig: "ideal_basis(F, K)", Help: "A Z-basis of an ideal in the narrow class of F, for the order of its discriminant in the quadratic field K.",
		Example: `ideal_basis([2, 2, -1], field(x^2 - 3, "w"))`, Output: "[2, w - 1]",
		Run: bind.Fn2(func(ctx context.Context, f qform.Form, k *nf.Field) ([]nf.Elem, error) {
			o, err := qform.NewOrder(ctx, k, f.Disc())
			if err != nil {
				return nil, err
			}
			return o.Ideal(f), nil
		}),
	}, {
		Sig: "ideal_form(generators, D)", Help: "The form of the invertible fractional ideal that the elements generate over the order of discriminant D.",
		Example: `w = field(x^2 - 3, "w").gen; ideal_form([1 + w], 12)`, Output: "(2, -2, -1)",
		Run: bind.Fn2(idealForm),
	}}}
}

func formOfList(ctx context.Context, v runtime.Value) (qform.Form, bool, error) {
	c, ok, err := bind.As[[]*big.Int](ctx, v)
	if !ok {
		return qform.Form{}, false, err
	} else if len(c) != 3 {
		return qform.Form{}, false, fault.New(fault.Value, "a quadratic form has 3 coefficients, not %d", len(c))
	}
	f, err := qform.New(c[0], c[1], c[2])
	return f, err == nil, err
}

func FormClassGroup(ctx context.Context, d *big.Int, narrow bool, generators []qform.Form) (*qform.Group, error) {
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
	k, err := algebra.FieldOf(generators...)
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

var quadraticFormAttrs = bind.Attrs[qform.Form]{
	bind.Attr("a", "The coefficient of x^2.", func(f qform.Form) *big.Int { return f.A }),
	bind.Attr("b", "The coefficient of xy.", func(f qform.Form) *big.Int { return f.B }),
	bind.Attr("c", "The coefficient of y^2.", func(f qform.Form) *big.Int { return f.C }),
	bind.Attr("coeffs", "The list [a, b, c].", func(f qform.Form) []*big.Int { return []*big.Int{f.A, f.B, f.C} }),
	bind.Attr("discriminant", "b^2 - 4ac.", qform.Form.Disc),
	bind.Attr("is_reduced", "Whether it is reduced.", qform.Form.IsReduced),
}

func (quadraticFormValue) Type() string             { return "quadratic form" }
func (v quadraticFormValue) String() string         { return v.f.String() }
func (v quadraticFormValue) Fields() runtime.Fields { return quadraticFormAttrs.Of(v.f) }
func (v quadraticFormValue) Key() runtime.Value     { return bind.ValueOf([]*big.Int{v.f.A, v.f.B, v.f.C}) }

func (v quadraticFormValue) JSON(context.Context) (runtime.Value, error) { return v.Key(), nil }

func (v quadraticFormValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(quadraticFormValue)
	return ok && v.f.Equal(w.f), nil
}

func (v quadraticFormValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	evaluate := bind.NewForm(bind.Builtin{Sig: "form(x, y)", Run: bind.Pure2(v.f.Eval)})
	return (&bind.Overloaded{Name: "form", Forms: []*bind.Form{evaluate}}).Call(ctx, args)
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

var formGroupAttrs = bind.Attrs[formGroupValue]{
	bind.Attr("invariants", "The orders of the cyclic factors, largest first.", func(v formGroupValue) []int { return v.g.Invariants }),
	bind.Attr("order", "The class number.", func(v formGroupValue) int { return v.g.Order() }),
	bind.Attr("generators", "Independent generators s1, s2, ...", func(v formGroupValue) []qform.Form { return v.g.Generators }),
	bind.Attr("orders", "The orders of the generators.", func(v formGroupValue) []int { return v.g.Orders }),
	bind.Attr("discriminant", "The discriminant D.", func(v formGroupValue) *big.Int { return v.g.D }),
	bind.Attr("is_narrow", "Whether it is the narrow group.", func(v formGroupValue) bool { return v.g.Narrow }),
	bind.CostlyAttr("wide", "The wide group, on the same generators or all but one of them if they are independent there.",
		func(ctx context.Context, v formGroupValue) (*qform.Group, error) { return v.g.Wide(ctx) }),
	bind.MethodAttr[formGroupValue]("log(F)", "The exponents of the class of a form on the generators.",
		bind.Fn2(func(_ context.Context, v formGroupValue, f qform.Form) ([]int, error) {
			if err := f.HasDisc(v.g.D); err != nil {
				return nil, err
			}
			return v.g.Log(f), nil
		})),
	bind.MethodAttr[formGroupValue]("element(exponents)", "A reduced form in the class with these exponents.",
		bind.Fn2(func(_ context.Context, v formGroupValue, exponents []int) (qform.Form, error) {
			if len(exponents) != len(v.g.Orders) {
				return qform.Form{}, fault.New(fault.Value, "the group has %d generators, but %d exponents were given", len(v.g.Orders), len(exponents))
			}
			return v.g.Element(v.g.Number(exponents)), nil
		})),
}

func (formGroupValue) Type() string             { return "form class group" }
func (v formGroupValue) String() string         { return v.g.String() }
func (v formGroupValue) Len() int               { return v.g.Order() }
func (v formGroupValue) Fields() runtime.Fields { return formGroupAttrs.Of(v) }

func (formGroupValue) Summary() []string {
	return []string{"discriminant", "is_narrow", "invariants", "generators", "orders"}
}

func (v formGroupValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(formGroupValue)
	return ok && v.g.Equal(w.g), nil
}

func (v formGroupValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	f, ok, err := bind.As[qform.Form](ctx, item)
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

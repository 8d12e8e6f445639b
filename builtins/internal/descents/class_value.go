package descents

import (
	"cmp"
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/numbers"
	"desc/builtins/internal/show"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/curve/ec"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/runtime"
)

// classValue is a class of H^1(K, E[2]) or H^1(K, E[phi]).
type classValue struct{ c cohom.Class }

var classAttrs = bind.Attrs[cohom.Class]{
	bind.Attr("rep", "A representative, in the field or algebra of the group.", cohom.Class.Rep),
	bind.Attr("components", "Its images in the fields of which the algebra is the product: "+
		"three numbers of the base field if every point of order 2 is rational.", cohom.Class.Residues),
	bind.Attr("group", "The cohomology group that it lies in.",
		func(c cohom.Class) cohomologyValue { return cohomologyValue{c.Group} }),
}

// typeName picks the name of a value of a group by its kind. A nil group, as a zero value has, takes the first.
func typeName(h *cohom.Group, isogeny, two, overField string) string {
	switch {
	case h == nil || h.OverQ() && h.Isogeny != nil:
		return isogeny
	case h.OverQ():
		return two
	}
	return overField
}

func (v classValue) Type() string {
	return typeName(v.c.Group, "cohomology class", "2-descent class", "class over a number field")
}

func (v classValue) String() string                    { return "[" + v.c.String() + "]" }
func (v classValue) LaTeX() string                     { return `\left[` + show.Formula(v.c.String()) + `\right]` }
func (v classValue) Export(x *show.Exporter) show.Code { return x.Element(v.c.Rep()) }
func (v classValue) Fields() runtime.Fields            { return classAttrs.Of(v.c) }

func (v classValue) JSON(context.Context) (runtime.Value, error) {
	return algebra.ElemValue(v.c.Rep()), nil
}

// Equal compares with a class, or with a representative.
func (v classValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	d, err := classIn(ctx, v.c.Group, other)
	if ok, err := isMember(err); !ok {
		return false, err
	}
	return v.c.Equal(ctx, d)
}

func (v classValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	h := v.c.Group
	read := func(ctx context.Context, item runtime.Value) (c cohom.Class, ok bool, err error) {
		if _, ok = item.(classValue); ok {
			c, err = classIn(ctx, h, item)
		}
		return c, ok, err
	}
	return classBinary(ctx, op, left, right, h.P, read, h.Product)
}

// classBinary is *, / and ^ on the classes of any group that p kills. The function read reports whether a value is
// a class, and refuses one of another group.
func classBinary[C selmer.Class](ctx context.Context, op runtime.Op, left, right runtime.Value, p fp.Field,
	read func(context.Context, runtime.Value) (C, bool, error),
	product func(context.Context, []C, fp.Vector) (C, error)) (runtime.Value, error) {
	operands, exponents := []runtime.Value{left, right}, fp.Vector{1, 1}
	switch n, isInt := runtime.AsInt(right); {
	case op == runtime.Add || op == runtime.Sub:
		return nil, fault.New(fault.Type, "classes are written multiplicatively: use c * d, c / d and c^k")
	case op == runtime.Pow && isInt:
		operands, exponents = operands[:1], fp.Vector{arith.Residue(n, int(p))}
	case op == runtime.Div:
		exponents[1] = -1
	case op != runtime.Mul:
		return nil, nil
	}
	var classes []C
	for _, operand := range operands {
		c, ok, err := read(ctx, operand)
		if !ok || err != nil {
			return nil, err
		}
		classes = append(classes, c)
	}
	c, err := product(ctx, classes, exponents)
	return bind.ValueOf(c), err
}

func differentGroups(g, h *cohom.Group) error {
	switch {
	case g.Isogeny != nil && h.Isogeny != nil:
		return fault.New(fault.Value, "the classes belong to different isogenies: the %s and the %s", g.Isogeny, h.Isogeny)
	case g.Isogeny == nil && h.Isogeny == nil:
		return fault.New(fault.Value, "the classes belong to different curves: %s and %s", g.Model.From, h.Model.From)
	}
	return fault.New(fault.Value, "the classes belong to different groups: %s and %s", g.Name(), h.Name())
}

// onlyIsogeniesOverQ refuses the other groups.
func onlyIsogeniesOverQ(h *cohom.Group) error {
	if h.OverQ() && h.Isogeny != nil {
		return nil
	}
	return fault.New(fault.Unsupported, "this is unsupported in %s: it needs the group of an isogeny over Q", h.Name())
}

// representative moves an element into the field of a group. One from a field with the same polynomial
// under another name is taken by its coefficients.
func representative(k *nf.Field, a nf.Elem) (nf.Elem, error) {
	if a = a.Lowest(); a.Field() != nf.Q && k.Contains(a.Field().Base()) && a.Field().Modulus().Equal(k.Modulus()) {
		return a.At(k.Gen()), nil
	}
	return algebra.MoveTo(k, a)
}

// classIn returns the class of h that a class or a representative stands for.
func classIn(ctx context.Context, h *cohom.Group, v runtime.Value) (cohom.Class, error) {
	if v, ok := v.(classValue); ok {
		switch {
		case v.c.Group == h:
			return v.c, nil
		case v.c.Group.Equal(h): // its fields may be written in another way
			return classIn(ctx, h, algebra.ElemValue(v.c.Rep()))
		}
		return v.c, differentGroups(v.c.Group, h)
	}
	a, ok := algebra.AsElem(v)
	if !ok {
		return cohom.Class{}, fault.New(fault.Type, "expected a class or a representative, not %s", runtime.Describe(v))
	}
	a, err := representative(h.Field(), a)
	if err != nil {
		return cohom.Class{}, err
	}
	return h.Class(ctx, a)
}

// isMember turns the outcome of making a class into the answer to "in".
func isMember(err error) (bool, error) {
	if fault.Is(err, fault.Value) || fault.Is(err, fault.Type) {
		return false, nil
	}
	return err == nil, err
}

// cohomologyValue is H^1(K, E[2]) or H^1(K, E[phi]).
type cohomologyValue struct{ h *cohom.Group }

var cohomologyAttrs = bind.Attrs[cohomologyValue]{
	bind.Attr("curve", "The curve whose points it receives.", func(v cohomologyValue) *ec.Curve { return v.h.Model.From }),
	bind.Attr("isogeny", "The isogeny phi, or nil for E[2].", func(v cohomologyValue) *ec.Isogeny { return v.h.Isogeny }),
	bind.Attr("field", "The field or algebra of the representatives, over which `point` is defined.",
		func(v cohomologyValue) *nf.Field { return v.h.Field() }),
	bind.Attr("dual", "The group of the dual isogeny. That of E[2] is its own.",
		func(v cohomologyValue) cohomologyValue { return cohomologyValue{cmp.Or(v.h.Dual, v.h)} }),
	bind.Attr("point", "The generator S of the kernel of the dual that fixes the representatives, or nil for E[2].",
		func(v cohomologyValue) runtime.Value {
			if v.h.Isogeny == nil {
				return runtime.Nil
			}
			return curves.PointValue{E: v.h.Model.From, P: v.h.Model.Back(v.h.S).Map(nf.Elem.Lowest)}
		}),
	bind.CostlyAttr("places", "The real places, and those above p and the primes of bad reduction.",
		func(ctx context.Context, v cohomologyValue) ([]runtime.Value, error) {
			places, err := v.h.Places(ctx)
			return seq.Map(places, numbers.PlaceValue), err
		}),
	bind.MethodAttr[cohomologyValue]("class(rep)", "The class of a representative.",
		bind.Fn2(func(ctx context.Context, v cohomologyValue, rep runtime.Value) (cohom.Class, error) {
			return classIn(ctx, v.h, rep)
		})),
	bind.MethodAttr[cohomologyValue]("image(P)", "The class of a rational point of `curve`.",
		bind.Fn2(func(ctx context.Context, v cohomologyValue, item runtime.Value) (cohom.Class, error) {
			p, err := curves.RationalPointOn(ctx, v.h.Model.From, item)
			if err != nil {
				return cohom.Class{}, err
			}
			return v.h.Image(ctx, p)
		})),
	bind.MethodAttr[cohomologyValue]("at(p)", "The cohomology at a place, with the local image. Over Q it is a prime, or 0.",
		bind.Fn2(func(ctx context.Context, v cohomologyValue, place runtime.Value) (localGroupValue, error) {
			return localGroupAt(ctx, v.h, place)
		})),
}

func (v cohomologyValue) Type() string {
	return typeName(v.h, "cohomology group", "cohomology group", "cohomology group over a number field")
}

func (v cohomologyValue) String() string         { return v.h.Name() + " in " + v.h.Ambient() }
func (v cohomologyValue) Fields() runtime.Fields { return cohomologyAttrs.Of(v) }

func (v cohomologyValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(cohomologyValue)
	return ok && v.h.Equal(w.h), nil
}

func (v cohomologyValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, err := classIn(ctx, v.h, item)
	return isMember(err)
}

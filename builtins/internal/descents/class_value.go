package descents

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/descent/cohom"
	"desc/runtime"
)

// classValue is a class of H^1(Q, E[phi]).
type classValue struct{ c cohom.Class }

var classAttrs = bind.Attrs[cohom.Class]{
	bind.Attr("rep", "A representative, in the field of the group.", func(c cohom.Class) nf.Elem { return c.Rep }),
	bind.Attr("group", "The cohomology group that it lies in.", func(c cohom.Class) cohomologyValue { return cohomologyValue{c.Group} }),
}

func (classValue) Type() string         { return "cohomology class" }
func (v classValue) String() string     { return "[" + v.c.Rep.String() + "]" }
func (classValue) FieldNames() []string { return classAttrs.Names() }

func (v classValue) JSON(context.Context) (runtime.Value, error) {
	return algebra.ElemValue(v.c.Rep), nil
}

func (v classValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return classAttrs.Get(ctx, v.c, name)
}

// Equal compares with a class, or with a representative.
func (v classValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	d, ok, err := memberOf(ctx, v.c.Group, other)
	if !ok {
		return false, err
	}
	return v.c.Equal(ctx, d)
}

func (v classValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	h := v.c.Group
	a, okA := left.(classValue)
	b, okB := right.(classValue)
	n, okN := runtime.AsInt(right)
	var c cohom.Class
	var err error
	switch {
	case op == runtime.Add || op == runtime.Sub:
		return nil, fault.New(fault.Type, "classes are written multiplicatively: use c * d, c / d and c^k")
	case okA && okN && op == runtime.Pow:
		c, err = a.c.Pow(ctx, arith.Residue(n, int(h.P)))
	case !okA || !okB || op != runtime.Mul && op != runtime.Div:
		return nil, nil
	case !a.c.Group.Equal(b.c.Group):
		return nil, differentGroups(a.c.Group, b.c.Group)
	case op == runtime.Div:
		c, err = h.Reduced(ctx, a.c.Rep.Div(b.c.Rep))
	default:
		c, err = a.c.Mul(ctx, b.c)
	}
	return classValue{c}, err
}

func differentGroups(g, h *cohom.Group) error {
	return fault.New(fault.Value, "the classes belong to different isogenies: the %s and the %s", g.Isogeny, h.Isogeny)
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
		if !v.c.Group.Equal(h) {
			return v.c, differentGroups(v.c.Group, h)
		}
		return v.c, nil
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

// memberOf is classIn for a question: what is no class of h gives false.
func memberOf(ctx context.Context, h *cohom.Group, v runtime.Value) (cohom.Class, bool, error) {
	c, err := classIn(ctx, h, v)
	ok, err := isMember(err)
	return c, ok, err
}

// isMember turns the outcome of making a class into the answer to "in".
func isMember(err error) (bool, error) {
	if fault.Is(err, fault.Value) || fault.Is(err, fault.Type) {
		return false, nil
	}
	return err == nil, err
}

// cohomologyValue is H^1(Q, E[phi]).
type cohomologyValue struct{ h *cohom.Group }

var cohomologyAttrs = bind.Attrs[cohomologyValue]{
	bind.Attr("isogeny", "The isogeny phi.", func(v cohomologyValue) curves.IsogenyValue { return curves.IsogenyValue{F: v.h.Isogeny} }),
	bind.Attr("field", "The field of the representatives, over which the kernel of the dual is defined.", func(v cohomologyValue) *nf.Field { return v.h.Field() }),
	bind.Attr("dual", "The group of the dual isogeny.", func(v cohomologyValue) cohomologyValue { return cohomologyValue{v.h.Dual} }),
	bind.Attr("point", "The generator S of the kernel of the dual that fixes the representatives.", func(v cohomologyValue) curves.PointValue {
		return curves.PointValue{E: v.h.Isogeny.Codomain, P: v.h.Model.Back(v.h.S).Map(nf.Elem.Lowest)}
	}),
	bind.MethodAttr[cohomologyValue]("class(rep)", "The class of a representative.", bind.Fn2(func(ctx context.Context, v cohomologyValue, rep runtime.Value) (cohom.Class, error) {
		return classIn(ctx, v.h, rep)
	})),
	bind.MethodAttr[cohomologyValue]("image(P)", "The class of a rational point of the codomain.", bind.Fn2(func(ctx context.Context, v cohomologyValue, p runtime.Value) (cohom.Class, error) {
		return imageIn(ctx, v.h, p)
	})),
	bind.MethodAttr[cohomologyValue]("at(p)", "The cohomology at the prime p, or for p = 0 at the real place, with the local image.", bind.Fn2(func(ctx context.Context, v cohomologyValue, p *big.Int) (localGroupValue, error) {
		return localGroupAt(ctx, v.h, p)
	})),
}

func imageIn(ctx context.Context, h *cohom.Group, v runtime.Value) (cohom.Class, error) {
	p, err := curves.RationalPointOn(ctx, h.Isogeny.Codomain, v)
	if err != nil {
		return cohom.Class{}, err
	}
	return h.Image(ctx, p)
}

func (cohomologyValue) Type() string         { return "cohomology group" }
func (v cohomologyValue) String() string     { return "H^1(Q, E[phi]) in " + v.h.Ambient() }
func (cohomologyValue) FieldNames() []string { return cohomologyAttrs.Names() }

func (v cohomologyValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return cohomologyAttrs.Get(ctx, v, name)
}

func (v cohomologyValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(cohomologyValue)
	return ok && v.h.Equal(w.h), nil
}

func (v cohomologyValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, ok, err := memberOf(ctx, v.h, item)
	return ok, err
}

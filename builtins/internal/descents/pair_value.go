package descents

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/lift"
	"desc/runtime"
)

// pairValue is a class of H^1(Q, E[p]) for a curve with a p-isogeny.
type pairValue struct{ c lift.Pair }

var pairAttrs = bind.Attrs[lift.Pair]{
	bind.Attr("rep", "The representatives [a, b], its values at S and at T.", func(c lift.Pair) []nf.Elem { return []nf.Elem{c.A, c.B} }),
	bind.Attr("group", "The cohomology group that it lies in.", func(c lift.Pair) pairGroupValue { return pairGroupValue{c.Fibre} }),
}

func (pairValue) Type() string             { return "torsion class" }
func (v pairValue) String() string         { return fmt.Sprintf("[%s, %s]", v.c.A, v.c.B) }
func (v pairValue) Fields() runtime.Fields { return pairAttrs.Of(v.c) }

func (v pairValue) JSON(ctx context.Context) (runtime.Value, error) {
	return v.Fields().Field(ctx, "rep")
}

func (v pairValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if other == runtime.Int(1) {
		return v.c.Equal(ctx, v.c.Pow(0))
	}
	w, ok := other.(pairValue)
	if !ok {
		return false, nil
	}
	return v.c.Equal(ctx, w.c)
}

func (v pairValue) Binary(_ context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	if n, ok := runtime.AsInt(right); ok && op == runtime.Pow {
		return pairValue{v.c.Pow(arith.Residue(n, int(v.c.Fibre.H.P)))}, nil
	}
	a, okA := left.(pairValue)
	b, okB := right.(pairValue)
	switch {
	case !okA || !okB || op != runtime.Mul && op != runtime.Div:
		return nil, nil
	case !a.c.Fibre.H.Equal(b.c.Fibre.H):
		return nil, differentGroups(a.c.Fibre.H, b.c.Fibre.H)
	case op == runtime.Div:
		b.c = b.c.Pow(-1)
	}
	return pairValue{a.c.Mul(b.c)}, nil
}

// pairGroupValue is H^1(Q, E[p]), presented through an isogeny.
type pairGroupValue struct{ f *lift.Fibre }

var pairGroupAttrs = bind.Attrs[pairGroupValue]{
	bind.Attr("curve", "The curve E.", func(v pairGroupValue) curves.CurveValue { return curves.CurveValue{E: v.f.H.Isogeny.Codomain} }),
	bind.Attr("fields", "The fields of S and of T.", func(v pairGroupValue) []*nf.Field { return []*nf.Field{v.f.H.Field(), v.f.Field} }),
	bind.Attr("points", "The basis [S, T] of E[p]. S generates the kernel of the isogeny.", func(v pairGroupValue) []curves.PointValue {
		h := v.f.H
		return []curves.PointValue{{E: h.Isogeny.Codomain, P: h.Model.Back(h.S)}, {E: h.Isogeny.Codomain, P: h.Model.Back(v.f.T.Map(v.f.Restrict))}}
	}),
	bind.Attr("subgroup", "The cohomology of <S>, which `include` maps in.", func(v pairGroupValue) cohomologyValue { return cohomologyValue{v.f.H.Dual} }),
	bind.Attr("quotient", "The cohomology of E[p]/<S>, to which `project` maps.", func(v pairGroupValue) cohomologyValue { return cohomologyValue{v.f.H} }),
	bind.MethodAttr[pairGroupValue]("class(rep)", "The class of [a, b].", bind.Fn2(func(ctx context.Context, v pairGroupValue, rep runtime.Value) (pairValue, error) {
		return v.class(ctx, rep)
	})),
	bind.MethodAttr[pairGroupValue]("image(P)", "The class of a rational point.", bind.Fn2(func(ctx context.Context, v pairGroupValue, item runtime.Value) (pairValue, error) {
		p, err := curves.RationalPointOn(ctx, v.f.H.Isogeny.Codomain, item)
		if err != nil {
			return pairValue{}, err
		}
		c, err := v.f.Image(ctx, p)
		return pairValue{c}, err
	})),
	bind.MethodAttr[pairGroupValue]("include(c)", "The image [1, c^k] of a class of the subgroup, where the isogeny sends T to k times `subgroup.point`.", bind.Fn2(func(ctx context.Context, v pairGroupValue, item runtime.Value) (pairValue, error) {
		c, err := classIn(ctx, v.f.H.Dual, item)
		if err != nil {
			return pairValue{}, err
		}
		return pairValue{v.f.Include(c.Rep())}, nil
	})),
	bind.MethodAttr[pairGroupValue]("project(c)", "The image a of a class [a, b] in the quotient.", bind.Fn2(func(ctx context.Context, v pairGroupValue, item runtime.Value) (cohom.Class, error) {
		c, err := v.class(ctx, item)
		if err != nil {
			return cohom.Class{}, err
		}
		return v.f.H.Trusted(c.c.A), nil
	})),
	bind.MethodAttr[pairGroupValue]("local_image(p)", "A basis of the image of the points over Q_p, as pairs of local classes.", bind.Fn2(localPairImage)),
}

func (v pairGroupValue) class(ctx context.Context, item runtime.Value) (pairValue, error) {
	if c, ok := item.(pairValue); ok {
		if !c.c.Fibre.H.Equal(v.f.H) {
			return c, differentGroups(c.c.Fibre.H, v.f.H)
		}
		return c, nil
	}
	rep, ok, err := bind.As[[]nf.Elem](ctx, item)
	if err != nil || !ok || len(rep) != 2 {
		return pairValue{}, cmp.Or(err, fault.New(fault.Type, "expected a class or its representatives [a, b], not %s", runtime.Describe(item)))
	}
	a, errA := representative(v.f.H.Field(), rep[0])
	b, errB := representative(v.f.Field, rep[1])
	if err := cmp.Or(errA, errB); err != nil {
		return pairValue{}, err
	}
	if ok, err := v.f.Contains(ctx, a, b); !ok {
		return pairValue{}, cmp.Or(err, fault.New(fault.Value, "[%.200s, %.200s] is not a class of H^1(Q, E[%d])", a, b, v.f.H.P))
	}
	return pairValue{v.f.Trusted(a, b)}, nil
}

func localPairsAt(ctx context.Context, f *lift.Fibre, p *big.Int) (*lift.Local, error) {
	if err := algebra.CheckPrime(ctx, p); err != nil {
		return nil, err
	}
	return f.At(ctx, p)
}

// localPair splits the coordinates at S, followed by those at T, into two local classes.
func localPair(ctx context.Context, at *lift.Local, log fp.Vector) ([]localClassValue, error) {
	a, errA := classesOf(at.AtS.Powers).withLog(ctx, slices.Clone(log[:at.AtS.Dim]))
	b, errB := classesOf(at.AtT).withLog(ctx, slices.Clone(log[at.AtS.Dim:]))
	return []localClassValue{a, b}, cmp.Or(errA, errB)
}

func localPairImage(ctx context.Context, v pairGroupValue, p *big.Int) ([][]localClassValue, error) {
	at, err := localPairsAt(ctx, v.f, p)
	if err != nil {
		return nil, err
	}
	basis, err := at.Image(ctx)
	if err != nil {
		return nil, err
	}
	return seq.Try(basis, func(b fp.Vector) ([]localClassValue, error) { return localPair(ctx, at, b) })
}

func (pairGroupValue) Type() string             { return "torsion cohomology group" }
func (v pairGroupValue) Fields() runtime.Fields { return pairGroupAttrs.Of(v) }

func (v pairGroupValue) String() string {
	return fmt.Sprintf("H^1(Q, E[%d]), as pairs modulo powers from %s and from %s", v.f.H.P, algebra.FieldValue{K: v.f.H.Field()}, algebra.FieldValue{K: v.f.Field})
}

func (v pairGroupValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(pairGroupValue)
	return ok && v.f.H.Equal(w.f.H), nil
}

func (v pairGroupValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	_, err := v.class(ctx, item)
	return isMember(err)
}

package numbers

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/numbers/gmodule"
	"desc/runtime"
)

// negation is a cyclic group of order 4 whose generator negates Z/4.
const negation = "M = gmodule([[2, 3, 4, 1]], [4], [[[-1]]]); "

func GroupCohomology() bind.Subject {
	return bind.Subject{Title: "Cohomology of finite groups", Intro: "There is an example in [Descent at 2](two-descent.md).", Conversions: []bind.Conversion{
		bind.Wraps(func(m *gmodule.Module) gmoduleValue { return gmoduleValue{m} }, func(v gmoduleValue) *gmodule.Module { return v.m }),
		bind.Wraps(func(c gmodule.Class) cocycleValue { return cocycleValue{c} }, func(v cocycleValue) gmodule.Class { return v.c }),
	}, Types: []bind.TypeHelp{
		gmoduleAttrs.Describe("G-module", "A finite abelian group on which a finite group acts."),
		finiteCohomologyAttrs.Describe("finite cohomology group", "H^0 or H^1 of a G-module. A loop runs through its elements."),
		cocycleAttrs.Describe("cocycle class", "A class of H^1(G, M), with `+`, `-`, integer multiples and `==`. `xi(s)` is the value at s of a cocycle in it."),
	}, Builtins: []bind.Builtin{{
		Sig: "gmodule(generators, orders, matrices = nil)", Help: "The product of cyclic groups of the given orders, as a module over a group of permutations, " +
			"each written as the list of its images. A generator takes a row m to m times its matrix; without matrices the action is trivial. " +
			fmt.Sprintf("The group has at most %d elements.", gmodule.MaxOrder),
		Example: negation + "M", Output: "Z/4 under a group of order 4",
		Run: bind.Fn3(func(_ context.Context, generators []gmodule.Permutation, orders []int, matrices []fp.Matrix) (*gmodule.Module, error) {
			g, err := gmodule.NewGroup(generators)
			if err != nil {
				return nil, err
			}
			if matrices == nil && len(orders) <= gmodule.MaxFactors {
				matrices = slices.Repeat([]fp.Matrix{fp.Identity(len(orders))}, len(generators))
			}
			return gmodule.New(g, orders, matrices)
		}),
	}, {
		Sig: "cohomology(M, n)", Help: "H^n(G, M) for n = 0 or 1. A cocycle has xi(st) = xi(s)^t + xi(t).",
		Example: negation + "[cohomology(M, 0), cohomology(M, 1)]", Output: "[Z/2, Z/2]",
		Run: bind.Fn2(finiteCohomology),
	}, {
		Sig: "restrict(M, H)", Help: "The module over the subgroup that the permutations H generate.",
		Example: negation + "cohomology(restrict(M, [[3, 4, 1, 2]]), 0)", Output: "Z/4",
		Run: bind.Fn2(func(_ context.Context, m *gmodule.Module, h []gmodule.Permutation) (*gmodule.Module, error) {
			return m.Restrict(h)
		}),
	}, {
		Sig: "restrict(xi, H)", Help: "The restriction of a class of H^1(G, M) to H^1(H, M).",
		Example: negation + "restrict(cohomology(M, 1).generators[1], [[3, 4, 1, 2]]).is_zero", Output: "true",
		Run: bind.Fn2(func(ctx context.Context, c gmodule.Class, h []gmodule.Permutation) (gmodule.Class, error) {
			return c.Restrict(ctx, h)
		}),
	}, {
		Sig: "fixed_module(M, H)", Help: "The part of M that a normal subgroup H fixes, as a module over G/H. Elements are still written as those of M and G.",
		Example: negation + "cohomology(fixed_module(M, [[3, 4, 1, 2]]), 1)", Output: "Z/2",
		Run: bind.Fn2(func(_ context.Context, m *gmodule.Module, h []gmodule.Permutation) (*gmodule.Module, error) {
			return m.Fixed(h)
		}),
	}, {
		Sig: "inflate(xi)", Help: "The inflation to H^1(G, M) of a class for fixed_module(M, H).",
		Example: negation + "inflate(cohomology(fixed_module(M, [[3, 4, 1, 2]]), 1).generators[1]) == cohomology(M, 1).generators[1]", Output: "true",
		Run: bind.Fn1(func(ctx context.Context, c gmodule.Class) (gmodule.Class, error) { return c.Inflate(ctx) }),
	}}}
}

// gmoduleValue is a finite module over a finite group.
type gmoduleValue struct{ m *gmodule.Module }

var gmoduleAttrs = bind.Attrs[gmoduleValue]{
	bind.Attr("orders", "The orders of the cyclic factors.", func(v gmoduleValue) []int { return v.m.Orders }),
	bind.Attr("generators", "The generators of the group.", func(v gmoduleValue) []gmodule.Permutation { return v.m.Group.Generators }),
	bind.Attr("group", "The elements of the group.", func(v gmoduleValue) []gmodule.Permutation { return v.m.Group.Elements }),
	bind.MethodAttr[gmoduleValue]("act(m, s)", "The image of the element m under the permutation s.",
		bind.Fn3(func(_ context.Context, v gmoduleValue, m fp.Vector, s gmodule.Permutation) (fp.Vector, error) {
			return v.m.Act(m, s)
		})),
}

func (gmoduleValue) Type() string             { return "G-module" }
func (v gmoduleValue) Fields() runtime.Fields { return gmoduleAttrs.Of(v) }

func (v gmoduleValue) String() string {
	text := fmt.Sprintf("%s under a group of order %d", algebra.CyclicFactors(v.m.Orders), len(v.m.Group.Elements))
	if v.m.Normal != nil {
		text = fmt.Sprintf("the part fixed by %s of %s", bind.ValueOf(v.m.Normal), text)
	}
	return text
}

func (v gmoduleValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(gmoduleValue)
	return ok && v.m.Equal(w.m), nil
}

// finiteCohomologyValue is H^1, or H^0 if first is nil.
type finiteCohomologyValue struct {
	q     *gmodule.Quotient
	first *gmodule.First
}

func finiteCohomology(ctx context.Context, m *gmodule.Module, n int) (v finiteCohomologyValue, err error) {
	switch n {
	case 0:
		v.q, err = m.H0(ctx)
	case 1:
		if v.first, err = m.H1(ctx); err == nil {
			v.q = v.first.Quotient
		}
	default:
		err = fault.New(fault.Unsupported, "H^%d of a finite group is unsupported: n must be 0 or 1", n)
	}
	return v, err
}

var finiteCohomologyAttrs = bind.Attrs[finiteCohomologyValue]{
	bind.Attr("invariants", "The orders of the cyclic factors, largest first.", func(v finiteCohomologyValue) []int { return v.q.Invariants }),
	bind.Attr("order", "The number of elements.", func(v finiteCohomologyValue) *big.Int { return v.q.Order() }),
	bind.Attr("generators", "A generator of each factor: an element of M, or a cocycle class.", func(v finiteCohomologyValue) []runtime.Value {
		return seq.Map(v.q.Generators, v.element)
	}),
	bind.MethodAttr[finiteCohomologyValue]("class(values)", "In H^1, the class of the cocycle with these values on the generators of G.",
		bind.Fn2(func(ctx context.Context, v finiteCohomologyValue, values fp.Matrix) (gmodule.Class, error) {
			if v.first == nil {
				return gmodule.Class{}, fault.New(fault.Value, "H^0 holds elements of the module, not classes")
			}
			return v.first.Class(ctx, values)
		})),
}

func (v finiteCohomologyValue) element(e fp.Vector) runtime.Value {
	if v.first == nil {
		return bind.ValueOf(e)
	}
	return cocycleValue{gmodule.Class{H: v.first, Cocycle: e}}
}

func (finiteCohomologyValue) Type() string             { return "finite cohomology group" }
func (v finiteCohomologyValue) String() string         { return algebra.CyclicFactors(v.q.Invariants) }
func (v finiteCohomologyValue) Fields() runtime.Fields { return finiteCohomologyAttrs.Of(v) }

func (finiteCohomologyValue) Summary() []string { return []string{"invariants", "generators"} }

func (v finiteCohomologyValue) Each(_ context.Context, visit func(runtime.Value) error) error {
	count, _ := v.q.Order().Float64()
	if err := runtime.CheckItems(count); err != nil {
		return err
	}
	for i := range int(count) {
		if err := visit(v.element(v.q.Element(i))); err != nil {
			return err
		}
	}
	return nil
}

// cocycleValue is a class of H^1(G, M).
type cocycleValue struct{ c gmodule.Class }

var cocycleAttrs = bind.Attrs[gmodule.Class]{
	bind.Attr("values", "The values of a cocycle on the generators of G.", gmodule.Class.Values),
	bind.Attr("is_zero", "Whether it is the class of the coboundaries.", func(c gmodule.Class) bool { return fp.IsZero(c.Cocycle) }),
	bind.Attr("module", "The module.", func(c gmodule.Class) *gmodule.Module { return c.H.Module }),
}

func (cocycleValue) Type() string             { return "cocycle class" }
func (v cocycleValue) String() string         { return "cocycle " + bind.ValueOf(v.c.Values()).String() }
func (v cocycleValue) Fields() runtime.Fields { return cocycleAttrs.Of(v.c) }

func (v cocycleValue) JSON(context.Context) (runtime.Value, error) {
	return bind.ValueOf(v.c.Values()), nil
}

func (v cocycleValue) Negate(context.Context) (runtime.Value, error) {
	return cocycleValue{v.c.Times(arith.Int(-1))}, nil
}

func (v cocycleValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(cocycleValue)
	return ok && v.c.H.Module.Equal(w.c.H.Module) && slices.Equal(v.c.Cocycle, w.c.Cocycle), nil
}

func (v cocycleValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		if s, ok, err := bind.As[gmodule.Permutation](ctx, args.Values[0]); err != nil {
			return nil, err
		} else if ok {
			value, err := v.c.At(s)
			return bind.ValueOf(value), err
		}
	}
	return nil, fault.New(fault.Type, "a cocycle is called with one permutation, as in xi([2, 1, 3])")
}

func (v cocycleValue) Binary(_ context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(cocycleValue)
	b, okB := right.(cocycleValue)
	if okA {
		left = right
	}
	n, okN := runtime.AsInt(left)
	switch {
	case okN && op == runtime.Mul:
		return cocycleValue{v.c.Times(n)}, nil
	case !okA || !okB || op != runtime.Add && op != runtime.Sub:
		return nil, nil
	case !a.c.H.Module.Equal(b.c.H.Module):
		return nil, fault.New(fault.Value, "the classes belong to different modules")
	case op == runtime.Sub:
		return cocycleValue{a.c.Plus(-1, b.c)}, nil
	}
	return cocycleValue{a.c.Plus(1, b.c)}, nil
}

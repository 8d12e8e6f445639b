package builtins

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/numbers/gmodule"
	"desc/runtime"
)

// negation is a cyclic group of order 4 whose generator negates Z/4.
const negation = "M = gmodule([[2, 3, 4, 1]], [4], [[[-1]]]); "

func groupCohomology() subject {
	return subject{title: "Cohomology of finite groups", intro: "There is an example in [Descent at 2](two-descent.md).", conversions: []conversion{
		wraps(func(m *gmodule.Module) gmoduleValue { return gmoduleValue{m} }, func(v gmoduleValue) *gmodule.Module { return v.m }),
		wraps(func(c gmodule.Class) cocycleValue { return cocycleValue{c} }, func(v cocycleValue) gmodule.Class { return v.c }),
	}, types: []typeHelp{
		gmoduleAttrs.describe("G-module", "A finite abelian group on which a finite group acts."),
		finiteCohomologyAttrs.describe("finite cohomology group", "H^0 or H^1 of a G-module. A loop runs through its elements."),
		cocycleAttrs.describe("cocycle class", "A class of H^1(G, M), with `+`, `-`, integer multiples and `==`. `xi(s)` is the value at s of a cocycle in it."),
	}, builtins: []builtin{{
		sig: "gmodule(generators, orders, matrices = nil)", help: "The product of cyclic groups of the given orders, as a module over a group of permutations, " +
			"each written as the list of its images. A generator takes a row m to m times its matrix; without matrices the action is trivial. " +
			fmt.Sprintf("The group has at most %d elements.", gmodule.MaxOrder),
		example: negation + "M", output: "Z/4 under a group of order 4",
		run: fn3(func(_ context.Context, generators []gmodule.Permutation, orders []int, matrices []fp.Matrix) (*gmodule.Module, error) {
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
		sig: "cohomology(M, n)", help: "H^n(G, M) for n = 0 or 1. A cocycle has xi(st) = xi(s)^t + xi(t).",
		example: negation + "[cohomology(M, 0), cohomology(M, 1)]", output: "[Z/2, Z/2]",
		run: fn2(finiteCohomology),
	}, {
		sig: "restrict(M, H)", help: "The module over the subgroup that the permutations H generate.",
		example: negation + "cohomology(restrict(M, [[3, 4, 1, 2]]), 0)", output: "Z/4",
		run: fn2(func(_ context.Context, m *gmodule.Module, h []gmodule.Permutation) (*gmodule.Module, error) {
			return m.Restrict(h)
		}),
	}, {
		sig: "restrict(xi, H)", help: "The restriction of a class of H^1(G, M) to H^1(H, M).",
		example: negation + "restrict(cohomology(M, 1).generators[1], [[3, 4, 1, 2]]).is_zero", output: "true",
		run: fn2(func(ctx context.Context, c gmodule.Class, h []gmodule.Permutation) (gmodule.Class, error) {
			return c.Restrict(ctx, h)
		}),
	}, {
		sig: "fixed_module(M, H)", help: "The part of M that a normal subgroup H fixes, as a module over G/H. Elements are still written as those of M and G.",
		example: negation + "cohomology(fixed_module(M, [[3, 4, 1, 2]]), 1)", output: "Z/2",
		run: fn2(func(_ context.Context, m *gmodule.Module, h []gmodule.Permutation) (*gmodule.Module, error) {
			return m.Fixed(h)
		}),
	}, {
		sig: "inflate(xi)", help: "The inflation to H^1(G, M) of a class for fixed_module(M, H).",
		example: negation + "inflate(cohomology(fixed_module(M, [[3, 4, 1, 2]]), 1).generators[1]) == cohomology(M, 1).generators[1]", output: "true",
		run: fn1(func(ctx context.Context, c gmodule.Class) (gmodule.Class, error) { return c.Inflate(ctx) }),
	}}}
}

// gmoduleValue is a finite module over a finite group.
type gmoduleValue struct{ m *gmodule.Module }

var gmoduleAttrs = attrs[gmoduleValue]{
	attr("orders", "The orders of the cyclic factors.", func(v gmoduleValue) []int { return v.m.Orders }),
	attr("generators", "The generators of the group.", func(v gmoduleValue) []gmodule.Permutation { return v.m.Group.Generators }),
	attr("group", "The elements of the group.", func(v gmoduleValue) []gmodule.Permutation { return v.m.Group.Elements }),
	methodAttr[gmoduleValue]("act(m, s)", "The image of the element m under the permutation s.",
		fn3(func(_ context.Context, v gmoduleValue, m fp.Vector, s gmodule.Permutation) (fp.Vector, error) {
			return v.m.Act(m, s)
		})),
}

func (gmoduleValue) Type() string         { return "G-module" }
func (gmoduleValue) FieldNames() []string { return gmoduleAttrs.names() }

func (v gmoduleValue) String() string {
	text := fmt.Sprintf("%s under a group of order %d", cyclicFactors(v.m.Orders), len(v.m.Group.Elements))
	if v.m.Normal != nil {
		text = fmt.Sprintf("the part fixed by %s of %s", valueOf(v.m.Normal), text)
	}
	return text
}

func (v gmoduleValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return gmoduleAttrs.get(ctx, v, name)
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

var finiteCohomologyAttrs = attrs[finiteCohomologyValue]{
	attr("invariants", "The orders of the cyclic factors, largest first.", func(v finiteCohomologyValue) []int { return v.q.Invariants }),
	attr("order", "The number of elements.", func(v finiteCohomologyValue) *big.Int { return v.q.Order() }),
	attr("generators", "A generator of each factor: an element of M, or a cocycle class.", func(v finiteCohomologyValue) []runtime.Value {
		return nf.Each(v.q.Generators, v.element)
	}),
	methodAttr[finiteCohomologyValue]("class(values)", "In H^1, the class of the cocycle with these values on the generators of G.",
		fn2(func(ctx context.Context, v finiteCohomologyValue, values fp.Matrix) (gmodule.Class, error) {
			if v.first == nil {
				return gmodule.Class{}, fault.New(fault.Value, "H^0 holds elements of the module, not classes")
			}
			return v.first.Class(ctx, values)
		})),
}

func (v finiteCohomologyValue) element(e fp.Vector) runtime.Value {
	if v.first == nil {
		return valueOf(e)
	}
	return cocycleValue{gmodule.Class{H: v.first, Cocycle: e}}
}

func (finiteCohomologyValue) Type() string         { return "finite cohomology group" }
func (v finiteCohomologyValue) String() string     { return cyclicFactors(v.q.Invariants) }
func (finiteCohomologyValue) FieldNames() []string { return finiteCohomologyAttrs.names() }

func (v finiteCohomologyValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return finiteCohomologyAttrs.get(ctx, v, name)
}

func (v finiteCohomologyValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "invariants", "generators")
}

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

var cocycleAttrs = attrs[gmodule.Class]{
	attr("values", "The values of a cocycle on the generators of G.", gmodule.Class.Values),
	attr("is_zero", "Whether it is the class of the coboundaries.", func(c gmodule.Class) bool { return fp.IsZero(c.Cocycle) }),
	attr("module", "The module.", func(c gmodule.Class) *gmodule.Module { return c.H.Module }),
}

func (cocycleValue) Type() string         { return "cocycle class" }
func (v cocycleValue) String() string     { return "cocycle " + valueOf(v.c.Values()).String() }
func (cocycleValue) FieldNames() []string { return cocycleAttrs.names() }

func (v cocycleValue) JSON(context.Context) (runtime.Value, error) { return valueOf(v.c.Values()), nil }

func (v cocycleValue) Negate(context.Context) (runtime.Value, error) {
	return cocycleValue{v.c.Times(arith.Int(-1))}, nil
}

func (v cocycleValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return cocycleAttrs.get(ctx, v.c, name)
}

func (v cocycleValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(cocycleValue)
	return ok && v.c.H.Module.Equal(w.c.H.Module) && slices.Equal(v.c.Cocycle, w.c.Cocycle), nil
}

func (v cocycleValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	if len(args.Values) == 1 && len(args.Names) == 0 {
		if s, ok, err := as[gmodule.Permutation](ctx, args.Values[0]); err != nil {
			return nil, err
		} else if ok {
			value, err := v.c.At(s)
			return valueOf(value), err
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

package ranks

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/show"
	"desc/internal/base/fault"
	"desc/internal/base/hypothesis"
	"desc/internal/integral"
	"desc/runtime"
)

// solutionValue is a list that is complete under some hypotheses.
type solutionValue struct {
	items   *runtime.List
	assumes hypothesis.Set
	proof   *integral.Proof
}

var solutionAttrs = bind.Attrs[solutionValue]{
	bind.Attr("points", "The same items, as a plain list.", solutionValue.list),
	bind.Attr("assumes",
		`The hypotheses under which the list is complete, such as ["GRH"], or ["rank 2"] after generators were given.`,
		func(v solutionValue) []string { return v.assumes }),
	bind.Attr("proof", "The argument that the list is complete, as text.", func(v solutionValue) string {
		if v.assumes.Proved() {
			return v.proof.String()
		}
		return v.proof.String() + "\nThis assumes " + v.assumes.String() + "."
	}),
	bind.Attr("basis", "The generators that were used, on the curve or on the Jacobian of the equation.",
		func(v solutionValue) []curves.PointValue { return curves.PointValues(v.proof.Curve, v.proof.Basis) }),
	bind.Attr("bounds", "The first bound on the canonical height of a solution, and the bound after each reduction.",
		func(v solutionValue) []*big.Int { return v.proof.Bounds() }),
	bind.Attr("tried", "The number of combinations of the generators that were tried.", func(v solutionValue) int {
		return v.proof.Vectors
	}),
}

func (v solutionValue) list() *runtime.List { return runtime.NewList(slices.Clone(v.items.Items)...) }

func (solutionValue) Type() string             { return "list of integral points" }
func (v solutionValue) String() string         { return v.items.String() + v.assumes.Clause() }
func (v solutionValue) Len() int               { return v.items.Len() }
func (v solutionValue) At(i int) runtime.Value { return v.items.At(i) }
func (v solutionValue) Fields() runtime.Fields { return solutionAttrs.Of(v) }

func (v solutionValue) JSON(context.Context) (runtime.Value, error) { return v.items, nil }
func (v solutionValue) Export(x *show.Exporter) show.Code           { return x.Value(v.items) }

// asPair turns a point of a curve into the list of its coordinates.
func asPair(v runtime.Value) runtime.Value {
	if p, ok := v.(curves.PointValue); ok {
		return bind.ValueOf(p.Coordinates())
	}
	return v
}

// Contains takes a point of a curve, or its coordinates.
func (v solutionValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	if _, isList := asPair(item).(*runtime.List); !isList {
		return false, fault.New(fault.Type, "a list of integral points holds points or pairs [x, y], not %s",
			runtime.Describe(item))
	}
	for _, own := range v.items.Items {
		if same, err := runtime.Equal(ctx, own, item); same || err != nil {
			return same, err
		}
	}
	return false, nil
}

func (v solutionValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	if w, ok := other.(solutionValue); ok {
		other = w.items
	}
	list, ok := other.(*runtime.List)
	if !ok || list.Len() != v.Len() {
		return false, nil
	}
	for i, item := range list.Items {
		if same, err := runtime.Equal(ctx, v.At(i), item); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}

package darmon

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/base/fault"
	"desc/internal/darmon/groupring"
	"desc/internal/numbers/qform"
	"desc/runtime"
)

// groupRingValue is an element of the integral group ring of a class group of forms.
type groupRingValue struct{ e groupring.Element }

func groupRingElement(_ context.Context, g *qform.Group, coeffs []int) (groupring.Element, error) {
	const limit = 1 << 40 // so that a sum over the group fits in a word
	if len(coeffs) != g.Order() {
		return groupring.Element{}, fault.New(fault.Value, "the group has order %d, but %d coefficients were given", g.Order(), len(coeffs))
	} else if slices.Max(coeffs) > limit || slices.Min(coeffs) < -limit {
		return groupring.Element{}, fault.New(fault.Limit, "the coefficients are limited to 2^40")
	}
	return groupring.Element{Group: g, Coeffs: coeffs}, nil
}

var groupRingAttrs = bind.Attrs[groupRingValue]{
	bind.Attr("group", "The class group G.", func(v groupRingValue) *qform.Group { return v.e.Group }),
	bind.Attr("coeffs", "The coefficients, in the order in which a loop runs through G.", func(v groupRingValue) []int { return v.e.Coeffs }),
	bind.Attr("is_zero", "Whether it is 0.", func(v groupRingValue) bool { return v.e.IsZero() }),
	bind.CostlyAttr("wide", "The image for the wide class group.", func(ctx context.Context, v groupRingValue) (groupring.Element, error) { return v.e.Wide(ctx) }),
	bind.CostlyAttr("order_of_vanishing", "The greatest n for which it lies in I^n, or nil if it lies in every power.",
		func(ctx context.Context, v groupRingValue) (runtime.Value, error) {
			t, ok, err := v.e.Leading(ctx)
			return valueIf(t.Degree, ok), err
		}),
	bind.CostlyAttr("leading_term", "Its image in I^n/I^(n+1) for that n, or nil.", func(ctx context.Context, v groupRingValue) (runtime.Value, error) {
		t, ok, err := v.e.Leading(ctx)
		return valueIf(t, ok), err
	}),
	bind.MethodAttr[groupRingValue]("term(n)", "Its image in I^n/I^(n+1), or nil if it does not lie in I^n.",
		bind.Fn2(func(ctx context.Context, v groupRingValue, n int) (runtime.Value, error) {
			t, ok, err := v.e.Term(ctx, n)
			return valueIf(t, ok), err
		})),
	bind.MethodAttr[groupRingValue]("coefficient(F)", "The coefficient of the class of a form.",
		bind.Fn2(func(_ context.Context, v groupRingValue, f qform.Form) (int, error) {
			if err := f.HasDisc(v.e.Group.D); err != nil {
				return 0, err
			}
			return v.e.Coeffs[v.e.Group.Index(f)], nil
		})),
}

func valueIf[T any](x T, ok bool) runtime.Value {
	if !ok {
		return runtime.Nil
	}
	return bind.ValueOf(x)
}

func (groupRingValue) Type() string             { return "group ring element" }
func (v groupRingValue) Fields() runtime.Fields { return groupRingAttrs.Of(v) }

func (v groupRingValue) String() string {
	if len(v.e.Coeffs) > 100 {
		return fmt.Sprintf("element of Z[%s]", v.e.Group)
	}
	return fmt.Sprintf("%s in Z[%s]", bind.ValueOf(v.e.Coeffs), v.e.Group)
}

func (groupRingValue) Summary() []string { return []string{"group", "coeffs"} }

func (v groupRingValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(groupRingValue)
	return ok && v.e.Equal(w.e), nil
}

// gradedTermValue is an element of I^n/I^(n+1).
type gradedTermValue struct{ t groupring.Term }

var gradedTermAttrs = bind.Attrs[groupring.Term]{
	bind.Attr("group", "The class group G.", func(t groupring.Term) *qform.Group { return t.Group }),
	bind.Attr("degree", "The power n.", func(t groupring.Term) int { return t.Degree }),
	bind.Attr("coeffs", "The coefficients on the monomials, in normal form.", func(t groupring.Term) []*big.Int { return t.Coeffs }),
	bind.Attr("monomials", "The exponents of s1 - 1, s2 - 1, ... in each monomial of degree n.", groupring.Term.Monomials),
	bind.Attr("is_zero", "Whether it is 0.", groupring.Term.IsZero),
	bind.CostlyAttr("odd_part", "The component of odd order.", func(ctx context.Context, t groupring.Term) (groupring.Term, error) { return t.OddPart(ctx) }),
}

func (gradedTermValue) Type() string             { return "graded term" }
func (v gradedTermValue) String() string         { return v.t.String() }
func (v gradedTermValue) Fields() runtime.Fields { return gradedTermAttrs.Of(v.t) }

func (gradedTermValue) Summary() []string { return []string{"degree", "coeffs", "monomials"} }

// Equal lets 0 stand for the zero of any degree.
func (v gradedTermValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	if n, ok := runtime.AsInt(other); ok {
		return n.Sign() == 0 && v.t.IsZero() || v.t.Equal(groupring.Constant(v.t.Group, n)), nil
	}
	w, ok := other.(gradedTermValue)
	return ok && v.t.Equal(w.t), nil
}

func (v gradedTermValue) Negate(ctx context.Context) (runtime.Value, error) {
	t, err := v.t.Scale(ctx, arith.Int(-1))
	return gradedTermValue{t}, err
}

func (v gradedTermValue) operand(x runtime.Value) (groupring.Term, bool) {
	if n, ok := runtime.AsInt(x); ok {
		return groupring.Constant(v.t.Group, n), true
	}
	w, ok := x.(gradedTermValue)
	return w.t, ok
}

func (v gradedTermValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (_ runtime.Value, err error) {
	a, okA := v.operand(left)
	b, okB := v.operand(right)
	n, isInt := runtime.AsInt(right)
	switch {
	case !okA || !okB:
		return nil, nil
	case op == runtime.Add:
		a, err = a.Add(ctx, b)
	case op == runtime.Sub:
		if b, err = b.Scale(ctx, arith.Int(-1)); err == nil {
			a, err = a.Add(ctx, b)
		}
	case op == runtime.Mul:
		a, err = a.Mul(ctx, b)
	case op == runtime.Pow && isInt:
		if n.Sign() < 0 || n.Cmp(arith.Int(groupring.MaxDegree)) > 0 {
			return nil, fault.New(fault.Value, "the exponent of a graded term must lie in 0..%d", groupring.MaxDegree)
		}
		a = groupring.Constant(a.Group, arith.Int(1))
		for i := n.Int64(); i > 0 && err == nil; i-- {
			a, err = a.Mul(ctx, v.t)
		}
	default:
		return nil, nil
	}
	return gradedTermValue{a}, err
}

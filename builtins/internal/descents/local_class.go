package descents

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/descent/cohom"
	"desc/internal/descent/selmer"
	"desc/internal/numbers/local"
	"desc/runtime"
)

// localClasses are the classes modulo p-th powers, above one place, of the algebra of a group or of a bare field.
type localClasses struct {
	at selmer.Completion
	h  *cohom.Group // nil for a bare field
}

func classesOf(g *local.Powers) localClasses { return localClasses{at: selmer.Completion{g}} }

func (g localClasses) place() local.Place { return g.at[0].Place }

func (g localClasses) field() *nf.Field {
	if g.h != nil {
		return g.h.Field()
	}
	return g.at[0].Order.Field()
}

// components returns the image in each field of an element of their product.
func (g localClasses) components(a nf.Elem) selmer.Element {
	if g.h != nil {
		return g.h.Split(a)
	}
	return selmer.Element{a}
}

// of returns the class of an element.
func (g localClasses) of(ctx context.Context, a nf.Elem) (localClassValue, error) {
	logs, err := g.at.Logs(ctx, g.components(a))
	if err != nil {
		return localClassValue{}, err
	}
	return g.withLog(ctx, logs[0])
}

// withLog returns the class with the given coordinates.
func (g localClasses) withLog(ctx context.Context, log fp.Vector) (localClassValue, error) {
	var parts selmer.Element
	rest := log
	for _, powers := range g.at {
		reps, err := powers.Representatives(ctx, fp.Matrix{rest[:powers.Dim]})
		if err != nil {
			return localClassValue{}, err
		}
		parts, rest = append(parts, reps[0]), rest[powers.Dim:]
	}
	if g.h != nil {
		return localClassValue{g, log, g.h.Join(parts)}, nil
	}
	return localClassValue{g, log, parts[0]}, nil
}

func localise(ctx context.Context, c cohom.Class, place runtime.Value) (localClassValue, error) {
	at, err := localGroupAt(ctx, c.Group, place)
	if err != nil {
		return localClassValue{}, err
	}
	return at.classes().of(ctx, c.Rep())
}

// localClassValue is a local class, with a global element that represents it.
type localClassValue struct {
	localClasses
	log fp.Vector
	rep nf.Elem
}

var localClassAttrs = bind.Attrs[localClassValue]{
	bind.Attr("rep", "A global element of this class.", func(v localClassValue) nf.Elem { return v.rep }),
	bind.Attr("place", "The place.", func(v localClassValue) runtime.Value { return numbers.PlaceValue(v.place()) }),
	bind.Attr("prime", "The rational prime below it.", func(v localClassValue) *big.Int { return v.place().Number() }),
	bind.Attr("is_trivial", "Whether it is a power at every place above that one.",
		func(v localClassValue) bool { return fp.IsZero(v.log) }),
	bind.Attr("valuations", "The valuations at those places, modulo the exponent.", func(v localClassValue) []int {
		return seq.Map(v.at.Valuations(), func(i int) int { return v.log[i] })
	}),
	bind.CostlyAttr("in_image", "Whether it comes from a local point, or nil if it belongs to no cohomology group.",
		func(ctx context.Context, v localClassValue) (runtime.Value, error) {
			if v.h == nil {
				return runtime.Nil, nil
			}
			l, err := v.h.At(ctx, v.place())
			if err != nil {
				return nil, err
			}
			ok, err := l.Contains(ctx, v.components(v.rep)...)
			return runtime.Bool(ok), err
		}),
}

func (v localClassValue) Type() string {
	return typeName(v.h, "local class", "local class", "local class of a number field")
}

func (v localClassValue) String() string {
	return fmt.Sprintf("[%s] at %s", v.rep, numbers.PlaceValue(v.place()))
}
func (v localClassValue) Fields() runtime.Fields { return localClassAttrs.Of(v) }

func (localClassValue) Summary() []string { return []string{"prime", "rep"} }

// logOf returns the coordinates, in the group of v, of a class at the same place, a global class or an element.
func (v localClassValue) logOf(ctx context.Context, other runtime.Value) (fp.Vector, bool, error) {
	a, ok := algebra.AsElem(other)
	switch w := other.(type) {
	case localClassValue:
		a, ok = w.rep, w.place().Equal(v.place()) && w.at[0].P == v.at[0].P
	case classValue:
		a, ok = w.c.Rep(), v.h != nil && v.h.Equal(w.c.Group)
	}
	if !ok || !v.field().Contains(a.Lowest().Field()) {
		return nil, false, nil
	}
	parts := v.components(a.Lowest())
	if slices.ContainsFunc(parts, nf.Elem.IsZero) {
		return nil, false, nil
	}
	logs, err := v.at.Logs(ctx, parts)
	if err != nil {
		return nil, false, err
	}
	return logs[0], true, nil
}

func (v localClassValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	log, ok, err := v.logOf(ctx, other)
	return ok && slices.Equal(log, v.log), err
}

func (v localClassValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	p := v.at[0].P
	if n, ok := runtime.AsInt(right); ok && op == runtime.Pow {
		return v.withLog(ctx, p.Scale(arith.Residue(n, int(p)), v.log))
	}
	if op != runtime.Mul && op != runtime.Div {
		return nil, nil
	}
	if w, ok := right.(localClassValue); ok && !v.field().Contains(w.field()) {
		v = w
	}
	a, okA, errA := v.logOf(ctx, left)
	b, okB, errB := v.logOf(ctx, right)
	if !okA || !okB {
		return nil, cmp.Or(errA, errB, fault.New(fault.Value,
			"a local class combines only with one at the same prime, or with a nonzero element of its field"))
	}
	if op == runtime.Div {
		b = p.Scale(-1, b)
	}
	p.AddTo(a, 1, b)
	return v.withLog(ctx, a)
}

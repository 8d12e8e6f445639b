package descents

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/arith"
	"desc/internal/algebra/fp"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/descent/cohom"
	"desc/internal/numbers/local"
	"desc/runtime"
)

// localGroupValue is H^1(Q_v, E[phi]).
type localGroupValue struct{ l *cohom.Local }

func localGroupAt(ctx context.Context, h *cohom.Group, p *big.Int) (localGroupValue, error) {
	if err := algebra.CheckPlace(ctx, p); err != nil {
		return localGroupValue{}, err
	}
	l, err := h.At(ctx, local.Numbered(p))
	return localGroupValue{l}, err
}

var localGroupAttrs = bind.Attrs[localGroupValue]{
	bind.Attr("prime", "The prime, or 0 for the real place.", func(v localGroupValue) *big.Int { return v.l.Place.Number() }),
	bind.Attr("dim", "The dimension of H^1(Q_p, E[phi]).", func(v localGroupValue) int { return v.l.Size }),
	bind.Attr("image_dim", "The dimension of the image of the local points, from the Tamagawa numbers.", func(v localGroupValue) int { return v.l.ImageDim }),
	bind.CostlyAttr("image", "A basis of that image, as local classes.", func(ctx context.Context, v localGroupValue) ([]localClassValue, error) {
		image, err := v.l.Image(ctx)
		if err != nil {
			return nil, err
		}
		return localClassValues(ctx, v.l.Powers, image.Basis()...)
	}),
	bind.MethodAttr[localGroupValue]("in_image(c)", "Whether a class comes from a local point.", bind.Fn2(func(ctx context.Context, v localGroupValue, item runtime.Value) (bool, error) {
		c, err := classIn(ctx, v.l.Group, item)
		if err != nil {
			return false, err
		}
		return v.l.Contains(ctx, c.Rep)
	})),
}

func (localGroupValue) Type() string         { return "local cohomology group" }
func (localGroupValue) FieldNames() []string { return localGroupAttrs.Names() }

func (v localGroupValue) String() string {
	return fmt.Sprintf("H^1(%s, E[phi]) of dimension %d, with a local image of dimension %d", v.l.Place.Completion(), v.l.Size, v.l.ImageDim)
}

func (v localGroupValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return localGroupAttrs.Get(ctx, v, name)
}

// localClassValue is a class of K ⊗ Q_v modulo p-th powers, with an element of K that represents it.
type localClassValue struct {
	g   *local.Powers
	log fp.Vector
	rep nf.Elem
}

func localClassValues(ctx context.Context, g *local.Powers, logs ...fp.Vector) ([]localClassValue, error) {
	reps, err := g.Representatives(ctx, logs)
	classes := make([]localClassValue, len(reps))
	for i, rep := range reps {
		classes[i] = localClassValue{g, logs[i], rep}
	}
	return classes, err
}

func localClassOf(ctx context.Context, g *local.Powers, a nf.Elem) (localClassValue, error) {
	logs, err := g.Logs(ctx, a)
	if err != nil {
		return localClassValue{}, err
	}
	return oneLocalClass(ctx, g, logs[0])
}

func oneLocalClass(ctx context.Context, g *local.Powers, log fp.Vector) (localClassValue, error) {
	classes, err := localClassValues(ctx, g, log)
	if err != nil {
		return localClassValue{}, err
	}
	return classes[0], nil
}

var localClassAttrs = bind.Attrs[localClassValue]{
	bind.Attr("rep", "A global element of this class.", func(v localClassValue) nf.Elem { return v.rep }),
	bind.Attr("prime", "The rational prime.", func(v localClassValue) *big.Int { return v.g.Place.Number() }),
	bind.Attr("is_trivial", "Whether it is a power at every place above the prime.", func(v localClassValue) bool { return fp.IsZero(v.log) }),
	bind.Attr("valuations", "The valuations at the places above the prime, modulo the exponent.", func(v localClassValue) []int {
		return nf.Each(v.g.Blocks, func(w local.Block) int { return v.log[w.Start] })
	}),
}

func (localClassValue) Type() string         { return "local class" }
func (v localClassValue) String() string     { return fmt.Sprintf("[%s] at %s", v.rep, v.g.Place.Number()) }
func (localClassValue) FieldNames() []string { return localClassAttrs.Names() }

func (v localClassValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return localClassAttrs.Get(ctx, v, name)
}

func (v localClassValue) JSON(ctx context.Context) (runtime.Value, error) {
	return bind.RecordOfFields(ctx, v, "prime", "rep")
}

// logOf returns the coordinates, in the group of v, of a class at the same prime or of an element.
func (v localClassValue) logOf(ctx context.Context, other runtime.Value) (fp.Vector, bool, error) {
	a, ok := algebra.AsElem(other)
	if w, isClass := other.(localClassValue); isClass {
		a, ok = w.rep, w.g.Place.Equal(v.g.Place) && w.g.P == v.g.P
	}
	if !ok || a.IsZero() || !v.g.Order.Field().Contains(a.Lowest().Field()) {
		return nil, false, nil
	}
	logs, err := v.g.Logs(ctx, a.Lowest())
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
	if n, ok := runtime.AsInt(right); ok && op == runtime.Pow {
		return oneLocalClass(ctx, v.g, v.g.P.Scale(arith.Residue(n, int(v.g.P)), v.log))
	}
	if op != runtime.Mul && op != runtime.Div {
		return nil, nil
	}
	if w, ok := right.(localClassValue); ok && w.g.Order.Field().Contains(v.g.Order.Field()) {
		v = w
	}
	a, okA, errA := v.logOf(ctx, left)
	b, okB, errB := v.logOf(ctx, right)
	if !okA || !okB {
		return nil, cmp.Or(errA, errB, fault.New(fault.Value, "a local class combines only with one at the same prime, or with a nonzero element of its field"))
	}
	if op == runtime.Div {
		b = v.g.P.Scale(-1, b)
	}
	v.g.P.AddTo(a, 1, b)
	return oneLocalClass(ctx, v.g, a)
}

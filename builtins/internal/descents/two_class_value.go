package descents

import (
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/descent/twodescent"
	"desc/runtime"
)

// twoClassValue is a class of H^1(Q, E[2]).
type twoClassValue struct{ c twodescent.Class }

var twoClassAttrs = bind.Attrs[twodescent.Class]{
	bind.Attr("rep", "A representative, in the cubic algebra.", twodescent.Class.Rep),
	bind.Attr("components", "Its images in the fields of which the algebra is the product: three rationals if every point of order 2 is rational.", twodescent.Class.Residues),
}

func (twoClassValue) Type() string         { return "2-descent class" }
func (v twoClassValue) String() string     { return "[" + v.c.String() + "]" }
func (twoClassValue) FieldNames() []string { return twoClassAttrs.Names() }

func (v twoClassValue) JSON(context.Context) (runtime.Value, error) {
	return algebra.ElemValue(v.c.Rep()), nil
}

func (v twoClassValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return twoClassAttrs.Get(ctx, v.c, name)
}

// Equal compares with a class, or with a representative.
func (v twoClassValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	d, err := twoClassIn(ctx, v.c.H, other)
	if ok, err := isMember(err); !ok {
		return false, err
	}
	return v.c.Equal(ctx, d)
}

func (v twoClassValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	a, okA := left.(twoClassValue)
	_, okB := right.(twoClassValue)
	n, okN := runtime.AsInt(right)
	switch {
	case op == runtime.Add || op == runtime.Sub:
		return nil, fault.New(fault.Type, "classes are written multiplicatively: use c * d, c / d and c^k")
	case okA && okN && op == runtime.Pow && n.Bit(0) == 1:
		return a, nil
	case okA && okN && op == runtime.Pow:
		c, err := a.c.H.Class(ctx, nf.Int(1))
		return twoClassValue{c}, err
	case !okA || !okB || op != runtime.Mul && op != runtime.Div:
		return nil, nil
	}
	c, err := twoClassIn(ctx, a.c.H, right)
	if err == nil {
		c, err = a.c.Mul(ctx, c)
	}
	return twoClassValue{c}, err
}

// twoClassIn returns the class of h that a class or a representative stands for.
func twoClassIn(ctx context.Context, h *twodescent.Cohomology, v runtime.Value) (twodescent.Class, error) {
	if v, ok := v.(twoClassValue); ok {
		if !v.c.H.Curve.Equal(h.Curve) {
			return v.c, fault.New(fault.Value, "the classes belong to different curves: %s and %s", h.Curve, v.c.H.Curve)
		}
		return v.c, nil
	}
	a, ok := algebra.AsElem(v)
	if !ok {
		return twodescent.Class{}, fault.New(fault.Type, "expected a class or a representative, not %s", runtime.Describe(v))
	}
	a, err := representative(h.L.Field, a)
	if err != nil {
		return twodescent.Class{}, err
	}
	return h.Class(ctx, a)
}

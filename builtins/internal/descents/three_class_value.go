package descents

import (
	"cmp"
	"context"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/internal/descent/threedescent"
	"desc/runtime"
)

// threeClassValue is a class of H^1(Q, E[3]), for a curve of any Galois type.
type threeClassValue struct{ c threedescent.Class }

var threeClassAttrs = bind.Attrs[threedescent.Class]{
	bind.Attr("rep", "Its value at a point of order 3, or the list of its values at two.", func(c threedescent.Class) runtime.Value {
		if len(c.Rep) == 1 {
			return algebra.ElemValue(c.Rep[0])
		}
		return bind.ValueOf(c.Rep)
	}),
	bind.Attr("curve", "The curve E.", func(c threedescent.Class) *ec.Curve { return c.H.Model.From }),
}

func (threeClassValue) Type() string             { return "3-descent class" }
func (v threeClassValue) String() string         { return v.c.String() }
func (v threeClassValue) Fields() runtime.Fields { return threeClassAttrs.Of(v.c) }

func (v threeClassValue) JSON(ctx context.Context) (runtime.Value, error) {
	return v.Fields().Field(ctx, "rep")
}

// Equal compares with a class, or with a representative.
func (v threeClassValue) Equal(ctx context.Context, other runtime.Value) (bool, error) {
	d, err := threeClassIn(ctx, v.c.H, other)
	if ok, err := isMember(err); !ok {
		return false, err
	}
	return v.c.Equal(ctx, d)
}

func (v threeClassValue) Binary(ctx context.Context, op runtime.Op, left, right runtime.Value) (runtime.Value, error) {
	read := func(ctx context.Context, item runtime.Value) (threedescent.Class, bool, error) {
		c, ok, err := asThreeClass(ctx, item)
		if ok {
			err = samePresentation(v.c.H, c.H)
		}
		return c, ok, err
	}
	return classBinary(ctx, op, left, right, threedescent.F3, read, v.c.H.Product)
}

// asThreeClass also takes the lift of an isogeny class.
func asThreeClass(ctx context.Context, v runtime.Value) (threedescent.Class, bool, error) {
	if v, ok := v.(threeClassValue); ok {
		return v.c, true, nil
	}
	pair, ok := v.(pairValue)
	if !ok || pair.c.Fibre.H.P != 3 {
		return threedescent.Class{}, false, nil
	}
	h, err := threedescent.OfFibre(ctx, pair.c.Fibre)
	if err != nil {
		return threedescent.Class{}, false, err
	}
	return h.Trusted(pair.c.A, pair.c.B), true, nil
}

func samePresentation(g, h *threedescent.Cohomology) error {
	switch {
	case g.Equal(h):
		return nil
	case g.Curve().Equal(h.Curve()):
		return fault.New(fault.Unsupported, "the classes are written on different bases of E[3]: move one across by cubic_class(covering(c), E)")
	}
	return fault.New(fault.Value, "the classes belong to different curves: %s and %s", g.Model.From, h.Model.From)
}

// threeClassIn returns the class of h that a class or its representatives stand for. 1 is the trivial class.
func threeClassIn(ctx context.Context, h *threedescent.Cohomology, v runtime.Value) (threedescent.Class, error) {
	if c, ok, err := asThreeClass(ctx, v); err != nil {
		return c, err
	} else if ok {
		return c, samePresentation(c.H, h)
	}
	orbits := h.Generators()
	rep, ok, err := bind.As[[]nf.Elem](ctx, v)
	if a, single := algebra.AsElem(v); single {
		if a.IsOne() {
			return h.Combine(nil, nil), nil
		}
		rep, ok = []nf.Elem{a}, true
	}
	if !ok || len(rep) != len(orbits) {
		return threedescent.Class{}, cmp.Or(err, fault.New(fault.Type, "expected a class or its representative in %s, not %s", h.Ambient(), runtime.Describe(v)))
	}
	for i, o := range orbits {
		if rep[i], err = representative(o.Field(), rep[i]); err != nil {
			return threedescent.Class{}, err
		}
	}
	if ok, err := h.Contains(ctx, rep); !ok {
		return threedescent.Class{}, cmp.Or(err, fault.New(fault.Value, "%.300s is not a class of H^1(Q, E[3])", h.Trusted(rep...)))
	}
	return h.Trusted(rep...), nil
}

package curves

import (
	"context"

	"desc/builtins/internal/bind"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/runtime"
)

type IsogenyValue struct{ F *ec.Isogeny }

var isogenyAttrs = bind.Attrs[*ec.Isogeny]{
	bind.Attr("domain", "The curve that it starts from.", func(f *ec.Isogeny) *ec.Curve { return f.Domain }),
	bind.Attr("codomain", "The curve that it maps to.", func(f *ec.Isogeny) *ec.Curve { return f.Codomain }),
	bind.Attr("degree", "The degree, a prime.", func(f *ec.Isogeny) int { return f.Degree }),
	bind.Attr("kernel_polynomial", "The monic polynomial whose roots are the x of the kernel's points.", func(f *ec.Isogeny) nf.Poly { return f.Kernel }),
	bind.Attr("x_map", "The x of the image, as [numerator, denominator].", func(f *ec.Isogeny) []nf.Poly {
		numerator, denominator := f.XMap()
		return []nf.Poly{numerator, denominator}
	}),
	bind.Attr("y_map", "The y of the image, as [numerator, denominator].", func(f *ec.Isogeny) []poly.Poly {
		numerator, denominator := f.YMap()
		return []poly.Poly{numerator, denominator}
	}),
	bind.CostlyAttr("dual", "The isogeny back to the domain; the composite is multiplication by the degree.",
		func(ctx context.Context, f *ec.Isogeny) (*ec.Isogeny, error) { return f.Dual(ctx) }),
}

func (IsogenyValue) Type() string             { return "isogeny" }
func (v IsogenyValue) String() string         { return v.F.String() }
func (v IsogenyValue) Fields() runtime.Fields { return isogenyAttrs.Of(v.F) }

func (v IsogenyValue) Key() runtime.Value {
	return runtime.NewList(curveKey(v.F.Domain), bind.ValueOf([][]nf.Elem{v.F.Codomain.Ainvs(), v.F.Kernel, {v.F.Scale()}}))
}

func (IsogenyValue) Summary() []string { return []string{"degree", "domain", "codomain"} }

func (v IsogenyValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(IsogenyValue)
	return ok && v.F.Equal(w.F), nil
}

func (v IsogenyValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	return mapPoint(ctx, args, v.F.Domain, v.F.Codomain, v.F.Apply)
}

// mapPoint answers the call of a map between curves.
func mapPoint(ctx context.Context, args runtime.Args, from, to *ec.Curve, apply func(ec.Point) ec.Point) (runtime.Value, error) {
	if len(args.Values) != 1 || len(args.Names) != 0 {
		return nil, fault.New(fault.Type, "a map between curves is called with one point, as in phi(P)")
	}
	p, err := PointOn(ctx, from, args.Values[0])
	if err != nil {
		return nil, err
	}
	return PointValue{to, apply(p)}, nil
}

type isomorphismValue struct{ m ec.Isomorphism }

var isomorphismAttrs = bind.Attrs[ec.Isomorphism]{
	bind.Attr("domain", "The model in x and y.", func(m ec.Isomorphism) *ec.Curve { return m.From }),
	bind.Attr("codomain", "The model in x' and y'.", func(m ec.Isomorphism) *ec.Curve { return m.To }),
	bind.Attr("urst", "[u, r, s, t] with x = u^2 x' + r and y = u^3 y' + s u^2 x' + t.", func(m ec.Isomorphism) []nf.Elem { return []nf.Elem{m.U, m.R, m.S, m.T} }),
	bind.Attr("inverse", "The isomorphism back.", func(m ec.Isomorphism) isomorphismValue {
		back, _ := m.To.ScaledTo(m.From, m.U.Inv())
		return isomorphismValue{back}
	}),
}

func (isomorphismValue) Type() string             { return "isomorphism" }
func (v isomorphismValue) Fields() runtime.Fields { return isomorphismAttrs.Of(v.m) }

func (v isomorphismValue) String() string {
	return "isomorphism from " + v.m.From.String() + " to " + v.m.To.String()
}

func (v isomorphismValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(isomorphismValue)
	return ok && v.m.From.Equal(w.m.From) && v.m.To.Equal(w.m.To) && v.m.U.Equal(w.m.U), nil
}

func (v isomorphismValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	return mapPoint(ctx, args, v.m.From, v.m.To, v.m.Apply)
}

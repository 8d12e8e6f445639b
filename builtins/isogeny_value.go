package builtins

import (
	"context"

	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/curve/ec"
	"desc/runtime"
)

type isogenyValue struct{ f *ec.Isogeny }

var isogenyAttrs = attrs[*ec.Isogeny]{
	attr("domain", "The curve that it starts from.", func(f *ec.Isogeny) *ec.Curve { return f.Domain }),
	attr("codomain", "The curve that it maps to.", func(f *ec.Isogeny) *ec.Curve { return f.Codomain }),
	attr("degree", "The degree, a prime.", func(f *ec.Isogeny) int { return f.Degree }),
	attr("kernel_polynomial", "The monic polynomial whose roots are the x of the kernel's points.", func(f *ec.Isogeny) nf.Poly { return f.Kernel }),
	attr("x_map", "The x of the image, as [numerator, denominator].", func(f *ec.Isogeny) []nf.Poly {
		numerator, denominator := f.XMap()
		return []nf.Poly{numerator, denominator}
	}),
	attr("y_map", "The y of the image, as [numerator, denominator].", func(f *ec.Isogeny) []poly.Poly {
		numerator, denominator := f.YMap()
		return []poly.Poly{numerator, denominator}
	}),
	costlyAttr("dual", "The isogeny back to the domain; the composite is multiplication by the degree.",
		func(ctx context.Context, f *ec.Isogeny) (*ec.Isogeny, error) { return f.Dual(ctx) }),
}

func (isogenyValue) Type() string         { return "isogeny" }
func (v isogenyValue) String() string     { return v.f.String() }
func (isogenyValue) FieldNames() []string { return isogenyAttrs.names() }

func (v isogenyValue) Key() runtime.Value {
	return valueOf([][]nf.Elem{v.f.Domain.Ainvs(), v.f.Codomain.Ainvs(), v.f.Kernel, {v.f.Scale()}})
}

func (v isogenyValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return isogenyAttrs.get(ctx, v.f, name)
}

func (v isogenyValue) JSON(ctx context.Context) (runtime.Value, error) {
	return recordOfFields(ctx, v, "degree", "domain", "codomain")
}

func (v isogenyValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(isogenyValue)
	return ok && v.f.Equal(w.f), nil
}

func (v isogenyValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	return mapPoint(ctx, args, v.f.Domain, v.f.Codomain, v.f.Apply)
}

// mapPoint answers the call of a map between curves.
func mapPoint(ctx context.Context, args runtime.Args, from, to *ec.Curve, apply func(ec.Point) ec.Point) (runtime.Value, error) {
	if len(args.Values) != 1 || len(args.Names) != 0 {
		return nil, fault.New(fault.Type, "a map between curves is called with one point, as in phi(P)")
	}
	p, err := pointOn(ctx, from, args.Values[0])
	if err != nil {
		return nil, err
	}
	return pointValue{to, apply(p)}, nil
}

type isomorphismValue struct{ m ec.Isomorphism }

var isomorphismAttrs = attrs[ec.Isomorphism]{
	attr("domain", "The model in x and y.", func(m ec.Isomorphism) *ec.Curve { return m.From }),
	attr("codomain", "The model in x' and y'.", func(m ec.Isomorphism) *ec.Curve { return m.To }),
	attr("urst", "[u, r, s, t] with x = u^2 x' + r and y = u^3 y' + s u^2 x' + t.", func(m ec.Isomorphism) []nf.Elem { return []nf.Elem{m.U, m.R, m.S, m.T} }),
	attr("inverse", "The isomorphism back.", func(m ec.Isomorphism) isomorphismValue {
		back, _ := m.To.ScaledTo(m.From, m.U.Inv())
		return isomorphismValue{back}
	}),
}

func (isomorphismValue) Type() string         { return "isomorphism" }
func (isomorphismValue) FieldNames() []string { return isomorphismAttrs.names() }

func (v isomorphismValue) String() string {
	return "isomorphism from " + v.m.From.String() + " to " + v.m.To.String()
}

func (v isomorphismValue) Field(ctx context.Context, name string) (runtime.Value, error) {
	return isomorphismAttrs.get(ctx, v.m, name)
}

func (v isomorphismValue) Call(ctx context.Context, args runtime.Args) (runtime.Value, error) {
	return mapPoint(ctx, args, v.m.From, v.m.To, v.m.Apply)
}

package models

import (
	"context"
	"math/big"
	"slices"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/curves"
	"desc/builtins/internal/numbers"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/fault"
	"desc/internal/base/seq"
	"desc/internal/model"
	"desc/internal/model/fieldquartic"
	"desc/internal/model/quartic"
	"desc/runtime"
)

func Quartics() bind.Subject {
	return bind.Subject{Title: "Quartics", Intro: "Curves y^2 = g(x, z) of genus one. They are introduced in [Descent at 2](two-descent.md).", Conversions: []bind.Conversion{
		bind.Produces(func(q *quartic.Quartic) runtime.Value { return quarticValue{q: q} }),
		bind.Produces(func(q *fieldquartic.Quartic) runtime.Value { return quarticValue{q.Equation, q} }),
		acceptsModel[*quartic.Quartic]("a quartic"), acceptsModel[*fieldquartic.Quartic]("a quartic over a number field"),
	}, Types: []bind.TypeHelp{
		quarticAttrs.Describe("quartic", "A smooth curve y^2 = g(x, z) over Q, with a map to an elliptic curve. Its points are lists [x, y, z], in which y has weight 2."),
		quarticAttrs.Describe("quartic over a number field", "The same over a [number field](curves.md#number-fields-and-finite-fields). "+
			"`minimise`, `reduce`, `is_locally_soluble`, `find_points` and `jacobian` take it too."),
	}, Builtins: []bind.Builtin{{
		Sig: "quartic(coeffs, primes = [], over = nil)", Help: "The curve y^2 = a x^4 + b x^3 + c x^2 + d x + e, from [a, b, c, d, e]. Known primes help to factor its invariants. " +
			"Its field is chosen as that of a curve is.",
		Example: "quartic([2, 0, 0, 0, -34])", Output: "y^2 = 2*x^4 - 34",
		Run: bind.Fn3(func(ctx context.Context, coeffs []nf.Elem, primes []*big.Int, over *nf.Field) (model.Arithmetic, error) {
			if len(coeffs) != 5 {
				return nil, fault.New(fault.Value, "a quartic has 5 coefficients, that of x^4 first, not %d", len(coeffs))
			}
			k, err := curves.StatedField(ctx, over, coeffs...)
			if err != nil {
				return nil, err
			}
			g := seq.Map(coeffs, nf.Elem.Lowest)
			slices.Reverse(g)
			return quarticOver(ctx, poly.Univariate(g, "x"), primes, k)
		}),
	}, {
		Sig: "quartic(g, primes = [], over = nil)", Help: "The curve y^2 = g, for a polynomial of degree 3 or 4 in one variable or a form of degree 4 in two. " +
			"Or the curve g = 0, for g = d*y^2 - f(x).",
		Example: "quartic(2*y^2 - (x^4 - 17))", Output: "y^2 = 1/2*x^4 - 17/2",
		Run: bind.Fn3(quarticOver),
	}, {
		Sig: "is_locally_soluble(C, v)", Help: "Whether a quartic over a number field has a point at one place. With a prime p, or 0, it asks for all the places above that.",
		Example: curves.RootTwo + "C = quartic(s*(x^4 + 1)); [is_locally_soluble(C, v) for v in real_places(K)]", Output: "[false, true]",
		Run: bind.Fn2(func(ctx context.Context, q *fieldquartic.Quartic, place runtime.Value) (bool, error) {
			v, err := numbers.PlaceOf(ctx, q.Order, place)
			if err != nil {
				return false, err
			}
			return q.IsSolubleAt(ctx, v)
		}),
	}}}
}

// quarticOver returns a curve that the user typed, as a covering of the minimal model of its Jacobian.
func quarticOver(ctx context.Context, f poly.Poly, primes []*big.Int, over *nf.Field) (model.Arithmetic, error) {
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return nil, err
	}
	k, err := curves.StatedField(ctx, over, f.Coeffs()...)
	if err != nil {
		return nil, err
	}
	f = f.Map(nf.Elem.Lowest)
	g := f
	if inY := f.CoeffsIn("y"); len(f.Vars()) > 1 && len(inY) == 3 && inY[1].IsZero() && inY[2].Degree() == 0 {
		g = inY[0].Scale(algebra.LeadingCoeff(inY[2]).Inv().Neg())
	}
	if vars := g.Vars(); len(vars) == 2 && g.IsHomogeneous() && g.Degree() == 4 {
		g = g.Substitute(vars[1:], []poly.Poly{poly.Const(nf.Int(1))})
	}
	if len(g.Vars()) > 1 || g.Degree() > 4 {
		return nil, fault.New(fault.Value, "%.200s is not a polynomial of degree 3 or 4 in one variable, a form of degree 4 in two, or d*y^2 less one of these", f)
	}
	dense, _ := g.Dense()
	if k != nf.Q {
		return fieldquartic.New(ctx, k, dense, known)
	}
	q, err := quartic.New(dense, known)
	if err != nil {
		return nil, err
	}
	e, err := q.MinimalJacobian(ctx)
	if err != nil {
		return nil, err
	}
	return q.Over(ctx, e)
}

package models

import (
	"context"
	"math/big"

	"desc/builtins/internal/algebra"
	"desc/builtins/internal/bind"
	"desc/builtins/internal/show"
	"desc/internal/algebra/nf"
	"desc/internal/algebra/poly"
	"desc/internal/base/seq"
	"desc/internal/model/conic"
	"desc/internal/numbers/local"
	"desc/runtime"
)

// Conics declares conic and its type.
func Conics() bind.Subject {
	return bind.Subject{Title: "Conics", Intro: "See [Other equations](equations.md#conics).", Types: []bind.TypeHelp{
		conicAttrs.Describe("conic", "A smooth conic over Q. Its points are lists [x, y, z], and `P in C` tests one."),
	}, Builtins: []bind.Builtin{{
		Sig: "conic(form, primes = [])", Help: "The conic of a quadratic form in x, y and z, or of a polynomial of degree 2 in x and y. " +
			"It is solved at once. Known primes help to factor its determinant.",
		Example: "C = conic(x^2 + y^2 - 3); [C.point, C.obstructions]", Output: "[nil, [2, 3]]",
		Run: bind.Fn2(conicOf),
	}, {
		Sig: "conic(text, primes = [])", Help: "The same from an equation as text.",
		Example: `C = conic("x^2 + y^2 = 13z^2"); C.point in C`, Output: "true",
		Run: bind.Fn2(func(ctx context.Context, text string, primes []*big.Int) (conicValue, error) {
			forms, err := readForms(text, 1, conic.Vars)
			if err != nil {
				return conicValue{}, err
			}
			return conicOf(ctx, forms[0], primes)
		}),
	}}}
}

func conicOf(ctx context.Context, f poly.Poly, primes []*big.Int) (conicValue, error) {
	known, err := algebra.KnownPrimes(ctx, primes)
	if err != nil {
		return conicValue{}, err
	}
	if f.Degree() == 2 && f.DegreeIn("z") < 1 {
		f = f.Homogenise("z")
	}
	c, err := conic.Solve(ctx, f, known)
	return conicValue{c}, err
}

type conicValue struct{ c *conic.Conic }

var conicAttrs = bind.Attrs[*conic.Conic]{
	bind.Attr("form", "The quadratic form in x, y and z.", func(c *conic.Conic) poly.Poly { return c.Form }),
	bind.Attr("obstructions", "The places at which it has no point, with 0 for the real place.",
		func(c *conic.Conic) []*big.Int { return seq.Map(c.Obstructions, local.Place.Number) }),
	bind.Attr("point", "A rational point in coprime integers, or nil if there is none.", func(c *conic.Conic) runtime.Value { return ListOrNil(c.Point) }),
	bind.Attr("parametrisation", "Three quadratic forms in s and t whose values are all the rational points, or nil if there is none.",
		func(c *conic.Conic) runtime.Value { return ListOrNil(c.Parametrisation) }),
}

// ListOrNil gives nil, and not the empty list, for a nil slice.
func ListOrNil[T any](items []T) runtime.Value {
	if items == nil {
		return runtime.Nil
	}
	return bind.ValueOf(items)
}

func (conicValue) Type() string             { return "conic" }
func (v conicValue) String() string         { return v.c.String() }
func (v conicValue) LaTeX() string          { return show.Formula(v.String()) }
func (v conicValue) Fields() runtime.Fields { return conicAttrs.Of(v.c) }

func (v conicValue) Equal(_ context.Context, other runtime.Value) (bool, error) {
	w, ok := other.(conicValue)
	return ok && v.c.Form.Equal(w.c.Form), nil
}

func (v conicValue) Contains(ctx context.Context, item runtime.Value) (bool, error) {
	point, ok, err := bind.As[[]nf.Elem](ctx, item)
	return ok && v.c.CheckPoint(point) == nil, err
}
